// What `routes` prints for a person.
import type { Match, Route } from './route.js';

/** One long pattern must not push every handler off the screen. */
const WIDEST_COLUMN = 60;

function table(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, column) =>
    Math.min(
      WIDEST_COLUMN,
      rows.reduce((most, row) => Math.max(most, row[column].length), 0),
    ),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

export function describeRoutes(routes: readonly Route[]): string {
  const filtered = routes.filter(({ filters }) => filters.length);
  const common =
    filtered[0]?.filters.filter(
      (name) =>
        filtered.length > 1 &&
        routes.every(
          ({ filters, verb, handler }) =>
            verb === 'CLI' || /^\((?:Script|Redirect)/.test(handler) || filters.includes(name),
        ),
    ) ?? [];
  const rows = routes.map(({ verb, pattern, handler, filters, automatic, note }) => [
    verb,
    pattern,
    handler,
    filters.filter((name) => !common.includes(name)).join(' '),
    [automatic && 'automatic', note].filter(Boolean).join('; '),
  ]);
  const exposed = routes.filter(({ automatic }) => automatic).length;
  return [
    ...table([['VERB', 'URL', 'HANDLER', 'FILTERS', 'NOTE'], ...rows]),
    '',
    ...(common.length ? [`Around every controller: ${common.join(' ')}`] : []),
    `${routes.length - exposed} defined, ${exposed} automatic.${exposed ? ' An automatic route answers only because its method is public.' : ''}`,
  ].join('\n');
}

export function describeMatch(verb: string, path: string, match: Match): string {
  const { outcome, handler, arguments: given = [], filters = [], why } = match;
  const call = `${handler}(${given.map((text) => JSON.stringify(text)).join(', ')})`;
  const target = outcome === 'handler' ? call : [outcome, handler].filter(Boolean).join(' ');
  const steps = [...why, ...(filters.length ? [`Around it run: ${filters.join(' ')}`] : [])];
  return [`${verb} ${path} → ${target}`, ...steps.map((step) => `  ${step}`)].join('\n');
}
