import { randomBytes, randomInt } from 'node:crypto';
import {
  PhpArray,
  PhpError,
  ValueError,
  bool,
  fromBig,
  fromBytes,
  int,
  phpAtLeast,
  raise,
  keysBetween,
} from '../../../core.js';
import { str, toInt, wrongValue, type InPlace, type Mixed, type Numeric, type Value } from '../../../core.js';
import { arrayArgument, itemsOf, rearrange } from '../arrays/arguments.js';
import { microseconds } from '../dates/clock.js';
import { MT_RAND_PHP } from './constants.js';
import { between, randomWord, seedTwister, wideUpTo } from './twister.js';

export function mt_srand(seed: Value = null, mode: Value = 0): null {
  seedTwister(seed == null ? undefined : Number(BigInt.asUintN(32, BigInt(int(seed)))), toInt(mode) === MT_RAND_PHP);
  return null;
}

export function srand(seed: Value = null, mode: Value = 0): null {
  return mt_srand(seed, mode);
}

export function mt_getrandmax(): number {
  return 2147483647;
}

export function getrandmax(): number {
  return 2147483647;
}

function inRange(min: Numeric, max: Numeric, narrow: typeof between, word: () => number): Numeric {
  if (typeof min === 'number' && typeof max === 'number' && max - min < 2 ** 32) return narrow(min, max);
  return fromBig(BigInt(min) + wideUpTo(BigInt(max) - BigInt(min), word));
}

export function mt_rand(min: Value = null, max: Value = null): Numeric {
  if (min == null && max == null) return randomWord() >>> 1;
  const [low, high] = [int(min), int(max)];
  if (high < low)
    return wrongValue('mt_rand', 2, 'max', 'must be greater than or equal to argument #1 ($min)') as Mixed;
  return inRange(low, high, between, randomWord);
}

export function rand(min: Value = null, max: Value = null): Numeric {
  if (min == null && max == null) return randomWord() >>> 1;
  const [low, high] = [int(min), int(max)];
  return high < low ? mt_rand(high, low) : mt_rand(low, high);
}

/** @since 7.0 */
export function random_int(min: Value, max: Value): Numeric {
  const [low, high] = [int(min), int(max)];
  if (high < low) {
    raise(
      phpAtLeast(8, 2) ? ValueError : PhpError,
      'random_int(): Argument #1 ($min) must be less than or equal to argument #2 ($max)',
    );
  }
  return inRange(
    low,
    high,
    (from, to) => from + randomInt(to - from + 1),
    () => randomInt(2 ** 32),
  );
}

/** @since 7.0 */
export function random_bytes(length: Value): string {
  if (toInt(length) < 1)
    raise(phpAtLeast(8) ? ValueError : PhpError, 'random_bytes(): Argument #1 ($length) must be greater than 0');
  return fromBytes(randomBytes(toInt(length)));
}

export function lcg_value(): number {
  return (randomInt(2 ** 47) + 1) / (2 ** 47 + 1);
}

/** Shared by all requests on purpose: no two may get one id. */
let lastUnique = 0;

export function uniqid(prefix: Value = '', more_entropy: Value = false): string {
  lastUnique = Math.max(microseconds(), lastUnique + 1);
  const id = Math.floor(lastUnique / 1e6).toString(16) + (lastUnique % 1e6).toString(16).padStart(5, '0');
  return str(prefix) + id + (bool(more_entropy) ? (lcg_value() * 9.99999999).toFixed(8) : '');
}

export function shuffle(array: InPlace): boolean {
  const target = arrayArgument('shuffle', array);
  if (!target) return false;
  const items = itemsOf(target);
  for (let last = items.length - 1; last > 0; last--) {
    const other = between(0, last);
    [items[last], items[other]] = [items[other], items[last]];
  }
  rearrange(target, items, 'none');
  return true;
}

export function array_rand(array: Value, num: Value = 1): Mixed {
  const source = arrayArgument('array_rand', array);
  if (!source) return null;
  const wanted = toInt(num);
  if (wanted === 1 && source.size) {
    const position = between(0, source.size - 1);
    return keysBetween(source, position, position + 1)[0];
  }
  const keys = source.keys();
  if (!keys.length) return wrongValue('array_rand', 1, 'array', 'cannot be empty') || null;
  if (wanted < 1 || wanted > keys.length) {
    return (
      wrongValue('array_rand', 2, 'num', 'must be between 1 and the number of elements in argument #1 ($array)') || null
    );
  }
  // For more than half, it is quicker to draw those that are left out.
  const inverted = wanted > keys.length >> 1;
  const drawn = new Set<number>();
  while (drawn.size < (inverted ? keys.length - wanted : wanted)) drawn.add(between(0, keys.length - 1));
  return PhpArray.list(keys.filter((_key, position) => drawn.has(position) !== inverted));
}
