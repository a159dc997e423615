// Encryption with one shared key.
import { randomBytes } from 'node:crypto';
import { arr, fromBytes, raise, str, toBytes, toInt, type PhpArray, type Ref, type Value } from '../../../core.js';
import { Arguments, SodiumException, made, native, opened } from './native.js';

/** @since 7.2 */
export function sodium_crypto_secretbox_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_secretbox(message: Value, nonce: Value, key: Value): string {
  const args = new Arguments('sodium_crypto_secretbox');
  const text = args.bytes('message', message);
  const nonceBytes = args.bytes('nonce', nonce, 24, 'SECRETBOX_NONCEBYTES');
  const keyBytes = args.bytes('key', key, 32, 'SECRETBOX_KEYBYTES');
  return made(text.length + 16, (output) => native().crypto_secretbox_easy(output, text, nonceBytes, keyBytes));
}

/** @since 7.2 */
export function sodium_crypto_secretbox_open(ciphertext: Value, nonce: Value, key: Value): string | false {
  const args = new Arguments('sodium_crypto_secretbox_open');
  const sealed = args.bytes('ciphertext', ciphertext);
  const nonceBytes = args.bytes('nonce', nonce, 24, 'SECRETBOX_NONCEBYTES');
  const keyBytes = args.bytes('key', key, 32, 'SECRETBOX_KEYBYTES');
  return opened(sealed.length - 16, (output) =>
    native().crypto_secretbox_open_easy(output, sealed, nonceBytes, keyBytes),
  );
}

/** @since 7.2 */
export function sodium_crypto_stream_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_stream(length: Value, nonce: Value, key: Value): string {
  const args = new Arguments('sodium_crypto_stream');
  const size = args.number('length', toInt(length), toInt(length) > 0, 'must be greater than 0');
  return sodium_crypto_stream_xor('\0'.repeat(size), nonce, key);
}

/** @since 7.2 */
export function sodium_crypto_stream_xor(message: Value, nonce: Value, key: Value): string {
  const args = new Arguments('sodium_crypto_stream_xor');
  const text = args.bytes('message', message);
  const nonceBytes = args.bytes('nonce', nonce, 24, 'STREAM_NONCEBYTES');
  const keyBytes = args.bytes('key', key, 32, 'STREAM_KEYBYTES');
  return made(text.length, (output) => native().crypto_stream_xor(output, text, nonceBytes, keyBytes));
}

/** @since 8.1 */
export function sodium_crypto_stream_xchacha20_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 8.1 */
export function sodium_crypto_stream_xchacha20(length: Value, nonce: Value, key: Value): string {
  const args = new Arguments('sodium_crypto_stream_xchacha20');
  const size = args.number('length', toInt(length), toInt(length) > 0, 'must be greater than 0');
  return sodium_crypto_stream_xchacha20_xor('\0'.repeat(size), nonce, key);
}

/** @since 8.1 */
export function sodium_crypto_stream_xchacha20_xor(message: Value, nonce: Value, key: Value): string {
  const args = new Arguments('sodium_crypto_stream_xchacha20_xor');
  const text = args.bytes('message', message);
  const nonceBytes = args.bytes('nonce', nonce, 24, 'STREAM_XCHACHA20_NONCEBYTES');
  const keyBytes = args.bytes('key', key, 32, 'STREAM_XCHACHA20_KEYBYTES');
  return made(text.length, (output) => native().crypto_stream_xchacha20_xor(output, text, nonceBytes, keyBytes));
}

/** @since 8.2 */
export function sodium_crypto_stream_xchacha20_xor_ic(
  message: Value,
  nonce: Value,
  counter: Value,
  key: Value,
): string {
  const args = new Arguments('sodium_crypto_stream_xchacha20_xor_ic');
  const text = args.bytes('message', message);
  const nonceBytes = args.bytes('nonce', nonce, 24, 'STREAM_XCHACHA20_NONCEBYTES');
  const keyBytes = args.bytes('key', key, 32, 'STREAM_XCHACHA20_KEYBYTES');
  return made(text.length, (output) =>
    native().crypto_stream_xchacha20_xor_ic(output, text, nonceBytes, toInt(counter), keyBytes),
  );
}

const STREAM_STATE = 52;

/** Runs one step on the state that a variable holds, and leaves the new state there. */
function stepping<T>(state: Ref, step: (bytes: Buffer) => T): T {
  const bytes = toBytes(str(state.value));
  if (bytes.length !== STREAM_STATE) raise(SodiumException, 'incorrect state length');
  const result = step(bytes);
  state.value = fromBytes(bytes);
  return result;
}

/** @since 7.2 */
export function sodium_crypto_secretstream_xchacha20poly1305_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_secretstream_xchacha20poly1305_init_push(key: Value): PhpArray {
  const keyBytes = new Arguments('sodium_crypto_secretstream_xchacha20poly1305_init_push').bytes(
    'key',
    key,
    32,
    'SECRETSTREAM_XCHACHA20POLY1305_KEYBYTES',
  );
  const header = Buffer.alloc(24);
  const state = made(STREAM_STATE, (output) =>
    native().crypto_secretstream_xchacha20poly1305_init_push(output, header, keyBytes),
  );
  return arr([state, fromBytes(header)]);
}

/** @since 7.2 */
export function sodium_crypto_secretstream_xchacha20poly1305_init_pull(header: Value, key: Value): string {
  const args = new Arguments('sodium_crypto_secretstream_xchacha20poly1305_init_pull');
  const headerBytes = args.bytes('header', header, 24, 'SECRETSTREAM_XCHACHA20POLY1305_HEADERBYTES');
  const keyBytes = args.bytes('key', key, 32, 'SECRETSTREAM_XCHACHA20POLY1305_KEYBYTES');
  return made(STREAM_STATE, (output) =>
    native().crypto_secretstream_xchacha20poly1305_init_pull(output, headerBytes, keyBytes),
  );
}

/** @since 7.2 */
export function sodium_crypto_secretstream_xchacha20poly1305_push(
  state: Ref,
  message: Value,
  additional_data: Value = '',
  tag: Value = 0,
): string {
  const [text, extra] = [message, additional_data].map((one) => toBytes(str(one)));
  return stepping(state, (bytes) =>
    made(text.length + 17, (output) =>
      native().crypto_secretstream_xchacha20poly1305_push(bytes, output, text, extra, toInt(tag)),
    ),
  );
}

/** @since 7.2 */
export function sodium_crypto_secretstream_xchacha20poly1305_pull(
  state: Ref,
  ciphertext: Value,
  additional_data: Value = '',
): PhpArray | false {
  const [sealed, extra, tag] = [toBytes(str(ciphertext)), toBytes(str(additional_data)), Buffer.alloc(1)];
  const text = stepping(state, (bytes) =>
    opened(sealed.length - 17, (output) =>
      native().crypto_secretstream_xchacha20poly1305_pull(bytes, output, tag, sealed, extra),
    ),
  );
  return text !== false && arr([text, tag[0]]);
}

/** @since 7.2 */
export function sodium_crypto_secretstream_xchacha20poly1305_rekey(state: Ref): void {
  stepping(state, (bytes) => native().crypto_secretstream_xchacha20poly1305_rekey(bytes));
}
