import {
  PhpArray,
  classInfo,
  className,
  copyOf,
  create,
  defineProp,
  describe,
  hasProp,
  isObject,
  lineage,
  peek,
  propertyKey,
  raise,
  str,
} from '../../../core.js';
import type { Mixed, PhpClass, Value } from '../../../core.js';
import { blankObject, declaredProperties, type DeclaredProperty } from '../core/declared-properties.js';
import { Modifier, ReflectionException, Reflector, modifiersOf, reflectedClass } from './basics.js';
import { ReflectionClass } from './class.js';
import { visibleOwner } from './functions.js';
import { reflectedType } from './types.js';
import { attributesOf, docComment, writtenOf, type Written } from './source.js';

export class ReflectionProperty {
  static readonly IS_PUBLIC: number = 1;
  static readonly IS_PROTECTED: number = 2;
  static readonly IS_PRIVATE: number = 4;
  static readonly IS_STATIC: number = 16;
  static readonly IS_READONLY: number = 128;

  name: Mixed = '';
  class: Mixed = '';
  #subject!: PhpClass;
  #property!: DeclaredProperty;

  __construct(class_: Value, property: Value): void {
    const [cls, name] = [reflectedClass(class_), str(property)];
    const dynamic =
      isObject(class_) && hasProp(class_, name)
        ? { name, key: propertyKey(class_, name), owner: cls, isStatic: false }
        : undefined;
    this.#property =
      declaredProperties(cls).get(name) ??
      dynamic ??
      raise(ReflectionException, `Property ${className(cls)}::$${name} does not exist`);
    [this.name, this.class, this.#subject] = [name, className(visibleOwner(cls, this.#property.owner)), cls];
  }

  #holder(object: Value): Mixed {
    return this.#property.isStatic ? this.#subject : object;
  }

  getName(): string {
    return this.name;
  }

  getDeclaringClass(): ReflectionClass {
    return create(ReflectionClass, visibleOwner(this.#subject, this.#property.owner));
  }

  getValue(object: Value = null): Mixed {
    return copyOf(this.#holder(object)[this.#property.key]) ?? null;
  }

  setValue(objectOrValue: Value = null, value?: Value): void {
    if (this.isStatic()) this.#holder(null)[this.#property.key] = copyOf(value === undefined ? objectOrValue : value);
    else defineProp(objectOrValue as object, this.name, value);
  }

  isInitialized(object: Value = null): boolean {
    return this.isStatic() || hasProp(object as object, this.name);
  }

  getDefaultValue(): Mixed {
    return this.getValue(blankObject(this.#subject));
  }

  hasDefaultValue(): boolean {
    return this.isInitialized(blankObject(this.#subject));
  }

  get #written(): Written {
    return writtenOf(this.#property.owner, `$${this.name}`);
  }

  getDocComment(): string | false {
    return docComment(this.#written);
  }

  getAttributes(name: Value = null, flags: Value = 0): PhpArray {
    return attributesOf(this.#written, name, flags);
  }

  getType(): Mixed {
    if (this.#written.typed) return reflectedType(peek(this.#written.facts, 'type'));
    const type = lineage(this.#subject)
      .map((cls) => classInfo(cls).types?.[this.#property.key])
      .find(Boolean);
    return reflectedType(type);
  }

  hasType(): boolean {
    return this.getType() !== null;
  }

  getModifiers(): number {
    return modifiersOf(this.#property) | (this.isReadOnly() ? Modifier.readonly : 0);
  }

  isPublic(): boolean {
    return !this.#property.restriction;
  }

  isProtected(): boolean {
    return this.#property.restriction?.visibility === 'protected';
  }

  isPrivate(): boolean {
    return this.#property.restriction?.visibility === 'private';
  }

  isStatic(): boolean {
    return this.#property.isStatic;
  }

  isReadOnly(): boolean {
    return classInfo(this.#property.owner).readonly?.includes(this.#property.key) ?? false;
  }

  isDefault(): boolean {
    return declaredProperties(this.#subject).has(this.name);
  }

  /** Every property can be read and written, as from PHP 8.1. */
  setAccessible(): void {}

  static {
    describe(this, { implements: [Reflector] });
  }
}
