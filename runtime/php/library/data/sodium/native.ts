// libsodium, and the checks that PHP makes before it calls it.
import { createRequire } from 'node:module';
import {
  Exception,
  fromBytes,
  notText,
  raise,
  str,
  toBytes,
  wrongType,
  type Mixed,
  type Value,
} from '../../../core.js';

/** @since 7.2 */
export class SodiumException extends Exception {}

let library: Mixed;

/** Its functions fill the buffer that comes first. The published types are those of an older release. */
export function native(): Mixed {
  return (library ??= createRequire(import.meta.url)('sodium-native'));
}

/** One call's arguments, taken in their order. */
export class Arguments {
  #position: number = 0;

  constructor(private readonly caller: string) {}

  refuse(position: number, name: string, rule: string): never {
    return raise(SodiumException, `${this.caller}(): Argument #${position} ($${name}) ${rule}`);
  }

  /** With a `size`, `constant` is the name that PHP's message gives it. */
  bytes(name: string, value: Value, size?: number, constant?: string): Buffer {
    this.#position++;
    if (notText(value)) wrongType(this.caller, this.#position, name, 'string', value);
    const bytes = toBytes(str(value));
    return size === undefined || bytes.length === size
      ? bytes
      : this.refuse(this.#position, name, `must be SODIUM_CRYPTO_${constant} bytes long`);
  }

  number(name: string, value: number, isGood: boolean, rule: string): number {
    this.#position++;
    return isGood ? value : this.refuse(this.#position, name, rule);
  }
}

/** The `size` bytes that `fill` writes; `false` if it says that they are forged. */
export function opened(size: number, fill: (output: Buffer) => unknown): string | false {
  if (size < 0) return false;
  const output = Buffer.alloc(size);
  try {
    return fill(output) !== false && fromBytes(output);
  } catch (error) {
    // A package that is not installed must not pass for a forgery.
    if ((error as NodeJS.ErrnoException).code?.endsWith('_NOT_FOUND')) throw error;
    return false;
  }
}

export function made(size: number, fill: (output: Buffer) => unknown): string {
  const output = opened(size, fill);
  return output === false ? raise(SodiumException, 'internal error') : output;
}
