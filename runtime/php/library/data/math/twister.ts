import { randomInt } from 'node:crypto';
import { perRequest, phpAtLeast } from '../../../core.js';

const SIZE = 624;
const SPAN = 2 ** 32;

/** The Mersenne Twister. Before 7.1, PHP's took one bit from the wrong word, which `legacy` keeps. */
export class Twister {
  readonly #state: Uint32Array = new Uint32Array(SIZE);
  #next: number = 0;

  constructor(
    seed: number,
    readonly legacy: boolean,
  ) {
    const state = this.#state;
    state[0] = seed;
    for (let at = 1; at < SIZE; at++) state[at] = Math.imul(1812433253, state[at - 1] ^ (state[at - 1] >>> 30)) + at;
  }

  copy(): Twister {
    const twin = new Twister(0, this.legacy);
    twin.#state.set(this.#state);
    twin.#next = this.#next;
    return twin;
  }

  word(): number {
    const [state, at] = [this.#state, this.#next];
    this.#next = (at + 1) % SIZE;
    const mixed = (state[at] & 0x80000000) | (state[this.#next] & 0x7fffffff);
    const odd = state[this.legacy ? at : this.#next] & 1;
    let word = (state[at] = state[(at + 397) % SIZE] ^ (mixed >>> 1) ^ (odd ? 0x9908b0df : 0));
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }
}

/** A request that never seeds needs no twister: any random words will do. */
const generator = perRequest((): { twister?: Twister } => ({}));

export function seedTwister(seed: number | undefined, legacy: boolean): void {
  generator().twister = seed === undefined ? undefined : new Twister(seed, legacy || !phpAtLeast(7, 1));
}

export function randomWord(): number {
  return generator().twister?.word() ?? randomInt(SPAN);
}

/** Stretches 31 random bits over the range, as PHP did before 7.1. */
function scaledBetween(min: number, max: number): number {
  return min + Math.floor((max - min + 1) * ((randomWord() >>> 1) / 2 ** 31));
}

/** An unbiased integer from 0 to `most`. */
export function wideUpTo(most: bigint, word: () => number): bigint {
  const count = most + 1n;
  const ceiling = 2n ** 64n - (2n ** 64n % count);
  for (;;) {
    const [first, second] = [BigInt(word()), BigInt(word())];
    const drawn = phpAtLeast(8, 2) ? (second << 32n) | first : (first << 32n) | second;
    if (drawn < ceiling) return drawn % count;
  }
}

/** An integer from `min` to `max`, which are less than 2^32 apart. */
export function between(min: number, max: number): number {
  if (generator().twister?.legacy) return scaledBetween(min, max);
  const count = max - min + 1;
  const ceiling = SPAN - (SPAN % count);
  let word = randomWord();
  while (word >= ceiling) word = randomWord();
  return min + (word % count);
}
