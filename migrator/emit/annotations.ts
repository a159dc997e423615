// Analysis types as TypeScript annotations.
import { ARRAYS, BOOLEAN, Kind, MIXED, NEVER, NULLISH, NUMERIC, OBJECTS, is, may, only, without, type Type } from '../analyze/types.js';
import type { Expr } from '../parse/ast.js';
import type { Context } from './context.js';
import * as js from './js.js';
import type { Js } from './js.js';

export function isDynamic(type: Type): boolean {
  return may(type, Kind.object) || without(type, NULLISH) === NEVER || type.classes.some(({ exportName }) => !exportName);
}

export function annotation(context: Context, type: Type): string {
  if (isDynamic(type)) return context.typeName('Mixed');
  const words = type.classes.map((cls) => context.output.imports.addClass(cls, false));
  if (may(type, Kind.string)) words.push('string');
  if (may(type, NUMERIC)) words.push('number');
  if (may(type, ARRAYS)) words.push(context.typeName(may(type, Kind.literal) ? 'AnyArray' : 'PhpArray'));
  if (may(type, Kind.closure)) words.push(context.typeName('PhpFunction'));
  if (may(type, BOOLEAN)) words.push(may(type, Kind.true) || !words.length ? 'boolean' : 'false');
  if (may(type, Kind.null)) words.push('null');
  if (may(type, Kind.undefined | Kind.unset)) words.push('undefined');
  return words.join(' | ');
}

export function resultAnnotation(context: Context, type: Type): string {
  if (is(type, Kind.undefined) || type === NEVER) return 'void';
  return is(type, Kind.null) ? 'null' : annotation(context, type);
}

/** `value` with the type that analysis found at this point, where its declaration says more. */
export function narrowed(context: Context, node: Expr, value: Js, mask: number): Js {
  const found = node.type ?? MIXED;
  const declared = (node.kind === 'variable' && context.unit.variables.get(node.name)?.type) || found;
  const wanted = only(found, mask);
  if (isDynamic(declared) || isDynamic(wanted) || wanted === declared) return value;
  if (without(declared, NULLISH) !== without(wanted, NULLISH)) return js.cast(value, annotation(context, wanted));
  return may(wanted, NULLISH) || !may(found, NULLISH) ? value : { is: 'postfix', operator: '!', operand: value };
}

/** The object of `.member`. */
export function receiver(context: Context, node: Expr, value: Js, declared: boolean, optional: boolean): Js {
  const type = node.type ?? MIXED;
  const open = type.classes.length > 0 && type.classes.every(({ name }) => name === 'stdClass');
  if (!may(type, Kind.object) && !(type.classes.length && (declared || open))) return js.cast(value, context.typeName('Mixed'));
  return narrowed(context, node, value, optional ? OBJECTS | NULLISH : OBJECTS);
}
