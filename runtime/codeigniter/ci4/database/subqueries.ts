// A closure that fills in a subquery is async when the translator cannot tell that it only builds. Builder methods
// cannot wait, so the subquery is a random mark until the statement is compiled or run.
import { randomBytes } from 'node:crypto';
import { perRequest, type MaybePromise } from '../../../php/core.js';

const MARK = /:subquery_[\da-f]{32}:/g;

const pending = perRequest(() => new Map<string, Promise<string>>());

export function markFor(sql: Promise<string>): string {
  const mark = `:subquery_${randomBytes(16).toString('hex')}:`;
  // A failure is thrown when the statement is needed, if it ever is.
  sql.catch(() => {});
  pending().set(mark, sql);
  return mark;
}

/** The text with each subquery in place of its mark. */
export function withSubqueries(sql: string): MaybePromise<string> {
  const marks = pending().size ? sql.match(MARK) : null;
  if (!marks) return sql;
  return Promise.all(marks.map((mark) => pending().get(mark) ?? mark)).then((parts) =>
    sql.replace(MARK, () => parts.shift()!),
  );
}
