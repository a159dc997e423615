import {
  PhpArray,
  bool,
  caught,
  classInfo,
  className,
  drive,
  methodsOf,
  now,
  type PhpClass,
} from '../../../php/core.js';
import { lcfirst } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { PageNotFoundException } from '../exceptions/framework.js';
import { classNamed, parametersOf } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { appConstant, filesBelow } from '../wiring/files.js';
import { classIn } from '../wiring/namespaces.js';
import { ImprovedAutoRouter } from './improved-auto-router.js';
import { legacyTarget } from './legacy-auto-router.js';
import { matcherFor, type RouteCollection } from './route-collection.js';
import { VERBS } from './table.js';

export interface ListedRoute {
  /** An HTTP method, `CLI`, or `*` for any. */
  method: string;
  route: string;
  handler: string;
  /** It comes from auto routing. */
  automatic: boolean;
}

function defined(routes: RouteCollection): ListedRoute[] {
  return VERBS.flatMap((method) =>
    routes[matcherFor](method, false).routes.map(({ key, handler, options }) => {
      const target = handler instanceof PhpArray ? handler.firstKey() : handler;
      const described = options.has('redirect')
        ? `(Redirect) ${target}`
        : typeof handler === 'string'
          ? handler
          : options.has('view')
            ? `(View) ${options.get('view')}`
            : '(Closure)';
      return { method, route: key, handler: described, automatic: false };
    }),
  );
}

/** The paths that might lead to a method; the router then says which do. */
function candidates(
  routes: RouteCollection,
  folders: string[],
  method: string,
  improved: boolean,
): [verb: string, path: string][] {
  const [, verb = '', name = method] =
    (improved && /^(get|post|put|patch|delete|head|options|cli)(.+)/.exec(method)) || [];
  if (improved && !verb) return [];
  const dashed = (part: string): string => part.replace(/(?<=[a-z\d])(?=[A-Z])|_/g, '-').toLowerCase();
  const spellings = [[...folders, name].map((part) => lcfirst(part)), [...folders, name].map(dashed)];
  const shortest = name.toLowerCase() === routes.getDefaultMethod().toLowerCase() ? 2 : 0;
  return spellings.flatMap((parts) =>
    Array.from({ length: shortest + 1 }, (_, at): [string, string] => [
      verb.toUpperCase() || 'GET',
      parts.slice(0, parts.length - shortest + at).join('/') || '/',
    ]),
  );
}

function leadsTo(
  routes: RouteCollection,
  [verb, path]: [string, string],
  cls: PhpClass,
  method: string,
  improved: boolean,
): boolean {
  try {
    routes.setHTTPVerb(verb);
    const target = improved
      ? new ImprovedAutoRouter(routes, path).target()
      : now(drive(legacyTarget(routes, path, null)));
    return classNamed(target.controller) === cls && target.method.toLowerCase() === method.toLowerCase();
  } catch (error) {
    caught(error, PageNotFoundException);
    return false;
  }
}

function automatic(routes: RouteCollection): ListedRoute[] {
  const improved = flags().improvedRoutingExists && bool(configOf('Feature')?.autoRoutesImproved);
  const folder = `${appConstant('APPPATH')}Controllers/`;
  return filesBelow(folder).flatMap((file) => {
    const cls = classIn(file);
    if (!cls || classInfo(cls).abstract) return [];
    const methods = [...methodsOf(cls).values()].filter(
      ({ name, restriction }) => !restriction && name[0] !== '_' && name !== 'initController',
    );
    return methods.flatMap((method) => {
      const found = candidates(routes, file.slice(folder.length, -4).split('/'), method.name, improved).find((one) =>
        leadsTo(routes, one, cls, method.name, improved),
      );
      const rest = parametersOf(method)
        .map(({ name, optional }) => (optional ? `[/{${name}}]` : `/{${name}}`))
        .join('');
      return found
        ? {
            method: improved ? found[0] : '*',
            route: found[1] + rest,
            handler: `\\${className(cls)}::${method.name}`,
            automatic: true,
          }
        : [];
    });
  });
}

/** Every address that the app answers. */
export function routesOf(routes: RouteCollection): ListedRoute[] {
  return [...defined(routes), ...(routes.shouldAutoRoute() ? automatic(routes) : [])];
}
