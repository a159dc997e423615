// Arrays with the same keys, such as a query's rows or the results of one literal, share one list of them.
import { toKey } from './keys.js';
import type { Key } from './types.js';

/** It never changes once made. */
export interface Layout {
  names: Key[];
  /** Each name's position, if there are too many to scan. */
  index: Map<Key, number> | null;
  nextKey: number;
}

/** Up to this many keys, a scan beats a Map. */
export const SCAN_LIMIT = 8;

// A visitor can choose keys, so what is remembered has a ceiling.
const MOST_FIRST_KEYS = 1000;
const MOST_WITH_ONE_FIRST_KEY = 16;
const MOST_CHARACTERS = 3000;

const byFirstKey = new Map<string, { spelled: string[]; layout: Layout }[]>();

export function layoutOf(names: Key[]): Layout {
  let nextKey = 0;
  for (const name of names) if (typeof name === 'number' && name >= nextKey) nextKey = name + 1;
  const index = names.length > SCAN_LIMIT ? new Map(names.map((name, position) => [name, position])) : null;
  return { names, index, nextKey };
}

/** The layout for these keys, at least one. None if some are the same, or if it is not worth remembering. */
export function rememberedLayout(spelled: string[]): Layout | undefined {
  const known = byFirstKey.get(spelled[0]) ?? [];
  for (const candidate of known) {
    if (candidate.spelled.length !== spelled.length) continue;
    let at = 1;
    while (at < spelled.length && candidate.spelled[at] === spelled[at]) at++;
    if (at === spelled.length) return candidate.layout;
  }
  // An object that starts with the key 0 may be a list.
  if (known.length === MOST_WITH_ONE_FIRST_KEY || spelled[0] === '0') return undefined;
  if (spelled.reduce((sum, key) => sum + key.length + 1, 0) > MOST_CHARACTERS) return undefined;
  const names = spelled.map(toKey);
  if (new Set(names).size < names.length) return undefined;
  if (byFirstKey.size === MOST_FIRST_KEYS) byFirstKey.clear();
  const layout = layoutOf(names);
  byFirstKey.set(spelled[0], [...known, { spelled, layout }]);
  return layout;
}
