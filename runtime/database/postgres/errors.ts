// Errors worded as libpq words them, which is what PHP shows.
import type { DatabaseError } from 'pg';
import { SqlError, type Target } from '../connection.js';

const SHOWN = 60;
const KEPT_AFTER_CARET = 10;

export const LOST: SqlError = new SqlError(7, 'HY000', 'no connection to the server');

/** The line of `sql` that holds the one-based `position`, cut to fit, with a caret below. */
function excerpt(sql: string, position: number): string {
  const before = [...sql]
    .slice(0, position - 1)
    .join('')
    .split(/\r\n?|\n/);
  const line = [...sql.split(/\r\n?|\n/)[before.length - 1].replaceAll('\t', ' ')];
  const column = [...before.at(-1)!].length;
  const end = Math.min(line.length, Math.max(SHOWN, column + KEPT_AFTER_CARET));
  const start = Math.max(0, end - SHOWN);
  const label = `LINE ${before.length}: ${start ? '...' : ''}`;
  const shown = line.slice(start, end).join('') + (end < line.length ? '...' : '');
  return `${label}${shown}\n${' '.repeat(label.length + column - start)}^`;
}

export function queryError(error: DatabaseError, sql: string): SqlError {
  if (!error.severity) return LOST;
  const lines = [
    `${error.severity}:  ${error.message}`,
    error.position && excerpt(sql, Number(error.position)),
    error.detail && `DETAIL:  ${error.detail}`,
    error.hint && `HINT:  ${error.hint}`,
    error.where && `CONTEXT:  ${error.where}`,
  ];
  return new SqlError(7, error.code ?? 'HY000', lines.filter(Boolean).join('\n'));
}

export function connectError(error: DatabaseError, { host, port }: Target): SqlError {
  const refused = 'Connection refused\n\tIs the server running on that host and accepting TCP/IP connections?';
  const reason = error.severity
    ? `${error.severity}:  ${error.message}`
    : error.code === 'ECONNREFUSED'
      ? refused
      : error.message;
  return new SqlError(7, '08006', `connection to server at "${host}", port ${port || 5432} failed: ${reason}`);
}
