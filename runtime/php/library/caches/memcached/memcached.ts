import {
  PhpArray,
  RuntimeException,
  arr,
  bool,
  int,
  invoke,
  ref,
  str,
  toArray,
  toInt,
  warning,
} from '../../../core.js';
import { wholeNumber, type Callable, type Mixed, type Numeric, type Value } from '../../../core.js';
import { failure } from '../../text/arguments.js';
import type { Found } from './client.js';
import { MemcachedConstants as M } from './constants.js';
import { MemcachedServers, client } from './memcached-servers.js';

export class MemcachedException extends RuntimeException {}

function shown(found: Found, flags: Value): Mixed {
  return toInt(flags) & M.GET_EXTENDED ? arr({ ...found }) : found.value;
}

/** A client of memcached servers. A `…ByKey` method chooses the server by a key of its own. */
export class Memcached extends MemcachedServers {
  #delayed: PhpArray[] = [];

  async #get(group: Value, key: Value, fill: Callable, flags: Value): Promise<Mixed> {
    const found = (await this[client].retrieve('get', group, [str(key)]))?.get(str(key));
    if (found) return shown(found, flags);
    if (this[client].code !== M.RES_NOTFOUND) return false;
    const isExtended = toInt(flags) & M.GET_EXTENDED;
    const [value, expiry] = [ref(isExtended ? new PhpArray() : null), ref(0)];
    if (fill == null || !bool(await invoke(fill, this, str(key), value, expiry)))
      return this[client].outcome(M.RES_NOTFOUND);
    const made = isExtended ? toArray(value.value).get('value') : value.value;
    return (await this[client].store('set', group, key, made, expiry.value)) && value.value;
  }

  /** The value, or false. `getResultCode` tells a miss from a stored false. */
  get(key: Value, cache_cb: Callable = null, get_flags: Value = 0): Promise<Mixed> {
    return this.#get(key, key, cache_cb, get_flags);
  }

  getByKey(server_key: Value, key: Value, cache_cb: Callable = null, get_flags: Value = 0): Promise<Mixed> {
    return this.#get(server_key, key, cache_cb, get_flags);
  }

  async #getMulti(group: Value, keys: Value, flags: Value): Promise<PhpArray | false> {
    const names = toArray(keys).values().map(str).filter(Boolean);
    const found = await this[client].retrieve('getMulti', group, names);
    if (!found) return false;
    const values = PhpArray.fromEntries(toInt(flags) & M.GET_PRESERVE_ORDER ? names.map((name) => [name, null]) : []);
    for (const [name, one] of found) values.set(name, shown(one, flags));
    return values;
  }

  getMulti(keys: Value, get_flags: Value = 0): Promise<PhpArray | false> {
    return this.#getMulti(null, keys, get_flags);
  }

  getMultiByKey(server_key: Value, keys: Value, get_flags: Value = 0): Promise<PhpArray | false> {
    return this.#getMulti(server_key, keys, get_flags);
  }

  async #getDelayed(group: Value, keys: Value, withCas: Value, take: Callable): Promise<boolean> {
    const found = await this[client].retrieve('getDelayed', group, toArray(keys).values().map(str));
    this.#delayed = [...(found ?? [])].map(([key, one]) =>
      arr({ key, ...(bool(withCas) ? one : { value: one.value }) }),
    );
    if (take != null) for (const item of this.#delayed.splice(0)) await invoke(take, this, item);
    return found !== undefined;
  }

  getDelayed(keys: Value, with_cas: Value = false, value_cb: Callable = null): Promise<boolean> {
    return this.#getDelayed(null, keys, with_cas, value_cb);
  }

  getDelayedByKey(
    server_key: Value,
    keys: Value,
    with_cas: Value = false,
    value_cb: Callable = null,
  ): Promise<boolean> {
    return this.#getDelayed(server_key, keys, with_cas, value_cb);
  }

  fetch(): PhpArray | false {
    return this[client].outcome(this.#delayed.length ? M.RES_SUCCESS : M.RES_NOTFOUND) && this.#delayed.shift()!;
  }

  fetchAll(): PhpArray | false {
    const code = this.#delayed.length ? M.RES_SUCCESS : M.RES_NOTFOUND;
    return this[client].outcome(code) && PhpArray.list(this.#delayed.splice(0));
  }

  /** Keeps a value for `expiration` seconds, or until that time if it is over 30 days. 0 is for ever. */
  set(key: Value, value: Value, expiration: Value = 0): Promise<boolean> {
    return this[client].store('set', key, key, value, expiration);
  }

  setByKey(server_key: Value, key: Value, value: Value, expiration: Value = 0): Promise<boolean> {
    return this[client].store('set', server_key, key, value, expiration);
  }

  async #setMulti(group: Value, items: Value, expiry: Value): Promise<boolean> {
    let code = M.RES_SUCCESS;
    for (const [key, value] of toArray(items).entries())
      if (!(await this[client].store('set', group ?? key, key, value, expiry))) code = this[client].code;
    return this[client].outcome(code);
  }

  setMulti(items: Value, expiration: Value = 0): Promise<boolean> {
    return this.#setMulti(null, items, expiration);
  }

  setMultiByKey(server_key: Value, items: Value, expiration: Value = 0): Promise<boolean> {
    return this.#setMulti(server_key, items, expiration);
  }

  /** `set`, unless the key exists. */
  add(key: Value, value: Value, expiration: Value = 0): Promise<boolean> {
    return this[client].store('add', key, key, value, expiration);
  }

  addByKey(server_key: Value, key: Value, value: Value, expiration: Value = 0): Promise<boolean> {
    return this[client].store('add', server_key, key, value, expiration);
  }

  /** `set`, if the key exists. */
  replace(key: Value, value: Value, expiration: Value = 0): Promise<boolean> {
    return this[client].store('replace', key, key, value, expiration);
  }

  replaceByKey(server_key: Value, key: Value, value: Value, expiration: Value = 0): Promise<boolean> {
    return this[client].store('replace', server_key, key, value, expiration);
  }

  /** `set`, if nobody has changed the item since it was read with this token. */
  cas(cas_token: Value, key: Value, value: Value, expiration: Value = 0): Promise<boolean> {
    return this[client].store('cas', key, key, value, expiration, cas_token);
  }

  casByKey(cas_token: Value, server_key: Value, key: Value, value: Value, expiration: Value = 0): Promise<boolean> {
    return this[client].store('cas', server_key, key, value, expiration, cas_token);
  }

  async #join(caller: string, group: Value, key: Value, value: Value): Promise<boolean | null> {
    if (!this[client].option(M.OPT_COMPRESSION))
      return this[client].store(caller[0] === 'a' ? 'append' : 'prepend', group, key, str(value), 0);
    warning(`Memcached::${caller}(): cannot append/prepend with compression turned on`);
    return null;
  }

  append(key: Value, value: Value): Promise<boolean | null> {
    return this.#join('append', key, key, value);
  }

  appendByKey(server_key: Value, key: Value, value: Value): Promise<boolean | null> {
    return this.#join('appendByKey', server_key, key, value);
  }

  prepend(key: Value, value: Value): Promise<boolean | null> {
    return this.#join('prepend', key, key, value);
  }

  prependByKey(server_key: Value, key: Value, value: Value): Promise<boolean | null> {
    return this.#join('prependByKey', server_key, key, value);
  }

  async #touch(group: Value, key: Value, expiry: Value): Promise<boolean> {
    return (await this[client].command(group, 'touch', key, ` ${toInt(expiry)}`)) !== false;
  }

  /** Gives an item a new lifetime. */
  touch(key: Value, expiration: Value = 0): Promise<boolean> {
    return this.#touch(key, key, expiration);
  }

  touchByKey(server_key: Value, key: Value, expiration: Value = 0): Promise<boolean> {
    return this.#touch(server_key, key, expiration);
  }

  async #delete(group: Value, key: Value, time: Value): Promise<boolean> {
    if (toInt(time)) return this[client].outcome(M.RES_INVALID_ARGUMENTS);
    return (await this[client].command(group, 'delete', key)) !== false;
  }

  delete(key: Value, time: Value = 0): Promise<boolean> {
    return this.#delete(key, key, time);
  }

  deleteByKey(server_key: Value, key: Value, time: Value = 0): Promise<boolean> {
    return this.#delete(server_key, key, time);
  }

  async #deleteMulti(group: Value, keys: Value, time: Value): Promise<PhpArray> {
    const outcomes = new PhpArray();
    for (const key of toArray(keys).values().map(str).filter(Boolean))
      outcomes.set(key, (await this.#delete(group ?? key, key, time)) || this[client].code);
    return outcomes;
  }

  /** For each key, true or a result code. */
  deleteMulti(keys: Value, time: Value = 0): Promise<PhpArray> {
    return this.#deleteMulti(null, keys, time);
  }

  deleteMultiByKey(server_key: Value, keys: Value, time: Value = 0): Promise<PhpArray> {
    return this.#deleteMulti(server_key, keys, time);
  }

  async #count(
    caller: string,
    group: Value,
    key: Value,
    offset: Value,
    initial: Value,
    expiry: Value,
  ): Promise<Numeric | false> {
    const state = this[client];
    state.code = M.RES_SUCCESS;
    if (toInt(offset) < 0) return failure(`Memcached::${caller}`, 'offset cannot be a negative value');
    if (initial != null && !state.option(M.OPT_BINARY_PROTOCOL))
      return failure(`Memcached::${caller}`, 'Initial value is only supported with binary protocol');
    const answer = await state.command(group, caller.slice(0, 4), key, ` ${int(offset)}`);
    if (answer) return wholeNumber(answer.trim())!;
    if (initial == null || state.code !== M.RES_NOTFOUND) return false;
    if (await state.store('add', group, key, str(int(initial)), expiry)) return int(initial);
    return this.#count(caller, group, key, offset, null, 0);
  }

  /** Adds to a number, and gives the new one. */
  increment(key: Value, offset: Value = 1, initial_value?: Value, expiry: Value = 0): Promise<Numeric | false> {
    return this.#count('increment', key, key, offset, initial_value, expiry);
  }

  /** Takes from a number, down to 0 at most. */
  decrement(key: Value, offset: Value = 1, initial_value?: Value, expiry: Value = 0): Promise<Numeric | false> {
    return this.#count('decrement', key, key, offset, initial_value, expiry);
  }

  incrementByKey(
    server_key: Value,
    key: Value,
    offset: Value = 1,
    initial_value?: Value,
    expiry: Value = 0,
  ): Promise<Numeric | false> {
    return this.#count('incrementByKey', server_key, key, offset, initial_value, expiry);
  }

  decrementByKey(
    server_key: Value,
    key: Value,
    offset: Value = 1,
    initial_value?: Value,
    expiry: Value = 0,
  ): Promise<Numeric | false> {
    return this.#count('decrementByKey', server_key, key, offset, initial_value, expiry);
  }
}
