// Routes in 4.x, from the app's own route collection, router and filters.
import { PageNotFoundException } from '../../runtime/codeigniter/ci4/exceptions/framework.js';
import { nestedOrder } from '../../runtime/codeigniter/ci4/filters/filters.js';
import { listRoutes, loadedRoutes } from '../../runtime/codeigniter/ci4/framework.js';
import type { ListedRoute } from '../../runtime/codeigniter/ci4/router/listing.js';
import { matcherFor } from '../../runtime/codeigniter/ci4/router/route-collection.js';
import { classNamed } from '../../runtime/codeigniter/ci4/wiring/classes.js';
import { request, service } from '../../runtime/codeigniter/ci4/wiring/services.js';
import { flags } from '../../runtime/codeigniter/versions.js';
import { Throwable, caught, className, findMethod, str, toArray, type Mixed } from '../../runtime/php/core.js';
import type { Project } from '../../runtime/server/project.js';
import { Refusal } from '../../runtime/server/refusal.js';
import { endedEarly, slashed, type Ask, type Match, type Route, type Routing } from './route.js';
import { samplePath } from './sample-path.js';

async function filtersFor(path: string, own: Mixed[]): Promise<string[]> {
  const filters = await service('filters');
  filters.enableFilters(own, 'before').enableFilters(nestedOrder() ? own.toReversed() : own, 'after');
  const chosen = filters.initialize(path.toLowerCase()).getFilters();
  return ['before', 'after'].flatMap((when) =>
    toArray(chosen.get(when))
      .values()
      .map((name) => `${when}:${str(name)}`),
  );
}

async function explain(): Promise<Match> {
  const routes = await loadedRoutes();
  const incoming = request();
  const router = await service('router', routes, incoming);
  const path = flags().urlsResolveRelatively ? incoming.uri.getPath() : incoming.getPath();
  const taken = routes[matcherFor](null).match(path.replace(/^\/+|\/+$/g, '') || '/');
  const verb = incoming.getMethod(true);
  const why = [
    taken
      ? `The route '${taken.route.from}' is the first for ${verb} to match.`
      : `No defined route for ${verb} matches, and auto routing is ${routes.shouldAutoRoute() ? 'on' : 'off'}.`,
  ];
  const pattern = taken && slashed(taken.key);
  const missing = (reason: string): Match => {
    const override = router.get404Override() === null ? [] : ["The app's 404 override answers."];
    return { outcome: 'not found', pattern, why: [...why, ...(reason ? [reason] : []), ...override] };
  };
  let controller: Mixed;
  try {
    controller = await router.handle(path);
  } catch (error) {
    const thrown = caught(error, Throwable);
    if (thrown instanceof PageNotFoundException) return missing(str(thrown.getMessage()));
    if (taken?.route.options.has('redirect'))
      return { outcome: 'redirect', pattern, handler: str(thrown.getMessage()), why };
    return { outcome: 'refused', pattern, why: [...why, str(thrown.getMessage())] };
  }
  const found = {
    pattern: router.getMatchedRoute() ? slashed(str(router.getMatchedRoute().get(0))) : undefined,
    arguments: router.params().values().map(str),
    filters: await filtersFor(path, router.getFilters().values()),
  };
  if (typeof controller === 'function') return { ...found, outcome: 'handler', handler: '(Closure)', why };
  const [cls, name] = [classNamed(str(controller)), router.methodName()];
  if (!cls) return { ...found, ...missing(`There is no class ${controller}.`) };
  const method = findMethod(cls, name);
  const remapped = findMethod(cls, '_remap') ?? findMethod(cls, '__call');
  if ((name[0] === '_' && name !== '__invoke') || (!remapped && (!method || method.restriction))) {
    return { ...found, ...missing(`${className(cls)} has no method ${name}() that a URL may call.`) };
  }
  if (remapped?.name === '_remap') why.push('The controller has _remap(), which takes every call.');
  return { ...found, outcome: 'handler', handler: `\\${className(cls)}::${method?.name ?? name}`, why };
}

export function routingOf(_project: Project, ask: Ask): Routing {
  async function match(verb: string, path: string): Promise<Match> {
    const asked = await ask<Match>(verb, path, explain);
    return asked.result ?? endedEarly(asked);
  }

  async function withFilters({ method: verb, route, handler, automatic }: ListedRoute): Promise<Route> {
    const listed = { verb, pattern: slashed(route), handler, filters: [], automatic };
    if (verb === 'CLI' || handler.startsWith('(Redirect)')) return listed;
    const path = samplePath(route, automatic);
    const found = path === undefined ? undefined : await match(verb === '*' ? 'GET' : verb, path);
    if (found?.filters && found.pattern === (automatic ? undefined : listed.pattern)) {
      const isBroken = found.outcome === 'not found' && !handler.includes('::$');
      return { ...listed, filters: found.filters, ...(isBroken && { note: found.why[1] }) };
    }
    const note = found?.pattern ? `${path} goes to ${found.pattern} first` : 'its filters are unknown: try --match';
    return { ...listed, note };
  }

  async function list(): Promise<Route[]> {
    const asked = await ask<ListedRoute[]>('GET', '/', listRoutes);
    if (!asked.result) throw new Refusal(`The app stops before routing. ${endedEarly(asked).why[0]}`);
    const routes: Route[] = [];
    for (const listed of asked.result) routes.push(await withFilters(listed));
    return routes;
  }

  return { list, match };
}
