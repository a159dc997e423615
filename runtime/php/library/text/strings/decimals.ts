// C rounds an exact half to the even digit, where JavaScript rounds it up.

/** The most digits that JavaScript writes. */
const MOST_DIGITS: number = 100;

function evenTie(exact: string, kept: number): string | undefined {
  const head = exact.slice(0, kept).replace(/\.$/, '');
  return /^\.?50*$/.test(exact.slice(kept)) && +head.at(-1)! % 2 === 0 ? head : undefined;
}

/** A finite, non-negative number with so many decimals. */
export function fixed(size: number, decimals: number): string {
  if (size >= 1e21) return BigInt(size).toString() + (decimals ? `.${'0'.repeat(decimals)}` : '');
  if (decimals >= MOST_DIGITS) return size.toFixed(MOST_DIGITS) + '0'.repeat(decimals - MOST_DIGITS);
  if (Number.isInteger(size * 2 ** (decimals + 1))) {
    const exact = size.toFixed(decimals + 1);
    return evenTie(exact, exact.length - 1) ?? size.toFixed(decimals);
  }
  return size.toFixed(decimals);
}

/** A finite, non-negative number as `d.ddd` and a power of ten. */
export function scientific(size: number, decimals: number): [mantissa: string, exponent: number] {
  const [exact, exactPower] = size.toExponential(MOST_DIGITS).split('e');
  const tie = evenTie(exact, decimals + 2);
  const [mantissa, power] = tie ? [tie, exactPower] : size.toExponential(decimals).split('e');
  return [mantissa, Number(power)];
}
