// Concatenation, interpolation and output, as template literals.
import { canonical } from '../../runtime/php/values/bytes.js';
import { Kind, is } from '../analyze/types.js';
import { textOf, type Expr, type StmtOf } from '../parse/ast.js';
import { someExpr } from '../parse/walk.js';
import type { Context } from './context.js';
import { expression } from './expressions.js';
import * as js from './js.js';
import type { Js, Statement } from './js.js';
import { typeOf } from './operators.js';

type Part = string | Js;

function addPart(parts: Part[], part: Part): void {
  if (typeof part === 'string' && typeof parts.at(-1) === 'string') parts.push(canonical(parts.pop() + part));
  else if (part !== '') parts.push(part);
}

function flatten(node: Expr): Expr[] {
  return node.kind === 'concat' && !node.valueFirst ? node.parts.flatMap(flatten) : [node];
}

/** A value on its way to being text. */
export function textOperand(context: Context, node: Expr): Js {
  const value = expression(context, node);
  return node.textWaits ? context.wait(context.helper('textOf', value), true) : value;
}

/** `'Hi ' . $name` → `Hi ${name}`, with the tag `text` unless every part is known to be a string. `first` goes in front. */
export function joined(context: Context, node: Expr, first?: Js): Js {
  const pieces = node.kind === 'concat' ? node.parts.flatMap(flatten) : [node];
  const parts: Part[] = first ? [first] : [];
  for (const piece of pieces) addPart(parts, textOf(piece) ?? textOperand(context, piece));
  const plain = !first && pieces.every((piece) => is(typeOf(piece), Kind.string));
  if (parts.length > 1) return { is: 'template', parts, tag: plain ? undefined : context.imported('language', 'text') };
  const [only = ''] = parts;
  return typeof only === 'string' ? js.value(only) : plain ? only : context.helper('str', only);
}

/** A run of markup and `echo`s as one template. It is cut before anything that prints, so that the order holds. */
export function output(context: Context, run: StmtOf<'echo' | 'html'>[]): Statement[] {
  const groups: Part[][] = [[]];
  for (const statement of run) {
    if (statement.kind === 'html') addPart(groups.at(-1)!, statement.text);
    for (const value of statement.kind === 'echo' ? statement.values : []) {
      if (someExpr(value, (one) => Boolean(one.prints || one.checked || 'target' in one))) groups.push([]);
      for (const piece of flatten(value)) addPart(groups.at(-1)!, textOf(piece) ?? textOperand(context, piece));
    }
  }
  const echo = (parts: Part[]): Js => {
    const [only] = parts;
    if (parts.length > 1 || (typeof only === 'string' && /\n[^]/.test(only)))
      return { is: 'template', parts, tag: context.imported('language', 'echo') };
    return context.helper('echo', typeof only === 'string' ? js.value(only) : only);
  };
  return groups.filter(({ length }) => length).flatMap((parts) => js.run(echo(parts)));
}
