import {
  PhpArray,
  asArray,
  empty,
  get,
  internalBase,
  isArray,
  isInteger,
  isset,
  lt,
  peek,
  str,
  superglobals,
  toInt,
  type Key,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { time } from '../../../../php/library/index.js';
import { listOf, merged, pairsOf } from '../../wiring/reading.js';
import { valueAt } from '../arrays/dots.js';

/** Holds `new` or `old` for each flash value, and for each temporary one the time that it expires. */
const MARKS = '__ci_vars';

type Lifetime = 'flash' | 'temp';

/** `$_SESSION`, for writing. */
export function variables(): PhpArray {
  return (superglobals._SESSION ??= new PhpArray());
}

function lifetimeOf(mark: Value): Lifetime | undefined {
  return mark === null ? undefined : typeof mark === 'number' ? 'temp' : 'flash';
}

function keysMarked(lifetime: Lifetime): Key[] {
  return pairsOf(peek(superglobals._SESSION, MARKS)).flatMap(([key, mark]) =>
    lifetimeOf(mark) === lifetime ? key : [],
  );
}

function readMarked(lifetime: Lifetime, key: Value): Mixed {
  const all = superglobals._SESSION;
  if (key == null) return PhpArray.fromEntries(keysMarked(lifetime).map((one) => [one, get(all, one)]));
  return lifetimeOf(peek(all, MARKS, key)) === lifetime ? peek(all, key) : null;
}

function unmark(lifetime: Lifetime, keys: Value): void {
  if (!isset(superglobals._SESSION, MARKS)) return;
  const marks = variables().at(MARKS);
  for (const key of listOf(keys)) if (lifetimeOf(marks.get(key)) === lifetime) marks.delete(key);
  if (!marks.size) variables().delete(MARKS);
}

/** The values of a session: lasting, for the next request (flash) or for some seconds (temp). */
export class SessionData {
  static readonly [internalBase]: boolean = true;

  /** Ages the flash values, and drops those that have had their time. */
  protected initVars(): void {
    if (!isset(superglobals._SESSION, MARKS)) return;
    const marks = variables().at(MARKS);
    for (const [key, mark] of marks.entries()) {
      if (mark === 'new') marks.set(key, 'old');
      else if (mark === 'old' || lt(mark, time())) {
        marks.delete(key);
        variables().delete(key);
      }
    }
    if (!marks.size) variables().delete(MARKS);
  }

  /** Stores one value, or each of an array. */
  set(data: Value, value: Value = null): void {
    if (!isArray(data)) return void variables().set(data, value);
    for (const [key, item] of pairsOf(data)) {
      if (typeof key === 'number') variables().set(item, null);
      else variables().set(key, item);
    }
  }

  /** The value at a key or a dotted path; without one, every lasting value. */
  get(key: Value = null): Mixed {
    const all = superglobals._SESSION;
    if (empty(all)) return key === null ? new PhpArray() : null;
    if (str(key) !== '') return all.get(key) ?? valueAt(str(key), all);
    return PhpArray.fromEntries(
      all.entries().filter(([name]: [Mixed, Mixed]) => name !== MARKS && !isset(all, MARKS, name)),
    );
  }

  has(key: Value): boolean {
    return isset(superglobals._SESSION, key);
  }

  /** Merges items into a stored array. */
  push(key: Value, data: Value): void {
    if (this.has(key) && isArray(this.get(key))) this.set(key, merged(this.get(key), data));
  }

  remove(key: Value): void {
    for (const one of listOf(key)) superglobals._SESSION?.delete(one);
  }

  /** Stores values that last through the next request. */
  setFlashdata(data: Value, value: Value = null): void {
    this.set(data, value);
    this.markAsFlashdata(isArray(data) ? asArray(data).keys() : data);
  }

  getFlashdata(key: Value = null): Mixed {
    return readMarked('flash', key);
  }

  /** Keeps flash values for one more request. */
  keepFlashdata(key: Value): void {
    this.markAsFlashdata(key);
  }

  markAsFlashdata(key: Value): boolean {
    if (!listOf(key).every((one) => isset(superglobals._SESSION, one))) return false;
    for (const one of listOf(key)) variables().at(MARKS).set(one, 'new');
    return true;
  }

  unmarkFlashdata(key: Value): void {
    unmark('flash', key);
  }

  getFlashKeys(): PhpArray {
    return PhpArray.list(keysMarked('flash'));
  }

  /** Stores values that last for `ttl` seconds. */
  setTempdata(data: Value, value: Value = null, ttl: Value = 300): void {
    this.set(data, value);
    this.markAsTempdata(data, ttl);
  }

  getTempdata(key: Value = null): Mixed {
    return readMarked('temp', key);
  }

  removeTempdata(key: Value): void {
    this.unmarkTempdata(key);
    this.remove(key);
  }

  /** Takes a key, a list of keys, or the seconds for each key. */
  markAsTempdata(key: Value, ttl: Value = 300): boolean {
    const spans = pairsOf(key).map(([name, span]) =>
      typeof name === 'number' ? [span, ttl] : [name, isInteger(span) ? span : ttl],
    );
    if (!spans.every(([name]) => variables().has(name))) return false;
    for (const [name, span] of spans)
      variables()
        .at(MARKS)
        .set(name, time() + toInt(span));
    return true;
  }

  unmarkTempdata(key: Value): void {
    unmark('temp', key);
  }

  getTempKeys(): PhpArray {
    return PhpArray.list(keysMarked('temp'));
  }
}
