import type { Engine } from '../../database/index.js';

export interface Dialect {
  quote: string;
  /** Without a seed, and with `%d` for one. */
  random: readonly [string, string];
  begin: readonly string[];
  commit: readonly string[];
  rollback: readonly string[];
  truncate: string;
  replace: string;
  /** The text after `LIMIT `. */
  limit(count: string, offset: string): string;
}

function limitAfterOffset(count: string, offset: string): string {
  return offset ? `${offset}, ${count}` : count;
}

export const DIALECTS: Readonly<Record<Engine, Dialect>> = {
  mysql: {
    quote: '`',
    random: ['RAND()', 'RAND(%d)'],
    begin: ['SET AUTOCOMMIT=0', 'START TRANSACTION'],
    commit: ['COMMIT', 'SET AUTOCOMMIT=1'],
    rollback: ['ROLLBACK', 'SET AUTOCOMMIT=1'],
    truncate: 'TRUNCATE',
    replace: 'REPLACE INTO',
    limit: limitAfterOffset,
  },
  postgres: {
    quote: '"',
    random: ['RANDOM()', 'RANDOM()'],
    begin: ['BEGIN'],
    commit: ['COMMIT'],
    rollback: ['ROLLBACK'],
    truncate: 'TRUNCATE',
    replace: 'REPLACE INTO',
    limit: (count: string, offset: string): string => (offset ? `${count} OFFSET ${offset}` : count),
  },
  sqlite: {
    quote: '"',
    random: ['RANDOM()', 'RANDOM()'],
    begin: ['BEGIN TRANSACTION'],
    commit: ['END TRANSACTION'],
    rollback: ['ROLLBACK'],
    truncate: 'DELETE FROM',
    replace: 'INSERT OR REPLACE INTO',
    limit: limitAfterOffset,
  },
};

/** The statement that seeds PostgreSQL's random order, if the order names a seed. */
export function seedStatement(seed: string): string | undefined {
  if (!/^\d+$|^-?0\.\d+$/.test(seed)) return undefined;
  return `SET SEED TO ${Number(seed) > 1 ? `0.${seed}` : seed}`;
}
