import { randomBytes } from 'node:crypto';
import { PhpArray, Resource, fromBytes, phpAtLeast, str, toBytes, toInt, warning, wrongType } from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { ALGORITHMS, MODES, Module, openModule } from './module.js';

function whole(name: string, cipher: Value, key: Value, data: Value, mode: Value, iv: Value): string | false {
  const module = openModule(name, cipher, mode);
  if (!module) return false;
  const [secret, vector] = [toBytes(str(key)), toBytes(str(iv))];
  const complaint = module.complaint(secret.length, iv == null ? undefined : vector.length);
  // Before PHP 5.6, a short key was filled up with zeros.
  if (complaint && phpAtLeast(5, 6)) {
    warning(`${name}(): ${complaint}`);
    return false;
  }
  module.start(secret, vector);
  return fromBytes(module.run(toBytes(str(data)), name === 'mcrypt_encrypt'));
}

function withModule<T>(name: string, td: Value, work: (module: Module) => T): T {
  return td instanceof Module && !td.closed ? work(td) : (wrongType(name, 1, 'td', 'resource', td) as Mixed);
}

function piece(name: string, td: Value, data: Value): string | false {
  return withModule(name, td, (module) => {
    const refusal = !module.transform
      ? 'Operation disallowed prior to mcrypt_generic_init().'
      : str(data) === '' && 'An empty string was passed';
    if (refusal) warning(`${name}(): ${refusal}`);
    return !refusal && fromBytes(module.run(toBytes(str(data)), name === 'mcrypt_generic'));
  });
}

/** @until 7.1 */
export function mcrypt_encrypt(cipher: Value, key: Value, data: Value, mode: Value, iv: Value = null): string | false {
  return whole('mcrypt_encrypt', cipher, key, data, mode, iv);
}

/** @until 7.1 */
export function mcrypt_decrypt(cipher: Value, key: Value, data: Value, mode: Value, iv: Value = null): string | false {
  return whole('mcrypt_decrypt', cipher, key, data, mode, iv);
}

/** @until 7.1 */
export function mcrypt_create_iv(size: Value, _source: Value = 1): string | false {
  if (toInt(size) > 0) return fromBytes(randomBytes(toInt(size)));
  warning('mcrypt_create_iv(): Cannot create an IV with a size of less than 1 or greater than 2147483647');
  return false;
}

/** @until 7.1 */
export function mcrypt_get_iv_size(cipher: Value, mode: Value): number | false {
  return openModule('mcrypt_get_iv_size', cipher, mode)?.ivSize ?? false;
}

/** @until 7.1 */
export function mcrypt_enc_get_iv_size(td: Value): number {
  return withModule('mcrypt_enc_get_iv_size', td, (module) => module.ivSize);
}

/** @until 7.1 */
export function mcrypt_get_block_size(cipher: Value, mode: Value): number | false {
  return openModule('mcrypt_get_block_size', cipher, mode)?.algorithm.blockSize ?? false;
}

/** @until 7.1 */
export function mcrypt_enc_get_block_size(td: Value): number {
  return withModule('mcrypt_enc_get_block_size', td, (module) => module.algorithm.blockSize);
}

/** @until 7.1 */
export function mcrypt_get_key_size(cipher: Value, mode: Value): number | false {
  return openModule('mcrypt_get_key_size', cipher, mode)?.algorithm.longestKey ?? false;
}

/** @until 7.1 */
export function mcrypt_enc_get_key_size(td: Value): number {
  return withModule('mcrypt_enc_get_key_size', td, (module) => module.algorithm.longestKey);
}

/** @until 7.1 */
export function mcrypt_get_cipher_name(cipher: Value): string | false {
  return ALGORITHMS.get(str(cipher))?.title ?? false;
}

/** @until 7.1 */
export function mcrypt_list_algorithms(): PhpArray {
  return PhpArray.list(ALGORITHMS.keys());
}

/** @until 7.1 */
export function mcrypt_list_modes(): PhpArray {
  return PhpArray.list(MODES.keys());
}

/** @until 7.1 */
export function mcrypt_module_open(
  algorithm: Value,
  _algorithm_directory: Value,
  mode: Value,
  _mode_directory: Value,
): Resource | false {
  return openModule('mcrypt_module_open', algorithm, mode) ?? false;
}

/** @until 7.1 */
export function mcrypt_module_close(td: Value): boolean {
  return withModule('mcrypt_module_close', td, (module) => (module.closed = true));
}

/** @until 7.1 */
export function mcrypt_enc_get_algorithms_name(td: Value): string {
  return withModule('mcrypt_enc_get_algorithms_name', td, (module) => module.algorithm.title);
}

/** @until 7.1 */
export function mcrypt_enc_get_modes_name(td: Value): string {
  return withModule('mcrypt_enc_get_modes_name', td, ({ mode }) => mode.toUpperCase().replace(/^N/, 'n'));
}

/** @until 7.1 */
export function mcrypt_enc_get_supported_key_sizes(td: Value): PhpArray {
  return withModule('mcrypt_enc_get_supported_key_sizes', td, (module) => PhpArray.list(module.algorithm.keySizes));
}

/** @until 7.1 */
export function mcrypt_enc_is_block_mode(td: Value): boolean {
  return withModule('mcrypt_enc_is_block_mode', td, (module) => module.padsBlocks);
}

/** @until 7.1 */
export function mcrypt_generic_init(td: Value, key: Value, iv: Value): number {
  return withModule('mcrypt_generic_init', td, (module) => {
    if (str(key) === '') {
      warning('mcrypt_generic_init(): Key size is 0');
      return -3;
    }
    module.start(toBytes(str(key)), toBytes(str(iv)));
    return 0;
  });
}

/** @until 7.1 */
export function mcrypt_generic(td: Value, data: Value): string | false {
  return piece('mcrypt_generic', td, data);
}

/** @until 7.1 */
export function mdecrypt_generic(td: Value, data: Value): string | false {
  return piece('mdecrypt_generic', td, data);
}

/** @until 7.1 */
export function mcrypt_generic_deinit(td: Value): boolean {
  return withModule('mcrypt_generic_deinit', td, (module) => {
    module.transform = undefined;
    return true;
  });
}
