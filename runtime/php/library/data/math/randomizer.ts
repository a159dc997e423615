// PHP 8.2's generators, each with a state of its own.
import { randomBytes } from 'node:crypto';
import {
  Exception,
  PhpArray,
  PhpError,
  call,
  cloneInto,
  describe,
  fromBig,
  fromBytes,
  int,
  now,
  raise,
  str,
} from '../../../core.js';
import { toArray, toBytes, toInt, wrongValue, type Mixed, type Numeric, type Value } from '../../../core.js';
import { Twister } from './twister.js';

const MOST_TRIES = 50;

export abstract class RandomEngine {
  abstract generate(): string;

  static {
    describe(this, { name: 'Random\\Engine', kind: 'interface' });
  }
}

export class RandomException extends Exception {
  static {
    describe(this, { name: 'Random\\RandomException' });
  }
}

export class SecureEngine {
  generate(): string {
    return fromBytes(randomBytes(8));
  }

  static {
    describe(this, { name: 'Random\\Engine\\Secure', implements: [RandomEngine] });
  }
}

export class Mt19937 {
  #twister!: Twister;

  __construct(seed: Value = null, mode: Value = 0): void {
    const start = seed == null ? randomBytes(4).readUInt32LE() : Number(BigInt.asUintN(32, BigInt(int(seed))));
    this.#twister = new Twister(start, toInt(mode) === 1);
  }

  generate(): string {
    return fromBytes(new Uint8Array(Uint32Array.of(this.#twister.word()).buffer));
  }

  [cloneInto](twin: Mt19937): void {
    twin.#twister = this.#twister.copy();
  }

  static {
    describe(this, { name: 'Random\\Engine\\Mt19937', implements: [RandomEngine] });
  }
}

function turned(word: bigint, bits: bigint): bigint {
  return BigInt.asUintN(64, (word << bits) | (BigInt.asUintN(64, word) >> (64n - bits)));
}

export class Xoshiro256StarStar {
  #state: BigUint64Array = new BigUint64Array(4);

  __construct(seed: Value = null): void {
    if (typeof seed === 'string' || seed == null) {
      const bytes = seed == null ? randomBytes(32) : toBytes(seed);
      if (bytes.length !== 32)
        wrongValue('Random\\Engine\\Xoshiro256StarStar::__construct', 1, 'seed', 'must be a 32 byte (256 bit) string');
      this.#state = this.#state.map((_, at) => bytes.readBigUInt64LE(at * 8));
      return;
    }
    // SplitMix64 spreads a number over the state.
    this.#state = this.#state.map((_, at) => BigInt(int(seed)) + BigInt(at + 1) * 0x9e3779b97f4a7c15n);
    for (const [shift, factor] of [
      [30n, 0xbf58476d1ce4e5b9n],
      [27n, 0x94d049bb133111ebn],
      [31n, 1n],
    ])
      this.#state = this.#state.map((word) => (word ^ (word >> shift)) * factor);
  }

  generate(): string {
    const [a, b, c, d] = this.#state;
    this.#state = BigUint64Array.of(a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 17n), turned(d ^ b, 45n));
    return fromBytes(new Uint8Array(BigUint64Array.of(turned(b * 5n, 7n) * 9n).buffer));
  }

  [cloneInto](twin: Xoshiro256StarStar): void {
    twin.#state = this.#state;
  }

  static {
    describe(this, { name: 'Random\\Engine\\Xoshiro256StarStar', implements: [RandomEngine] });
  }
}

export class Randomizer {
  engine: Mixed = null;

  __construct(engine: Value = null): void {
    this.engine = engine ?? new SecureEngine();
  }

  #step(): Buffer {
    const bytes = toBytes(str(now(call(this.engine, 'generate')))).subarray(0, 8);
    return bytes.length ? bytes : raise(PhpError, 'A random engine must return a non-empty string');
  }

  /** What is left of the last step is thrown away. */
  #bytes(size: number): Buffer {
    const parts: Buffer[] = [];
    for (let left = size; left > 0; left -= parts.at(-1)!.length) parts.push(this.#step());
    return Buffer.concat(parts, size);
  }

  #below(count: bigint): bigint {
    const size = count > 2n ** 32n ? 8 : 4;
    const span = 1n << BigInt(size * 8);
    for (let tries = 0; tries <= MOST_TRIES; tries++) {
      const drawn = Buffer.concat([this.#bytes(size)], 8).readBigUInt64LE();
      if (drawn < span - (span % count)) return drawn % count;
    }
    return raise(PhpError, `Failed to generate an acceptable random number in ${MOST_TRIES} attempts`);
  }

  #shuffled<T>(items: T[]): T[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = Number(this.#below(BigInt(last + 1)));
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }

  nextInt(): Numeric {
    return fromBig(Buffer.concat([this.#step()], 8).readBigUInt64LE() >> 1n);
  }

  getInt(min: Value, max: Value): Numeric {
    const [low, high] = [BigInt(int(min)), BigInt(int(max))];
    if (high < low)
      wrongValue('Random\\Randomizer::getInt', 2, 'max', 'must be greater than or equal to argument #1 ($min)');
    return fromBig(low + this.#below(high - low + 1n));
  }

  getBytes(length: Value): string {
    if (toInt(length) < 1) wrongValue('Random\\Randomizer::getBytes', 1, 'length', 'must be greater than 0');
    return fromBytes(this.#bytes(toInt(length)));
  }

  shuffleArray(array: Value): PhpArray {
    return PhpArray.list(this.#shuffled(toArray(array).values()));
  }

  shuffleBytes(bytes: Value): string {
    return fromBytes(Buffer.from(this.#shuffled([...toBytes(str(bytes))])));
  }

  pickArrayKeys(array: Value, num: Value): PhpArray {
    const [keys, wanted, drawn] = [toArray(array).keys(), toInt(num), new Set<number>()];
    if (wanted < 1 || wanted > keys.length)
      wrongValue(
        'Random\\Randomizer::pickArrayKeys',
        2,
        'num',
        'must be between 1 and the number of elements in argument #1 ($array)',
      );
    const isInverted = wanted > 1 && wanted > keys.length >> 1;
    while (drawn.size < (isInverted ? keys.length - wanted : wanted))
      drawn.add(Number(this.#below(BigInt(keys.length))));
    return PhpArray.list(keys.filter((_, at) => drawn.has(at) !== isInverted));
  }

  static {
    describe(this, { name: 'Random\\Randomizer' });
  }
}
