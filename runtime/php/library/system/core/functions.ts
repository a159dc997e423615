import {
  ANY_SCOPE,
  PhpArray,
  PhpTypeError,
  applyFunction,
  arr,
  asArray,
  bool,
  className,
  current,
  findCallable,
  findFunction,
  isArray,
  isObject,
  namedArguments,
  phpAtLeast,
  raise,
  str,
  symbols,
  warning,
  wrongType,
} from '../../../core.js';
import type { Callable, Eventual, Mixed, PhpClass, PhpFunction, Ref, Value } from '../../../core.js';
import { SEALED_FUNCTIONS, isSealed } from '../sealed.js';

/** A class's name, an object's class, or text as it is. */
function ownerName(owner: Value): string {
  return isObject(owner) ? className(owner) : str(owner);
}

function pairOf(callable: Callable): [owner: Value, method: string] | undefined {
  if (!isArray(callable)) return undefined;
  const pair = asArray(callable);
  const [owner, method] = [pair.get(0), pair.get(1)];
  const valid = pair.size === 2 && typeof method === 'string' && (typeof owner === 'string' || isObject(owner));
  return valid ? [owner, method] : undefined;
}

/** How PHP names a callable in messages. */
export function callableName(callable: Callable): string {
  const pair = pairOf(callable);
  if (pair) return `${ownerName(pair[0])}::${pair[1]}`;
  if (isArray(callable)) return 'Array';
  return isObject(callable) ? `${className(callable)}::__invoke` : str(callable);
}

function whyNotCallable(callable: Callable): string {
  const pair = pairOf(callable);
  const quoted = (name: string): string => (phpAtLeast(8) ? `"${name}"` : `'${name}'`);
  if (pair) {
    const owner = ownerName(pair[0]);
    return `class ${phpAtLeast(8) ? owner : quoted(owner)} does not have a method ${quoted(pair[1])}`;
  }
  if (typeof callable === 'string') return `function ${quoted(callable)} not found or invalid function name`;
  return isArray(callable) ? 'array must have exactly two members' : 'no array or string given';
}

/** The function for the first argument of the built-in `name`, or PHP's complaint. */
export function callbackArgument(name: string, callback: Callable): PhpFunction | undefined {
  const target = findCallable(callback, ANY_SCOPE);
  if (target) return target;
  const reason = `a valid callback, ${whyNotCallable(callback)}`;
  if (phpAtLeast(8)) raise(PhpTypeError, `${name}(): Argument #1 ($callback) must be ${reason}`);
  warning(`${name}() expects parameter 1 to be ${reason}`);
  return undefined;
}

/** An array of arguments for `target`. References in it stay references, and from PHP 8 text keys are names. */
export function spreadArguments(args: PhpArray): Mixed[] {
  return phpAtLeast(8) ? namedArguments(args) : args.entries().map(([key, value]) => args.boundRef(key) ?? value);
}

export function function_exists(name: Value): boolean {
  const key = str(name).replace(/^\\/, '').toLowerCase();
  return findFunction(key) !== undefined && !(SEALED_FUNCTIONS.has(key) && isSealed());
}

export function is_callable(value: Value, syntax_only: Value = false, callable_name?: Ref, scope?: PhpClass): boolean {
  if (callable_name) callable_name.value = callableName(value);
  if (bool(syntax_only) && !isObject(value)) return typeof value === 'string' || pairOf(value) !== undefined;
  if (typeof value === 'string' && !value.includes('::')) return function_exists(value);
  // `findCallable` reads an absent scope as any scope, so a caller outside every class gets one that has no rights.
  return findCallable(value, scope ?? PhpArray) !== undefined;
}

export function call_user_func(callback: Callable, ...args: Value[]): Eventual<Mixed> {
  const target = callbackArgument('call_user_func', callback);
  return target ? applyFunction(target, undefined, args) : null;
}

export function call_user_func_array(callback: Callable, args: Value): Eventual<Mixed> {
  const target = callbackArgument('call_user_func_array', callback);
  if (!target) return null;
  if (!isArray(args)) return wrongType('call_user_func_array', 2, 'args', 'array', args);
  return applyFunction(target, undefined, spreadArguments(asArray(args)));
}

export function get_defined_functions(): PhpArray {
  const { functions, builtinFunctions } = current().program;
  const user = new Set([...functions.keys(), ...symbols().functions.keys()]);
  return arr({
    internal: [...builtinFunctions.keys()].filter(function_exists),
    user: [...user].filter(function_exists),
  });
}
