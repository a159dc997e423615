// Calls whose target is only known at run time. Each returns a promise if its target does.
import { same } from '../operators/compare.js';
import { current, phpAtLeast } from '../request/context.js';
import { classNamed, findClass, findFunction, functionNamed, requireClass } from '../request/symbols.js';
import { PhpArray, asArray, copyOf, isArray } from '../values/array.js';
import { str, typeName } from '../values/casts.js';
import { Ref, ref } from '../values/ref.js';
import type { Callable, Mixed, PhpFunction, Value } from '../values/types.js';
import { builtinParameters } from './builtin-parameters.js';
import { classOf, className, isClass, isObject, mayAccess, parentClass, type PhpClass } from './classes.js';
import { closureMethod } from './closures.js';
import { ArgumentCountError, PhpError, raise } from './exceptions.js';
import { describeFunction, functionInfo, takesAnyRef, type FunctionInfo, type ParameterInfo } from './functions.js';
import { findMethod, type Method } from './methods.js';

/** Stands for a caller that may use any method: PHP checked a callback's visibility where it was written. */
export const ANY_SCOPE: unique symbol = Symbol('any scope');
export type CallerScope = PhpClass | typeof ANY_SCOPE | undefined;

/** Stands for an argument that a call with named arguments skips. */
export const OMITTED: unique symbol = Symbol('omitted');

/** An argument passed by name, where the callee's parameters are not known until it is called. */
export class NamedArgument {
  constructor(
    readonly name: string,
    readonly value: Value,
  ) {}
}

function parametersOf(target: PhpFunction): readonly ParameterInfo[] {
  const builtin = current().program.builtinFunctions.get(target.name) === target;
  return functionInfo(target)?.parameters ?? (builtin ? builtinParameters(target.name) : undefined) ?? [];
}

function withNamesPlaced(target: PhpFunction, parameters: readonly ParameterInfo[], args: readonly Mixed[]): Mixed[] {
  const placed = args.filter((argument) => !(argument instanceof NamedArgument));
  for (const argument of args) {
    if (!(argument instanceof NamedArgument)) continue;
    const position = parameters.findIndex(({ name, variadic }) => name === argument.name && !variadic);
    if (position in placed) raise(PhpError, `Named parameter $${argument.name} overwrites previous argument`);
    if (position >= 0) placed[position] = argument.value;
    else if (parameters.at(-1)?.variadic) placed[Math.max(placed.length, parameters.length - 1)] = argument;
    else raise(PhpError, `Unknown named parameter $${argument.name}`);
  }
  const skipped = parameters.findIndex(
    ({ optional }, position) => position < placed.length && !(position in placed) && optional === undefined,
  );
  if (skipped >= 0 && parameters.some(({ type }) => type))
    raise(
      ArgumentCountError,
      `${target.name.replace(/^bound /, '')}(): Argument #${skipped + 1} ($${parameters[skipped].name}) not passed`,
    );
  return placed;
}

function fitted(target: PhpFunction, args: readonly Mixed[]): Mixed[] {
  const special = args.some((argument) => argument instanceof Ref || argument instanceof NamedArgument);
  const parameters = special || takesAnyRef(target) ? parametersOf(target) : undefined;
  return (special ? withNamesPlaced(target, parameters!, args) : args).map((argument, position) => {
    const parameter =
      parameters && (parameters[position] ?? (parameters.at(-1)?.variadic ? parameters.at(-1) : undefined));
    if (argument === OMITTED) return undefined;
    if (parameter?.byRef) return argument instanceof Ref ? argument : new Ref(copyOf(argument));
    return (
      (argument instanceof Ref ? (parameter?.inPlace ? argument.value : copyOf(argument.value)) : argument) ?? null
    );
  });
}

/** What the last call returned by reference. It is read at once, by `referenceFrom`, or not at all. */
let returned: Ref | undefined;

function unwrapped(result: Mixed): Mixed {
  returned = result instanceof Ref ? result : undefined;
  return returned ? copyOf(returned.value) : result;
}

/** Calls `target`, giving each parameter a `Ref` or a value as it declares. A hole in `args` takes the default. */
export function applyFunction(target: PhpFunction, self: unknown, args: readonly Mixed[]): Mixed {
  const result = Reflect.apply(target, self, args.length ? fitted(target, args) : args);
  return result instanceof Promise && functionInfo(target)?.returnsRef ? result.then(unwrapped) : unwrapped(result);
}

/** `$a =& $object->$name()`: the reference behind the `result` of a call by name. */
export function referenceFrom(result: Mixed): Ref {
  return returned && same(returned.value, result) ? returned : ref(copyOf(result));
}

/** The arguments in an array, with text keys matched to parameter names as in PHP 8. */
export function namedArguments(args: PhpArray): Mixed[] {
  return args.entries().map(([key, value]) => {
    const argument = args.boundRef(key) ?? value;
    return typeof key === 'number' ? argument : new NamedArgument(key, argument);
  });
}

/** `...$rest` as the array that PHP makes of it. */
export function variadic(rest: readonly Mixed[]): PhpArray {
  const made = new PhpArray();
  for (const argument of rest) {
    if (argument instanceof NamedArgument) made.set(argument.name, argument.value);
    else if (argument instanceof Ref) made.bind(made.nextIndex, argument);
    else made.push(argument);
  }
  return made;
}

const ANY_ARGUMENTS: FunctionInfo = { parameters: [{ name: 'arguments', variadic: true }] };

