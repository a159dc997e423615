// What converted code needs beside PHP's own library: the language's operators and constructs.
export * from './constructs/arguments.js';
export * from './constructs/array-literals.js';
export * from './constructs/branching.js';
export * from './constructs/embedded-code.js';
export * from './constructs/enums.js';
export * from './constructs/missing.js';
export * from './constructs/variables.js';
export * from './constructs/waiting.js';
export * from './constructs/writing-properties.js';
export { fetch_contents, responseHeaders } from './library/system/network/fetch-contents.js';
export { fetching } from './library/system/network/prefetch.js';
export { appended } from './values/bytes.js';
export { preg_replace_eval } from './library/text/pcre/eval.js';
export {
  OMITTED,
  call,
  callAs,
  callFrom,
  callStatic,
  inaccessible,
  invoke,
  referenceFrom,
  toFunction,
} from './objects/calls.js';
export { classConstant } from './objects/class-constants.js';
export { classOf, className, isA, parentClass, type PhpClass } from './objects/classes.js';
export { bindClosure, bindable, isBoundToObject } from './objects/closures.js';
export { describe } from './objects/describe.js';
export { caught, located, unconverted } from './objects/exceptions.js';
export { byRef, describeFunction } from './objects/functions.js';
export { awaitedDelegate, delegate, generator, generatorWithCleanup, keyed, usedOnce } from './objects/generator.js';
export { clone, create, createNamed, destroy, replacing } from './objects/instances.js';
export { bindMember, memberRef, unbindMember } from './objects/bound-members.js';
export { issetProp, peekProp, presentProp, prop, setProp, unsetProp } from './objects/properties.js';
export { bindStatic, deferred, staticRef, staticVariable } from './objects/statics.js';
export { adoptProperties, traitUser } from './objects/traits.js';
export { inheritedHook, installHooks, storedValues } from './objects/property-hooks.js';
export { forwarded, relativeTo } from './objects/relative-callables.js';
export { coerce, exactly } from './objects/type-checks.js';
export { add, dec, div, inc, mod, mul, neg, plus, power, sub } from './operators/arithmetic.js';
export * from './operators/bitwise.js';
export { compare, eq, gt, gte, lt, lte, same } from './operators/compare.js';
export {
  NEXT,
  append,
  bindElement,
  container,
  elementRef,
  get,
  isset,
  listItem,
  objectFor,
  peek,
  put,
  releaseElements,
  unpacked,
  unset,
  writable,
} from './operators/elements.js';
export * from './operators/iteration.js';
export { constants } from './request/constants.js';
export type { Scope } from './request/context.js';
export { quietly } from './request/diagnostics.js';
export { now } from './request/eventual.js';
export { exit, exiting } from './request/exit.js';
export {
  appPath,
  computedCode,
  evaluate,
  include,
  include_once,
  require_file,
  require_once,
} from './request/include.js';
export { echo, print } from './request/output.js';
export { parseQuery } from './request/query.js';
export { globals, newScope, superglobalHolder } from './request/scope.js';
export {
  autoloadClass,
  declareClass,
  declareFunction,
  functionNamed,
  loadClass,
  requireClass,
} from './request/symbols.js';
export { PhpArray, arr, copyOf } from './values/array.js';
export { bool, empty, float, int, str, text, toArray, toObject } from './values/casts.js';
export { Ref, rebind, ref, release } from './values/ref.js';
export type { AnyArray, Callable, Input, Key, Mixed, Numeric, PhpFunction, Value } from './values/types.js';
