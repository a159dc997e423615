// 3.x keeps flashdata and tempdata among the other items, and marks them in `$_SESSION['__ci_vars']`:
// a flash item as `new` or `old`, and a temporary one with the time at which it expires.
import {
  PhpArray,
  isArray,
  lt,
  peek,
  superglobals,
  toArray,
  type Key,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { time } from '../../../../php/library/index.js';

export const MARKS = '__ci_vars';
export type MarkKind = 'flash' | 'temp';

/** `$_SESSION`, for changing. On the command line no session starts, and it is an ordinary array. */
export function sessionItems(): PhpArray {
  if (!(superglobals._SESSION instanceof PhpArray)) superglobals._SESSION = new PhpArray();
  return superglobals._SESSION;
}

export function item(key: Value): Mixed {
  return peek(superglobals._SESSION, key);
}

function kindOf(key: Value): MarkKind | undefined {
  const found = peek(superglobals._SESSION, MARKS, key);
  return found === null ? undefined : typeof found === 'number' ? 'temp' : 'flash';
}

export function markedKeys(kind: MarkKind): Key[] {
  return toArray(item(MARKS))
    .keys()
    .filter((key) => kindOf(key) === kind);
}

/** One marked item, or with no key all of that kind. */
export function markedItems(kind: MarkKind, key: Value): Mixed {
  if (key != null) return kindOf(key) === kind ? item(key) : null;
  return PhpArray.fromEntries(markedKeys(kind).map((name) => [name, item(name)]));
}

/** Marks all of these items, or none if one is missing. */
export function mark(marks: readonly [key: Value, mark: 'new' | number][]): boolean {
  if (marks.some(([key]) => item(key) === null)) return false;
  for (const [key, value] of marks) sessionItems().at(MARKS).set(key, value);
  return true;
}

function removeMarks(keys: readonly Value[]): void {
  if (!isArray(item(MARKS))) return;
  const marks = sessionItems().at(MARKS);
  for (const key of keys) marks.delete(key);
  if (!marks.size) sessionItems().delete(MARKS);
}

export function unmark(kind: MarkKind, keys: Value): void {
  removeMarks(
    toArray(keys)
      .values()
      .filter((key) => kindOf(key) === kind),
  );
}

/** As a request starts: last request's flash items become old, and older ones and expired ones go. */
export function ageMarks(): void {
  const gone: Key[] = [];
  for (const [key, value] of toArray(item(MARKS))) {
    if (value === 'new') sessionItems().at(MARKS).set(key, 'old');
    else if (value === 'old' || lt(value, time())) gone.push(key);
  }
  for (const key of gone) sessionItems().delete(key);
  removeMarks(gone);
}
