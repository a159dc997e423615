import {
  PhpArray,
  PhpError,
  after,
  arr,
  bool,
  className,
  classOf,
  copyOf,
  describe,
  drive,
  findCallable,
  findMethod,
  invoke,
  isArray,
  isset,
  newScope,
  now,
  raise,
  runFile,
  str,
  toArray,
  toInt,
  type Callable,
  type Eventual,
  type MaybePromise,
  type Mixed,
  type PhpFunction,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { appConstant, below, existingFile } from '../wiring/files.js';
import { log_message } from '../wiring/messages.js';
import { discovered } from '../wiring/namespaces.js';
import { listOf, merged, pairsOf, stripStart } from '../wiring/reading.js';
import { serviceNow } from '../wiring/services.js';
import { addPlaceholder, addRedirectRoute, addRoute, enterGroup, forgetRoutes, leaveGroup } from './changes.js';
import { CLOSURE, noDefinitions, type Change, type Definitions, type Route } from './definitions.js';
import { fitsHost } from './hosts.js';
import { PRESENTER_ROUTES, RESOURCE_ROUTES, WEBSAFE_ROUTES, expand } from './resources.js';
import { pathOf } from './reverse.js';
import { RouteSettings, upperCased, withSeparator } from './route-settings.js';
import { controllersOf, type Matcher, type RouteTable } from './table.js';

/** What the routers need of a collection and PHP must not see. */
export const routeTable: unique symbol = Symbol('routeTable');
export const matcherFor: unique symbol = Symbol('matcherFor');
export const handlerFor: unique symbol = Symbol('handlerFor');

export interface RouteCollectionInterface extends RouteCollection {}
export abstract class RouteCollectionInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Router\\RouteCollectionInterface', kind: 'interface' });
  }
}

/** The routes that an app defines. */
export class RouteCollection extends RouteSettings {
  protected defaultPlaceholder: string = 'any';
  protected routeFiles: PhpArray = new PhpArray();
  protected didDiscover: boolean = false;
  #state: Definitions = noDefinitions();
  readonly #closures: PhpFunction[] = [];
  readonly #loaded: string[] = [];

  __construct(_locator: Value = null, _moduleConfig: Value = null, routing: Mixed = null): void {
    if (!routing) return;
    this.defaultNamespace = withSeparator(routing.defaultNamespace);
    this.defaultController = routing.defaultController;
    this.defaultMethod = routing.defaultMethod;
    this.translateURIDashes = bool(routing.translateURIDashes);
    this.override404 = routing.override404;
    this.autoRoute = bool(routing.autoRoute);
    this.prioritize = bool(routing.prioritize);
    this.routeFiles = toArray(routing.routeFiles);
  }

  /** Runs the app's route files, then those of its modules. */
  loadRoutes(routesFile: Value = null): MaybePromise<this> {
    return this.didDiscover ? this : drive(this.#load(str(routesFile ?? below('APPPATH', 'Config/Routes.php'))));
  }

  *#load(main: string): Steps<this> {
    const scope = newScope();
    scope.routes = this;
    for (const path of [...this.routeFiles.values(), main]) {
      const file = existingFile(path);
      if (!file) log_message('warning', `Routes file not found: "${path}"`);
      else if (!this.#loaded.includes(file)) {
        this.#loaded.push(file);
        yield runFile(file, scope, this);
      }
    }
    yield this.discoverRoutes();
    return this;
  }

  protected discoverRoutes(): MaybePromise<void> {
    if (this.didDiscover) return;
    this.didDiscover = true;
    let waiting: MaybePromise<unknown>;
    for (const file of discovered('routes', 'Config/Routes.php')) {
      if (this.#loaded.includes(file) || file === below('APPPATH', 'Config/Routes.php')) continue;
      waiting = after(waiting, () => runFile(file, newScope({ routes: this }), this));
    }
    return after(waiting, () => {});
  }

  #apply(change: Change, action: string, first: unknown = null, second: unknown = null, options: unknown = null): this {
    this.#state = this.#state.step(action, first, second, options, this.defaultNamespace, change);
    return this;
  }

