// Reading properties.
import { isOptionalChain } from '../analyze/call-types.js';
import { NULLISH, may } from '../analyze/types.js';
import { isThis, type Expr, type ExprOf } from '../parse/ast.js';
import { receiver } from './annotations.js';
import { scopeArgument } from './class-references.js';
import type { Context } from './context.js';
import { expression, nameValue, quietly } from './expressions.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { typeOf } from './operators.js';

/** `$object?->…`: `use` runs only on an object. */
export function unlessNull(context: Context, object: Js, use: (object: Js) => Js): Js {
  const prelude: Js[] = [];
  const held = context.stable(object, prelude, 'object');
  return js.sequence(...prelude, js.conditional(js.binary(held, '==', js.NULL), js.NULL, use(held)));
}

/** The object of a call or a write, which fails on null as in PHP, where a read would go on. */
export function objectOf(context: Context, node: Expr): Js {
  return node.kind === 'property' && !isOptionalChain(node)
    ? property(context, node, 'object')
    : expression(context, node);
}

function byName(context: Context, node: ExprOf<'property'>, helper: string, object: Js): Js {
  return context.wait(
    context.helper(helper, object, nameValue(context, node.name), ...scopeArgument(context, node.name)),
    node.waits,
  );
}

/** Under `isset`, only a declared property can be read plainly: PHP asks `__isset` of any other, and no method may be found. */
function isPlain({ access }: ExprOf<'property'>, quiet: boolean): boolean {
  return access?.key !== undefined && !(quiet && access.magic);
}

export function property(context: Context, node: ExprOf<'property'>, use: 'value' | 'object' | 'quiet'): Js {
  const { object: subject, access } = node;
  const object =
    use === 'quiet'
      ? quietly(context, subject)
      : use === 'object'
        ? objectOf(context, subject)
        : expression(context, subject);
  if (isPlain(node, use === 'quiet')) {
    const optional = use !== 'object' && !isThis(subject) && may(typeOf(subject), NULLISH);
    return context.wait(js.member(receiver(context, subject, object, optional), access!.key!, optional), node.waits);
  }
  if (use === 'quiet') return byName(context, node, 'peekProp', object);
  return isOptionalChain(node)
    ? unlessNull(context, object, (held) => byName(context, node, 'prop', held))
    : byName(context, node, 'prop', object);
}

/** The operand of `empty`. */
export function emptyOperand(context: Context, node: Expr): Js {
  return node.kind === 'property' && !isPlain(node, true)
    ? byName(context, node, 'presentProp', quietly(context, node.object))
    : quietly(context, node);
}

export function issetProperty(context: Context, node: ExprOf<'property'>): Js {
  return isPlain(node, true)
    ? js.binary(property(context, node, 'quiet'), '!=', js.NULL)
    : byName(context, node, 'issetProp', quietly(context, node.object));
}
