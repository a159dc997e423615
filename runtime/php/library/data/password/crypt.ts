import { hash, randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import { FatalError, fromBytes, phpAtLeast, raise, str, toBytes, type Value } from '../../../core.js';
import { BCRYPT_SETTING, bcrypt, passwordBytes } from './bcrypt.js';

export const CRYPT_SALT_LENGTH: number = 123;
export const CRYPT_STD_DES: number = 1;
export const CRYPT_EXT_DES: number = 0;
export const CRYPT_MD5: number = 1;
export const CRYPT_BLOWFISH: number = 1;
export const CRYPT_SHA256: number = 1;
export const CRYPT_SHA512: number = 1;

const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const NOTHING = Buffer.alloc(0);

type Digest = (...parts: Buffer[]) => Buffer;

function digestBy(algorithm: string): Digest {
  return (...parts) => hash(algorithm, Buffer.concat(parts), 'buffer');
}

function repeated(bytes: Buffer, length: number): Buffer {
  return length ? Buffer.alloc(length, bytes) : NOTHING;
}

/** One part for each bit of `length`, lowest first. */
function byBits(length: number, one: Buffer, zero: Buffer): Buffer[] {
  return length ? [length & 1 ? one : zero, ...byBits(length >> 1, one, zero)] : [];
}

function stretch(digest: Digest, start: Buffer, password: Buffer, salt: Buffer, rounds: number): Buffer {
  let state = start;
  for (let round = 0; round < rounds; round++) {
    const [first, last] = round & 1 ? [password, state] : [state, password];
    state = digest(first, round % 3 ? salt : NOTHING, round % 7 ? password : NOTHING, last);
  }
  return state;
}

/** Each group of byte positions is one number, written six bits at a time from the low end. */
function encode(bytes: Buffer, groups: number[][]): string {
  let text = '';
  for (const group of groups) {
    const value = group.reduce((total, position) => total * 256 + bytes[position], 0);
    for (let place = 0; place <= group.length; place++) text += ALPHABET[(value >> (6 * place)) & 63];
  }
  return text;
}

function md5Crypt(password: Buffer, setting: string): string {
  const [digest, salt] = [digestBy('md5'), toBytes(setting.split('$')[2]).subarray(0, 8)];
  const filler = repeated(digest(password, salt, password), password.length);
  const start = digest(
    password,
    Buffer.from('$1$'),
    salt,
    filler,
    ...byBits(password.length, Buffer.of(0), password.subarray(0, 1)),
  );
  const groups = [[0, 6, 12], [1, 7, 13], [2, 8, 14], [3, 9, 15], [4, 10, 5], [11]];
  return `$1$${fromBytes(salt)}$${encode(stretch(digest, start, password, salt, 1000), groups)}`;
}

function shaCrypt(password: Buffer, setting: string): string {
  const [, kind, count, saltText] = /^\$(.)\$(?:rounds=(\d+)\$)?([^$]*)/.exec(setting)!;
  const rounds = Math.min(Math.max(Number(count ?? 5000), 1000), 999_999_999);
  if (count && rounds !== Number(count) && phpAtLeast(8)) return '*0';
  const [digest, salt] = [digestBy(kind === '5' ? 'sha256' : 'sha512'), toBytes(saltText).subarray(0, 16)];
  const mixed = digest(password, salt, password);
  const start = digest(password, salt, repeated(mixed, password.length), ...byBits(password.length, mixed, password));
  const passwordRun = repeated(digest(repeated(password, password.length ** 2)), password.length);
  const saltRun = repeated(digest(repeated(salt, salt.length * (16 + start[0]))), salt.length);
  const third = kind === '5' ? 10 : 21;
  const groups = Array.from({ length: third }, (_, index) =>
    [0, 1, 2].map((place) => index + third * ((place + index * (kind === '5' ? 2 : 1)) % 3)),
  );
  const encoded = encode(stretch(digest, start, passwordRun, saltRun, rounds), [
    ...groups,
    kind === '5' ? [31, 30] : [63],
  ]);
  return `$${kind}$${count ? `rounds=${rounds}$` : ''}${fromBytes(salt)}$${encoded}`;
}

export function crypt(string: Value, salt: Value = null): string {
  const setting =
    str(salt) ||
    `$1$${encode(randomBytes(6), [
      [0, 1, 2],
      [3, 4, 5],
    ])}$`;
  const password = passwordBytes(str(string));
  if (BCRYPT_SETTING.test(setting)) return bcrypt(str(string), setting);
  if (setting.startsWith('$1$')) return md5Crypt(password, setting);
  if (/^\$[56]\$/.test(setting)) return shaCrypt(password, setting);
  if (/^[./A-Za-z\d]{2}/.test(setting))
    return createRequire(import.meta.url)('unix-crypt-td-js')([...password], setting.slice(0, 2));
  if (/^_[./A-Za-z\d]{8}/.test(setting)) raise(FatalError, 'crypt(): Extended DES is not supported');
  return setting.startsWith('*0') ? '*1' : '*0';
}