  protected create(verb: Value, from: Value, to: Value, options: Value = null): void {
    const isClosure = typeof to === 'function';
    const next = this.#state.step(
      upperCased(str(verb)),
      str(from),
      isClosure ? CLOSURE : to,
      options,
      this.defaultNamespace,
      addRoute,
    );
    const route = next.defined.last!;
    if (route.forHost && !fitsHost(route.options)) return;
    if (isClosure) this.#closures[route.handler as number] = to as PhpFunction;
    this.#state = next;
  }

  #add(verb: string, from: Value, to: Value, options: Value): this {
    this.create(verb, from, to, options);
    return this;
  }

  /** A route for every verb. */
  add(from: Value, to: Value, options: Value = null): this {
    return this.#add('*', from, to, options);
  }

  get(from: Value, to: Value, options: Value = null): this {
    return this.#add('GET', from, to, options);
  }

  post(from: Value, to: Value, options: Value = null): this {
    return this.#add('POST', from, to, options);
  }

  put(from: Value, to: Value, options: Value = null): this {
    return this.#add('PUT', from, to, options);
  }

  patch(from: Value, to: Value, options: Value = null): this {
    return this.#add('PATCH', from, to, options);
  }

  delete(from: Value, to: Value, options: Value = null): this {
    return this.#add('DELETE', from, to, options);
  }

  head(from: Value, to: Value, options: Value = null): this {
    return this.#add('HEAD', from, to, options);
  }

  options(from: Value, to: Value, options: Value = null): this {
    return this.#add('OPTIONS', from, to, options);
  }

  /** A route for the command line. */
  cli(from: Value, to: Value, options: Value = null): this {
    return this.#add('CLI', from, to, options);
  }

  /** A route for several verbs. */
  match(verbs: Value = [], from: Value = '', to: Value = '', options: Value = null): this {
    if (from === '' || !bool(to)) raise(FrameworkInvalidArgumentException, 'You must supply the parameters: from, to.');
    for (const verb of listOf(verbs)) {
      const method =
        findMethod(classOf(this), str(verb)) ??
        raise(PhpError, `Call to undefined method ${className(this)}::${str(verb).toLowerCase()}()`);
      method.implementation.call(this, from, to, options);
    }
    return this;
  }

  map(routes: Value = [], options: Value = null): this {
    for (const [from, to] of pairsOf(routes)) this.add(from, to, options);
    return this;
  }

  /** A route that shows a view, with its captures in `$segments`. */
  view(from: Value, view: Value, options: Value = null): this {
    const show = (...segments: string[]): Mixed =>
      serviceNow('renderer').setData({ segments }, 'raw').render(view, options);
    return this.#add('GET', from, show, merged(options, { view }));
  }

  /** Redirects a path to another, or to a named route. */
  addRedirect(from: Value, to: Value, status: Value = 302): this {
    return this.#apply(addRedirectRoute, 'redirect', str(from), str(to), toInt(status));
  }

  /** The routes of a REST resource. */
  resource(name: Value, options: Value = null): this {
    return this.#addAll(isset(options, 'websafe') ? WEBSAFE_ROUTES : RESOURCE_ROUTES, name, options);
  }

  /** The routes of a resource that is edited through forms. */
  presenter(name: Value, options: Value = null): this {
    return this.#addAll(PRESENTER_ROUTES, name, options);
  }

  #addAll(entries: typeof RESOURCE_ROUTES, name: Value, options: Value): this {
    const placeholder = this.#state.defined.placeholders.get(this.defaultPlaceholder)!;
    for (const [verb, from, to] of expand(entries, str(name), options, placeholder))
      this.create(verb, from, to, options);
    return this;
  }

  /** Gives a prefix, and any options before the callback, to the routes that the callback defines. */
  group(name: Value, ...params: Callable[]): Eventual<void> {
    this.#apply(enterGroup, 'group', str(name), null, params.length > 1 && isArray(params[0]) ? params[0] : null);
    return after(findCallable(params.at(-1))?.(this), () => void this.#apply(leaveGroup, 'end'));
  }

  /** Defines routes in one environment only. */
  environment(env: Value, callback: Callable): Eventual<this> {
    return after(env === appConstant('ENVIRONMENT') && invoke(callback, this), () => this);
  }

  /** Names a pattern for use as `(:name)`, or several from an array. */
  addPlaceholder(placeholder: Value, pattern: Value = null): this {
    for (const [name, one] of isArray(placeholder) ? pairsOf(placeholder) : [[placeholder, pattern]])
      this.#apply(addPlaceholder, 'placeholder', str(name), str(one));
    return this;
  }

  getPlaceholders(): PhpArray {
    return PhpArray.fromEntries(this.#state.defined.placeholders);
  }

  /** Chooses the placeholder of a resource's id. */
  setDefaultConstraint(placeholder: Value): this {
    if (this.#state.defined.placeholders.has(str(placeholder))) this.defaultPlaceholder = str(placeholder);
    return this;
  }

  resetRoutes(): void {
    this.#apply(forgetRoutes, 'reset');
    this.#loaded.length = 0;
    this.didDiscover = false;
  }

  get [routeTable](): RouteTable {
    return this.#state.table;
  }

  [matcherFor](verb: Value, withAnyVerb: boolean = true): Matcher {
    now(this.discoverRoutes());
    return this[routeTable].matcher(this.#verb(verb), withAnyVerb, this.prioritize);
  }

  [handlerFor]({ handler }: Route): Mixed {
    return typeof handler === 'number' ? this.#closures[handler] : copyOf(handler);
  }

  #verb(verb: Value): string {
    return upperCased(str(verb) || this.getHTTPVerb());
  }

  /** The handlers by pattern, in the order they are tried. */
  getRoutes(verb: Value = null, includeWildcard: Value = true): PhpArray {
    return PhpArray.fromEntries(
      this[matcherFor](verb, bool(includeWildcard)).routes.map((route) => [route.key, this[handlerFor](route)]),
    );
  }

  /** The options of one route, or of all by pattern. */
  getRoutesOptions(from: Value = null, verb: Value = null): PhpArray {
    if (str(from) !== '') return this[routeTable].options(str(from), this.#verb(verb)).copy();
    return PhpArray.fromEntries(
      this[routeTable]
        .patterns(this.#verb(verb))
        .map((key) => [key, this[routeTable].options(key, this.#verb(verb)).copy()]),
    );
  }

  getRegisteredControllers(verb: Value = '*'): PhpArray {
    now(this.discoverRoutes());
    return arr(verb === '*' ? this[routeTable].controllers : controllersOf(this[matcherFor](verb).routes));
  }

  isRedirect(routeKey: Value): boolean {
    return this.getRedirectCode(routeKey) !== 0;
  }

  getRedirectCode(routeKey: Value): number {
    return this[routeTable].redirectStatus(str(routeKey));
  }

  isFiltered(search: Value, verb: Value = null): boolean {
    return this.#filter(search, verb) !== null;
  }

  getFilterForRoute(search: Value, verb: Value = null): Mixed {
    return this.#filter(search, verb) ?? '';
  }

  getFiltersForRoute(search: Value, verb: Value = null): PhpArray {
    return toArray(this.#filter(search, verb));
  }

  #filter(search: Value, verb: Value): Mixed {
    return this[routeTable].options(str(search), this.#verb(verb)).get('filter');
  }

  /** The path of a route, by its name or handler, with its placeholders filled in; false if there is none. */
  reverseRoute(search: Value, ...params: Value[]): string | false {
    const wanted = str(search);
    const namespace = stripStart(this.defaultNamespace, '\\');
    const qualified = wanted.startsWith('\\') || wanted.startsWith(namespace) || !flags().reverseRouteAssumesNamespace;
    const route =
      wanted &&
      (this[routeTable].named(wanted) ??
        this[routeTable].handledBy(qualified ? stripStart(wanted, '\\') : namespace + wanted, params.length));
    return route ? pathOf(route, params, this.#state.defined.placeholders) : false;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Router\\RouteCollection', implements: [RouteCollectionInterface] });
  }
}

/** The path of a route, by its name or handler; false if there is none. */
export function route_to(method: Value, ...params: Value[]): string | false {
  return serviceNow('routes').reverseRoute(method, ...params);
}
