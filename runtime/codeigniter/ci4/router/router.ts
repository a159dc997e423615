import {
  PhpArray,
  after,
  arr,
  bool,
  describe,
  drive,
  findCallable,
  isArray,
  ref,
  str,
  toArray,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { preg_match, urldecode } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { PageNotFoundException } from '../exceptions/framework.js';
import {
  BadRequestException,
  RedirectException,
  RouterException,
  RouterRedirectException,
} from '../exceptions/http.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import type { Response } from '../http/response.js';
import { configOf } from '../wiring/factories.js';
import { memoized } from '../../../memo.js';
import { exception } from '../wiring/messages.js';
import { listOf, splitOnce, strip } from '../wiring/reading.js';
import { FilterAttribute, NO_ATTRIBUTES, attributesOf, runAfter, runBefore } from './attributes.js';
import { ImprovedAutoRouter } from './improved-auto-router.js';
import { isIdentifier, legacyTarget, notFound, type Target } from './legacy-auto-router.js';
import { handlerFor, matcherFor, type RouteCollection } from './route-collection.js';
import type { Match } from './table.js';

export abstract class RouterInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Router\\RouterInterface', kind: 'interface' });
  }
}

const permittedPath = memoized((characters) =>
  memoized((segment) => preg_match(`/\\A[${characters}]+\\z/iu`, segment) === 1),
);

function filledIn(template: string, captures: readonly string[]): string {
  return template.replace(/\$(?:(\d\d?)|\{(\d\d?)\})/g, (_, bare, braced) => captures[Number(bare ?? braced)] ?? '');
}

