// Routing in 3.x: folders of any depth, and a miss that is left for the lifecycle to notice.
import { PhpArray, bool, copyOf, isArray, str, superglobals, toArray, type Steps } from '../../../../php/core.js';
import { trim, ucfirst } from '../../../../php/library/index.js';
import { show_error } from '../errors.js';
import { appFolder, configFiles, findIn, isFolder, readVariable } from '../files.js';
import { log_message } from '../log.js';
import type { CI_Router } from './router.js';
import { fromOne, splitTarget } from './targets.js';

export const NO_DEFAULT_ROUTE =
  'Unable to determine what should be displayed. A default route has not been specified in the routing file.';

function hasController(router: CI_Router, name: string): boolean {
  return findIn(appFolder(), `controllers/${str(router.directory)}${ucfirst(name)}.php`) !== null;
}

function undashed(router: CI_Router, segment: string): string {
  return router.translate_uri_dashes === true ? segment.replaceAll('-', '_') : segment;
}

function* followTriggers(router: CI_Router): Steps<void> {
  const triggered = (kind: string): string => str(superglobals._GET.get(trim(router.config.item(`${kind}_trigger`))));
  const folder = trim(triggered('directory'), ' \t\n\r\0\v/');
  if (router.directory == null && folder) router.set_directory(folder);
  if (!bool(triggered('controller'))) return yield router._set_default_controller();
  router.set_class(triggered('controller'));
  if (bool(triggered('function'))) router.set_method(triggered('function'));
  router.uri.rsegments = fromOne([router.class, router.method]);
}

export function* route(router: CI_Router): Steps<void> {
  const table = yield* readVariable(configFiles('routes'), 'route', router);
  if (isArray(table)) {
    const routes: PhpArray = copyOf(table);
    router.default_controller = routes.get('default_controller') ?? router.default_controller;
    router.translate_uri_dashes = routes.get('translate_uri_dashes') ?? router.translate_uri_dashes;
    routes.delete('default_controller');
    routes.delete('translate_uri_dashes');
    router.routes = routes;
  }
  if (router.enable_query_strings) yield* followTriggers(router);
  else yield router.uri.$uri_string === '' ? router._set_default_controller() : router._parse_routes();
}

export function* setRequest(router: CI_Router, given: PhpArray): Steps<void> {
  const segments = toArray(yield router._validate_request(given)).values();
  if (!segments.length) return yield router._set_default_controller();
  const [name, method, ...rest] = segments.map((segment, index) =>
    index < 2 ? undashed(router, str(segment)) : segment,
  );
  router.set_class(name);
  if (method !== undefined) router.set_method(method);
  router.uri.rsegments = fromOne([name, method ?? 'index', ...rest]);
}

export function useDefault(router: CI_Router): void {
  if (!bool(router.default_controller)) show_error(NO_DEFAULT_ROUTE);
  const [name, method] = splitTarget(str(router.default_controller));
  if (!hasController(router, name)) return;
  router.set_class(name);
  router.set_method(method);
  router.uri.rsegments = fromOne([name, method]);
  log_message('debug', 'No URI present. Default controller set.');
}

/** Moves the leading segments that name folders into the router's directory, and gives the rest. */
export function enterFolders(router: CI_Router, given: PhpArray): PhpArray {
  if (router.directory != null) return given;
  const segments = given.values();
  let depth = 0;
  for (; depth < segments.length; depth++) {
    const segment = str(segments[depth]);
    if (hasController(router, undashed(router, segment))) break;
    if (!isFolder(`${appFolder()}controllers/${str(router.directory)}${segment}`)) break;
    router.set_directory(segment, true);
  }
  return depth ? PhpArray.list(segments.slice(depth)) : given;
}
