// Matching a URI against config/routes.php. The keys are compiled once and reused while they stay the same.
import {
  PhpArray,
  after,
  asArray,
  findCallable,
  applyFunction,
  isArray,
  perProgram,
  ref,
  str,
  type Key,
  type MaybePromise,
  type Mixed,
} from '../../../../php/core.js';
import { preg_match, preg_replace } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { serverText } from '../common.js';

interface Route {
  key: Key;
  /** What every URI that matches starts with. */
  prefix: string;
  /** Absent when the key is plain text. */
  pattern?: string;
}

const compiled = perProgram<{ routes: Route[] }>(() => ({ routes: [] }));

function compile(key: Key): Route {
  const source = `${key}`.replaceAll(':any', flags().anyMatchesSlash ? '.+' : '[^/]+').replaceAll(':num', '[0-9]+');
  const plain = /^[\w/ ,=@~%-]*/.exec(source)![0];
  if (plain === source) return { key, prefix: source };
  // A quantifier makes the last character optional, and an alternative need not share the start at all.
  return { key, prefix: source.includes('|') ? '' : plain.slice(0, -1), pattern: `#^${source}$#` };
}

function routesOf(table: PhpArray): Route[] {
  const [cache, keys] = [compiled(), table.keys()];
  const { routes } = cache;
  if (routes.length === keys.length && keys.every((key, index) => key === routes[index].key)) return routes;
  return (cache.routes = keys.map((key, index) => (routes[index]?.key === key ? routes[index] : compile(key))));
}

/** A route's target for this request's verb, or `null`. */
function forVerb(target: Mixed): Mixed {
  if (!isArray(target) || !flags().routeCallbacks) return target ?? '';
  const verb = serverText('REQUEST_METHOD').toLowerCase() || 'cli';
  return (
    asArray(target)
      .entries()
      .findLast(([name]) => `${name}`.toLowerCase() === verb)?.[1] ?? null
  );
}

/** Where the first matching route sends `uri`, or `undefined`. */
export function matchRoute(table: PhpArray, uri: string): MaybePromise<string | undefined> {
  const { exactRouteWins, firstRouteSkipped, routeCallbacks } = flags();
  if (exactRouteWins && typeof table.get(uri) === 'string') return table.get(uri);
  const routes = routesOf(table);
  for (let index = +firstRouteSkipped; index < routes.length; index++) {
    const { key, prefix, pattern } = routes[index];
    if (pattern ? !uri.startsWith(prefix) : uri !== prefix) continue;
    const target = forVerb(table.get(key));
    const groups = ref(new PhpArray());
    if (target === null || (pattern && !preg_match(pattern, uri, groups))) continue;
    const callback = routeCallbacks && typeof target !== 'string' ? findCallable(target) : undefined;
    if (callback) return after(applyFunction(callback, undefined, groups.value.values().slice(1)), str);
    return pattern?.includes('(') && str(target).includes('$') ? str(preg_replace(pattern, target, uri)) : str(target);
  }
  return undefined;
}