function redirectTarget({ route, captures }: Match): string {
  const target = route.handler instanceof PhpArray ? str(route.handler.firstKey()) : str(route.handler);
  if (!flags().redirectRoutesFillCaptures) return target;
  let position = 0;
  return filledIn(
    target.replace(/\([^(]+\)/g, () => `$${++position}`),
    captures,
  );
}

/** A handler's class and method, then its arguments. A capture with slashes is several unless the app says otherwise. */
function handlerParts(handler: string, { key, captures }: Match): string[] {
  const [controller, rest] = splitOnce(handler, '::');
  const dynamic = key.includes('(') && handler.includes('$');
  if (flags().dynamicControllers) {
    if (!dynamic && rest !== undefined) return `${controller.replaceAll('/', '\\')}::${rest}`.split('/');
  } else if (controller.includes('/')) throw RouterException.forInvalidControllerName(handler);
  else if (dynamic && controller.includes('$')) throw RouterException.forDynamicController(handler);
  if (!dynamic) return handler.split('/');
  const whole = flags().routingConfig && bool(configOf('Routing').multipleSegmentsOneParam);
  return whole ? handler.split('/').map((part) => filledIn(part, captures)) : filledIn(handler, captures).split('/');
}

const classAndMethod = memoized((handler) => handler.split('::'));

/** Finds the controller and method for a path. */
export class Router {
  static readonly HTTP_METHODS: PhpArray = arr([
    'GET',
    'HEAD',
    'POST',
    'PATCH',
    'PUT',
    'DELETE',
    'OPTIONS',
    'TRACE',
    'CONNECT',
    'CLI',
  ]);

  protected collection!: RouteCollection;
  protected $directory: string | null = null;
  protected controller: Mixed = null;
  protected method: string = '';
  protected $params: PhpArray = new PhpArray();
  protected indexPage: string = 'index.php';
  protected translateURIDashes: boolean = false;
  protected matchedRoute: PhpArray | null = null;
  protected matchedRouteOptions: PhpArray | null = null;
  protected detectedLocale: string | null = null;
  #attributes: { class: Mixed[]; method: Mixed[] } = NO_ATTRIBUTES;

  __construct(routes: RouteCollection, request: Mixed = null): void {
    this.collection = routes;
    this.controller = routes.getDefaultController();
    this.method = routes.getDefaultMethod();
    this.translateURIDashes = routes.shouldTranslateURIDashes();
    routes.setHTTPVerb(request.getMethod());
  }

  /** Routes a path, and gives the controller's name or the route's closure. */
  handle(uri: Value = null): MaybePromise<Mixed> {
    const given = str(uri) || '/';
    const path = flags().routePathDecoded && /[%+]/.test(given) ? urldecode(given) : given;
    if (flags().checksPermittedUriChars) refuseForbidden(path);
    if (this.checkRoutes(path)) return this.#found(this.controller);
    if (!this.collection.shouldAutoRoute()) {
      notFound(
        `Can't find a route for '${flags().noRouteMessageNamesVerb ? `${this.collection.getHTTPVerb()}: ` : ''}${path}'.`,
      );
    }
    return after(this.autoRoute(path), () => this.#found(this.controllerName()));
  }

  #found(controller: Mixed): Mixed {
    this.#attributes =
      flags().routeAttributes && typeof controller === 'string' ? attributesOf(controller, this.method) : NO_ATTRIBUTES;
    return controller;
  }

  protected checkRoutes(uri: string): boolean {
    const { collection } = this;
    const path = uri === '/' ? uri : strip(uri, '/ ');
    const match = collection[matcherFor](null).match(path);
    if (!match) return false;
    const { key, route, captures } = match;
    if (route.options.has('redirect')) {
      throw exception(
        flags().lateResponse ? RedirectException : RouterRedirectException,
        redirectTarget(match),
        toInt(route.options.get('redirect')),
      );
    }
    if (key.includes('{locale}')) this.#detectLocale(key, path);
    let handler = collection[handlerFor](route);
    if (typeof handler === 'string') {
      const parts = handlerParts(handler, match);
      this.setRequest(parts);
      if (flags().matchedRouteFilled) handler = parts.join('/');
    } else {
      this.controller = handler;
      this.$params = PhpArray.list(captures.slice(1));
    }
    this.matchedRoute = PhpArray.list([key, handler]);
    this.matchedRouteOptions = collection.getRoutesOptions(key);
    return true;
  }

  #detectLocale(key: string, path: string): void {
    const found = ref();
    preg_match(`#^${key.replace('{locale}', '(?<locale>[^/]+)').replaceAll('{locale}', '[^/]+')}$#u`, path, found);
    const locale = found.value.get('locale');
    if (this.collection.shouldUseSupportedLocalesOnly() && !listOf(configOf('App').supportedLocales).includes(locale)) {
      throw PageNotFoundException.forLocaleNotSupported(locale);
    }
    this.detectedLocale = locale;
  }

  protected setRequest(segments: Value = []): void {
    const parts = listOf(segments);
    if (!parts.length) return;
    const [controller, method] = classAndMethod(parts[0]);
    this.controller = controller;
    if (bool(method)) this.method = method;
    this.$params = PhpArray.list(parts.slice(1));
  }

  autoRoute(uri: Value): MaybePromise<void> {
    const improved = flags().improvedRoutingExists && bool(configOf('Feature')?.autoRoutesImproved);
    const target = improved
      ? new ImprovedAutoRouter(this.collection, str(uri)).target()
      : drive(legacyTarget(this.collection, str(uri), this.$directory));
    return after(target, ({ directory, controller, method, params }: Target) => {
      [this.$directory, this.controller, this.method, this.$params] = [
        improved ? null : directory || null,
        controller,
        method,
        arr(params),
      ];
    });
  }

  /** The filters of the matched route and of its controller's attributes. */
  getFilters(): PhpArray {
    const filters = toArray(this.matchedRouteOptions?.get('filter'));
    for (const attribute of [...this.#attributes.class, ...this.#attributes.method]) {
      if (attribute instanceof FilterAttribute) filters.push(attribute.getFilters().get(0));
    }
    return filters;
  }

  getFilter(): Mixed {
    return this.matchedRouteOptions?.get('filter') ?? null;
  }

  controllerName(): Mixed {
    return this.translateURIDashes && typeof this.controller === 'string'
      ? this.controller.replaceAll('-', '_')
      : this.controller;
  }

  methodName(): string {
    return this.translateURIDashes ? this.method.replaceAll('-', '_') : this.method;
  }

  /** A closure, a class and method, or null. */
  get404Override(): Mixed {
    const override = this.collection.get404Override();
    if (typeof override !== 'string') return findCallable(override) || isArray(override) ? override : null;
    const [controller, method = 'index'] = override.split('::');
    return PhpArray.list([controller, method]);
  }

  params(): PhpArray {
    return this.$params.copy();
  }

  directory(): string {
    return this.$directory ?? '';
  }

  /** The matched route's pattern and handler; null after auto routing. */
  getMatchedRoute(): PhpArray | null {
    return this.matchedRoute?.copy() ?? null;
  }

  getMatchedRouteOptions(): PhpArray | null {
    return this.matchedRouteOptions?.copy() ?? null;
  }

  setIndexPage(page: Value): this {
    this.indexPage = str(page);
    return this;
  }

  setTranslateURIDashes(val: Value = false): this {
    this.translateURIDashes = bool(val);
    this.collection.setTranslateURIDashes(val);
    return this;
  }

  setDirectory(dir: Value = null, append: Value = false): void {
    const folder = strip(str(dir), '/');
    if (!folder) this.$directory = null;
    else if (folder.split('/').every(isIdentifier))
      this.$directory = `${bool(append) ? this.directory() : ''}${folder}/`;
  }

  hasLocale(): boolean {
    return bool(this.detectedLocale);
  }

  getLocale(): string | null {
    return this.detectedLocale;
  }

  getRouteAttributes(): PhpArray {
    return arr(this.#attributes);
  }

  /** A response if an attribute answers in the controller's place, and otherwise the request. */
  executeBeforeAttributes(request: IncomingRequest): MaybePromise<Mixed> {
    return this.#attributes === NO_ATTRIBUTES
      ? request
      : drive(runBefore([...this.#attributes.class, ...this.#attributes.method], request));
  }

  executeAfterAttributes(request: IncomingRequest, response: Response): MaybePromise<Response> {
    return this.#attributes === NO_ATTRIBUTES
      ? response
      : drive(runAfter([...this.#attributes.method, ...this.#attributes.class], request, response));
  }

  static {
    describe(this, { name: 'CodeIgniter\\Router\\Router', implements: [RouterInterface] });
  }
}

function refuseForbidden(path: string): void {
  const characters = configOf('App').permittedURIChars;
  if (!characters) return;
  const refused = path.split('/').find((segment) => segment !== '' && !permittedPath(characters)(segment));
  if (refused !== undefined)
    throw exception(BadRequestException, `The URI you submitted has disallowed characters: "${refused}"`);
}
