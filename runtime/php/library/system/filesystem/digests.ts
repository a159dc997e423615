import { fromBytes, type Value } from '../../../core.js';
import { hash, hash_hmac, hash_update } from '../../data/hash/index.js';
import { readAll } from '../streams/open.js';

function digest<T>(caller: string, filename: Value, work: (contents: string) => T): T | false {
  const bytes = readAll(caller, filename);
  return bytes && work(fromBytes(bytes));
}

export function md5_file(filename: Value, binary: Value = false): string | false {
  return digest('md5_file', filename, (contents) => hash('md5', contents, binary));
}

export function sha1_file(filename: Value, binary: Value = false): string | false {
  return digest('sha1_file', filename, (contents) => hash('sha1', contents, binary));
}

export function hash_file(algo: Value, filename: Value, binary: Value = false): string | false {
  return digest('hash_file', filename, (contents) => hash(algo, contents, binary));
}

export function hash_hmac_file(algo: Value, filename: Value, key: Value, binary: Value = false): string | false {
  return digest('hash_hmac_file', filename, (contents) => hash_hmac(algo, contents, key, binary));
}

export function hash_update_file(context: Value, filename: Value): boolean {
  return digest('hash_update_file', filename, (contents) => hash_update(context, contents));
}
