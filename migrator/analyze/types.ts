// What a value may be: a set of kinds, and for objects the classes where they are known.
import type { ClassModel } from './model.js';

export const Kind = {
  null: 1,
  /** A `null` that is JavaScript's `undefined`: a missing property, or no `return`. */
  undefined: 2,
  false: 4,
  true: 8,
  number: 16,
  /** A number that may be a `bigint`. */
  wide: 32,
  string: 64,
  /** A `PhpArray`. */
  array: 128,
  /** An array as a JavaScript array or object. */
  literal: 256,
  closure: 512,
  /** An object of an unknown class, or a resource. */
  object: 1024,
  /** A variable that was never assigned. */
  unset: 2048,
} as const;

export const NULLISH: number = Kind.null | Kind.undefined | Kind.unset;
export const BOOLEAN: number = Kind.false | Kind.true;
export const NUMERIC: number = Kind.number | Kind.wide;
export const ARRAYS: number = Kind.array | Kind.literal;
export const SCALARS: number = NULLISH | BOOLEAN | NUMERIC | Kind.string;
/** In a mask, stands for the known classes. */
export const INSTANCES: number = 4096;
export const OBJECTS: number = Kind.closure | Kind.object | INSTANCES;

/** Types are interned, so equal ones are identical. */
export interface Type {
  readonly kinds: number;
  readonly classes: readonly ClassModel[];
}

const MOST_CLASSES = 4;
const plain: Type[] = [];
const withClasses = new WeakMap<ClassModel, Map<string, Type>>();

export function typeOf(kinds: number, classes: readonly ClassModel[] = []): Type {
  if (classes.length > MOST_CLASSES) return typeOf(kinds | Kind.object);
  if (!classes.length || kinds & Kind.object)
    return (plain[kinds & ~INSTANCES] ??= { kinds: kinds & ~INSTANCES, classes: [] });
  const sorted = classes.toSorted((a, b) => a.id - b.id);
  if (!withClasses.has(sorted[0])) withClasses.set(sorted[0], new Map());
  const known = withClasses.get(sorted[0])!;
  const key = `${kinds | INSTANCES} ${sorted.map(({ id }) => id).join()}`;
  if (!known.has(key)) known.set(key, { kinds: kinds | INSTANCES, classes: sorted });
  return known.get(key)!;
}

export const NEVER: Type = typeOf(0);
export const MIXED: Type = typeOf(Kind.unset - 1);
export const NULL: Type = typeOf(Kind.null);
export const UNDEFINED: Type = typeOf(Kind.undefined);
export const UNSET: Type = typeOf(Kind.unset);
export const BOOL: Type = typeOf(BOOLEAN);
export const NUMBER: Type = typeOf(Kind.number);
export const WIDE: Type = typeOf(NUMERIC);
export const STRING: Type = typeOf(Kind.string);
export const ARRAY: Type = typeOf(Kind.array);
export const ANY_ARRAY: Type = typeOf(ARRAYS);
export const OBJECT: Type = typeOf(Kind.object);

export function instanceOf(cls: ClassModel): Type {
  return cls.name === 'Closure' ? typeOf(Kind.closure) : typeOf(0, [cls]);
}

export function union(a: Type, b: Type): Type {
  if (a === b || (a === MIXED && !(b.kinds & Kind.unset))) return a;
  return typeOf(a.kinds | b.kinds, b.classes.length ? [...new Set([...a.classes, ...b.classes])] : a.classes);
}

export function unionOf(types: readonly Type[]): Type {
  return types.reduce(union, NEVER);
}

export function only(type: Type, mask: number): Type {
  return typeOf(type.kinds & mask, mask & INSTANCES ? type.classes : []);
}

export function without(type: Type, mask: number): Type {
  return only(type, ~mask);
}

export function including(type: Type, kinds: number): Type {
  return typeOf(type.kinds | kinds, type.classes);
}

export function may(type: Type, mask: number): boolean {
  return (type.kinds & mask) !== 0;
}

/** Whether every value of the type is of one of these kinds. */
export function is(type: Type, mask: number): boolean {
  return type.kinds !== 0 && (type.kinds & ~mask) === 0;
}

/** The type once it has been through `copyOf`. */
export function owned(type: Type): Type {
  return may(type, Kind.literal) && !may(type, Kind.object) ? including(without(type, Kind.literal), Kind.array) : type;
}

/** The value read from a variable: one that was never assigned is `undefined`. */
export function asValue(type: Type): Type {
  return may(type, Kind.unset) ? including(without(type, Kind.unset), Kind.undefined) : type;
}

/** A type that the program's inference widens until it is stable. */
export class Cell<Reader> {
  type: Type = NEVER;
  /** For annotations. */
  usual?: Type;
  readonly readers: Set<Reader> = new Set();
}
