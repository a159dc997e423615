import { requireClass } from '../request/symbols.js';
import type { Mixed, PhpFunction, Value } from '../values/types.js';
import { describeFunction, functionInfo } from './functions.js';

const BODY: unique symbol = Symbol('body');

/** A closure whose `$this` can be replaced by `bindTo`. */
export function bindable(self: Value, body: PhpFunction): PhpFunction {
  return Object.assign(body.bind(self), { [BODY]: body });
}

/** `Closure::bind`. With no object, its `this` is the class `scope`, as a static method's is. */
export function bindClosure(closure: PhpFunction, self: Value, scope?: Value): PhpFunction {
  const body = (closure as { [BODY]?: PhpFunction })[BODY];
  if (!body) return closure;
  const bound = bindable(self ?? (scope == null || scope === 'static' ? null : requireClass(scope)), body);
  return describeFunction(bound, functionInfo(closure) ?? {});
}

/** `isset($this)` in a closure or an included file, whose `this` may be a class. */
export function isBoundToObject(self: Value): boolean {
  return typeof self === 'object' && self !== null;
}

export function closureMethod(closure: PhpFunction, name: string): PhpFunction | undefined {
  switch (name.toLowerCase()) {
    case '__invoke':
      return closure;
    case 'bindto':
      return (self: Value, scope: Value): PhpFunction => bindClosure(closure, self, scope);
    case 'call':
      return (self: Value, ...args: Mixed[]): Mixed => bindClosure(closure, self)(...args);
    default:
      return undefined;
  }
}
