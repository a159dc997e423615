// Routes in 1.x to 3.x. The app's own router decides, so MY_Router and Modular Extensions count.
import { posix } from 'node:path';
import { isPage, isReserved } from '../../../runtime/codeigniter/classic/core/dispatch.js';
import { appFolder } from '../../../runtime/codeigniter/classic/core/files.js';
import { untilRouted } from '../../../runtime/codeigniter/classic/core/lifecycle.js';
import { coreObject } from '../../../runtime/codeigniter/classic/core/registry.js';
import { flags } from '../../../runtime/codeigniter/versions.js';
import { absolutePath, className, drive, findMethod, perRequest, str, toArray } from '../../../runtime/php/core.js';
import type { Scope } from '../../../runtime/php/core.js';
import type { Project } from '../../../runtime/server/project.js';
import { Refusal } from '../../../runtime/server/refusal.js';
import { endedEarly, slashed, type Ask, type Asked, type Match, type Route, type Routing } from '../route.js';
import { allCandidates, controllerIn, handlerName } from './controllers.js';
import { definedRoutes, hookNames, routeTaken } from './table.js';

/** What to do in place of running the controller, and what came of it. */
const probe = perRequest<{ inspect?: () => unknown; result?: unknown }>(() => ({}));

class ClassicRouting implements Routing {
  /** The app's modules by lower-case path, since routers differ in the case that they try. */
  readonly #files: Map<string, string>;

  constructor(
    private readonly project: Project,
    private readonly ask: Ask,
  ) {
    const { modules } = project.program;
    this.#files = new Map([...modules.keys()].map((path) => [path.toLowerCase(), path]));
    const routeOnly = async (scope: Scope): Promise<void> => {
      await drive(untilRouted(scope));
      probe().result = await probe().inspect!();
    };
    for (const folder of ['core', 'codeigniter']) {
      const path = posix.join(project.root, project.config.layout.system, folder, 'CodeIgniter.php');
      if (modules.has(path)) modules.set(path, () => ({ default: routeOnly }));
    }
  }

  #routed<T>(verb: string, path: string, inspect: () => T | Promise<T>): Promise<Asked<T>> {
    return this.ask(verb, path, async () => {
      probe().inspect = inspect;
      await this.project.framework.handle();
      return probe().result;
    });
  }

  /** The file of the controller that the router chose. */
  #chosenFile(): string | undefined {
    const router = coreObject('Router');
    const [folder, name] = [`${appFolder()}controllers/${str(router.fetch_directory())}`, str(router.fetch_class())];
    const expected = absolutePath(
      `${folder}${flags().methodCheckedFirst ? name.replace(/^./, (first) => first.toUpperCase()) : name}.php`,
    );
    if (this.project.program.modules.has(expected)) return expected;
    return flags().caseInsensitiveFiles || className(router) !== 'CI_Router'
      ? this.#files.get(expected.toLowerCase())
      : undefined;
  }

  async #explain(): Promise<Match> {
    const [router, uri] = [coreObject('Router'), coreObject('URI')];
    const path = toArray(uri.segments).values().map(str).join('/');
    const taken = path ? await routeTaken(toArray(router.routes), path) : undefined;
    const [name, method] = [str(router.fetch_class()), str(router.fetch_method())];
    const why = [
      taken
        ? `The route '${taken[0]}' in config/routes.php is the first to match, and rewrites it to '${taken[1]}'.`
        : path
          ? 'No route in config/routes.php matches, so the segments name the controller and method.'
          : 'The path is empty, so default_controller or the query string decides.',
      ...(className(router) === 'CI_Router' ? [] : [`The app's own ${className(router)} has the last word.`]),
    ];
    const found = { pattern: taken ? slashed(taken[0]) : path ? undefined : '/', filters: hookNames() };
    const missing = (reason: string): Match => {
      const override = str(toArray(router.routes).get('404_override'));
      return {
        ...found,
        outcome: 'not found',
        why: [...why, reason, ...(override ? [`404_override is '${override}'.`] : [])],
      };
    };
    const file = this.#chosenFile();
    const cls = file && (await controllerIn(file));
    if (!cls) return missing(`There is no controller '${str(router.fetch_directory())}${name}'.`);
    if (isReserved(method)) return missing(`A URL may not call ${method}().`);
    const segments = toArray(uri.rsegments).values().slice(2).map(str);
    if (findMethod(cls, '_remap')) {
      why.push('The controller has _remap(), which takes every call.');
      return {
        ...found,
        outcome: 'handler',
        handler: handlerName(file, cls, '_remap'),
        arguments: [method, ...segments],
        why,
      };
    }
    if (!isPage(cls, method)) return missing(`${className(cls)} has no public method ${method}().`);
    return { ...found, outcome: 'handler', handler: handlerName(file, cls, method), arguments: segments, why };
  }

  async match(verb: string, path: string): Promise<Match> {
    const asked = await this.#routed(verb, path, () => this.#explain());
    return asked.result ?? endedEarly(asked);
  }

  async list(): Promise<Route[]> {
    const { index } = this.project.config.layout;
    const asked = await this.#routed('GET', '/', async () => {
      const filters = hookNames();
      const triggers =
        coreObject('Config').item('enable_query_strings') === true &&
        ['directory', 'controller', 'function'].map((kind) => str(coreObject('Config').item(`${kind}_trigger`)));
      return { defined: definedRoutes(filters), candidates: await allCandidates(), filters, triggers };
    });
    if (!asked.result) throw new Refusal(`${index} stops before routing. ${endedEarly(asked).why[0]}`);
    const { defined, candidates, filters, triggers } = asked.result;
    const automatic: Route[] = [];
    for (const { paths, parameters, ...candidate } of candidates) {
      const urls = paths.flatMap((path) => [
        `/${path}`,
        `/${path.toLowerCase()}`,
        `/${path[0].toUpperCase()}${path.slice(1)}`,
      ]);
      for (const url of new Set([...urls, ...(triggers ? [triggered(paths.at(-1)!, triggers)] : [])])) {
        const { handler, pattern } = await this.match(
          'GET',
          url + (url.includes('?') ? '' : parameters.replace(/\[.*/, '').replace(/\{\w+\}/g, 'x')),
        );
        if (handler !== candidate.handler && !candidate.handler.endsWith('?')) continue;
        // A defined route that leads to the same place has been listed.
        if (!pattern || url.includes('?'))
          automatic.push({
            verb: '*',
            pattern: url + (url.includes('?') ? '' : parameters),
            filters,
            automatic: true,
            ...candidate,
          });
        break;
      }
    }
    return [...defined, ...automatic];
  }
}

/** `admin/news/edit` → `/?d=admin&c=news&m=edit` */
function triggered(path: string, [folder, controller, method]: readonly string[]): string {
  const segments = path.split('/');
  const [name, page = 'index'] = segments.splice(-2);
  return `/?${segments.length ? `${folder}=${segments.join('/')}&` : ''}${controller}=${name}&${method}=${page}`;
}

export function routingOf(project: Project, ask: Ask): Routing {
  return new ClassicRouting(project, ask);
}
