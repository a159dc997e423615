// Values on their way into SQL.
import { PhpArray, asArray, compare, isArray, isObject, str, toArray, visibleProperties } from '../../php/core.js';
import type { Key, Mixed, Value } from '../../php/core.js';
import { quotePattern } from '../../php/values/patterns.js';
import { joined } from './text.js';

/** An escaped value as it stands in a statement: an array is a list in parentheses. */
export function spelled(escaped: Value): string {
  return isArray(escaped) ? `(${joined(asArray(escaped), ',')})` : str(escaped);
}

/** Fills in the markers that are outside `quotes`. If their number is not `count`, the statement is left as it is. */
export function fillMarkers(
  sql: string,
  marker: string,
  quotes: string,
  count: number,
  value: (position: number) => string,
): string {
  const tokens = new RegExp(
    [...[...quotes].map((quote) => `${quote}[^${quote}]*${quote}`), `(${quotePattern(marker)})`].join('|'),
    'g',
  );
  if ([...sql.matchAll(tokens)].filter((token) => token[1]).length !== count) return sql;
  let position = 0;
  return sql.replace(tokens, (all: string, found?: string) => (found ? value(position++) : all));
}

/** An object's public properties that can be columns. Anything else comes back as it is. */
export function columnsOf(subject: Value, keeps: (value: Value) => boolean = () => false): Mixed {
  if (!isObject(subject)) return subject;
  const fits = ([key, value]: [Key, Value]): boolean =>
    keeps(value) || !(isObject(value) || isArray(value) || key === '_parent_name');
  return PhpArray.fromEntries(visibleProperties(subject).entries().filter(fits));
}

/** An object whose properties are columns of values, as rows. Anything else comes back as it is. */
export function rowsOf(subject: Value): Mixed {
  if (!isObject(subject)) return subject;
  const rows = new PhpArray();
  for (const [name, column] of visibleProperties(subject)) {
    if (name !== '_parent_name')
      for (const [at, value] of toArray(column).values().entries()) rows.at(at).set(name, value);
  }
  return rows;
}

export interface Batch {
  /** Sorted. */
  columns: Key[];
  /** Each row's values in the order of `columns`, up to the first row that has other columns. */
  rows: Mixed[][];
  complete: boolean;
}

export function alignBatch(given: readonly PhpArray[]): Batch {
  const columns = (given[0]?.keys() ?? []).toSorted(compare);
  const odd = given.findIndex((row) => row.size !== columns.length || !columns.every((name) => row.has(name)));
  const rows = (odd < 0 ? given : given.slice(0, odd)).map((row) => columns.map((name) => row.get(name)));
  return { columns, rows, complete: odd < 0 };
}

/** The SET list that gives each row of a batch its own values. Names and values are already escaped. */
export function caseAssignments(rows: readonly PhpArray[], index: string, simpleCase: boolean): string {
  const cases = new Map<Key, string>();
  for (const row of rows) {
    const when = `WHEN ${simpleCase ? '' : `${index} = `}${str(row.get(index))}`;
    for (const [name, value] of row)
      if (name !== index) cases.set(name, `${cases.get(name) ?? ''}${when} THEN ${str(value)}\n`);
  }
  const assign = ([name, whens]: [Key, string]): string =>
    simpleCase ? `${name} = (CASE ${index}\n${whens}ELSE ${name} END)` : `${name} = CASE \n${whens}ELSE ${name} END`;
  return [...cases].map(assign).join(', ');
}

export function assignments(values: PhpArray): string {
  return values
    .entries()
    .map(([name, value]) => `${name} = ${str(value)}`)
    .join(', ');
}
