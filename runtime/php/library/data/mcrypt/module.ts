import { FatalError, Resource, raise, str, warning, type Value } from '../../../core.js';
import { blowfish, des, rc4 } from '../ciphers/legacy.js';
import { fitted, inMode, type BlockCipher, type Mode, type Transform } from '../ciphers/modes.js';
import { rijndael } from '../ciphers/rijndael.js';

interface Algorithm {
  title: string;
  blockSize: number;
  longestKey: number;
  /** Empty when any length up to the longest will do. */
  keySizes: number[];
  /** Absent for the stream cipher. */
  cipher?: (key: Uint8Array) => BlockCipher;
}

export const ALGORITHMS: ReadonlyMap<string, Algorithm> = new Map([
  ...[16, 24, 32].map((size): [string, Algorithm] => [
    `rijndael-${size * 8}`,
    {
      title: `Rijndael-${size * 8}`,
      blockSize: size,
      longestKey: 32,
      keySizes: [16, 24, 32],
      cipher: (key) => rijndael(size, key),
    },
  ]),
  ['blowfish', { title: 'Blowfish', blockSize: 8, longestKey: 56, keySizes: [], cipher: blowfish }],
  ['des', { title: 'DES', blockSize: 8, longestKey: 8, keySizes: [8], cipher: des }],
  ['tripledes', { title: '3DES', blockSize: 8, longestKey: 24, keySizes: [24], cipher: des }],
  ['arcfour', { title: 'RC4', blockSize: 1, longestKey: 256, keySizes: [] }],
]);

/** mcrypt's `cfb` and `ofb` are the 8-bit kinds. */
export const MODES: ReadonlyMap<string, Mode | undefined> = new Map([
  ['cbc', 'cbc'],
  ['cfb', 'cfb8'],
  ['ctr', 'ctr'],
  ['ecb', 'ecb'],
  ['ncfb', 'cfb'],
  ['nofb', 'ofb'],
  ['ofb', 'ofb8'],
  ['stream', undefined],
]);

export class Module extends Resource {
  transform?: Transform;

  constructor(
    readonly algorithm: Algorithm,
    readonly mode: string,
  ) {
    super('mcrypt');
  }

  get ivSize(): number {
    return this.algorithm.cipher ? this.algorithm.blockSize : 0;
  }

  get padsBlocks(): boolean {
    return this.mode === 'ecb' || this.mode === 'cbc';
  }

  /** Why PHP 5.6 would refuse a key and an IV of these lengths, if it would. */
  complaint(keyLength: number, ivLength: number | undefined): string | undefined {
    const { keySizes, longestKey } = this.algorithm;
    if (keySizes.length ? !keySizes.includes(keyLength) : !keyLength || keyLength > longestKey) {
      return `Key of size ${keyLength} not supported by this algorithm`;
    }
    if (this.mode === 'ecb' || !this.ivSize || ivLength === this.ivSize) return undefined;
    return `Encryption mode requires an initialization vector of size ${this.ivSize}`;
  }

  start(key: Uint8Array, iv: Uint8Array): void {
    const { keySizes, longestKey, cipher } = this.algorithm;
    const length = Math.min(key.length || 1, longestKey);
    const secret = fitted(key, keySizes.find((size) => size >= length) ?? length);
    this.transform = cipher ? inMode(cipher(secret), MODES.get(this.mode)!, fitted(iv, this.ivSize)) : rc4(secret);
  }

  /** A last block is filled up with zeros, which decrypting leaves in. */
  run(data: Uint8Array, encrypting: boolean): Uint8Array {
    const { blockSize } = this.algorithm;
    return this.transform!(
      this.padsBlocks ? fitted(data, Math.ceil(data.length / blockSize || 1) * blockSize) : data,
      encrypting,
    );
  }
}

/** mcrypt has these too. */
const UNSUPPORTED =
  /^(?:blowfish-compat|cast-128|cast-256|enigma|gost|loki97|rc2|saferplus|serpent|twofish|wake|xtea)$/i;

export function openModule(name: string, cipher: Value, mode: Value): Module | undefined {
  const [algorithm, modeName] = [ALGORITHMS.get(str(cipher).toLowerCase()), str(mode).toLowerCase()];
  if (algorithm && MODES.has(modeName) && !algorithm.cipher === (modeName === 'stream'))
    return new Module(algorithm, modeName);
  if (UNSUPPORTED.test(str(cipher))) raise(FatalError, `${name}(): The cipher ${str(cipher)} is not supported`);
  warning(`${name}(): Module initialization failed`);
  return undefined;
}
