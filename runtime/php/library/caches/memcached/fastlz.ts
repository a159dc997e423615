/** Unpacks FastLZ, with which PHP's Memcached compresses by default. Gives `undefined` if the bytes are not that. */
export function unpackFastLz(packed: Buffer, size: number): Buffer | undefined {
  // No byte stands for more than 255.
  if (size > packed.length * 256) return undefined;
  const [plain, isLevelTwo] = [Buffer.alloc(size), packed[0] >> 5 === 1];
  let [from, to] = [0, 0];
  while (from < packed.length) {
    const control = from++ ? packed[from - 1] : packed[0] & 31;
    if (control < 32) {
      to += packed.copy(plain, to, from, (from += control + 1));
      continue;
    }
    let length = (control >> 5) + 2;
    if (control >> 5 === 7) {
      do length += packed[from];
      while (packed[from++] === 255 && isLevelTwo);
    }
    let distance = ((control & 31) << 8) + packed[from++] + 1;
    if (isLevelTwo && distance === 8192) distance += (packed[from++] << 8) + packed[from++];
    if (!(distance <= to && to + length <= size)) return undefined;
    for (const end = to + length; to < end; to++) plain[to] = plain[to - distance];
  }
  return to === size ? plain : undefined;
}
