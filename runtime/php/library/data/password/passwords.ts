import { randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Argon2 from '@node-rs/argon2';
import { PhpArray, ValueError, arr, notText, phpAtLeast, raise, str, toArray, toBytes, toInt } from '../../../core.js';
import { warning, wrongType, wrongValue, type MaybePromise, type Mixed, type Value } from '../../../core.js';
import { hash_equals } from '../hash/digests.js';
import { BCRYPT_SETTING, bcrypt, bcryptAside } from './bcrypt.js';
import { crypt } from './crypt.js';

export const PASSWORD_DEFAULT: string = '2y';
export const PASSWORD_BCRYPT: string = '2y';
export const PASSWORD_BCRYPT_DEFAULT_COST: number = 10;
export const PASSWORD_ARGON2I: string = 'argon2i';
export const PASSWORD_ARGON2ID: string = 'argon2id';
export const PASSWORD_ARGON2_DEFAULT_MEMORY_COST: number = 65536;
export const PASSWORD_ARGON2_DEFAULT_TIME_COST: number = 4;
export const PASSWORD_ARGON2_DEFAULT_THREADS: number = 1;

/** Before PHP 7.4 they were numbered from 1. */
const ALGORITHMS = [PASSWORD_BCRYPT, PASSWORD_ARGON2I, PASSWORD_ARGON2ID];

interface Scheme {
  algorithm: string;
  options: Record<string, number>;
}

function argon2(): typeof Argon2 {
  return createRequire(import.meta.url)('@node-rs/argon2');
}

function schemeWanted(algo: Value, given: Value): Scheme | undefined {
  const algorithm = typeof algo === 'string' ? algo : ALGORITHMS[(toInt(algo) || 1) - 1];
  if (!ALGORITHMS.includes(algorithm)) return undefined;
  const options: Record<string, number> =
    algorithm === PASSWORD_BCRYPT
      ? { cost: phpAtLeast(8, 4) ? 12 : 10 }
      : { memory_cost: 65536, time_cost: 4, threads: 1 };
  for (const [name, value] of toArray(given)) if (Object.hasOwn(options, name)) options[name] = toInt(value);
  return { algorithm, options };
}

function schemeOf(hash: string): Scheme | undefined {
  if (hash.length === 60 && hash.startsWith('$2y$'))
    return { algorithm: PASSWORD_BCRYPT, options: { cost: toInt(hash.slice(4, 6)) } };
  const match = /^\$(argon2id?)\$(?:v=\d+\$)?m=(\d+),t=(\d+),p=(\d+)/.exec(hash);
  return match
    ? { algorithm: match[1], options: { memory_cost: +match[2], time_cost: +match[3], threads: +match[4] } }
    : undefined;
}

/**
 * It runs on this thread, unlike `password_verify`, because apps hash in setters, where nothing can wait.
 * @since 5.5
 */
export function password_hash(password: Value, algo: Value, options: Value = null): string {
  if (notText(password)) return wrongType('password_hash', 1, 'password', 'string', password);
  const scheme = schemeWanted(algo, options);
  if (!scheme)
    return wrongValue('password_hash', 2, 'algo', 'must be a valid password hashing algorithm') || (null as Mixed);
  const { cost, memory_cost: memoryCost, time_cost: timeCost, threads: parallelism } = scheme.options;
  if (scheme.algorithm !== PASSWORD_BCRYPT) {
    const algorithm = ALGORITHMS.indexOf(scheme.algorithm);
    return argon2().hashSync(toBytes(str(password)), { algorithm, memoryCost, timeCost, parallelism });
  }
  if (cost < 4 || cost > 31) {
    if (phpAtLeast(8)) raise(ValueError, `Invalid bcrypt cost parameter specified: ${cost}`);
    warning(`password_hash(): Invalid bcrypt cost parameter specified: ${cost}`);
    return null as Mixed;
  }
  if (phpAtLeast(8, 1) && str(password).includes('\0'))
    raise(ValueError, 'Bcrypt password must not contain null character');
  const own = phpAtLeast(8) ? '' : str(toArray(options).get('salt'));
  const salt = /^[./A-Za-z\d]{22,}$/.test(own)
    ? own
    : (own.length < 22 ? randomBytes(17) : toBytes(own)).toString('base64').replaceAll('+', '.');
  return bcrypt(str(password), `$2y$${`${cost}`.padStart(2, '0')}$${salt}`);
}

/** @since 5.5 */
export function password_verify(password: Value, hash: Value): MaybePromise<boolean> {
  if (notText(password)) return wrongType('password_verify', 1, 'password', 'string', password) ?? false;
  const [given, known] = [str(password), str(hash)];
  if (known.startsWith('$argon2i'))
    return argon2()
      .verify(known, toBytes(given))
      .catch(() => false);
  if (BCRYPT_SETTING.test(known)) return bcryptAside(given, known).then((made) => hash_equals(known, made));
  return known.length >= 13 && hash_equals(known, crypt(given, known));
}

/** @since 5.5 */
export function password_needs_rehash(hash: Value, algo: Value, options: Value = null): boolean {
  const wanted = schemeWanted(algo, options);
  return wanted !== undefined && JSON.stringify(wanted) !== JSON.stringify(schemeOf(str(hash)));
}

/** @since 5.5 */
export function password_get_info(hash: Value): PhpArray {
  const scheme = schemeOf(str(hash));
  // `algo` must equal the PASSWORD_* constants, which here are text in every version.
  const algo = scheme?.algorithm ?? (phpAtLeast(7, 4) ? null : 0);
  return arr({
    algo,
    algoName: algo === PASSWORD_BCRYPT ? 'bcrypt' : algo || 'unknown',
    options: scheme?.options ?? [],
  });
}

/** @since 7.4 */
export function password_algos(): PhpArray {
  return PhpArray.list(ALGORITHMS);
}
