import { PhpArray, ValueError, after, bool, compare, deprecation, isArray, phpAtLeast, raise } from '../../../core.js';
import { asArray, toInt, toNumber, warning, wrongType } from '../../../core.js';
import type { Callable, Eventual, InPlace, Mixed, Value } from '../../../core.js';
import { arrayArgument, callbackArgument, itemsOf, rearrange, type KeptKeys } from './arguments.js';
import { SORT_ASC, SORT_DESC, SORT_FLAG_CASE, SORT_NATURAL } from './constants.js';
import { orderingOf, sortedPositions } from './ordering.js';

const [KEY, VALUE] = [0, 1] as const;

/** Before PHP 8.2, an integer key and a text key are compared as numbers. */
function compareKeysAsNumbers(a: Mixed, b: Mixed): number {
  return typeof a === typeof b ? compare(a, b) : compare(toNumber(a), toNumber(b));
}

function byFlags(name: string, array: InPlace, flags: Value, part: 0 | 1, kept: KeptKeys, reverse = false): boolean {
  const target = arrayArgument(name, array);
  if (!target) return false;
  const items = itemsOf(target);
  const ordering = orderingOf(
    items.map((item) => item[part]),
    flags,
  );
  const { ranks, total } = ordering;
  const order = part === KEY && ordering.order === compare && !phpAtLeast(8, 2) ? compareKeysAsNumbers : ordering.order;
  const direction = reverse ? -1 : 1;
  const positions = sortedPositions(items.length, (a, b) => direction * order(ranks[a], ranks[b]), total);
  rearrange(
    target,
    positions.map((position) => items[position]),
    kept,
  );
  return true;
}

export function sort(array: InPlace, flags: Value = 0): boolean {
  return byFlags('sort', array, flags, VALUE, 'none');
}

export function rsort(array: InPlace, flags: Value = 0): boolean {
  return byFlags('rsort', array, flags, VALUE, 'none', true);
}

export function asort(array: InPlace, flags: Value = 0): boolean {
  return byFlags('asort', array, flags, VALUE, 'all');
}

export function arsort(array: InPlace, flags: Value = 0): boolean {
  return byFlags('arsort', array, flags, VALUE, 'all', true);
}

export function ksort(array: InPlace, flags: Value = 0): boolean {
  return byFlags('ksort', array, flags, KEY, 'all');
}

export function krsort(array: InPlace, flags: Value = 0): boolean {
  return byFlags('krsort', array, flags, KEY, 'all', true);
}

export function natsort(array: InPlace): boolean {
  return byFlags('natsort', array, SORT_NATURAL, VALUE, 'all');
}

export function natcasesort(array: InPlace): boolean {
  return byFlags('natcasesort', array, SORT_NATURAL | SORT_FLAG_CASE, VALUE, 'all');
}

function byCallback(name: string, array: InPlace, callback: Callable, part: 0 | 1, kept: KeptKeys): Eventual<boolean> {
  const target = arrayArgument(name, array);
  const ask = target && callbackArgument(name, 2, callback);
  if (!target || !ask) return null as Mixed;
  const items = itemsOf(target);
  const modern = phpAtLeast(8);
  let warned = false;
  const settle = (answer: Mixed, a: number, b: number): number => {
    if (!modern || typeof answer !== 'boolean') return toInt(answer);
    if (!warned) {
      warned = true;
      deprecation(
        `${name}(): Returning bool from comparison function is deprecated, return an integer less than, equal to, or greater than zero instead`,
      );
    }
    // `false` may mean "less" or "equal", so PHP 8 asks the other way round.
    return answer ? 1 : after(ask(items[b][part], items[a][part]), (reverse: Mixed) => (bool(reverse) ? -1 : 0));
  };
  const positions = sortedPositions(items.length, (a, b) => {
    const answer = ask(items[a][part], items[b][part]);
    return answer instanceof Promise ? answer.then((settled) => settle(settled, a, b)) : settle(answer, a, b);
  });
  return after(positions, (sorted) => {
    rearrange(
      target,
      sorted.map((position) => items[position]),
      kept,
    );
    return true;
  });
}

export function usort(array: InPlace, callback: Callable): Eventual<boolean> {
  return byCallback('usort', array, callback, VALUE, 'none');
}

export function uasort(array: InPlace, callback: Callable): Eventual<boolean> {
  return byCallback('uasort', array, callback, VALUE, 'all');
}

export function uksort(array: InPlace, callback: Callable): Eventual<boolean> {
  return byCallback('uksort', array, callback, KEY, 'all');
}

export function array_multisort(array: InPlace, ...rest: InPlace[]): boolean {
  const columns: { target: PhpArray; direction: number; flags: number }[] = [];
  for (const [index, argument] of [array, ...rest].entries()) {
    const last = columns.at(-1);
    if (isArray(argument)) columns.push({ target: asArray(argument), direction: 1, flags: 0 });
    else if (!last || typeof argument !== 'number') {
      return wrongType('array_multisort', index + 1, 'array', 'array or a sort flag', argument) ?? false;
    } else if (argument === SORT_ASC || argument === SORT_DESC) last.direction = argument === SORT_ASC ? 1 : -1;
    else last.flags = argument;
  }
  const { size } = columns[0].target;
  if (columns.some(({ target }) => target.size !== size)) {
    if (phpAtLeast(8)) raise(ValueError, 'Array sizes are inconsistent');
    warning('array_multisort(): Array sizes are inconsistent');
    return false;
  }
  const orderings = columns.map(({ target, flags }) => orderingOf(target.values(), flags));
  const compareRows = (a: number, b: number): number => {
    for (let column = 0; column < columns.length; column++) {
      const { order, ranks } = orderings[column];
      const result = order(ranks[a], ranks[b]);
      if (result) return result * columns[column].direction;
    }
    return 0;
  };
  const positions = sortedPositions(
    size,
    compareRows,
    orderings.every(({ total }) => total),
  );
  const rows = columns.map(({ target }) => itemsOf(target));
  columns.forEach(({ target }, column) =>
    rearrange(
      target,
      positions.map((row) => rows[column][row]),
      'strings',
    ),
  );
  return true;
}
