import { descendants, outermost, supertypes, type ClassBinding, type ClassModel } from '../analyze/model.js';
import type { ClassRef, Expr, ExprOf } from '../parse/ast.js';
import type { Context } from './context.js';
import { expression } from './expressions.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { failingAt, reportMissing } from './missing.js';

/** Whether a class can be named directly in this module. */
export function isImportable(binding: ClassBinding | undefined): boolean {
  const cls = binding?.via === 'import' && binding.candidates.length === 1 ? binding.candidates[0] : undefined;
  return cls?.exportName !== undefined;
}

/** `static`: the class that the call was made on. */
export function calledClass(context: Context): Js {
  const { isStatic, owner } = context.unit;
  if (outermost(context.unit) === owner?.initializers) return context.importedClass(owner);
  // A closure may be bound to an object or to a class, and a file included from either.
  if (!owner || (context.unit.kind === 'closure' && context.program.rebindsClosures))
    return context.helper('requireClass', context.self());
  return isStatic ? context.self() : context.helper('classOf', context.self());
}

/** `self`. Inside a trait it is the class that uses the trait, and in an included file the includer's. */
export function ownClass(context: Context): Js {
  const { owner } = context.unit;
  if (!owner) return calledClass(context);
  const own = context.importedClass(owner);
  return owner.kind === 'trait' && outermost(context.unit) !== owner.initializers
    ? context.helper('traitUser', context.self(), own)
    : own;
}

/** The class whose private members this code may use, as a last argument. */
export function scopeArgument(context: Context, property?: string | Expr): Js[] {
  const { owner, boundScope } = context.unit;
  if (boundScope) return [context.helper('requireClass', js.value(boundScope))];
  const hides = (cls: ClassModel): boolean =>
    cls.kind === 'trait' ||
    (cls.properties.get(property as string)?.visibility ?? 'public') !== 'public' ||
    Boolean(cls.properties.get(property as string)?.decl?.writers) ||
    (!cls.decl && cls.properties.has(property as string));
  if (
    owner &&
    typeof property === 'string' &&
    !context.program.input.generated &&
    ![...supertypes(owner), ...descendants(owner)].some(hides)
  )
    return [];
  if (owner) return [context.importedClass(owner)];
  return outermost(context.unit).kind === 'file' &&
    context.unit.usesThis &&
    (context.program.framework === 'ci4' || context.program.input.generated)
    ? [context.helper('classOf', js.binary(context.self(), '??', js.object([])))]
    : [];
}

/** Says whether the class is missing. */
export function noteClassUse(context: Context, name: string, { candidates }: ClassBinding, line: number): boolean {
  const { program } = context;
  if (!candidates[0]?.decl) program.countUse(`class ${name}`, candidates.length > 0);
  return !candidates.length && reportMissing(context, 'unknown-class', line, name);
}

export function classValue(context: Context, node: Expr & { cls: ClassRef }): Js {
  const { cls, binding } = node;
  if (typeof cls !== 'string') return context.helper('requireClass', expression(context, cls));
  if (cls === 'static') return calledClass(context);
  if (cls === 'self') return ownClass(context);
  if (cls === 'parent')
    return binding?.candidates[0]?.exportName
      ? context.importedClass(binding.candidates[0])
      : context.helper('parentClass', ownClass(context));
  const missing = noteClassUse(context, cls, binding!, node.line);
  if (isImportable(binding)) return context.importedClass(binding!.candidates[0]);
  const autoloads = binding!.via === 'autoload' && node.waits && context.waiting !== 'now';
  const lookup = context.helper(autoloads ? 'autoloadClass' : 'requireClass', js.value(cls));
  return context.wait(missing ? failingAt(context, node.line, lookup) : lookup, autoloads);
}

/** `classValue`, for taking a static member of. */
export function classObject(context: Context, node: Expr & { cls: ClassRef }): Js {
  const value = classValue(context, node);
  if (value.is === 'code') return value;
  const [cls] = node.binding?.candidates.length === 1 ? node.binding.candidates : [];
  return js.cast(
    value,
    cls?.exportName ? `typeof ${context.output.imports.addClass(cls, false)}` : context.typeName('Mixed'),
  );
}

function constantKey(cls: ClassModel, name: string): string | undefined {
  return supertypes(cls)
    .find(({ constants }) => constants.has(name))
    ?.constants.get(name)!.key;
}

export function classConstant(context: Context, node: ExprOf<'classConstant'>): Js {
  const { cls, name, binding } = node;
  if (name === 'class') {
    if (typeof cls !== 'string') return context.helper('className', expression(context, cls));
    const known =
      cls === 'static' ? undefined : cls === 'self' || cls === 'parent' ? binding?.candidates[0]?.name : cls;
    return known ? js.value(known) : context.helper('className', classValue(context, node));
  }
  const keys = new Set(binding?.candidates.map((one) => constantKey(one, name)));
  const [key] = keys;
  return keys.size === 1 && key
    ? js.member(classObject(context, node), key)
    : context.helper('classConstant', classValue(context, node), js.value(name));
}

export function instanceTest(context: Context, node: ExprOf<'instanceof'>): Js {
  const { cls, binding } = node;
  const subject = expression(context, node.value);
  if (typeof cls !== 'string') return context.helper('isA', subject, expression(context, cls));
  const relative = cls === 'self' || cls === 'static' || cls === 'parent';
  if (relative || isImportable(binding)) return js.binary(subject, 'instanceof', classValue(context, node));
  return context.helper('isA', subject, js.value(cls));
}
