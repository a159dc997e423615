import { bool, type Steps } from '../../../php/core.js';
import { ucfirst } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { PageNotFoundException } from '../exceptions/framework.js';
import { below, existingFile, holdsModules, includeOnce } from '../wiring/files.js';
import { exception } from '../wiring/messages.js';
import { stripStart } from '../wiring/reading.js';
import { matcherFor, type RouteCollection } from './route-collection.js';
import { upperCased } from './route-settings.js';

/** Where a path leads. */
export interface Target {
  directory: string;
  controller: string;
  method: string;
  params: string[];
}

export function isIdentifier(name: string): boolean {
  return /^[a-zA-Z_\x80-\uffff][\w\x80-\uffff]*$/.test(name);
}

export function notFound(message: string = ''): never {
  throw exception(PageNotFoundException, message);
}

function refuseHidden(routes: RouteCollection, controller: string, method: string, uri: string): void {
  const { cliRouteHides, anyVerbRouteHides } = flags();
  if (cliRouteHides === 'nothing' || upperCased(routes.getHTTPVerb()) === 'CLI') return;
  for (const route of routes[matcherFor]('CLI', anyVerbRouteHides).routes) {
    if (typeof route.handler !== 'string') continue;
    const handler = route.handler.toLowerCase();
    const hidden =
      cliRouteHides === 'controller'
        ? handler.split('::')[0] === controller
        : handler === controller ||
          handler.startsWith(`${controller}::${method}`) ||
          (!anyVerbRouteHides && handler.includes('::$'));
    if (hidden) notFound(flags().initControllerHidden ? `Cannot access CLI Route: ${uri}` : '');
  }
}

/** Auto Routing (Legacy): folders, then a controller, a method and its arguments. */
export function* legacyTarget(routes: RouteCollection, uri: string, fixedDirectory: string | null): Steps<Target> {
  const translated = (name: string): string => (routes.shouldTranslateURIDashes() ? name.replaceAll('-', '_') : name);
  const folder = below('APPPATH', 'Controllers/');
  const segments = uri.split('/').filter((segment) => segment !== '');
  let directory = fixedDirectory ?? '';
  while (fixedDirectory === null && segments.length) {
    const name = ucfirst(flags().folderDashesTranslated ? translated(segments[0]) : segments[0]);
    if (
      !isIdentifier(name) ||
      existingFile(`${folder}${directory}${name}.php`) ||
      !holdsModules(folder + directory + name)
    )
      break;
    directory += `${name}/`;
    segments.shift();
  }
  const bare = !segments.length;
  const written = bare ? routes.getDefaultController() : ucfirst(segments.shift());
  const name = translated(written);
  if (!isIdentifier(name) && !(bare && flags().bareUriCallsIndex))
    notFound(`${written} is not a valid controller name`);
  const chosen = segments.shift();
  const method = bool(chosen)
    ? translated(chosen!)
    : bare && flags().bareUriCallsIndex
      ? 'index'
      : routes.getDefaultMethod();
  if (flags().initControllerHidden && method.toLowerCase() === 'initcontroller')
    throw PageNotFoundException.forPageNotFound();

  const namespace = routes.getDefaultNamespace();
  const full = `\\${stripStart(namespace + directory.replaceAll('/', '\\') + name, '\\')}`;
  refuseHidden(routes, full.toLowerCase(), method.toLowerCase(), uri);
  const file = existingFile(`${folder}${directory}${name}.php`);
  if (file) yield includeOnce(file);
  else if (flags().unknownControllerFailsEarly)
    throw PageNotFoundException.forControllerNotFound(written, chosen ?? method);
  return {
    directory,
    controller: namespace.length > 1 && !name.includes('\\') ? full : name,
    method,
    params: segments,
  };
}
