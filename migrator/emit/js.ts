// The TypeScript tree, and short functions that build it.
import type { Notes } from '../parse/ast.js';

/** A declared name. It can be renamed, and is found to be constant, after the code that uses it is built. */
export interface Binding {
  name: string;
  reassigned?: boolean;
}

export interface Param {
  target: Js;
  type?: string;
  initial?: Js;
  rest?: boolean;
  optional?: boolean;
}

export interface Fn {
  params: Param[];
  /** An arrow function may have an expression. */
  body?: Statement[] | Js;
  async?: boolean;
  generator?: boolean;
  result?: string;
}

export interface Item {
  key?: string;
  value: Js;
  notes?: Notes;
}

export type Js =
  | { is: 'code'; text: string }
  | { is: 'value'; value: string | number | bigint | boolean | null; raw?: string }
  | { is: 'name'; binding: Binding }
  | { is: 'member'; object: Js; key: string | Js; optional?: boolean }
  | { is: 'call'; callee: Js; args: Js[]; construct?: boolean; typeArgument?: string }
  | { is: 'prefix'; operator: string; operand: Js }
  | { is: 'postfix'; operator: string; operand: Js }
  | { is: 'binary'; operator: string; left: Js; right: Js }
  | { is: 'assign'; operator: string; target: Js; value: Js }
  | { is: 'conditional'; test: Js; ifTrue: Js; ifFalse: Js }
  | { is: 'sequence'; parts: Js[] }
  | { is: 'template'; tag?: Js; parts: (string | Js)[] }
  | { is: 'array' | 'object'; items: Item[]; multiline?: boolean }
  | { is: 'arrow' | 'function'; fn: Fn }
  | { is: 'cast'; value: Js; type: string };

export interface Member {
  modifiers: string[];
  /** Empty for a static block. */
  key: string;
  type?: string;
  value?: Js;
  fn?: Fn;
  notes?: Notes;
}

/** `const` if none of its bindings is assigned again. */
export interface Declaration {
  is: 'declare';
  target: Js;
  /** Asked for only if it is printed, since it may add an import. */
  type?: () => string;
  /** Print the type even if it is constant. */
  annotated?: boolean;
  value?: Js;
  exported?: boolean;
}

export type Statement = { notes?: Notes } & (
  | Declaration
  | { is: 'expression'; value: Js }
  | { is: 'if'; test: Js; body: Statement[]; otherwise?: Statement[] }
  | { is: 'while' | 'do'; test: Js; body: Statement[]; label?: Binding }
  | { is: 'for'; init?: Declaration | Js; test?: Js; step?: Js; body: Statement[]; label?: Binding }
  | { is: 'forOf'; target: Js; source: Js; awaits?: boolean; body: Statement[]; label?: Binding }
  | { is: 'switch'; subject: Js; cases: { test?: Js; body: Statement[]; notes?: Notes }[]; label?: Binding }
  | { is: 'try'; body: Statement[]; error?: Js; handler?: Statement[]; finally?: Statement[] }
  | { is: 'jump'; keyword: 'return' | 'throw' | 'break' | 'continue'; value?: Js }
  | { is: 'function'; name?: string; fn: Fn }
  | { is: 'class'; name: string; abstract: boolean; parent?: Js; members: Member[] }
  | { is: 'nothing' }
);

export const code = (text: string): Js => ({ is: 'code', text });
export const value = (constant: string | number | bigint | boolean | null): Js => ({ is: 'value', value: constant });
export const name = (binding: Binding): Js => ({ is: 'name', binding });
export const member = (object: Js, key: string | Js, optional?: boolean): Js => ({
  is: 'member',
  object,
  key,
  optional,
});
export const call = (callee: Js, ...args: Js[]): Js => ({ is: 'call', callee, args });
export const method = (object: Js, key: string, ...args: Js[]): Js => call(member(object, key), ...args);
export const prefix = (operator: string, operand: Js): Js => ({ is: 'prefix', operator, operand });
export const binary = (left: Js, operator: string, right: Js): Js => ({ is: 'binary', operator, left, right });
export const conditional = (test: Js, ifTrue: Js, ifFalse: Js): Js => ({ is: 'conditional', test, ifTrue, ifFalse });
export const array = (values: Js[]): Js => ({ is: 'array', items: values.map((one) => ({ value: one })) });
export const object = (entries: [string, Js][]): Js => ({
  is: 'object',
  items: entries.map(([key, one]) => ({ key, value: one })),
});
export const thunk = (body: Js): Js => ({ is: 'arrow', fn: { params: [], body } });
export const cast = (one: Js, type: string): Js => ({ is: 'cast', value: one, type });
export const returning = (result?: Js): Statement => ({ is: 'jump', keyword: 'return', value: result });

export const THIS: Js = code('this');
export const NULL: Js = value(null);
export const UNDEFINED: Js = code('undefined');

export function bindingsOf(target: Js): Binding[] {
  if (target.is === 'name') return [target.binding];
  return target.is === 'array' || target.is === 'object' ? target.items.flatMap((item) => bindingsOf(item.value)) : [];
}

export function assign(target: Js, to: Js, operator: string = '='): Js {
  for (const binding of bindingsOf(target)) binding.reassigned = true;
  return { is: 'assign', operator, target, value: to };
}

export function sequence(...parts: Js[]): Js {
  const flat = parts.flatMap((part) => (part.is === 'sequence' ? part.parts : [part]));
  return flat.length === 1 ? flat[0] : { is: 'sequence', parts: flat };
}

const OPPOSITES: Readonly<Record<string, string>> = { '===': '!==', '!==': '===', '==': '!=', '!=': '==' };

/** The opposite of a condition, for use as a condition. */
export function not(test: Js): Js {
  if (test.is === 'binary' && OPPOSITES[test.operator]) return { ...test, operator: OPPOSITES[test.operator] };
  return test.is === 'prefix' &&
    test.operator === '!' &&
    test.operand.is === 'call' &&
    test.operand.callee.is === 'code' &&
    /^(?:bool|eq|same|empty|isset)$/.test(test.operand.callee.text)
    ? test.operand
    : prefix('!', test);
}

/** An expression that is run for its effect. */
export function run(effect: Js): Statement[] {
  return effect.is === 'sequence' ? effect.parts.flatMap(run) : [{ is: 'expression', value: effect }];
}

/** Whether evaluating it twice is the same as once, and as short. */
export function isSimple(node: Js): boolean {
  if (node.is === 'member') return isSimple(node.object) && (typeof node.key === 'string' || isSimple(node.key));
  if (node.is === 'cast') return isSimple(node.value);
  return (
    node.is === 'name' ||
    node.is === 'value' ||
    node.is === 'code' ||
    (node.is === 'postfix' && node.operator === '!' && isSimple(node.operand))
  );
}
