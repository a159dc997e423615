import {
  PhpArray,
  after,
  bindMember,
  bool,
  drive,
  eq,
  isArray,
  memberRef,
  peek,
  str,
  toArray,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../../php/core.js';
import { trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { is_cli } from '../common.js';
import type { CI_Config } from '../config.js';
import { logProgress } from '../log.js';
import { loadCore } from '../registry.js';
import * as flat from './flat-routing.js';
import * as nested from './nested-routing.js';
import { matchRoute } from './route-table.js';
import { joinPath, splitPath } from './targets.js';
import type { CI_URI } from './uri.js';

function* start(router: CI_Router, overrides: Value): Steps<void> {
  const { routerStartsItself, routerOwnsUri, triggersReplacePaths } = flags();
  router.config = yield loadCore('Config');
  router.uri = yield loadCore('URI');
  if (routerOwnsUri) {
    bindMember(router, 'uri_string', memberRef(router.uri, '$uri_string'));
    for (const key of ['segments', 'rsegments']) bindMember(router, key, memberRef(router.uri, key));
  }
  router.enable_query_strings =
    triggersReplacePaths && !is_cli() && router.config.item('enable_query_strings') === true;
  const override = (name: string): Mixed => (isArray(overrides) ? peek(overrides, name) : null);
  if (override('directory') !== null) router.set_directory(override('directory'));
  if (routerStartsItself) yield routerOwnsUri ? router._set_route_mapping() : router._set_routing();
  if (bool(override('controller'))) router.set_class(override('controller'));
  if (bool(override('function'))) router.set_method(override('function'));
  logProgress('Router Class Initialized');
}

/** Decides which controller and method answer the URI. */
export class CI_Router {
  declare config: CI_Config;
  declare uri: CI_URI;
  routes: PhpArray = new PhpArray();
  class: Mixed = '';
  method: Mixed = 'index';
  directory: Mixed = flags().nestedFolders ? null : '';
  default_controller: Mixed = null;
  translate_uri_dashes: Mixed = false;
  enable_query_strings: boolean = false;
  scaffolding_request: boolean = false;
  /** In 1.4 and 1.5, the URI's own. */
  declare uri_string: string;
  declare segments: PhpArray;
  declare rsegments: PhpArray;

  __construct(routing: Value = null): MaybePromise<void> {
    return drive(start(this, routing));
  }

  _set_routing(): MaybePromise<Mixed> {
    return drive(flags().nestedFolders ? nested.route(this) : flat.route(this));
  }

  _parse_routes(): MaybePromise<Mixed> {
    const { segments } = this.uri;
    return after(matchRoute(this.routes, joinPath(segments)), (target) => {
      const request = target === undefined ? PhpArray.list(segments.values()) : splitPath(target);
      return flags().routerOwnsUri ? this._compile_segments(request) : this._set_request(request);
    });
  }

  _set_request(segments: Value = []): MaybePromise<Mixed> {
    return drive((flags().nestedFolders ? nested : flat).setRequest(this, toArray(segments)));
  }

  _set_default_controller(): MaybePromise<Mixed> {
    return flags().nestedFolders ? nested.useDefault(this) : drive(flat.useDefault(this));
  }

  _validate_request(segments: Value): MaybePromise<Mixed> {
    return (flags().nestedFolders ? nested.enterFolders : flat.locate)(this, toArray(segments));
  }

  // The names of the three steps in 1.4 and 1.5.
  _set_route_mapping(): MaybePromise<Mixed> {
    return this._set_routing();
  }

  _compile_segments(segments: Value = []): MaybePromise<Mixed> {
    return this._set_request(segments);
  }

  _validate_segments(segments: Value): MaybePromise<Mixed> {
    return this._validate_request(segments);
  }

  /** Applies index.php's `$routing`, in 2.x. */
  _set_overrides(routing: Value): void {
    if (!isArray(routing)) return;
    const [folder, name, method] = ['directory', 'controller', 'function'].map((key) => peek(routing, key));
    if (folder !== null) this.set_directory(folder);
    if (str(name) !== '') this.set_class(name);
    if (method !== null) this.set_method(str(method) || 'index');
  }

  set_class(name: Value): void {
    this.class = flags().coreFolder ? str(name).replace(/[/.]/g, '') : name;
  }

  /** The controller's name. */
  fetch_class(): Mixed {
    return this.class;
  }

  set_method(method: Value): void {
    this.method = method;
  }

  /** The method's name. */
  fetch_method(): Mixed {
    return flags().methodNamedAsClassIsIndex && eq(this.method, this.fetch_class()) ? 'index' : this.method;
  }

  set_directory(dir: Value, append: Value = false): void {
    const { nestedFolders, coreFolder } = flags();
    if (!nestedFolders) this.directory = `${coreFolder ? str(dir).replace(/[/.]/g, '') : str(dir)}/`;
    else this.directory = `${append === true ? str(this.directory) : ''}${trim(dir, '/').replaceAll('.', '')}/`;
  }

  /** The controller's folder, with a slash at its end. */
  fetch_directory(): Mixed {
    return this.directory;
  }
}
