import {
  PhpArray,
  defineProp,
  describe,
  float,
  isArray,
  memberRef,
  peek,
  str,
  superglobalHolder,
} from '../../../../php/core.js';
import { toArray, type Key, type MaybePromise, type Mixed, type Ref, type Value } from '../../../../php/core.js';
import { PHP_SESSION_ACTIVE, session_id, session_status, time } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { MARKS, item, mark, markedItems, markedKeys, sessionItems, unmark } from './marks.js';
import { NativeSession } from './native-session.js';

/** A name and a value, or an array of them. With no value, 3.x stores null and older releases `''`. */
function pairs(data: Value, value: Value): [Key, Mixed][] {
  if (isArray(data)) return toArray(data).entries();
  return [[str(data), value === undefined && !flags().nativeSessions ? '' : value]];
}

/**
 * The visitor's data from one request to the next: in `$_SESSION` from 3.0, and before that in a cookie or a table.
 * Reading and writing items never waits.
 */
export class CI_Session extends NativeSession {
  CI_Session(params: Value = []): MaybePromise<void> {
    return this.sess_run(params);
  }

  /** One item; if it is missing, null from 3.0 and false before. With no key, all that are not flash or temporary. */
  userdata(key: Value = null): Mixed {
    if (!flags().nativeSessions) return peek(this.$userdata, key) ?? false;
    if (key !== null) return item(key);
    const lasting = sessionItems().copy();
    for (const name of [MARKS, ...markedKeys('flash'), ...markedKeys('temp')]) lasting.delete(name);
    return lasting;
  }

  all_userdata(): PhpArray {
    return toArray(flags().nativeSessions ? this.userdata() : this.$userdata);
  }

  has_userdata(key: Value): boolean {
    return item(key) !== null;
  }

  /** `$_SESSION` itself. */
  get_userdata(): Ref {
    sessionItems();
    return memberRef(superglobalHolder('_SESSION'), '_SESSION');
  }

  /** Stores one item, or an array of them. */
  set_userdata(data: Value = [], value?: Value): void {
    const native = flags().nativeSessions;
    for (const [name, given] of pairs(data, value)) (native ? sessionItems() : this.$userdata).set(name, given);
    if (!native) this.sess_write();
  }

  /** Removes one item or several: from 3.0 an array's values name them, and before that its keys. */
  unset_userdata(key: Value = []): void {
    if (flags().nativeSessions)
      return toArray(key)
        .values()
        .forEach((name) => sessionItems().delete(name));
    for (const [name] of pairs(key, '')) this.$userdata.delete(name);
    this.sess_write();
  }

  /** A flash item. From 3.0 it can be read in the request that set it, and with no key all are given. */
  flashdata(key: Value = null): Mixed {
    return flags().nativeSessions ? markedItems('flash', key) : this.userdata(`${this.flashdata_key}:old:${str(key)}`);
  }

  /** Stores items that last until the end of the next request. */
  set_flashdata(data: Value = [], value?: Value): void {
    if (!flags().nativeSessions) {
      for (const [name, given] of pairs(data, value)) this.set_userdata(`${this.flashdata_key}:new:${name}`, given);
      return;
    }
    this.set_userdata(data, value);
    this.mark_as_flash(isArray(data) ? toArray(data).keys() : data);
  }

  /** Keeps a flash item for one more request. */
  keep_flashdata(key: Value): void {
    if (flags().nativeSessions) this.mark_as_flash(key);
    else this.set_userdata(`${this.flashdata_key}:new:${str(key)}`, this.flashdata(key));
  }

  /** Makes existing items flash items. False if one is missing. */
  mark_as_flash(key: Value): boolean {
    return mark(
      toArray(key)
        .values()
        .map((name) => [name, 'new']),
    );
  }

  get_flash_keys(): PhpArray {
    return PhpArray.list(markedKeys('flash'));
  }

  unmark_flash(key: Value): void {
    unmark('flash', key);
  }

  /** A temporary item, or with no key all of them. */
  tempdata(key: Value = null): Mixed {
    return markedItems('temp', key);
  }

  /** Stores items that last for `ttl` seconds. */
  set_tempdata(data: Value, value: Value = null, ttl: Value = 300): void {
    this.set_userdata(data, value);
    this.mark_as_temp(isArray(data) ? toArray(data).keys() : data, ttl);
  }

  /** As in CodeIgniter, the item stays, and no longer expires. */
  unset_tempdata(key: Value): void {
    this.unmark_temp(key);
  }

  /** Makes existing items temporary: one, a list, or an array of name → seconds. False if one is missing. */
  mark_as_temp(key: Value, ttl: Value = 300): boolean {
    const lifetimes = toArray(key)
      .entries()
      .map(([name, value]) => (typeof name === 'number' ? [value, ttl] : [name, value]));
    return mark(lifetimes.map(([name, seconds]) => [name, time() + float(seconds)]));
  }

  get_temp_keys(): PhpArray {
    return PhpArray.list(markedKeys('temp'));
  }

  unmark_temp(key: Value): void {
    unmark('temp', key);
  }

  __get(key: string): Mixed {
    return flags().nativeSessions ? (item(key) ?? (key === 'session_id' ? session_id() : null)) : null;
  }

  __isset(key: string): boolean {
    return (
      flags().nativeSessions && (key === 'session_id' ? session_status() === PHP_SESSION_ACTIVE : item(key) !== null)
    );
  }

  __set(key: string, value: Value): void {
    if (flags().nativeSessions) sessionItems().set(key, value);
    else defineProp(this, key, value);
  }

  static {
    describe(this);
  }
}
