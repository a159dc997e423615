import { isPlainData, literalForm } from '../analyze/literal-arrays.js';
import { Kind, is, may } from '../analyze/types.js';
import { isThis, textOf, type ArrayItem, type Expr, type ExprOf } from '../parse/ast.js';
import type { Context } from './context.js';
import { expression, handedOn, quietly } from './expressions.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { typeOf } from './operators.js';
import { reference } from './references.js';

/** The operand of `...` */
export function spreadSource(context: Context, node: Expr): Js {
  const value = expression(context, node);
  return node.iterationWaits && context.waiting === 'await'
    ? context.wait(context.helper('collected', value), true)
    : value;
}

function generalItem(context: Context, { key, value, byRef, spread }: ArrayItem): Js {
  if (spread) return js.prefix('...', context.helper('itemsOf', spreadSource(context, value)));
  const item = byRef && !isThis(value) ? reference(context, value) : handedOn(context, value);
  return js.array(key ? [expression(context, key), item] : [item]);
}

/** `['a', 'b']`, `{ title: 'Home' }`, or for any other keys `assoc([5, 'a'], …)` */
export function arrayLiteral(context: Context, node: ExprOf<'array'>): Js {
  const { items, multiline, compact } = node;
  const form = literalForm(node);
  if (!form) {
    const list: Js = {
      is: 'array',
      items: items.map((item) => ({ value: generalItem(context, item), notes: item.notes })),
    };
    const long = items.length > 200 || items.some(({ notes }) => notes);
    return context.helper(long ? 'assocOf' : 'assoc', ...(long ? [list] : list.items.map(({ value }) => value)));
  }
  const filtered = compact && is(typeOf(node), Kind.array);
  const entries = items.map(({ key, value, notes }) => {
    const built = handedOn(context, value, compact ? quietly : expression);
    // `compacted` leaves out what is `undefined`, which here stands for null.
    const isNull = filtered && !value.maybeUnset && may(typeOf(value), Kind.undefined);
    return { key: textOf(key), value: isNull ? js.binary(built, '??', js.NULL) : built, notes };
  });
  const literal: Js = { is: form === 'list' ? 'array' : 'object', items: entries, multiline };
  return filtered ? context.helper('compacted', literal) : literal;
}

/** An array literal as a `PhpArray`. */
export function ownArray(context: Context, node: ExprOf<'array'>): Js {
  const value = arrayLiteral(context, node);
  if (value.is !== 'array' && value.is !== 'object') return value;
  return value.items.length ? context.helper('arr', value) : context.helper('arr');
}

/** At a file's top level, an array of plain data is built once, when its module loads. */
export function builtOnce(context: Context, node: Expr, hint: string): Js | undefined {
  if (context.unit.kind !== 'file' || node.kind !== 'array' || node.items.length < 3 || !isPlainData(node))
    return undefined;
  const name = context.output.imports.reserve(hint);
  context.output.hoisted.push({
    is: 'declare',
    target: js.code(name),
    value: ownArray(context, node),
    notes: { before: [], blankBefore: true },
  });
  return context.outer(name);
}
