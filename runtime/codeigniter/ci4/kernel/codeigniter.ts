import {
  ArgumentCountError,
  Exit,
  after,
  applyFunction,
  arr,
  bool,
  call,
  className,
  classOf,
  coerce,
  declaredMethod,
  describe,
  drive,
  findMethod,
  flushBuffer,
  functionInfo,
  outputBuffers,
  raise,
  startBuffer,
  str,
  superglobals,
  takeBuffer,
  toInt,
  write,
  type MaybePromise,
  type Mixed,
  type PhpArray,
  type PhpClass,
  type PhpFunction,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { Locale, date_default_timezone_set } from '../../../php/library/index.js';
import { appSettings, flags } from '../../versions.js';
import { is_cli } from '../cli/arguments.js';
import { preloadConfig } from '../config/preload.js';
import { handleErrors } from '../debug/exceptions.js';
import { requestStart } from '../debug/timer.js';
import { Events } from '../events/events.js';
import { PageNotFoundException } from '../exceptions/framework.js';
import { nestedOrder, type Filters } from '../filters/filters.js';
import { DownloadResponse } from '../http/download-response.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import { ResponsableInterface } from '../http/interfaces.js';
import { force_https } from '../http/redirect-response.js';
import { Request } from '../http/request.js';
import { Response } from '../http/response.js';
import { serverValue } from '../http/superglobals.js';
import type { Router } from '../router/router.js';
import { joinUrl } from '../uri/paths.js';
import { URI } from '../uri/uri.js';
import { autoloaded, finishIncluding, make, newNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { appConstant } from '../wiring/files.js';
import { callHelper } from '../wiring/helpers.js';
import { listOf } from '../wiring/reading.js';
import { request, response, service, serviceNow, sharedServices } from '../wiring/services.js';
import { enterEnvironment } from './boot.js';
import { cachePageFor, cachedPage, isPassing, keepPage, withMetrics } from './page-cache.js';

const SPOOFED = ['PUT', 'PATCH', 'DELETE'];

/** The application: takes a request through its filters and its controller, and sends the answer. */
export class CodeIgniter {
  static get CI_VERSION(): string {
    return appSettings().release;
  }

  protected startTime: number = requestStart();
  protected totalTime: number | null = null;
  protected config: Mixed = null;
  protected request!: IncomingRequest;
  protected response!: Response;
  protected router!: Router;
  protected controller: Mixed = null;
  protected method: string = '';
  protected output: string = '';
  protected enableFilters: boolean = true;
  protected bufferLevel: number = 0;

  __construct(config: Mixed): void {
    this.config = config;
  }

  /** Sets the locale and the time zone, and before 4.5 the environment and the error handlers. */
  initialize(): MaybePromise<void> {
    Locale.setDefault(this.config.defaultLocale ?? 'en');
    date_default_timezone_set(this.config.appTimezone ?? 'UTC');
    if (flags().bootStyle !== 'bootClass') return after(enterEnvironment(), handleErrors);
  }

  setContext(_context: Value): this {
    return this;
  }

  setRequest(request: IncomingRequest): this {
    this.request = request;
    return this;
  }

  disableFilters(): void {
    this.enableFilters = false;
  }

  /** Keeps this page in the cache for some seconds. */
  static cache(time: Value): MaybePromise<void> {
    return cachePageFor(toInt(time));
  }

  getPerformanceStats(): PhpArray {
    return arr({ startTime: this.startTime, totalTime: serviceNow('timer').getElapsedTime('total_execution') });
  }

  displayPerformanceMetrics(output: Value): string {
    return withMetrics(str(output));
  }

  /** Answers the request, or gives the response unsent. */
  run(routes: Mixed = null, returnResponse: Value = false): MaybePromise<Response | null> {
    return drive(this.#run(routes, bool(returnResponse)));
  }

  *#run(routes: Mixed, returnResponse: boolean): Steps<Response | null> {
    const { requiredFilters, lateResponse } = flags();
    this.bufferLevel = outputBuffers().length;
    this.getRequestObject();
    this.getResponseObject();
    this.spoofRequestMethod();
    yield preloadConfig('request');
    if (requiredFilters) yield Events.trigger('pre_system');
    const filters: Filters = requiredFilters ? yield sharedFilters() : null;
    const early = filters && (yield filters.runRequired('before'));
    let complete = false;
    if (early instanceof Response) this.response = early;
    else {
      try {
        complete = yield* this.#answer(routes);
      } catch (error) {
        yield* this.#recover(error);
      }
    }
    if (filters) {
      filters.setResponse(this.response);
      this.response = yield filters.runRequired('after');
    }
    if (requiredFilters || (lateResponse && complete)) yield Events.trigger('post_system');
    if (!returnResponse) yield this.sendResponse();
    if (!lateResponse && complete) yield Events.trigger('post_system');
    return returnResponse ? this.response : null;
  }

  *#recover(error: unknown): Steps<void> {
    if (error instanceof PageNotFoundException) return yield* this.#notFound(error);
    if (flags().lateResponse && !(error instanceof Exit)) this.outputBufferingEnd();
    if (!(error instanceof ResponsableInterface)) throw error;
    this.response = yield error.getResponse();
  }

  /** Says whether the request went all the way through a controller. */
  *#answer(routes: Mixed): Steps<boolean> {
    const { requiredFilters, lateResponse, alwaysMultipleFilters } = flags();
    if (!requiredFilters) {
      if (this.config.forceGlobalSecureRequests === true) yield force_https(31536000, this.request, this.response);
      yield Events.trigger('pre_system');
      if (yield cachedPage(this.request, this.response)) {
        this.response.setBody(withMetrics(str(this.response.getBody())));
        return false;
      }
    }
    if (this.request.getMethod(true) === 'CLI' && !is_cli()) {
      this.response.setStatusCode(405).setBody('Method Not Allowed');
      return false;
    }

    this.router = yield service('router', routes ?? (yield serviceNow('routes').loadRoutes()), this.request);
    const path = flags().urlsResolveRelatively && !is_cli() ? this.request.uri.getPath() : this.request.getPath();
    this.outputBufferingStart();
    this.controller = yield this.router.handle(path);
    this.method = this.router.methodName();
    if (this.router.hasLocale()) this.request.setLocale(this.router.getLocale());

    const filters: Filters | null = this.enableFilters ? yield sharedFilters() : null;
    if (filters) {
      const own = this.router.getFilters().values();
      if (own.length) {
        if (!alwaysMultipleFilters && !bool(configOf('Feature')?.multipleFilters))
          coerce(this.router.getFilter(), 'string', 'Return value');
        filters.enableFilters(own, 'before').enableFilters(nestedOrder() ? own.toReversed() : own, 'after');
      }
      const result = yield filters.run(path, 'before');
      if (result instanceof Response) {
        if (lateResponse) this.outputBufferingEnd();
        this.response = result;
        return false;
      }
      if (result instanceof Request) this.request = result as IncomingRequest;
    }

    this.#gather(yield* this.#dispatch());
    if (filters) {
      filters.setResponse(this.response);
      this.response = yield filters.run(path, 'after');
    }
    this.response = yield this.router.executeAfterAttributes(this.request, this.response);
    if (!requiredFilters && !isPassing(this.response)) {
      yield keepPage(this.request, this.response);
      if (typeof this.response.getBody() === 'string') this.response.setBody(withMetrics(this.response.getBody()));
    }
    if (superglobals._SESSION != null) this.storePreviousURL(callHelper('url', 'current_url', true));
    return true;
  }

  *#dispatch(): Steps<Mixed> {
    if (typeof this.controller === 'function')
      return yield callWith(this.controller, undefined, this.router.params().values());
    if (!bool(this.controller)) throw PageNotFoundException.forEmptyController();
    const hidden = this.method[0] === '_' && !(this.method === '__invoke' && flags().invokeHandlers);
    const cls: PhpClass | undefined = yield after(finishIncluding(), () => autoloaded(this.controller));
    if (!cls || hidden) throw PageNotFoundException.forControllerNotFound(this.controller, this.method);
    const result = yield this.router.executeBeforeAttributes(this.request);
    if (result instanceof Response) return result;
    this.request = result;

    const action = findMethod(cls, this.method);
    const reachable = (action && !action.restriction) || findMethod(cls, '_remap');
    // Checked without an object, `__call` does not count.
    if (!reachable && flags().methodCheckedBeforeConstructor)
      throw PageNotFoundException.forMethodNotFound(this.method);
    const controller = yield this.createController();
    if (!reachable && !findMethod(cls, '__call')) throw PageNotFoundException.forMethodNotFound(this.method);
    yield Events.trigger('post_controller_constructor');
    return yield this.runController(controller);
  }

  protected createController(): MaybePromise<Mixed> {
    return after(newNamed(this.controller), (controller: Mixed) =>
      after(
        callMethod(controller, 'initController', [this.request, this.response, serviceNow('logger')]),
        () => controller,
      ),
    );
  }

  protected runController(controller: object): MaybePromise<Mixed> {
    const params = this.router.params().values();
    return declaredMethod(controller, '_remap')
      ? callMethod(controller, '_remap', [this.method, ...params])
      : callMethod(controller, this.method, params);
  }

  *#notFound(error: PageNotFoundException): Steps<void> {
    const { notFoundOverrideIs404, notFoundOverrideReturns, productionNotFoundMessage, lateResponse } = flags();
    const override = this.router?.get404Override() ?? null;
    if (notFoundOverrideIs404 || override === null) this.response.setStatusCode(error.getCode());
    if (override === null) {
      if (lateResponse) this.outputBufferingEnd();
      else yield flushBuffer();
      const secret = appConstant('ENVIRONMENT') === 'production' && !is_cli();
      throw PageNotFoundException.forPageNotFound(!secret ? error.getMessage() : productionNotFoundMessage ? null : '');
    }
    if (typeof override === 'function') {
      write(str(yield override(error.getMessage())));
      return this.#gather(null);
    }
    [this.controller, this.method] = listOf(override);
    const controller = yield this.createController();
    const returned = yield notFoundOverrideIs404
      ? callMethod(controller, this.method, [error.getMessage()])
      : this.runController(controller);
    this.#gather(notFoundOverrideReturns ? returned : null);
  }

  /** The body is what was printed, then what was returned. */
  #gather(returned: Mixed): void {
    this.output = this.outputBufferingEnd();
    if (returned instanceof Response) this.response = returned;
    if (returned instanceof DownloadResponse) return;
    const body = returned instanceof Response ? returned.getBody() : returned;
    if (typeof body === 'string') this.output += body;
    this.response.setBody(this.output);
  }

  protected getRequestObject(): void {
    if (this.request) return;
    if (is_cli()) sharedServices().set('request', serviceNow('clirequest'));
    this.request = request();
    if (!is_cli()) this.request.setProtocolVersion(serverValue('SERVER_PROTOCOL') ?? 'HTTP/1.1');
  }

  protected getResponseObject(): void {
    this.response = response().setProtocolVersion(this.request.getProtocolVersion()).setStatusCode(200);
  }

  /** Lets a posted form stand for another method through its `_method` field. */
  spoofRequestMethod(): void {
    const method = this.request.getMethod(true) === 'POST' ? this.request.getPost('_method') : null;
    if (!bool(method)) return;
    const { methodSpoofing } = flags();
    if (methodSpoofing === 'any' || SPOOFED.includes(methodSpoofing === 'anyCase' ? str(method).toUpperCase() : method))
      this.request.setMethod(method);
  }

  /** Remembers this page in the session, for `previous_url()` and `back()`. */
  storePreviousURL(uri: Mixed): void {
    if (is_cli() || this.request.isAJAX() || superglobals._SESSION == null) return;
    if (
      flags().previousUrlOnlyHtml &&
      (isPassing(this.response) || !this.response.getHeaderLine('Content-Type').includes('text/html'))
    )
      return;
    if (flags().previousUrlSkipsRedirects && isPassing(this.response)) return;
    const address: URI = typeof uri === 'string' ? make(URI, uri) : uri;
    superglobals._SESSION.set(
      '_ci_previous_url',
      joinUrl(
        address.getScheme(),
        address.getAuthority(),
        address.getPath(),
        address.getQuery(),
        address.getFragment(),
      ),
    );
  }

  protected sendResponse(): MaybePromise<Mixed> {
    return this.response.send();
  }

  protected outputBufferingStart(): void {
    this.bufferLevel = outputBuffers().length;
    startBuffer();
  }

  protected outputBufferingEnd(): string {
    let printed = '';
    while (outputBuffers().length > this.bufferLevel) printed += takeBuffer();
    return printed;
  }

  static {
    describe(this, { name: 'CodeIgniter\\CodeIgniter' });
  }
}

function callWith(target: PhpFunction, self: object | undefined, args: Mixed[]): Mixed {
  const required =
    (functionInfo(target)?.parameters?.findLastIndex(({ optional, variadic }) => !optional && !variadic) ?? -1) + 1;
  if (args.length < required)
    raise(
      ArgumentCountError,
      `Too few arguments to function ${self ? `${className(self)}::${target.name}` : '{closure}'}(), ${args.length} passed and ${required} expected`,
    );
  return applyFunction(target, self, args);
}

function callMethod(object: object, name: string, args: Mixed[]): Mixed {
  const method = findMethod(classOf(object), name);
  return method && !method.restriction && !method.isStatic
    ? callWith(method.implementation, object, args)
    : call(object, name, ...args);
}

function sharedFilters(): MaybePromise<Filters> {
  return after(preloadConfig('filters'), () => service('filters'));
}
