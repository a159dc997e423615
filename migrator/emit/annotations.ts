// Analysis types as TypeScript annotations.
import { remembered } from '../analyze/remembered.js';
import {
  ARRAYS,
  BOOLEAN,
  Kind,
  MIXED,
  NEVER,
  NULLISH,
  NUMERIC,
  OBJECTS,
  is,
  may,
  only,
  without,
  type Type,
} from '../analyze/types.js';
import { descendants, supertypes, type ClassModel } from '../analyze/model.js';
import type { Expr } from '../parse/ast.js';
import type { Context } from './context.js';
import * as js from './js.js';
import type { Js } from './js.js';

const INPUT = Kind.string | Kind.array | Kind.null;

export function isDynamic(type: Type): boolean {
  return (
    may(type, Kind.object) ||
    without(type, NULLISH) === NEVER ||
    type.classes.some(({ exportName, marker }) => !exportName && !marker)
  );
}

/** The type to write: the one that values usually have, where that says more than the proven one. */
export function shown({ type = MIXED, usual }: { type?: Type; usual?: Type }): Type {
  return usual && (!isDynamic(usual) || isDynamic(type)) && usual !== NEVER ? usual : type;
}

/** The runtime's interfaces declare no members, so one stands for the class that implements it, if there is just one. */
function concrete(cls: ClassModel): ClassModel {
  if (cls.decl || cls.kind !== 'interface' || cls.runtimeModule !== 'ci4') return cls;
  const implementers = descendants(cls).filter((one) => !one.decl && one.kind === 'class' && one.exportName);
  const roots = implementers.filter(
    (one) => !implementers.some((other) => other !== one && supertypes(one).includes(other)),
  );
  return roots.length === 1 ? roots[0] : cls;
}

function classWords({ output, program }: Context, { classes }: Type): string[] {
  const named = classes.flatMap((cls) =>
    cls.marker ? (program.builtins.classes.get(cls.name.toLowerCase()) ?? []) : [concrete(cls)],
  );
  const widest = named.filter((cls) => !named.some((other) => other !== cls && supertypes(cls).includes(other)));
  return [...new Set(widest)].map((cls) => output.imports.addClass(cls, false));
}

export function annotation(context: Context, whole: Type): string {
  if (isDynamic(whole)) return context.typeName('Mixed');
  const words = classWords(context, whole);
  const isInput = (whole.kinds & INPUT) === INPUT;
  const type = isInput ? without(whole, INPUT) : whole;
  if (isInput) words.push(context.typeName('Input'));
  if (may(type, Kind.string)) words.push('string');
  if (may(type, NUMERIC)) words.push('number');
  if (may(type, ARRAYS)) words.push(context.typeName(may(type, Kind.literal) ? 'AnyArray' : 'PhpArray'));
  if (may(type, Kind.closure)) words.push(context.typeName('PhpFunction'));
  if (may(type, BOOLEAN)) words.push(may(type, Kind.true) || !words.length ? 'boolean' : 'false');
  if (may(type, Kind.null)) words.push('null');
  if (may(type, Kind.undefined | Kind.unset)) words.push('undefined');
  return words.join(' | ') || context.typeName('Mixed');
}

export function resultAnnotation(context: Context, type: Type): string {
  if (is(type, Kind.undefined) || type === NEVER) return 'void';
  return is(type, Kind.null) ? 'null' : annotation(context, type);
}

/** `value` as one of the kinds in `mask`, where its annotation allows others too. */
export function narrowed(context: Context, node: Expr, value: Js, mask: number): Js {
  const variable =
    node.kind === 'variable' && !context.unit.dynamicScope ? context.unit.variables.get(node.name) : undefined;
  const declared = shown(variable ?? node);
  const wanted = only(declared, mask);
  if (mask & Kind.object && wanted.classes.every(({ marker, name }) => marker && name !== 'stdClass')) return value;
  if (isDynamic(declared) || isDynamic(wanted) || wanted === declared) return value;
  // TypeScript follows the assignments and tests that analysis did; the check of the project mends what it cannot.
  if (is(shown(node), mask)) return value;
  return without(declared, NULLISH) === without(wanted, NULLISH)
    ? { is: 'postfix', operator: '!', operand: value }
    : js.cast(value, annotation(context, wanted));
}

/** The object of `.member`. */
export function receiver(context: Context, node: Expr, value: Js, optional: boolean): Js {
  return narrowed(context, node, value, optional ? OBJECTS | NULLISH : OBJECTS);
}

/** Whether TypeScript would take a value for `any`, so that a constant which holds it needs its type written. */
export function needsAnnotation(node: Expr): boolean {
  if (node.kind === 'array') return !node.items.length;
  if (node.kind === 'ternary') return [node.ifTrue ?? node.test, node.ifFalse].some((one) => needsAnnotation(one));
  if (node.kind === 'binary' && node.operator === '??')
    return needsAnnotation(node.left) || needsAnnotation(node.right);
  if (node.kind === 'clone' || node.kind === 'silence') return needsAnnotation(node.value);
  if (node.kind === 'property') return !node.access?.key || !node.access.declared;
  if (node.kind === 'new') return node.binding?.via !== 'import';
  if (!node.call)
    return (
      node.kind === 'index' ||
      node.kind === 'constant' ||
      (node.kind === 'binary' && /^[+&|^]$/.test(node.operator) && !is(shown(node), NUMERIC))
    );
  const { key, targets, precision } = node.call;
  const untyped = node.kind === 'methodCall' && (precision !== 'exact' || needsAnnotation(node.object));
  return (
    untyped ||
    key === undefined ||
    remembered(targets, 'mixed', () => targets.some(({ signature }) => signature?.result.includes('mixed')))
  );
}
