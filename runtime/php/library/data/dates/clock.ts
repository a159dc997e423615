import { PhpArray, arr, bool, fromBig, type Mixed, type Value } from '../../../core.js';

/** The wall clock. `Date.now` has only milliseconds, and `performance` drifts from it when the clock is set. */
export function microseconds(): number {
  const [coarse, fine] = [Date.now(), performance.timeOrigin + performance.now()];
  return Math.floor((Math.abs(fine - coarse) < 2 ? fine : coarse + (fine % 1)) * 1000);
}

export function time(): number {
  return Math.floor(Date.now() / 1000);
}

export function microtime(as_float: Value = false): Mixed {
  const now = microseconds();
  return bool(as_float) ? now / 1e6 : `0.${`${now % 1e6}`.padStart(6, '0')}00 ${Math.floor(now / 1e6)}`;
}

/** @since 7.3 */
export function hrtime(as_number: Value = false): Mixed {
  const now = process.hrtime.bigint();
  return bool(as_number) ? fromBig(now) : PhpArray.list([Number(now / 1_000_000_000n), Number(now % 1_000_000_000n)]);
}

export function gettimeofday(as_float: Value = false): Mixed {
  const now = microseconds();
  return bool(as_float) ? now / 1e6 : arr({ sec: Math.floor(now / 1e6), usec: now % 1e6, minuteswest: 0, dsttime: 0 });
}
