import {
  PhpArray,
  applyFunction,
  asArray,
  className,
  create,
  current,
  describe,
  findFunction,
  findMethod,
  peek,
  shortName,
} from '../../../core.js';
import {
  describeFunction,
  functionInfo,
  functionName,
  internalBase,
  isObject,
  lineage,
  raise,
  str,
} from '../../../core.js';
import type { MaybePromise, Method, Mixed, PhpClass, PhpFunction, Value } from '../../../core.js';
import { abstractMethodsOf } from '../core/declared-methods.js';
import { spreadArguments } from '../core/functions.js';
import { Modifier, ReflectionException, Reflector, modifiersOf, namespaceOf, reflectedClass } from './basics.js';
import { ReflectionClass } from './class.js';
import { ReflectionParameter, parametersOf } from './parameters.js';
import { attributesOf, docComment, writtenOf, type Written } from './source.js';
import { reflectedType } from './types.js';

const target: unique symbol = Symbol('target');

export abstract class ReflectionFunctionAbstract {
  name: Mixed = '';
  [target]!: PhpFunction;

  getName(): string {
    return this.name;
  }

  getShortName(): string {
    return shortName(this.name);
  }

  getNamespaceName(): string {
    return namespaceOf(this.name);
  }

  isClosure(): boolean {
    return this.name === '{closure}';
  }

  getParameters(): PhpArray {
    const types = functionInfo(this[target])?.types;
    const written = (position: number): Written => ({ facts: { type: types?.[position] }, typed: types !== undefined });
    return PhpArray.list(
      parametersOf(this[target]).map(
        (one, position) => new ReflectionParameter({ ...one, written: written(position) }, position, this),
      ),
    );
  }

  getNumberOfParameters(): number {
    return parametersOf(this[target]).length;
  }

  getNumberOfRequiredParameters(): number {
    return parametersOf(this[target]).findLastIndex(({ optional, variadic }) => !optional && !variadic) + 1;
  }

  isVariadic(): boolean {
    return parametersOf(this[target]).some(({ variadic }) => variadic);
  }

  static {
    describe(this, { implements: [Reflector] });
  }
}

export class ReflectionFunction extends ReflectionFunctionAbstract {
  __construct(function_: Mixed): void {
    const found = typeof function_ === 'function' ? function_ : findFunction(str(function_));
    this[target] = found ?? raise(ReflectionException, `Function ${str(function_)}() does not exist`);
    this.name = typeof function_ === 'function' ? '{closure}' : functionName(found);
  }

  isInternal(): boolean {
    return current().program.builtinFunctions.get(this.name.toLowerCase()) === this[target];
  }

  isUserDefined(): boolean {
    return !this.isInternal();
  }

  invoke(...args: Mixed[]): MaybePromise<Mixed> {
    return applyFunction(this[target], undefined, args);
  }

  invokeArgs(args: Mixed = []): MaybePromise<Mixed> {
    return this.invoke(...spreadArguments(asArray(args)));
  }

  getClosure(): Mixed {
    return this[target];
  }
}

/** The class that PHP sees a member in: never a base that only shares code. */
export function visibleOwner(cls: PhpClass, owner: PhpClass): PhpClass {
  const chain = lineage(cls);
  return chain.slice(0, chain.indexOf(owner) + 1).findLast((link) => !Object.hasOwn(link, internalBase)) ?? cls;
}

/** A method of the class, with or without a body. */
export function reflectedMethod(cls: PhpClass, name: string): (Method & { abstract?: boolean }) | undefined {
  const concrete = findMethod(cls, name);
  if (concrete) return concrete;
  const declared = abstractMethodsOf(cls).find((one) => one.name.toLowerCase() === name.toLowerCase());
  const implementation = (): never =>
    raise(ReflectionException, `Trying to invoke abstract method ${className(declared!.owner)}::${name}()`);
  return declared && { ...declared, implementation, isStatic: false, abstract: true };
}

