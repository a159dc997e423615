import { canonical } from './bytes.js';
import type { Key, Value } from './types.js';

const INTEGER = /^(?:0|-?[1-9]\d{0,15})$/;

/** The key under which PHP stores `key`. */
export function toKey(key: Value): Key {
  if (typeof key === 'string') {
    const first = key.charCodeAt(0);
    if (first > 57 || first < 45 || !INTEGER.test(key)) return canonical(key);
    return Number.isSafeInteger(+key) ? +key : key;
  }
  if (typeof key === 'number') return (key | 0) === key ? key | 0 : Number.isFinite(key) ? Math.trunc(key) + 0 : 0;
  if (typeof key === 'boolean') return +key;
  return key == null ? '' : toKey(String(key));
}
