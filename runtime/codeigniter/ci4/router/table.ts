import { PhpArray, ref, toInt } from '../../../php/core.js';
import { preg_match } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { merged, stripStart } from '../wiring/reading.js';
import type { Route } from './definitions.js';

export const VERBS: readonly string[] = [
  '*',
  'OPTIONS',
  'GET',
  'HEAD',
  'POST',
  'PATCH',
  'PUT',
  'DELETE',
  'TRACE',
  'CONNECT',
  'CLI',
];

export interface Match {
  key: string;
  route: Route;
  /** The whole path, then its captures. */
  captures: string[];
}

/** What a path must start with to match a pattern. */
function fixedStart(pattern: string): string {
  let bare = pattern;
  for (let shorter; (shorter = bare.replace(/\([^()]*\)/g, '')) !== bare;) bare = shorter;
  return bare.includes('|') ? '' : /^(?:[\w/-](?![?*{]))*/.exec(pattern)![0];
}

/** One verb's routes in the order they are tried. Plain paths are found without trying the others. */
export class Matcher {
  readonly #plain = new Map<string, { position: number; route: Route }>();
  readonly #patterns: { position: number; key: string; route: Route; start: string; pattern: string }[] = [];

  constructor(readonly routes: readonly Route[]) {
    routes.forEach((route, position) => {
      const key = route.key === '/' ? '/' : stripStart(route.key, '/ ');
      if (/^[\w/-]*$/.test(key)) this.#plain.set(key, this.#plain.get(key) ?? { position, route });
      else
        this.#patterns.push({
          position,
          key,
          route,
          start: fixedStart(key.replaceAll('{locale}', '.')),
          pattern: `#^${key.replaceAll('{locale}', '[^/]+')}$#u`,
        });
    });
  }

  match(path: string): Match | undefined {
    const plain = this.#plain.get(path);
    for (const { position, key, route, start, pattern } of this.#patterns) {
      if (plain && position > plain.position) break;
      if (!path.startsWith(start)) continue;
      const found = ref();
      if (preg_match(pattern, path, found)) return { key, route, captures: found.value.values() };
    }
    return plain && { key: path, route: plain.route, captures: [path] };
  }
}

/** The routes that stand once those defined twice are sorted out. It never changes. */
export class RouteTable {
  /** By verb, then by pattern; in older releases by name. */
  readonly #routes = new Map<string, Map<string, Route>>(VERBS.map((verb) => [verb, new Map()]));
  readonly #names = new Map<string, Map<string, Route>>(VERBS.map((verb) => [verb, new Map()]));
  readonly #patterns = new Map<string, Map<string, Route>>(VERBS.map((verb) => [verb, new Map()]));
  readonly #matchers = new Map<string, Matcher>();
  #controllers: readonly string[] | undefined;

  constructor(last: Route | null) {
    const all: Route[] = [];
    for (let route = last; route; route = route.previous) all.push(route);
    const { routesKeyedByName } = flags();
    for (const route of all.reverse()) {
      const [routes, names] = [this.#routes.get(route.verb), this.#names.get(route.verb)];
      const key = routesKeyedByName ? route.name : route.key;
      if (!routes || !names || (!route.forHost && (routes.has(key) || names.has(route.name)))) continue;
      routes.set(key, route);
      names.set(route.name, route);
      this.#patterns.get(route.verb)!.set(route.key, route);
    }
  }

  /** The routes that answer a verb, in order. */
  matcher(verb: string, withAnyVerb: boolean, byPriority: boolean): Matcher {
    const own = this.#routes.get(verb);
    if (!own || (verb === 'PATCH' && !own.size && flags().anyVerbMissesPatch)) return new Matcher([]);
    const id = withAnyVerb && !byPriority ? verb : `${verb} ${withAnyVerb} ${byPriority}`;
    let matcher = this.#matchers.get(id);
    if (matcher) return matcher;
    const others = withAnyVerb ? [...this.#routes.get('*')!].filter(([key]) => !own.has(key)) : [];
    const routes = [...new Map([...own, ...others].map(([, route]) => [route.key, route])).values()];
    const priority = (route: Route): number => this.options(route.key, verb).get('priority') ?? 0;
    this.#matchers.set(
      id,
      (matcher = new Matcher(byPriority ? routes.sort((a, b) => priority(a) - priority(b)) : routes)),
    );
    return matcher;
  }

  /** A route's options, with those of an any-verb route of the same pattern. Lent: copy before changing. */
  options(key: string, verb: string): PhpArray {
    const [own, shared] = [this.#patterns.get(verb)?.get(key)?.options, this.#patterns.get('*')!.get(key)?.options];
    if (!own || !shared) return own ?? shared ?? new PhpArray();
    return merged(own, PhpArray.fromEntries(shared.entries().filter(([name]) => !own.has(name))));
  }

  patterns(verb: string): string[] {
    return [...new Set([verb, '*'].flatMap((one) => [...(this.#patterns.get(one)?.keys() ?? [])]))];
  }

  /** The status of the redirect with this pattern or name; 0 if there is none. */
  redirectStatus(key: string): number {
    return toInt((this.#patterns.get('*')!.get(key) ?? this.#names.get('*')!.get(key))?.options.get('redirect'));
  }

  named(name: string): Route | undefined {
    for (const names of this.#names.values()) if (names.has(name)) return names.get(name);
    return undefined;
  }

  /** The first route whose handler starts so and takes that many captures. */
  handledBy(handler: string, captures: number): Route | undefined {
    for (const routes of this.#routes.values()) {
      for (const route of routes.values()) {
        if (
          typeof route.handler === 'string' &&
          stripStart(route.handler, '\\').startsWith(handler) &&
          route.handler.split('$').length - 1 === captures
        )
          return route;
      }
    }
    return undefined;
  }

  /** The controllers of the routes for particular verbs. */
  get controllers(): readonly string[] {
    return (this.#controllers ??= controllersOf(
      VERBS.slice(1).flatMap((verb) => [...this.#routes.get(verb)!.values()]),
    ));
  }
}

export function controllersOf(routes: readonly Route[]): string[] {
  return [...new Set(routes.flatMap(({ handler }) => (typeof handler === 'string' ? handler.split('::')[0] : [])))];
}
