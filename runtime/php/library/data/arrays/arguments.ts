// How the array functions take their arrays and callbacks, and carry items from one array to another.
import { PhpArray, PhpTypeError, Ref, applyFunction, asArray, copyOf, findCallable } from '../../../core.js';
import { functionInfo, isArray, phpAtLeast, raise, warning, wrongType } from '../../../core.js';
import type { Callable, Eventual, Key, Mixed, PhpFunction, Value } from '../../../core.js';

/** Argument number `position` for reading, or `null` after PHP's complaint. */
export function arrayArgument(name: string, value: Value, position = 1, parameter = 'array'): PhpArray | null {
  if (value instanceof PhpArray) return value;
  return isArray(value) ? asArray(value) : wrongType(name, position, parameter, 'array', value);
}

/** A variadic list of arrays whose first is argument number `first`. */
export function arrayArguments(name: string, values: Value[], first: number = 1): PhpArray[] | null {
  const arrays: PhpArray[] = [];
  for (const value of values) {
    const array = arrayArgument(name, value, first + arrays.length);
    if (!array) return null;
    arrays.push(array);
  }
  return arrays;
}

const CHANGES_ITS_ARRAY =
  /^\\?(?:array_(?:pop|push|shift|splice|unshift|walk\w*)|each|end|next|prev|reset|shuffle|\w*sort)$/i;

function whyNotCallable(callable: Callable): string {
  if (typeof callable === 'string') return `function "${callable}" not found or invalid function name`;
  return isArray(callable) ? 'the array does not name a method' : 'no array or string given';
}

/** A callback to which plain values can be passed, or `null` after PHP's complaint. */
export function callbackArgument(name: string, position: number, callable: Callable): PhpFunction | null {
  const found = findCallable(callable);
  if (found) {
    // As a callback, a function such as `array_shift` gets a copy to change: `array_map('array_shift', $rows)`.
    if (typeof callable === 'string' && CHANGES_ITS_ARRAY.test(callable)) {
      return (array: Mixed, ...args: Mixed[]): Mixed => applyFunction(found, undefined, [copyOf(array), ...args]);
    }
    if (!functionInfo(found)?.parameters?.some(({ byRef }) => byRef)) return found;
    return (...args: Mixed[]): Mixed => applyFunction(found, undefined, args);
  }
  const reason = `a valid callback, ${whyNotCallable(callable)}`;
  if (phpAtLeast(8)) raise(PhpTypeError, `${name}(): Argument #${position} ($callback) must be ${reason}`);
  warning(`${name}() expects parameter ${position} to be ${reason}`);
  return null;
}

/** Calls `ask` for 0 to `count - 1` in turn, each after the last has settled, and hands `take` the answers. */
export function inTurn<T>(
  count: number,
  ask: (index: number) => Mixed,
  take: (answer: Mixed, index: number) => void,
  finish: () => T,
  from: number = 0,
): Eventual<T> {
  for (let index = from; index < count; index++) {
    const answer = ask(index);
    if (answer instanceof Promise) {
      return answer.then((settled: Mixed) => {
        take(settled, index);
        return inTurn(count, ask, take, finish, index + 1);
      }) as T;
    }
    take(answer instanceof Ref ? copyOf(answer.value) : answer, index);
  }
  return finish();
}

/** A key and its value, or the reference that stands there: PHP moves references along with their items. */
export type Item = [key: Key, value: Mixed, bound?: Ref];

export function itemsOf(array: PhpArray): Item[] {
  const items: Item[] = array.entries();
  for (const item of items) {
    const bound = array.boundRef(item[0]);
    if (bound) item[2] = bound;
  }
  return items;
}

/** Which keys survive: all, the strings (integers are renumbered), or none. */
export type KeptKeys = 'all' | 'strings' | 'none';

export function addItems(target: PhpArray, items: readonly Item[], kept: KeptKeys): PhpArray {
  for (const item of items) {
    const keeps = kept === 'all' || (kept === 'strings' && typeof item[0] === 'string');
    if (item[2]) target.bind(keeps ? item[0] : target.nextIndex, item[2]);
    else if (!keeps) target.push(item[1]);
    else if (target.boundRef(item[0])) target.bind(item[0], new Ref(copyOf(item[1])));
    else target.set(item[0], item[1]);
  }
  return target;
}

export function fromItems(items: readonly Item[], kept: KeptKeys): PhpArray {
  return addItems(new PhpArray(), items, kept);
}

/** Rearranges an array in place. The old storage lets go of its references, which the new one has taken. */
export function rearrange(array: PhpArray, items: readonly Item[], kept: KeptKeys): void {
  array.assign(fromItems(items, kept));
  for (const item of items) if (item[2]) item[2].holders--;
}
