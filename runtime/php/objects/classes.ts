// A PHP class is a JavaScript class. This holds what PHP knows of it and JavaScript does not.
import { isArray } from '../values/array.js';
import { Resource } from '../values/resource.js';
import type { Mixed, Value } from '../values/types.js';

export type PhpClass<T = Mixed> = abstract new (...args: never[]) => T;
export type Visibility = 'public' | 'protected' | 'private';

export interface ClassDescription {
  /** The full PHP name, where it is not the JavaScript one. */
  name?: string;
  kind?: 'class' | 'interface' | 'trait' | 'enum';
  abstract?: boolean;
  final?: boolean;
  /** For an interface, those that it extends. */
  implements?: readonly PhpClass[];
  uses?: readonly PhpClass[];
  /** `insteadof` and `as`: the method that each name takes. */
  aliases?: Readonly<Record<string, readonly [trait: PhpClass, method: string]>>;
  /** Members by their JavaScript keys; a method's ends in `()`. */
  protected?: readonly string[];
  private?: readonly string[];
  /** Properties that are public here though an ancestor hides them. */
  public?: readonly string[];
  /** The keys of the properties that it declares, in order. */
  fields?: readonly string[];
  /** Methods that have no body. */
  abstractMethods?: readonly string[];
  /** Declared property types that a write from outside must obey, as PHP spells them. */
  types?: Readonly<Record<string, string>>;
  readonly?: readonly string[];
  /** Properties that fewer may write than read: `private(set)`. */
  writers?: Readonly<Record<string, 'protected' | 'private'>>;
  /** For a runtime class that stands for several releases: whether this request's release has one of its methods. */
  hasMethod?: (name: string) => boolean;
  /** Makes the PHP attributes of the `class` and of each `method()`. */
  attributes?: Readonly<Record<string, () => Mixed[]>>;
  /** Its doc comments, attributes and declared types, if the app asks for them by reflection. */
  reflected?: () => Mixed;
  /** The absolute `.php` path. */
  file?: string;
}

export interface ClassInfo extends ClassDescription {
  name: string;
  kind: 'class' | 'interface' | 'trait' | 'enum';
}

const infos = new WeakMap<object, ClassInfo>();
const supertypeSets = new WeakMap<object, Set<PhpClass>>();

export function classInfo(cls: PhpClass): ClassInfo {
  let info = infos.get(cls);
  if (!info) infos.set(cls, (info = { name: cls.name, kind: 'class' }));
  return info;
}

export function isClass(value: Value): value is PhpClass {
  return typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** Whether PHP would call this an object. Functions are closures. */
export function isObject(value: Value): value is object {
  if (typeof value === 'function') return true;
  return typeof value === 'object' && value !== null && !isArray(value) && !(value instanceof Resource);
}

/** The class of closures, which are plain functions. */
export class Closure {
  static [Symbol.hasInstance](value: Value): boolean {
    return typeof value === 'function';
  }
}

export function classOf(object: object): PhpClass {
  return typeof object === 'function' ? Closure : Object.getPrototypeOf(object).constructor;
}

/** The PHP name of a class, or of an object's class. */
export function className(subject: object): string {
  return classInfo(isClass(subject) ? subject : classOf(subject)).name;
}

/** A class's or function's name without its namespace. */
export function shortName(name: string): string {
  return name.slice(name.lastIndexOf('\\') + 1);
}

/** Marks, as an own static member, a base class that exists only to share code and that PHP must not see. */
export const internalBase: unique symbol = Symbol('internalBase');

export function parentClass(cls: PhpClass): PhpClass | undefined {
  const parent = Object.getPrototypeOf(cls);
  if (parent === Function.prototype || parent === Error) return undefined;
  return Object.hasOwn(parent, internalBase) ? parentClass(parent) : parent;
}

/** The class and its ancestors, nearest first, internal bases included. */
export function lineage(cls: PhpClass): PhpClass[] {
  const chain: PhpClass[] = [];
  for (let link = cls; (link as unknown) !== Function.prototype && link !== Error; link = Object.getPrototypeOf(link)) {
    chain.push(link);
  }
  return chain;
}

/** The class, its ancestors and every interface of theirs. */
export function supertypes(cls: PhpClass): ReadonlySet<PhpClass> {
  let all = supertypeSets.get(cls);
  if (!all) {
    const chain = lineage(cls);
    const contracts = chain.flatMap((link) => classInfo(link).implements ?? []);
    all = new Set([...chain, ...contracts.flatMap((contract) => [...supertypes(contract)])]);
    supertypeSets.set(cls, all);
  }
  return all;
}

/** `$value instanceof $type`, where the type is a name or an object. No autoloader runs. */
export function isA(value: Value, type: Value): boolean {
  if (!isObject(value)) return false;
  if (typeof type !== 'string') return value instanceof (isClass(type) ? type : classOf(type as object));
  const wanted = type.replace(/^\\/, '').toLowerCase();
  if (wanted === 'stringable') return typeof Object.getPrototypeOf(value).__toString === 'function';
  return [...supertypes(classOf(value))].some((cls) => classInfo(cls).name.toLowerCase() === wanted);
}

export interface Restriction {
  visibility: 'protected' | 'private';
  owner: PhpClass;
}

/** How `cls` itself restricts a member, if it does. */
export function ownRestriction(cls: PhpClass, member: string): Restriction | undefined {
  const info = classInfo(cls);
  if (info.private?.includes(member)) return { visibility: 'private', owner: cls };
  if (info.protected?.includes(member)) return { visibility: 'protected', owner: cls };
  const inTrait = info.uses?.map((trait) => ownRestriction(trait, member)).find(Boolean);
  return inTrait && { visibility: inTrait.visibility, owner: cls };
}

/** Whether code of the class `scope` may use a member. */
export function mayAccess(restriction: Restriction | undefined, scope: PhpClass | undefined): boolean {
  if (!restriction) return true;
  if (!scope) return false;
  const { owner, visibility } = restriction;
  if (scope === owner || classInfo(scope).kind === 'trait') return true;
  return visibility === 'protected' && lineage(scope).some((link) => supertypes(owner).has(link));
}
