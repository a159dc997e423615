// Which filters apply to a request, and in what order.
import { bool, isArray, peek, str, type Mixed, type Value } from '../../../php/core.js';
import { preg_match } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { FilterException } from '../exceptions/http.js';
import { lowerCased } from '../http/message.js';
import { pageCacheUnused } from '../kernel/page-cache.js';
import { configOf } from '../wiring/factories.js';
import { memoized } from '../../../memo.js';
import { listOf, pairsOf, strip } from '../wiring/reading.js';

export type Position = 'before' | 'after';

/** `alias:a,b` as its alias and arguments. */
export const parsedFilter: (filter: string) => { alias: string; args: readonly string[] | null } = memoized(
  (filter) => {
    const [alias, args] = filter.split(':');
    return { alias, args: args?.split(',').map((one) => one.trim()) ?? null };
  },
);

const pathTest = memoized((pattern) => {
  const plain = strip(pattern, '/ ').toLowerCase();
  if (/^[\w/-]*$/.test(plain)) return (path: string): boolean => path === plain;
  const expression = `#\\A${plain.replaceAll('*', '.*')}\\z#u`;
  return (path: string): boolean => preg_match(expression, path) === 1;
});

function matchesAny(path: string, patterns: Value): boolean {
  return listOf(patterns).some((pattern) => pathTest(str(pattern))(path));
}

export function globalFilters(settings: Mixed, position: Position, path: string): string[] {
  const configured = peek(settings.globals, position);
  if (!bool(configured)) return [];
  return pairsOf(configured).flatMap(([alias, rules]) => {
    if (!isArray(rules)) return str(rules);
    const except = peek(rules, 'except');
    return except !== null && ((!bool(except) && flags().emptyExceptExcludesAll) || matchesAny(path, except))
      ? []
      : str(alias);
  });
}

export function methodFilters(settings: Mixed, method: string): readonly string[] {
  if (!bool(settings.methods)) return [];
  return listOf(
    (flags().upperCaseMethods ? peek(settings.methods, method) : null) ?? peek(settings.methods, lowerCased(method)),
  );
}

export function pathFilters(settings: Mixed, position: Position, path: string): string[] {
  if (!bool(settings.filters)) return [];
  return pairsOf(settings.filters).flatMap(([filter, positions]) => {
    const patterns = peek(positions, position);
    if (patterns === null || (bool(patterns) && !matchesAny(path, patterns))) return [];
    if (str(filter).includes(':') && !flags().filterArgumentsInConfig) throw FilterException.forNoAlias(filter);
    return str(filter);
  });
}

export function toolbarLast(filters: readonly string[]): readonly string[] {
  return filters.includes('toolbar') && filters.at(-1) !== 'toolbar'
    ? [...filters.filter((one) => one !== 'toolbar'), 'toolbar']
    : filters;
}

/** Whether one of the stock required filters would do nothing, as is usual, so that it need not be made. */
export function isIdle(filter: Value, position: Value): boolean {
  switch (filter) {
    case 'CodeIgniter\\Filters\\DebugToolbar':
      return true;
    case 'CodeIgniter\\Filters\\ForceHTTPS':
      return position === 'after' || configOf('App').forceGlobalSecureRequests !== true;
    case 'CodeIgniter\\Filters\\PageCache':
      return pageCacheUnused();
    default:
      return false;
  }
}
