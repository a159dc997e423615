import {
  PhpArray,
  asArray,
  classConstant,
  classInfo,
  className,
  constantKeys,
  copyOf,
  create,
  current,
  describe,
  peek,
  shortName,
} from '../../../core.js';
import { findMethod, hasClassConstant, instantiate, isObject, parentClass, raise, str } from '../../../core.js';
import { Traversable, supertypes, toInt, visibleProperties } from '../../../core.js';
import type { ClassInfo, MaybePromise, Mixed, PhpClass, Value } from '../../../core.js';
import { interfacesOf } from '../core/classes.js';
import { abstractMethodsOf, methodsInOrder } from '../core/declared-methods.js';
import { blankObject, declaredProperties } from '../core/declared-properties.js';
import { spreadArguments } from '../core/functions.js';
import { Modifier, ReflectionException, Reflector, namespaceOf, reflectedClass } from './basics.js';
import { ReflectionMethod, reflectedMethod } from './functions.js';
import { ReflectionProperty } from './property.js';
import { attributesOf, docComment, writtenOf } from './source.js';

function byName(classes: readonly PhpClass[]): PhpArray {
  return PhpArray.fromEntries(classes.map((cls) => [className(cls), create(ReflectionClass, cls)]));
}

function filtered(members: { getModifiers(): number }[], filter: Value): PhpArray {
  return PhpArray.list(members.filter((member) => filter == null || member.getModifiers() & toInt(filter)));
}

export class ReflectionClass {
  static readonly IS_IMPLICIT_ABSTRACT: number = 16;
  static readonly IS_EXPLICIT_ABSTRACT: number = 64;
  static readonly IS_FINAL: number = 32;

  name: Mixed = '';
  #class!: PhpClass;
  /** A `ReflectionObject` also sees its object's dynamic properties. */
  #object?: object;

  __construct(objectOrClass: Value): void {
    this.#class = reflectedClass(objectOrClass);
    this.name = className(this.#class);
    if (this instanceof ReflectionObject) this.#object = objectOrClass as object;
  }

  get #info(): ClassInfo {
    return classInfo(this.#class);
  }

  #classOf(subject: Value): PhpClass {
    return subject instanceof ReflectionClass ? subject.#class : reflectedClass(subject);
  }

  getName(): string {
    return this.name;
  }

  getShortName(): string {
    return shortName(this.name);
  }

  getNamespaceName(): string {
    return namespaceOf(this.name);
  }

  inNamespace(): boolean {
    return this.name.includes('\\');
  }

  getFileName(): string | false {
    return this.#info.file ?? false;
  }

