// What each SORT_* flag compares by, and sorting by any comparison.
import { after, compare, drive, float, phpAtLeast, str, toBinary, toInt, wholeNumber } from '../../../core.js';
import type { Eventual, MaybePromise, Mixed, Value } from '../../../core.js';
import { strnatcasecmp, strnatcmp } from '../../text/index.js';
import { SORT_FLAG_CASE, SORT_LOCALE_STRING, SORT_NATURAL, SORT_NUMERIC, SORT_STRING } from './constants.js';
import { sortSteps } from './sort-algorithms.js';

export type Comparison = (a: Mixed, b: Mixed) => number;

/** Values prepared for comparing. With `total`, the comparison never contradicts itself. */
export interface Ordering {
  ranks: Mixed[];
  order: Comparison;
  total: boolean;
}

function plainly(a: Mixed, b: Mixed): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function orderingOf(values: Mixed[], flags: Value): Ordering {
  const anyCase = (toInt(flags) & SORT_FLAG_CASE) !== 0;
  switch (toInt(flags) & ~SORT_FLAG_CASE) {
    case SORT_NUMERIC:
      return { ranks: values.map(float), order: plainly, total: true };
    case SORT_STRING:
    case SORT_LOCALE_STRING: {
      const texts = values.map((value) => toBinary(str(value)));
      const ranks = anyCase ? texts.map((text) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase())) : texts;
      return { ranks, order: plainly, total: true };
    }
    case SORT_NATURAL:
      return { ranks: values.map(str), order: anyCase ? strnatcasecmp : strnatcmp, total: false };
    default:
      if (values.every(Number.isFinite)) return { ranks: values, order: plainly, total: true };
      if (values.every((value) => typeof value === 'string' && wholeNumber(value) === undefined)) {
        return { ranks: values.map(toBinary), order: plainly, total: true };
      }
      return { ranks: values, order: compare, total: false };
  }
}

/** The positions 0 to `count - 1` in sorted order. From PHP 8, ties keep their order. */
export function sortedPositions(
  count: number,
  order: (a: number, b: number) => MaybePromise<number>,
  total: boolean = false,
): Eventual<number[]> {
  const positions = Array.from({ length: count }, (_, index) => index);
  const stable = phpAtLeast(8);
  if (total) {
    const sorted = positions.toSorted(order as Comparison);
    if (stable || sorted.every((position, index) => !index || order(sorted[index - 1], position))) return sorted;
  }
  const comesAfter = (a: number, b: number): MaybePromise<boolean> => {
    const result = order(a, b);
    if (typeof result === 'number') return result > 0 || (stable && result === 0 && a > b);
    return result.then((settled) => settled > 0 || (stable && settled === 0 && a > b));
  };
  return after(drive(sortSteps(positions, comesAfter)), () => positions);
}
