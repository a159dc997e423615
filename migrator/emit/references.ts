import { Kind, is } from '../analyze/types.js';
import { isThis, type Expr, type ExprOf } from '../parse/ast.js';
import { indexChain, isPlace } from '../parse/walk.js';
import { assignment, stored } from './assignments.js';
import { callExpression, returnsReference } from './calls.js';
import type { Context } from './context.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { typeOf } from './operators.js';
import { keyValues, placeOf } from './places.js';

/** `&$value`: the `Ref` of a place, or a new one for anything else. */
export function reference(context: Context, node: Expr): Js {
  if ('args' in node && returnsReference(node)) return callExpression(context, node);
  if ('args' in node && node.kind !== 'new' && node.call?.key === undefined)
    return context.helper('referenceFrom', callExpression(context, node));
  if (!isPlace(node) || isThis(node)) return context.helper('ref', stored(context, node, true));
  const prelude: Js[] = [];
  const { root, keys } = indexChain(node);
  const place = placeOf(context, root, prelude, { once: !keys.length });
  if (!keys.length) return js.sequence(...prelude, place.reference());
  if (!place.hooked && !is(typeOf(root), Kind.array))
    prelude.push(place.close(context.helper('container', place.open())));
  const holder = place.hooked ? context.helper('containerIn', place.reference()) : place.open();
  return js.sequence(...prelude, context.helper('elementRef', holder, ...keyValues(context, keys)));
}

/** An array for a function or a loop to change where it is. */
export function inPlace(context: Context, node: Expr): Js {
  const { root, keys } = indexChain(node);
  if ('args' in node && node.call?.key === undefined && node.call?.targets.some(({ returnsRef }) => returnsRef))
    return js.member(reference(context, node), 'value');
  if (!isPlace(node) && !('args' in root && returnsReference(root))) return stored(context, node, true);
  const prelude: Js[] = [];
  const place = placeOf(context, root, prelude, { once: true, creates: false });
  const holder = place.hooked ? js.member(place.reference(), 'value') : place.open();
  return js.sequence(
    ...prelude,
    keys.length ? context.helper('writable', holder, ...keyValues(context, keys)) : holder,
  );
}

/** Makes `target` another name for a `Ref`. */
export function bindTo(context: Context, target: Expr, source: Js): Js {
  const prelude: Js[] = [];
  const { root, keys } = indexChain(target);
  const held = keys.length ? context.stable(source, prelude, 'reference') : source;
  const place = placeOf(context, root, prelude, { once: !keys.length });
  const bound = keys.length
    ? place.close(context.helper('bindElement', place.open(), ...keyValues(context, keys), held))
    : place.bind(held);
  return js.sequence(...prelude, bound);
}

export function referenceAssignment(context: Context, node: ExprOf<'assignRef'>, used: boolean): Js {
  if (!node.binds) return assignment(context, node, used);
  if (!used) return bindTo(context, node.target, reference(context, node.value));
  const held = context.temporary('reference');
  return js.sequence(
    js.assign(held, reference(context, node.value)),
    bindTo(context, node.target, held),
    context.helper('copyOf', js.member(held, 'value')),
  );
}
