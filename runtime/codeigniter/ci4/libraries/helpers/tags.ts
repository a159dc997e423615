import { PhpArray, bool, isArray, str, toArray, type Mixed, type Value } from '../../../../php/core.js';
import { _solidus, slash_item } from '../../helpers/general.js';
import { callHelper } from '../../wiring/helpers.js';
import { pairsOf } from '../../wiring/reading.js';

/** The end of a void element. */
export function voidEnd(): string {
  return `${_solidus()}>`;
}

export function siteUrl(path: Value): string {
  return callHelper('url', 'site_url', path);
}

export function isRemote(address: Value): boolean {
  return /^(?:[a-z]+:)?\/\//i.test(str(address));
}

/** A path as a URL under the base URL or, with `indexPage`, under the front controller. */
export function located(address: Value, indexPage: Value): string {
  if (isRemote(address)) return str(address);
  return bool(indexPage) ? siteUrl(address) : str(slash_item('baseURL')) + str(address);
}

/** Attributes, each after a space and not escaped. */
export function plainAttributes(attributes: Value): string {
  return pairsOf(attributes)
    .map(([name, value]) => ` ${name}="${str(value)}"`)
    .join('');
}

/** The first argument of a helper that takes one attribute's value, or all the attributes. */
export function attributesFrom(given: Value, main: string): PhpArray {
  return isArray(given) ? toArray(given) : new PhpArray().set(main, given);
}

/** Takes an entry that is set out of an array. */
export function taken(array: Value, key: string): Mixed {
  const value = array instanceof PhpArray ? array.get(key) : null;
  if (value !== null) (array as PhpArray).delete(key);
  return value;
}
