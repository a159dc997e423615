// The digits of pi, from which several ciphers and digests take their constants.

const WORDS = 18 + 4 * 256;

/** Pi times `scale`, by Machin's formula. Its last few digits are not exact. */
export function piTimes(scale: bigint): bigint {
  const arctanOfInverse = (x: bigint): bigint => {
    let sum = 0n;
    for (let term = scale / x, odd = 1n; term; term /= -x * x, odd += 2n) sum += term / odd;
    return sum;
  };
  return 16n * arctanOfInverse(5n) - 4n * arctanOfInverse(239n);
}

let words: Uint32Array | undefined;

/** As much of its fraction as Blowfish needs. */
export function wordsOfPi(): Uint32Array {
  if (words) return words;
  const digits = piTimes(1n << BigInt(WORDS * 32 + 64))
    .toString(16)
    .slice(1);
  return (words = Uint32Array.from({ length: WORDS }, (_, at) =>
    Number.parseInt(digits.slice(at * 8, at * 8 + 8), 16),
  ));
}
