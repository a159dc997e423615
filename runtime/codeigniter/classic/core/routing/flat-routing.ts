// Routing in 1.x and 2.x: one level of folders, and a miss that the router answers itself.
import { PhpArray, bool, copyOf, eq, isArray, str, superglobals, toArray, type Steps } from '../../../../php/core.js';
import { strtolower, trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { show_404, show_error } from '../errors.js';
import { appFolder, configFiles, findIn, isFolder, readVariable } from '../files.js';
import { log_message } from '../log.js';
import { NO_DEFAULT_ROUTE } from './nested-routing.js';
import type { CI_Router } from './router.js';
import { splitPath } from './targets.js';

function hasController(path: string): boolean {
  return findIn(appFolder(), `controllers/${path}.php`) !== null;
}

/** Applies `?c=…&m=…`, and gives the segments that they stand for. */
function followTriggers(router: CI_Router): PhpArray {
  const { uriCheckWithTriggers, coreFolder } = flags();
  const segments = new PhpArray();
  const triggered = (kind: string): string | undefined => {
    const value = superglobals._GET.get(router.config.item(`${kind}_trigger`));
    if (value === null) return undefined;
    return uriCheckWithTriggers === 'paths' ? str(value) : trim(router.uri._filter_uri(value));
  };
  const name = router.config.item('enable_query_strings') === true ? triggered('controller') : undefined;
  if (name === undefined) return segments;
  const [folder, method] = [coreFolder ? triggered('directory') : undefined, triggered('function')];
  if (folder !== undefined) {
    router.set_directory(folder);
    segments.push(router.fetch_directory());
  }
  router.set_class(name);
  segments.push(router.fetch_class());
  if (method !== undefined) {
    router.set_method(method);
    segments.push(router.fetch_method());
  }
  return segments;
}

export function* route(router: CI_Router): Steps<void> {
  const { coreFolder } = flags();
  const { uri } = router;
  const triggered = followTriggers(router);
  if (triggered.size && !coreFolder) return;
  const table = yield* readVariable(configFiles('routes'), 'route', router);
  router.routes = isArray(table) ? copyOf(table) : new PhpArray();
  router.default_controller = strtolower(str(router.routes.get('default_controller'))) || false;
  if (triggered.size) return void (yield router._validate_request(triggered));
  yield uri._fetch_uri_string();
  if (str(uri.$uri_string) === '') return yield router._set_default_controller();
  if (!coreFolder) router.routes.delete('default_controller');
  uri._remove_url_suffix();
  uri._explode_segments();
  yield router._parse_routes();
  uri._reindex_segments();
}

export function* useDefault(router: CI_Router): Steps<void> {
  const { defaultControllerMethod, routerOwnsUri, coreFolder } = flags();
  if (router.default_controller === false) show_error(NO_DEFAULT_ROUTE);
  const target = str(router.default_controller);
  const parts = defaultControllerMethod && target.includes('/') ? target.split('/') : [target, 'index'];
  router.set_class(coreFolder || parts[0] === target ? parts[0] : parts.at(-1));
  router.set_method(coreFolder ? parts[1] : 'index');
  if (!routerOwnsUri) {
    yield router._set_request(PhpArray.list(parts));
    router.uri._reindex_segments();
  }
  log_message('debug', 'No URI present. Default controller set.');
}

export function* setRequest(router: CI_Router, given: PhpArray): Steps<void> {
  const { routerOwnsUri, coreFolder, scaffolding } = flags();
  const segments = toArray(yield routerOwnsUri ? router._validate_segments(given) : router._validate_request(given));
  if (!segments.size) {
    if (coreFolder) yield router._set_default_controller();
    return;
  }
  router.set_class(segments.get(0));
  const method = segments.get(1);
  if (method === null) {
    if (!routerOwnsUri) segments.set(1, 'index');
  } else if (scaffolding && eq(router.routes.get('scaffolding_trigger'), method) && method !== '_ci_scaffolding') {
    router.scaffolding_request = true;
  } else router.set_method(method);
  router.uri.rsegments = segments;
}

function notFound(router: CI_Router, page: string, inFolder: boolean): PhpArray {
  const { notFoundOverride, routerOwnsUri } = flags();
  const target = router.routes.get('404_override');
  if (!bool(target) || notFoundOverride === 'none' || (inFolder && notFoundOverride === 'some')) {
    show_404(routerOwnsUri ? '' : page);
  }
  const segments = splitPath(target);
  if (inFolder) router.set_directory('');
  router.set_class(segments.get(0));
  router.set_method(segments.get(1) ?? 'index');
  return segments;
}

/** Finds the controller's file, entering a folder if the first segment names one. Gives the segments from the class on. */
export function locate(router: CI_Router, given: PhpArray): PhpArray {
  const { coreFolder } = flags();
  const [first = '', ...rest] = given.values().map(str);
  if ((coreFolder && !given.size) || hasController(first)) return given;
  if (!isFolder(`${appFolder()}controllers/${first}`)) return notFound(router, first, false);
  router.set_directory(first);
  const folder = str(router.fetch_directory());
  if (rest.length)
    return hasController(folder + rest[0]) ? PhpArray.list(rest) : notFound(router, folder + rest[0], true);
  const target = str(router.default_controller);
  const [name, method = 'index'] = coreFolder ? target.split('/') : [target];
  router.set_class(name);
  router.set_method(method);
  if (!hasController(folder + target)) router.directory = '';
  return new PhpArray();
}
