import type { Mixed, PhpFunction, Value } from '../values/types.js';

const BODY: unique symbol = Symbol('body');

/** A closure whose `$this` can be replaced by `bindTo`. */
export function bindable(self: Value, body: PhpFunction): PhpFunction {
  return Object.assign(body.bind(self), { [BODY]: body });
}

/** `Closure::bind` */
export function bindClosure(closure: PhpFunction, self: Value): PhpFunction {
  const body = (closure as { [BODY]?: PhpFunction })[BODY];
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