export class ReflectionMethod extends ReflectionFunctionAbstract {
  static readonly IS_PUBLIC: number = 1;
  static readonly IS_PROTECTED: number = 2;
  static readonly IS_PRIVATE: number = 4;
  static readonly IS_STATIC: number = 16;
  static readonly IS_FINAL: number = 32;
  static readonly IS_ABSTRACT: number = 64;

  class: Mixed = '';
  #owner!: PhpClass;
  #subject!: PhpClass;
  #modifiers: number = 0;

  __construct(objectOrMethod: Mixed, method: Value = null): void {
    const [subject, name] = method == null ? str(objectOrMethod).split('::') : [objectOrMethod, str(method)];
    const cls = (this.#subject = reflectedClass(subject));
    const found =
      reflectedMethod(cls, name ?? '') ??
      raise(ReflectionException, `Method ${className(cls)}::${name}() does not exist`);
    this.#owner = visibleOwner(cls, found.owner);
    this.#modifiers = modifiersOf(found) | (found.abstract ? Modifier.abstract : 0);
    [this.name, this.class, this[target]] = [found.name, className(this.#owner), found.implementation];
  }

  get #written(): Written {
    return writtenOf(this.#owner, `${this.name.toLowerCase()}()`);
  }

  getDocComment(): string | false {
    return docComment(this.#written);
  }

  getAttributes(name: Value = null, flags: Value = 0): PhpArray {
    return attributesOf(this.#written, name, flags);
  }

  getReturnType(): Mixed {
    const { facts, typed } = this.#written;
    return typed
      ? reflectedType(peek(facts, 'type'))
      : raise(ReflectionException, `The return type of ${this.class}::${this.name}() was not kept by the conversion`);
  }

  hasReturnType(): boolean {
    return this.getReturnType() !== null;
  }

  override getParameters(): PhpArray {
    const { facts, typed } = this.#written;
    const written = (position: number): Written => ({ facts: peek(facts, 'parameters', position), typed });
    return PhpArray.list(
      parametersOf(this[target]).map(
        (one, position) => new ReflectionParameter({ ...one, written: written(position) }, position, this),
      ),
    );
  }

  getDeclaringClass(): ReflectionClass {
    return create(ReflectionClass, this.#owner);
  }

  getModifiers(): number {
    return this.#modifiers;
  }

  isPublic(): boolean {
    return Boolean(this.#modifiers & Modifier.public);
  }

  isProtected(): boolean {
    return Boolean(this.#modifiers & Modifier.protected);
  }

  isPrivate(): boolean {
    return Boolean(this.#modifiers & Modifier.private);
  }

  isStatic(): boolean {
    return Boolean(this.#modifiers & Modifier.static);
  }

  isAbstract(): boolean {
    return Boolean(this.#modifiers & Modifier.abstract);
  }

  isConstructor(): boolean {
    return this.name.toLowerCase() === '__construct';
  }

  isDestructor(): boolean {
    return this.name.toLowerCase() === '__destruct';
  }

  isInternal(): boolean {
    return this.getDeclaringClass().isInternal();
  }

  isUserDefined(): boolean {
    return !this.isInternal();
  }

  getFileName(): string | false {
    return this.getDeclaringClass().getFileName();
  }

  /** Every method can be invoked, as from PHP 8.1. */
  setAccessible(): void {}

  getClosure(object: Value = null): Mixed {
    if (!this.isStatic() && !isObject(object)) {
      raise(ReflectionException, `Trying to invoke non static method ${this.class}::${this.name}() without an object`);
    }
    const bound = this[target].bind(this.isStatic() ? this.#subject : object);
    return describeFunction(bound, { ...functionInfo(this[target]), parameters: parametersOf(this[target]) });
  }

  invoke(object: Value = null, ...args: Mixed[]): MaybePromise<Mixed> {
    return applyFunction(this.getClosure(object), undefined, args);
  }

  invokeArgs(object: Value = null, args: Mixed = []): MaybePromise<Mixed> {
    return this.invoke(object, ...spreadArguments(asArray(args)));
  }
}
