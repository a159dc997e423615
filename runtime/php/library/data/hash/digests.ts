import { hash as oneShot, timingSafeEqual } from 'node:crypto';
import {
  FatalError,
  int,
  isInteger,
  peek,
  PhpArray,
  bool,
  raise,
  cloneInto,
  fromBytes,
  notText,
  str,
  toBytes,
  toInt,
  wrongType,
  wrongValue,
} from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { DIGESTS, allNames, checksumNamed, digestNamed } from './catalogue.js';
import { zipCrc } from './checksums.js';

export const HASH_HMAC: number = 1;

function bytesOf(value: Value): Buffer {
  return toBytes(str(value));
}

function unknownAlgorithm(name: string, kind: string = 'cryptographic hashing'): false {
  return wrongValue(name, 1, 'algo', `must be a valid ${kind} algorithm`);
}

function spelled(digest: Buffer, binary: Value): string {
  return bool(binary) ? fromBytes(digest) : digest.toString('hex');
}

function digestOf(name: string, data: Value, binary: Value): string {
  const text = str(data);
  const input = text.isWellFormed() ? text : toBytes(text);
  return bool(binary) ? fromBytes(oneShot(name, input, 'buffer')) : oneShot(name, input);
}

export function md5(string: Value, binary: Value = false): string {
  return notText(string) ? wrongType('md5', 1, 'string', 'string', string) : digestOf('md5', string, binary);
}

export function sha1(string: Value, binary: Value = false): string {
  return notText(string) ? wrongType('sha1', 1, 'string', 'string', string) : digestOf('sha1', string, binary);
}

export function crc32(string: Value): number {
  return notText(string) ? wrongType('crc32', 1, 'string', 'string', string) : zipCrc(bytesOf(string));
}

export function hash(algo: Value, data: Value, binary: Value = false, options: Value = null): string | false {
  if (notText(data)) return wrongType('hash', 2, 'data', 'string', data);
  const digest = digestNamed(algo);
  if (digest) return digest.native ? digestOf(digest.native, data, binary) : spelled(digest.of(bytesOf(data)), binary);
  const [checksum, seed] = [checksumNamed(algo), peek(options, 'seed')];
  if (!checksum) return unknownAlgorithm('hash', 'hashing');
  if (peek(options, 'secret') != null) raise(FatalError, 'hash(): The option "secret" is not supported');
  return spelled(checksum(bytesOf(data), isInteger(seed) ? BigInt.asUintN(64, BigInt(int(seed))) : 0n), binary);
}

export function hash_hmac(algo: Value, data: Value, key: Value, binary: Value = false): string | false {
  if (notText(data)) return wrongType('hash_hmac', 2, 'data', 'string', data);
  const digest = digestNamed(algo);
  return digest ? spelled(digest.keyed(bytesOf(key), bytesOf(data)), binary) : unknownAlgorithm('hash_hmac');
}

export function hash_algos(): PhpArray {
  return PhpArray.list(allNames());
}

/** @since 7.2 */
export function hash_hmac_algos(): PhpArray {
  return PhpArray.list(DIGESTS.keys());
}

/** @since 5.6 */
export function hash_equals(known_string: Value, user_string: Value): boolean {
  if (typeof known_string !== 'string')
    return wrongType('hash_equals', 1, 'known_string', 'string', known_string) ?? false;
  if (typeof user_string !== 'string')
    return wrongType('hash_equals', 2, 'user_string', 'string', user_string) ?? false;
  const [known, given] = [toBytes(known_string), toBytes(user_string)];
  return known.length === given.length && timingSafeEqual(known, given);
}

/** @since 5.5 */
export function hash_pbkdf2(
  algo: Value,
  password: Value,
  salt: Value,
  iterations: Value,
  length: Value = 0,
  binary: Value = false,
): string | false {
  const [digest, wanted] = [digestNamed(algo), toInt(length)];
  if (!digest) return unknownAlgorithm('hash_pbkdf2');
  if (toInt(iterations) < 1) return wrongValue('hash_pbkdf2', 4, 'iterations', 'must be greater than 0');
  if (wanted < 0) return wrongValue('hash_pbkdf2', 5, 'length', 'must be greater than or equal to 0');
  const size = (bool(binary) ? wanted : Math.ceil(wanted / 2)) || digest.of(Buffer.alloc(0)).length;
  const key = spelled(digest.stretched(bytesOf(password), bytesOf(salt), toInt(iterations), size), binary);
  return bool(binary) || !wanted ? key : key.slice(0, wanted);
}

/** @since 7.1 */
export function hash_hkdf(
  algo: Value,
  key: Value,
  length: Value = 0,
  info: Value = '',
  salt: Value = '',
): string | false {
  const digest = digestNamed(algo);
  if (!digest) return unknownAlgorithm('hash_hkdf');
  if (str(key) === '') return wrongValue('hash_hkdf', 2, 'key', 'cannot be empty');
  const secret = digest.keyed(bytesOf(salt), bytesOf(key));
  const size = toInt(length) || secret.length;
  if (size < 0) return wrongValue('hash_hkdf', 3, 'length', 'must be greater than or equal to 0');
  if (size > secret.length * 255)
    return wrongValue('hash_hkdf', 3, 'length', `must be less than or equal to ${secret.length * 255}`);
  // Node's own HKDF refuses more than a kilobyte of `info`.
  const blocks: Buffer[] = [Buffer.alloc(0)];
  for (let turn = 1; (turn - 1) * secret.length < size; turn++) {
    blocks.push(digest.keyed(secret, Buffer.concat([blocks[turn - 1], bytesOf(info), Buffer.of(turn)])));
  }
  return fromBytes(Buffer.concat(blocks, size));
}

interface Pending {
  algo: Value;
  key: string | null;
  data: string;
  options: Value;
}

const unfinished = new WeakMap<object, Pending>();

export class HashContext {
  [cloneInto](twin: HashContext): void {
    const pending = unfinished.get(this);
    if (pending) unfinished.set(twin, { ...pending });
  }
}

function pendingOf(name: string, context: Value): Pending | null {
  return (
    unfinished.get(context as object) ?? wrongType(name, 1, 'context', 'a valid, non-finalized HashContext', context)
  );
}

export function hash_init(algo: Value, flags: Value = 0, key: Value = '', options: Value = null): HashContext | false {
  const keyed = toInt(flags) & HASH_HMAC;
  if (!digestNamed(algo) && (keyed || !checksumNamed(algo))) return unknownAlgorithm('hash_init', 'hashing');
  const context = new HashContext();
  unfinished.set(context, { algo, key: keyed ? str(key) : null, data: '', options });
  return context;
}

export function hash_update(context: Value, data: Value): boolean {
  const pending = pendingOf('hash_update', context);
  if (pending) pending.data += str(data);
  return pending !== null;
}

/** @since 5.3 */
export function hash_copy(context: Value): HashContext {
  const twin = new HashContext();
  if (!pendingOf('hash_copy', context)) return null as Mixed;
  (context as HashContext)[cloneInto](twin);
  return twin;
}

export function hash_final(context: Value, binary: Value = false): string | false {
  const pending = pendingOf('hash_final', context);
  if (!pending) return false;
  unfinished.delete(context as object);
  const { algo, data, key, options } = pending;
  return key === null ? hash(algo, data, binary, options) : hash_hmac(algo, data, key, binary);
}
