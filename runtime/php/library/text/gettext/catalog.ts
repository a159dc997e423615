// GNU gettext's compiled catalogs (.mo).
import { readFileSync } from 'node:fs';
import { fromBytes, perProgram } from '../../../core.js';

export interface Catalog {
  /** A message's translations, one for each plural form. */
  messages: Map<string, string[]>;
  pluralForm(count: number): number;
}

type Formula = (count: number) => number;

const MAGIC = 0x950412de;
const OPERATORS: readonly Record<string, (a: number, b: number) => number | boolean>[] = [
  { '||': (a, b) => Boolean(a || b) },
  { '&&': (a, b) => Boolean(a && b) },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b },
];

/** A catalog's plural rule is a C expression in `n`. It is interpreted, never run as code. */
export function pluralFormula(source: string): Formula {
  const tokens: string[] = source.match(/\d+|[=!<>]=|&&|\|\||\S/g) ?? [];
  const operand = (): Formula => {
    const token = tokens.shift();
    if (token !== '(' && token !== '!') return (count) => (token === 'n' ? count : Number(token));
    const inner = token === '(' ? choice() : operand();
    if (token === '!') return (count) => +!inner(count);
    tokens.shift();
    return inner;
  };
  const binary = (level: number): Formula => {
    if (level === OPERATORS.length) return operand();
    let formula = binary(level + 1);
    while (Object.hasOwn(OPERATORS[level], tokens[0])) {
      const [left, apply, right] = [formula, OPERATORS[level][tokens.shift()!], binary(level + 1)];
      formula = (count) => +apply(left(count), right(count));
    }
    return formula;
  };
  const choice = (): Formula => {
    const test = binary(0);
    if (tokens[0] !== '?') return test;
    const [, yes, , no] = [tokens.shift(), choice(), tokens.shift(), choice()];
    return (count) => (test(count) ? yes(count) : no(count));
  };
  return choice();
}

function read(file: Buffer): Catalog | undefined {
  const little = file.readUInt32LE(0) === MAGIC;
  const word = (at: number): number => (little ? file.readUInt32LE(at) : file.readUInt32BE(at));
  if (word(0) !== MAGIC) return undefined;
  const texts = (entry: number): string[] =>
    fromBytes(file.subarray(word(entry + 4), word(entry + 4) + word(entry))).split('\0');
  const messages = new Map<string, string[]>();
  for (let index = 0; index < word(8); index++)
    messages.set(texts(word(12) + index * 8)[0], texts(word(16) + index * 8));
  return { messages, pluralForm: pluralFormula(/plural=([^;\n]+)/.exec(messages.get('')?.[0] ?? '')?.[1] ?? 'n != 1') };
}

const loaded = perProgram(() => new Map<string, Catalog>());

/** The catalog in a file. As in PHP-FPM, it is read once for the life of the process. */
export function catalogAt(path: string): Catalog | undefined {
  try {
    const catalog = loaded().get(path) ?? read(readFileSync(path));
    if (catalog) loaded().set(path, catalog);
    return catalog;
  } catch {
    // A missing or damaged catalog leaves messages untranslated.
    return undefined;
  }
}
