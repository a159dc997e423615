import { fromBytes } from '../../../core.js';

export interface Catalogue {
  /** Each message's translations, one for each plural form. */
  messages: Map<string, string[]>;
  pluralForm(count: number): number;
}

type Formula = (count: number) => number;

/** C's binary operators, loosest first. */
const LEVELS: readonly Record<string, (a: number, b: number) => number | boolean>[] = [
  { '||': (a, b) => Boolean(a || b) },
  { '&&': (a, b) => Boolean(a && b) },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b },
];

function compile(source: string): Formula {
  const tokens: string[] = source.match(/\d+|[<>=!]=|&&|\|\||\S/g) ?? [];
  const operand = (): Formula => {
    const token = tokens.shift();
    if (token !== '(' && token !== '!') return (count) => (token === 'n' ? count : Number(token));
    const inner = token === '(' ? choice() : operand();
    if (token === '(') tokens.shift();
    return token === '(' ? inner : (count): number => +!inner(count);
  };
  const binary = (level: number): Formula => {
    if (level === LEVELS.length) return operand();
    let result = binary(level + 1);
    while (Object.hasOwn(LEVELS[level], tokens[0])) {
      const [left, apply, right] = [result, LEVELS[level][tokens.shift()!], binary(level + 1)];
      result = (count): number => +apply(left(count), right(count));
    }
    return result;
  };
  const choice = (): Formula => {
    const test = binary(0);
    if (tokens[0] !== '?') return test;
    const [yes, no] = ['?', ':'].map(() => (tokens.shift() ? choice() : test));
    return (count) => (test(count) ? yes : no)(count);
  };
  return choice();
}

/** Reads a `.mo` file. */
export function readCatalogue(bytes: Buffer): Catalogue {
  const word = (at: number): number => (bytes[0] === 0xde ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
  const forms = (table: number, index: number): string[] => {
    const start = word(word(table) + index * 8 + 4);
    return fromBytes(bytes.subarray(start, start + word(word(table) + index * 8))).split('\0');
  };
  const messages = new Map<string, string[]>();
  for (let index = 0; index < word(8); index++) messages.set(forms(12, index)[0], forms(16, index));
  return { messages, pluralForm: compile(/plural *=([^;\n]+)/.exec(messages.get('')?.[0] ?? '')?.[1] ?? 'n != 1') };
}
