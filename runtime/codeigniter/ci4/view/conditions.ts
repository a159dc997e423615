// The parser's `{if …}` tags hold PHP expressions. This evaluates the part of the language that templates use:
// variables with their elements and properties, literals, calls, and comparison, logical and arithmetic operators.
import {
  PhpArray,
  add,
  bool,
  call,
  constants,
  div,
  eq,
  get,
  gt,
  gte,
  invoke,
  lt,
  lte,
  mod,
  mul,
  neg,
  notice,
  now,
  peek,
  peekProp,
  phpAtLeast,
  prop,
  same,
  str,
  sub,
  warning,
  type Mixed,
} from '../../../php/core.js';
import { stripcslashes } from '../../../php/library/index.js';
import { ViewException } from './view.js';

type Lazy = (quiet?: boolean) => Mixed;

const TOKEN =
  /\s*(\$\w+|\d+(?:\.\d+)?|'(?:[^'\\]|\\.)*'|"(?:[^"\\$]|\\.)*"|\w+|===?|!==?|<>|<=|>=|&&|\|\||\?\?|->|[-+*/%<>!()[\],.])/y;

/** The binary operators, from the loosest to the tightest. The right side is evaluated only if it is needed. */
const LEVELS: readonly Readonly<Record<string, (left: Lazy, right: Lazy) => Mixed>>[] = [
  { or: (a, b) => bool(a()) || bool(b()) },
  { xor: (a, b) => bool(a()) !== bool(b()) },
  { and: (a, b) => bool(a()) && bool(b()) },
  { '??': (a, b) => a(true) ?? b() },
  { '||': (a, b) => bool(a()) || bool(b()) },
  { '&&': (a, b) => bool(a()) && bool(b()) },
  {
    '==': (a, b) => eq(a(), b()),
    '!=': (a, b) => !eq(a(), b()),
    '<>': (a, b) => !eq(a(), b()),
    '===': (a, b) => same(a(), b()),
    '!==': (a, b) => !same(a(), b()),
  },
  {
    '<': (a, b) => lt(a(), b()),
    '<=': (a, b) => lte(a(), b()),
    '>': (a, b) => gt(a(), b()),
    '>=': (a, b) => gte(a(), b()),
  },
  { '.': (a, b) => str(a()) + str(b()) },
  { '+': (a, b) => add(a(), b()), '-': (a, b) => sub(a(), b()) },
  { '*': (a, b) => mul(a(), b()), '/': (a, b) => div(a(), b()), '%': (a, b) => mod(a(), b()) },
];

const KEYWORDS = new Map<string, Mixed>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

class Expression {
  readonly #tokens: string[] = [];
  #at = 0;

  constructor(
    readonly source: string,
    readonly variables: PhpArray,
  ) {
    const pattern = new RegExp(TOKEN);
    while (pattern.lastIndex < source.length) this.#tokens.push(pattern.exec(source)?.[1] ?? syntaxError(source));
  }

  value(): Mixed {
    const whole = this.#binary(0);
    return this.#at < this.#tokens.length ? syntaxError(this.source) : whole();
  }

  #take(token: string): boolean {
    return this.#tokens[this.#at] === token && ++this.#at > 0;
  }

  #list(closing: string): Lazy[] {
    const items: Lazy[] = [];
    while (!this.#take(closing)) {
      if (items.length && !this.#take(',')) syntaxError(this.source);
      items.push(this.#binary(0));
    }
    return items;
  }

  #binary(level: number): Lazy {
    if (level === LEVELS.length) return this.#unary();
    let result = this.#binary(level + 1);
    for (let operator; Object.hasOwn(LEVELS[level], (operator = this.#tokens[this.#at]?.toLowerCase()));) {
      this.#at++;
      const [apply, left, right] = [LEVELS[level][operator], result, this.#binary(level + 1)];
      result = () => apply(left, right);
    }
    return result;
  }

  #unary(): Lazy {
    const sign = ['!', '-'].find((token) => this.#take(token));
    if (!sign) return this.#suffixed(this.#primary());
    const inner = this.#unary();
    return () => (sign === '!' ? !bool(inner()) : neg(inner()));
  }

  #suffixed(base: Lazy): Lazy {
    if (this.#take('[')) {
      const [key] = this.#list(']');
      return this.#suffixed((quiet) => (quiet ? peek : get)(base(quiet), key()));
    }
    if (!this.#take('->')) return base;
    const name = this.#tokens[this.#at++];
    const args = this.#take('(') && this.#list(')');
    return this.#suffixed((quiet) =>
      now(args ? call(base(), name, ...args.map((one) => one())) : (quiet ? peekProp : prop)(base(quiet), name)),
    );
  }

  #primary(): Lazy {
    const token = this.#tokens[this.#at++] ?? syntaxError(this.source);
    if (token === '(') return this.#list(')')[0] ?? syntaxError(this.source);
    if (token === '[') {
      const items = this.#list(']');
      return () => PhpArray.list(items.map((one) => one()));
    }
    if (token[0] === '$') return (quiet) => this.#variable(token.slice(1), quiet);
    if (/^\d/.test(token)) return () => Number(token);
    if (/^['"]/.test(token))
      return () =>
        token[0] === '"' ? stripcslashes(token.slice(1, -1)) : token.slice(1, -1).replace(/\\(['\\])/g, '$1');
    if (!/^\w/.test(token)) syntaxError(this.source);
    const word = token.toLowerCase();
    if (!this.#take('(')) return () => (KEYWORDS.has(word) ? KEYWORDS.get(word) : constants[token]);
    const args = this.#list(')');
    if (word === 'isset') return () => args.every((one) => one(true) != null);
    return word === 'empty' ? () => !bool(args[0](true)) : () => now(invoke(token, ...args.map((one) => one())));
  }

  #variable(name: string, quiet?: boolean): Mixed {
    if (!quiet && !this.variables.has(name))
      (phpAtLeast(8) ? warning : notice)(`Undefined variable${phpAtLeast(8) ? ' $' : ': '}${name}`);
    return this.variables.get(name);
  }
}

function syntaxError(source: string): never {
  throw ViewException.forTagSyntaxError(source);
}

/** The template with only the branches whose conditions hold. As after any PHP tag, one line break after a tag goes. */
export function withConditionsResolved(template: string, left: string, right: string, variables: PhpArray): string {
  const [open, close] = [left, right].map(literalPattern);
  const tags = new RegExp(`${open}\\s*(?:(if|elseif)\\s*(.*?)|(else|endif))\\s*${close}(?:\\r?\\n)?`, 'gs');
  const branches: { showing: boolean; settled: boolean }[] = [];
  let [output, position] = ['', 0];
  for (const { 0: tag, 1: conditional, 2: condition, 3: plain, index } of template.matchAll(tags)) {
    if (branches.at(-1)?.showing ?? true) output += template.slice(position, index);
    position = index + tag.length;
    if (conditional === 'if') branches.push({ showing: false, settled: !(branches.at(-1)?.showing ?? true) });
    const branch = (plain === 'endif' ? branches.pop() : branches.at(-1)) ?? syntaxError(template);
    branch.showing = !branch.settled && (plain !== undefined || bool(new Expression(condition, variables).value()));
    branch.settled ||= branch.showing;
  }
  return branches.length ? syntaxError(template) : output + template.slice(position);
}

export function literalPattern(literal: string): string {
  return literal.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}
