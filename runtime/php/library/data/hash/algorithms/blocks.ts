// What the digests of the MD4 family share.

export function rotated(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** The message, a marker byte, zeros, and its length in bits, least byte first, to a whole number of blocks. */
export function padded(bytes: Buffer, marker: number = 0x80, block: number = 64, tail: number = 8): Buffer {
  const whole = Buffer.concat([bytes, Buffer.of(marker)], Math.ceil((bytes.length + 1 + tail) / block) * block);
  whole.writeBigUInt64LE(BigInt(bytes.length) * 8n, whole.length - 8);
  return whole;
}

export function wordBytes(words: readonly number[]): Buffer {
  const bytes = Buffer.alloc(words.length * 4);
  for (const [at, word] of words.entries()) bytes.writeInt32LE(word | 0, at * 4);
  return bytes;
}

/** A table of small numbers, written as one digit each in base 32. */
export function digits(text: string): number[] {
  return [...text].map((digit) => Number.parseInt(digit, 32));
}
