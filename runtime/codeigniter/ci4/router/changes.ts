// What each call of the route collection adds to the definitions.
import {
  PhpArray,
  asArray,
  bool,
  copyOf,
  isArray,
  isset,
  peek,
  str,
  toArray,
  toInt,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { str_ireplace, strip_tags } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { esc } from '../view/escape.js';
import { memoized } from '../../../memo.js';
import { listOf, merged, strip, stripStart } from '../wiring/reading.js';
import { CLOSURE, type Change, type Group, type Route } from './definitions.js';

/** Names in routes pass through this in the framework, so `&` in a path becomes `&amp;`. */
export const sanitized: (name: string) => string = memoized((name) => esc(strip_tags(name)));

function withGroup(group: Group, own: Value, joinFilters: boolean): PhpArray {
  const options = merged(group.options, own);
  return joinFilters && isset(own, 'filter')
    ? options.set('filter', merged(group.options.get('filter'), peek(own, 'filter')))
    : options;
}

export const enterGroup: Change = ({ group }, _action, name: string, _second, own: Value) => {
  const prefix = name === '' ? group.prefix : strip(`${group.prefix ?? ''}/${name}`, '/');
  const options =
    own === null ? group.options : flags().nestedGroupsMergeOptions ? withGroup(group, own, true) : toArray(own);
  return { group: { prefix, options, outer: group } };
};

export const leaveGroup: Change = ({ group }) => ({ group: group.outer ?? group });

export const addPlaceholder: Change = ({ placeholders }, _action, name: string, pattern: string) => ({
  placeholders: new Map(placeholders).set(name, pattern),
});

export const forgetRoutes: Change = () => ({ last: null });

/** `[Class, 'method']` takes the path's captures in order; `[[Class, 'method'], '$2/$1']` says how. */
function fromCallable(from: string, to: PhpArray): string {
  const [target, second] = to.values();
  if (isArray(target)) return `\\${listOf(target).join('::')}/${str(second)}`;
  const captures = from.match(/\(.+?\)/g) ?? [];
  return `\\${str(target)}::${str(second)}${captures.map((_, at) => `/$${at + 1}`).join('')}`;
}

function handlerOf(to: Mixed, from: string, options: PhpArray, namespace: string): string | PhpArray {
  if (options.has('redirect')) return copyOf(to);
  let handler = isArray(to) ? fromCallable(from, asArray(to)) : str(to);
  if (isset(options, 'offset')) {
    let position = toInt(options.get('offset'));
    handler = handler.replace(/\$\d+/g, () => `$${++position}`);
  }
  if (!handler.startsWith('\\')) handler = `${strip(str(options.get('namespace') ?? namespace), '\\')}\\${handler}`;
  return `\\${stripStart(handler, '\\')}`;
}

export const addRoute: Change = (
  { last, closures, group, placeholders },
  verb,
  path: string,
  to,
  own: Value,
  namespace,
) => {
  const full = sanitized(group.prefix === null ? path : `${group.prefix}/${path}`);
  const from = full === '/' ? full : strip(full, '/');
  const options = withGroup(group, own, flags().routeFiltersJoinGroup);
  if (isset(options, 'priority')) options.set('priority', Math.abs(toInt(options.get('priority'))));
  let key = from;
  if (key.includes(':')) for (const [name, pattern] of placeholders) key = str_ireplace(`:${name}`, pattern, key);
  const handler = to === CLOSURE ? closures : handlerOf(to, from, options, namespace);
  const forHost = bool(options.get('hostname')) || bool(options.get('subdomain'));
  return {
    last: { verb, from, key, name: str(options.get('as') ?? key), handler, options, forHost, previous: last },
    closures: closures + Number(to === CLOSURE),
  };
};

/** A redirect's target is the path of the route with that name, if there is one by now. */
export const addRedirectRoute: Change = (defined, _action, from, to: string, status, namespace) => {
  const named: Record<string, Route> = {};
  for (let route = defined.last; route; route = route.previous) if (route.name === to) named[route.verb] = route;
  const target = named['*'] ?? named.GET;
  return addRoute(
    defined,
    '*',
    from,
    target ? new PhpArray().set(target.key, target.handler) : to,
    { redirect: status },
    namespace,
  );
};