/** Code in a class means its own private method, even where a subclass has one of that name. */
function ownPrivateMethod(cls: PhpClass, name: string, scope: CallerScope): Method | undefined {
  if (typeof scope !== 'function' || scope === cls || !(cls.prototype instanceof scope)) return undefined;
  const method = findMethod(scope, name);
  return method?.owner === scope && method.restriction?.visibility === 'private' ? method : undefined;
}

/** A method of an object or a class, bound to it, or `undefined` if the caller could not call it. */
export function boundMethod(
  receiver: object,
  name: string,
  scope: CallerScope,
  from?: PhpClass,
): PhpFunction | undefined {
  const onClass = isClass(receiver);
  if (!onClass && typeof receiver === 'function') return closureMethod(receiver as PhpFunction, name);
  const cls = onClass ? receiver : classOf(receiver);
  const method = ownPrivateMethod(cls, name, from ? undefined : scope) ?? findMethod(from ?? cls, name);
  if (method && (scope === ANY_SCOPE || mayAccess(method.restriction, scope))) {
    const bound = method.implementation.bind(method.isStatic ? cls : onClass ? undefined : receiver);
    const info = functionInfo(method.implementation);
    return info ? describeFunction(bound, info) : bound;
  }
  const magic = findMethod(cls, onClass ? '__callStatic' : '__call')?.implementation;
  return (
    magic && describeFunction((...args: Mixed[]): Mixed => magic.call(receiver, name, variadic(args)), ANY_ARGUMENTS)
  );
}

function requireMethod(receiver: Value, name: string, scope: CallerScope): PhpFunction {
  if (!isObject(receiver)) raise(PhpError, `Call to a member function ${name}() on ${typeName(receiver)}`);
  const bound = boundMethod(receiver, name, scope);
  if (bound) return bound;
  const hidden = findMethod(isClass(receiver) ? receiver : classOf(receiver), name)?.restriction;
  if (!hidden) raise(PhpError, `Call to undefined method ${className(receiver)}::${name}()`);
  const caller = typeof scope === 'function' ? className(scope) : '';
  const from = phpAtLeast(8) ? (caller ? `scope ${caller}` : 'global scope') : `context '${caller}'`;
  return raise(PhpError, `Call to ${hidden.visibility} method ${className(hidden.owner)}::${name}() from ${from}`);
}

/** `$object->$name(…)` from outside the object's class. */
export function call(object: Value, name: Value, ...args: Mixed[]): Mixed {
  return applyFunction(requireMethod(object, str(name), undefined), undefined, args);
}

/** `$object->$name(…)` from inside the class `scope`. */
export function callFrom(scope: CallerScope, object: Value, name: Value, ...args: Mixed[]): Mixed {
  return applyFunction(requireMethod(object, str(name), scope), undefined, args);
}

/** `self::$name(…)` and `parent::$name(…)`: the method of `cls`, on the running method's object or class. */
export function callAs(receiver: object, cls: Mixed, name: Value, ...args: Mixed[]): Mixed {
  const bound = boundMethod(receiver, str(name), ANY_SCOPE, cls);
  return applyFunction(bound ?? requireMethod(cls, str(name), ANY_SCOPE), undefined, args);
}

/** `$class::$name(…)` */
export function callStatic(cls: Value, name: Value, ...args: Mixed[]): Mixed {
  return callFrom(ANY_SCOPE, requireClass(cls), name, ...args);
}

/** The function that a PHP callable stands for, or `undefined`. Pass it arguments through `applyFunction`. */
export function findCallable(callable: Callable, scope: CallerScope = ANY_SCOPE): PhpFunction | undefined {
  if (typeof callable === 'function') return callable;
  if (typeof callable === 'string') {
    return callable.includes('::') ? findCallable(callable.split('::'), scope) : findFunction(callable);
  }
  if (!isArray(callable)) {
    return isObject(callable) && findMethod(classOf(callable), '__invoke')
      ? boundMethod(callable, '__invoke', scope)
      : undefined;
  }
  const pair = asArray(callable);
  const [subject, name] = [pair.get(0), pair.get(1)];
  const receiver = typeof subject === 'string' ? classNamed(subject) : subject;
  if (pair.size !== 2 || typeof name !== 'string' || !isObject(receiver)) return undefined;
  if (!name.includes('::')) return boundMethod(receiver, name, scope);
  const [owner, method] = name.split('::');
  const own = requireClass(receiver);
  const from = owner === 'parent' ? parentClass(own) : owner === 'self' || owner === 'static' ? own : findClass(owner);
  return from && boundMethod(receiver, method, scope, from);
}

/** `findCallable`, or the error that PHP gives for calling it. */
export function toFunction(callable: Callable): PhpFunction {
  const found = findCallable(callable);
  if (found) return found;
  if (typeof callable === 'string' && !callable.includes('::')) return functionNamed(callable);
  const pair =
    typeof callable === 'string' ? callable.split('::') : isArray(callable) ? asArray(callable).values() : [];
  if (pair.length !== 2) raise(PhpError, `Value of type ${typeName(callable)} is not callable`);
  return requireMethod(typeof pair[0] === 'string' ? requireClass(pair[0]) : pair[0], str(pair[1]), ANY_SCOPE);
}

/** `$callable(…)` */
export function invoke(callable: Callable, ...args: Mixed[]): Mixed {
  return applyFunction(toFunction(callable), undefined, args);
}

/** Stands for a use of a member that PHP would refuse. */
export function inaccessible(message: string): never {
  return raise(PhpError, message);
}
