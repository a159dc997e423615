// The order of ties, and the result of a comparison that contradicts itself, depend on the algorithm. So these make
// the comparisons that PHP makes: a quicksort in PHP 5, and from PHP 7 a hybrid that ends in an insertion sort.
import { phpAtLeast, type MaybePromise, type Steps } from '../../../core.js';

/** Whether `a` belongs after `b`. */
export type After<T> = (a: T, b: T) => MaybePromise<boolean>;

function swap<T>(items: T[], a: number, b: number): void {
  const held = items[a];
  items[a] = items[b];
  items[b] = held;
}

function* quicksort<T>(items: T[], after: After<T>): Steps<void> {
  const pending = [[0, items.length - 1]];
  while (pending.length) {
    let [first, last] = pending.pop()!;
    while (first < last) {
      swap(items, first, first + ((last - first) >> 1));
      let [low, high] = [first + 1, last];
      for (;;) {
        while (low < high && (yield after(items[first], items[low]))) low++;
        while (high >= low && (yield after(items[high], items[first]))) high--;
        if (low >= high) break;
        swap(items, low++, high--);
      }
      swap(items, first, high);
      if (high - first <= last - high) {
        pending.push([high + 1, last]);
        last = high - 1;
      } else {
        pending.push([first, high - 1]);
        first = high + 1;
      }
    }
  }
}

/** Orders the items at three to five positions. */
function* sortFew<T>(items: T[], at: number[], after: After<T>): Steps<void> {
  const [a, b, c] = at;
  if (!(yield after(items[a], items[b]))) {
    if (yield after(items[b], items[c])) {
      swap(items, b, c);
      if (yield after(items[a], items[b])) swap(items, a, b);
    }
  } else if (!(yield after(items[c], items[b]))) swap(items, a, c);
  else {
    swap(items, a, b);
    if (yield after(items[b], items[c])) swap(items, b, c);
  }
  for (let next = 3; next < at.length; next++) {
    for (let k = next; k > 0 && (yield after(items[at[k - 1]], items[at[k]])); k--) swap(items, at[k - 1], at[k]);
  }
}

function* insertionSort<T>(items: T[], start: number, end: number, after: After<T>): Steps<void> {
  const size = end - start;
  if (size >= 3 && size <= 5) {
    return yield* sortFew(
      items,
      Array.from({ length: size }, (_, index) => start + index),
      after,
    );
  }
  for (let next = start + 1; next < end; next++) {
    const item = items[next];
    let place = next - 1;
    if (!(yield after(items[place], item))) continue;
    if (next < start + 6) {
      while (place > start && (yield after(items[place - 1], item))) place--;
    } else {
      // Further in, it steps back two at a time.
      while (place > start) {
        if (place === start + 1) {
          if (!(yield after(item, items[start]))) place = start;
          break;
        }
        if (!(yield after(items[place - 2], item))) {
          if (yield after(items[place - 1], item)) place--;
          break;
        }
        place -= 2;
      }
    }
    for (let k = next; k > place; k--) items[k] = items[k - 1];
    items[place] = item;
  }
}

function* hybridSort<T>(items: T[], after: After<T>): Steps<void> {
  const pending = [[0, items.length]];
  while (pending.length) {
    const [start, end] = pending.pop()!;
    const size = end - start;
    if (size <= 16) {
      yield* insertionSort(items, start, end, after);
      continue;
    }
    const [middle, quarter] = [start + (size >> 1), size >> 2];
    const samples =
      size >= 1024 ? [start, start + quarter, middle, middle + quarter, end - 1] : [start, middle, end - 1];
    yield* sortFew(items, samples, after);
    swap(items, start + 1, middle);
    const pivot = items[start + 1];
    let [low, high] = [start + 2, end - 1];
    while (low < high) {
      while (low < high && (yield after(pivot, items[low]))) low++;
      if (low === high) break;
      high--;
      while (low < high && (yield after(items[high], pivot))) high--;
      if (low < high) swap(items, low++, high);
    }
    swap(items, start + 1, low - 1);
    const [left, right] = [
      [start, low - 1],
      [low, end],
    ];
    if (low - 1 - start < end - low) pending.push(right, left);
    else pending.push(left, right);
  }
}

/** Sorts `items` in place as this PHP version does. */
export function sortSteps<T>(items: T[], after: After<T>): Steps<void> {
  return phpAtLeast(7) ? hybridSort(items, after) : quicksort(items, after);
}
