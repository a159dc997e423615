// config/routes.php and config/hooks.php, as the app has just read them.
import { coreObject } from '../../../runtime/codeigniter/classic/core/registry.js';
import { matchRoute } from '../../../runtime/codeigniter/classic/core/routing/route-table.js';
import { flags } from '../../../runtime/codeigniter/versions.js';
import { PhpArray, asArray, isArray, peek, str, toArray, type Mixed } from '../../../runtime/php/core.js';
import { slashed, type Route } from '../route.js';

const RESERVED_KEYS = ['default_controller', '404_override', 'translate_uri_dashes', 'scaffolding_trigger'];

export function hookNames(): string[] {
  const { enabled, hooks } = coreObject('Hooks');
  const nameOf = (hook: Mixed): string =>
    (isArray(hook) && [peek(hook, 'class'), peek(hook, 'function')].map(str).filter(Boolean).join('::')) || '(Closure)';
  return (enabled ? toArray(hooks).entries() : []).flatMap(([point, entry]) => {
    const isList = isArray(entry) && peek(entry, 'function') === null;
    return (isList ? asArray(entry).values() : [entry]).map((hook) => `${point}:${nameOf(hook)}`);
  });
}

/** The defined route that takes `uri`, found by giving the matcher one route at a time. */
export async function routeTaken(table: PhpArray, uri: string): Promise<[key: string, target: string] | undefined> {
  const target = await matchRoute(table, uri);
  if (target === undefined) return undefined;
  if (flags().exactRouteWins && table.has(uri)) return [uri, target];
  for (const [key, value] of table.entries()) {
    // Some releases never try the first entry, so one that cannot match stands there.
    if ((await matchRoute(new PhpArray().set('(?!)', '').set(key, value), uri)) === target) return [`${key}`, target];
  }
  return undefined;
}

export function definedRoutes(filters: string[]): Route[] {
  const { routes, default_controller: home } = coreObject('Router');
  const route = (verb: string, key: string, target: Mixed): Route => {
    const handler = typeof target === 'function' || isArray(target) ? '(Closure)' : str(target);
    return { verb, pattern: slashed(key), handler, filters, automatic: false };
  };
  const entries = toArray(routes)
    .entries()
    .filter(([key]) => !RESERVED_KEYS.includes(`${key}`));
  return [
    ...(str(home) ? [{ ...route('*', '/', home), note: 'default_controller' }] : []),
    ...entries.flatMap(([key, target]) =>
      isArray(target) && flags().routeCallbacks
        ? asArray(target)
            .entries()
            .map(([verb, own]) => route(`${verb}`.toUpperCase(), `${key}`, own))
        : route('*', `${key}`, target),
    ),
  ];
}
