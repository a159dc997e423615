import type { Mixed, PhpFunction, Value } from '../values/types.js';

const unbound = new WeakMap<PhpFunction, PhpFunction>();

/** A closure whose `$this` can be replaced by `bindTo`. */
export function bindable(self: Value, body: PhpFunction): PhpFunction {
  const bound = body.bind(self);
  unbound.set(bound, body);
  return bound;
}

/** `Closure::bind` */
export function bindClosure(closure: PhpFunction, self: Value): PhpFunction {
  const body = unbound.get(closure);
  return body ? bindable(self, body) : closure;
}

export function closureMethod(closure: PhpFunction, name: string): PhpFunction | undefined {
  switch (name.toLowerCase()) {
    case '__invoke':
      return closure;
    case 'bindto':
      return (self: Value): PhpFunction => bindClosure(closure, self);
    case 'call':
      return (self: Value, ...args: Mixed[]): Mixed => bindClosure(closure, self)(...args);
    default:
      return undefined;
  }
}
