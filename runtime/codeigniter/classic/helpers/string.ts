import { randomBytes, randomInt } from 'node:crypto';
import { add, asArray, float, isArray, perRequest, str, toInt, type Mixed, type Value } from '../../../php/core.js';
import {
  mt_rand,
  preg_quote,
  preg_replace,
  str_repeat,
  str_replace,
  stripslashes,
  trim,
} from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { mapValues } from '../core/common.js';
import { matchSets } from '../core/rewriting.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const POOLS = new Map([
  ['alpha', LETTERS],
  ['alnum', `0123456789${LETTERS}`],
  ['numeric', '0123456789'],
  ['nozero', '123456789'],
]);
const DIGEST_BYTES = new Map([
  ['unique', 16],
  ['md5', 16],
  ['encrypt', 20],
  ['sha1', 20],
]);

export function trim_slashes(text: Value): string {
  return trim(text, '/');
}

/** `stripslashes` of text, or of each value of an array. */
export function strip_slashes(text: Value): Mixed {
  return isArray(text) ? mapValues(asArray(text), strip_slashes) : stripslashes(text);
}

export function strip_quotes(text: Value): Mixed {
  return str_replace(['"', "'"], '', text);
}

export function quotes_to_entities(text: Value): Mixed {
  return str_replace(["\\'", "'", '"'], ['&#39;', '&#39;', '&quot;'], text);
}

/** Makes each run of slashes one, except after a scheme. */
export function reduce_double_slashes(text: Value): Mixed {
  return preg_replace(flags().leadingSlashesReduced ? '#(^|[^:])//+#' : '#([^:])//+#', '$1/', text);
}

/** Makes each run of `character` one, and with `trimmed` takes it off both ends. */
export function reduce_multiples(text: Value, character: Value = ',', trimmed: Value = false): Mixed {
  const reduced = preg_replace(`#${preg_quote(character, '#')}{2,}#`, character, text);
  return trimmed === true ? trim(reduced, character) : reduced;
}

/** Random text: `alnum`, `alpha`, `numeric`, `nozero`, `md5` or `sha1`. */
export function random_string(type: Value = 'alnum', len: Value = 8): Mixed {
  if (type === 'basic') return mt_rand();
  const [pool, bytes] = [POOLS.get(str(type)), DIGEST_BYTES.get(str(type))];
  if (pool) return Array.from({ length: toInt(len) }, () => pool[randomInt(pool.length)]).join('');
  return bytes ? randomBytes(bytes).toString('hex') : null;
}

/** `file` → `file_1` → `file_2` */
export function increment_string(text: Value, separator: Value = '_', first: Value = 1): string {
  const [match] = matchSets(str(text), `/(.+)${preg_quote(separator, '/')}([0-9]+)$/`);
  return match ? match.get(1) + str(separator) + str(add(match.get(2), 1)) : str(text) + str(separator) + str(first);
}

const turns = perRequest(() => ({ taken: 0 }));

/** Each of its arguments in turn, call after call. With none it starts again. */
export function alternator(...choices: Mixed[]): Mixed {
  if (choices.length) return choices[turns().taken++ % choices.length];
  turns().taken = 0;
  return '';
}

export function repeater(data: Value, num: Value = 1): string {
  return float(num) > 0 ? str_repeat(data, num) : '';
}