  getDocComment(): string | false {
    return docComment(writtenOf(this.#class, 'class'));
  }

  getAttributes(name: Value = null, flags: Value = 0): PhpArray {
    return attributesOf(writtenOf(this.#class, 'class'), name, flags);
  }

  isInternal(): boolean {
    return !this.#info.file && current().program.builtinClasses.get(this.name.toLowerCase()) === this.#class;
  }

  isUserDefined(): boolean {
    return !this.isInternal();
  }

  isInterface(): boolean {
    return this.#info.kind === 'interface';
  }

  isTrait(): boolean {
    return this.#info.kind === 'trait';
  }

  isEnum(): boolean {
    return this.#info.kind === 'enum';
  }

  isAnonymous(): boolean {
    return this.name.includes('@anonymous');
  }

  isAbstract(): boolean {
    return Boolean(this.#info.abstract || this.#info.abstractMethods?.length);
  }

  isFinal(): boolean {
    return Boolean(this.#info.final ?? peek(this.#info.reflected?.(), 'final'));
  }

  getModifiers(): number {
    return (this.#info.abstract ? Modifier.abstract : 0) | (this.isFinal() ? Modifier.final : 0);
  }

  isInstantiable(): boolean {
    return this.#info.kind === 'class' && !this.#info.abstract && !findMethod(this.#class, '__construct')?.restriction;
  }

  isCloneable(): boolean {
    return this.#info.kind === 'class' && !this.#info.abstract && !findMethod(this.#class, '__clone')?.restriction;
  }

  isIterable(): boolean {
    return this.#info.kind === 'class' && supertypes(this.#class).has(Traversable);
  }

  isInstance(object: Value): boolean {
    return isObject(object) && object instanceof this.#class;
  }

  isSubclassOf(class_: Value): boolean {
    return this.#classOf(class_) !== this.#class && this.implementsInterface(class_);
  }

  implementsInterface(interface_: Value): boolean {
    return supertypes(this.#class).has(this.#classOf(interface_));
  }

  getParentClass(): ReflectionClass | false {
    const parent = parentClass(this.#class);
    return parent ? create(ReflectionClass, parent) : false;
  }

  getInterfaces(): PhpArray {
    return byName(interfacesOf(this.#class));
  }

  getInterfaceNames(): PhpArray {
    return PhpArray.list(interfacesOf(this.#class).map(className));
  }

  getTraits(): PhpArray {
    return byName(this.#info.uses ?? []);
  }

  getTraitNames(): PhpArray {
    return PhpArray.list((this.#info.uses ?? []).map(className));
  }

  hasMethod(name: Value): boolean {
    return reflectedMethod(this.#class, str(name)) !== undefined;
  }

  getMethod(name: Value): ReflectionMethod {
    return create(ReflectionMethod, this.#class, name);
  }

  getMethods(filter: Value = null): PhpArray {
    const bodiless = abstractMethodsOf(this.#class).map(({ name }) => name);
    const names = new Set([
      ...methodsInOrder(this.#class).map(({ name }) => name.toLowerCase()),
      ...bodiless.map((name) => name.toLowerCase()),
    ]);
    return filtered(
      [...names].map((name) => this.getMethod(name)),
      filter,
    );
  }

  getConstructor(): ReflectionMethod | null {
    return this.hasMethod('__construct') ? this.getMethod('__construct') : null;
  }

  #propertyNames(): string[] {
    const dynamic = this.#object ? visibleProperties(this.#object).keys().map(String) : [];
    return [...new Set([...declaredProperties(this.#class).keys(), ...dynamic])];
  }

  hasProperty(name: Value): boolean {
    return this.#propertyNames().includes(str(name));
  }

  getProperty(name: Value): ReflectionProperty {
    return create(ReflectionProperty, this.#object ?? this.#class, name);
  }

  getProperties(filter: Value = null): PhpArray {
    return filtered(
      this.#propertyNames().map((name) => this.getProperty(name)),
      filter,
    );
  }

  getStaticProperties(): PhpArray {
    const statics = [...declaredProperties(this.#class).values()].filter(({ isStatic }) => isStatic);
    return PhpArray.fromEntries(statics.map(({ name, key }) => [name, copyOf((this.#class as Mixed)[key])]));
  }

  getDefaultProperties(): PhpArray {
    const [all, blank] = [this.getStaticProperties(), blankObject(this.#class)];
    for (const { name, key } of declaredProperties(this.#class).values())
      if (Object.hasOwn(blank, key)) all.set(name, blank[key]);
    return all;
  }

  getStaticPropertyValue(name: Value, default_?: Value): Mixed {
    return default_ !== undefined && !this.hasProperty(name) ? default_ : this.getProperty(name).getValue();
  }

  setStaticPropertyValue(name: Value, value: Value): void {
    this.getProperty(name).setValue(null, value ?? null);
  }

  hasConstant(name: Value): boolean {
    return hasClassConstant(this.#class, str(name));
  }

  getConstant(name: Value): Mixed {
    return this.hasConstant(name) && copyOf(classConstant(this.#class, str(name)));
  }

  getConstants(): PhpArray {
    return PhpArray.fromEntries([...constantKeys(this.#class).keys()].map((name) => [name, this.getConstant(name)]));
  }

  newInstance(...args: Mixed[]): MaybePromise<Mixed> {
    const construct = findMethod(this.#class, '__construct');
    if (construct?.restriction) raise(ReflectionException, `Access to non-public constructor of class ${this.name}`);
    if (!construct && args.length) {
      raise(
        ReflectionException,
        `Class ${this.name} does not have a constructor, so you cannot pass any constructor arguments`,
      );
    }
    return create(this.#class, ...args);
  }

  newInstanceArgs(args: Mixed = []): MaybePromise<Mixed> {
    return this.newInstance(...spreadArguments(asArray(args)));
  }

  newInstanceWithoutConstructor(): Mixed {
    return instantiate(this.#class);
  }

  static {
    describe(this, { implements: [Reflector] });
  }
}

export class ReflectionObject extends ReflectionClass {}
