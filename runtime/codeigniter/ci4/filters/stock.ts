// The filters that come with the framework.
import {
  after,
  arr,
  bool,
  callStatic,
  caught,
  describe,
  drive,
  internalBase,
  isArray,
  peek,
  str,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { preg_match } from '../../../php/library/index.js';
import { RedirectException, SecurityException } from '../exceptions/http.js';
import { Cors } from '../http/cors.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import { force_https, redirect } from '../http/redirect-response.js';
import type { Response } from '../http/response.js';
import { cachedPage, keepPage, withMetrics } from '../kernel/page-cache.js';
import type { Security } from '../security/security.js';
import { classNamed, make } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { listOf, pairsOf } from '../wiring/reading.js';
import { response, service, serviceNow } from '../wiring/services.js';
import { FilterInterface } from './filters.js';

abstract class StockFilter {
  static readonly [internalBase]: boolean = true;

  before(_request: IncomingRequest, _arguments: Mixed = null): MaybePromise<Mixed> {
    return null;
  }

  after(_request: IncomingRequest, _response: Response, _arguments: Mixed = null): MaybePromise<Mixed> {
    return null;
  }

  static {
    describe(this, { implements: [FilterInterface] });
  }
}

export class CSRF extends StockFilter {
  override before(request: IncomingRequest, _arguments: Mixed = null): MaybePromise<Mixed> {
    if (request.isCLI()) return null;
    return after(service('security'), (security: Security) => {
      try {
        security.verify(request);
        return null;
      } catch (error) {
        const refusal = caught(error, SecurityException);
        if (!security.shouldRedirect() || request.isAJAX()) throw refusal;
        return after(redirect().back(), (back) => back.with('error', refusal.getMessage()));
      }
    });
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\CSRF' });
  }
}

/** Does nothing: the debug toolbar is not carried over. */
export class DebugToolbar extends StockFilter {
  static {
    describe(this, { name: 'CodeIgniter\\Filters\\DebugToolbar' });
  }
}

export class HoneypotFilter extends StockFilter {
  override before(request: IncomingRequest, _arguments: Mixed = null): MaybePromise<Mixed> {
    if (!request.isCLI() && serviceNow('honeypot').hasContent(request))
      throw callStatic(classNamed('CodeIgniter\\Honeypot\\Exceptions\\HoneypotException'), 'isBot');
    return null;
  }

  override after(_request: IncomingRequest, response: Response, _arguments: Mixed = null): MaybePromise<Mixed> {
    serviceNow('honeypot').attachHoneypot(response);
    return null;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\Honeypot' });
  }
}

/** Refuses input that is not UTF-8 or holds control characters. */
export class InvalidChars extends StockFilter {
  protected source: Mixed = null;
  protected controlCodeRegex: Mixed = '/\\A[\\r\\n\\t[:^cntrl:]]*\\z/u';

  override before(request: IncomingRequest, _arguments: Mixed = null): MaybePromise<Mixed> {
    if (request.isCLI()) return null;
    const input = {
      get: request.getGet(),
      post: request.getPost(),
      cookie: request.getCookie(),
      rawInput: request.getRawInput(),
    };
    for (const [source, values] of Object.entries(input)) {
      this.source = source;
      this.checkEncoding(values);
      this.checkControl(values);
    }
    return null;
  }

  protected checkEncoding(value: Mixed): Mixed {
    if (isArray(value)) for (const one of listOf(value)) this.checkEncoding(one);
    else if (!str(value).isWellFormed()) throw SecurityException.forInvalidUTF8Chars(this.source, value);
    return value;
  }

  protected checkControl(value: Mixed): Mixed {
    if (isArray(value)) for (const one of listOf(value)) this.checkControl(one);
    else if (preg_match(this.controlCodeRegex, value) !== 1)
      throw SecurityException.forInvalidControlChars(this.source, value);
    return value;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\InvalidChars' });
  }
}

export class SecureHeaders extends StockFilter {
  protected headers: Mixed = arr({
    'X-Frame-Options': 'SAMEORIGIN',
    'X-Content-Type-Options': 'nosniff',
    'X-Download-Options': 'noopen',
    'X-Permitted-Cross-Domain-Policies': 'none',
    'Referrer-Policy': 'same-origin',
  });

  override after(_request: IncomingRequest, response: Response, _arguments: Mixed = null): MaybePromise<Mixed> {
    for (const [name, value] of pairsOf(this.headers)) response.setHeader(name, value);
    return response;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\SecureHeaders' });
  }
}

export class CorsFilter extends StockFilter {
  #cors: Cors | undefined;

  __construct(config: Value = []): void {
    if (bool(config)) this.#cors = make(Cors, config);
  }

  #rules(args: Value): Cors {
    return (this.#cors ??= Cors.factory(peek(args, 0) ?? 'default'));
  }

  override before(request: IncomingRequest, args: Mixed = null): MaybePromise<Mixed> {
    if (request.isCLI()) return null;
    const cors = this.#rules(args);
    if (cors.isPreflightRequest(request))
      return cors.handlePreflightRequest(request, response()).appendHeader('Vary', 'Access-Control-Request-Method');
    this.#addHeaders(request, response());
    return null;
  }

  override after(request: IncomingRequest, response: Response, args: Mixed = null): MaybePromise<Mixed> {
    return request.isCLI() || this.#rules(args).hasResponseHeaders(request, response)
      ? null
      : this.#addHeaders(request, response);
  }

  #addHeaders(request: IncomingRequest, response: Response): Response {
    if (request.is('OPTIONS')) response.appendHeader('Vary', 'Access-Control-Request-Method');
    return this.#cors!.addResponseHeaders(request, response);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\Cors' });
  }
}

export class ForceHTTPS extends StockFilter {
  override before(request: IncomingRequest, _arguments: Mixed = null): MaybePromise<Mixed> {
    return configOf('App').forceGlobalSecureRequests === true ? drive(redirectToHttps(request)) : null;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\ForceHTTPS' });
  }
}

function* redirectToHttps(request: IncomingRequest): Steps<Response | null> {
  try {
    yield force_https(31536000, request);
    return null;
  } catch (error) {
    return caught(error, RedirectException).getResponse();
  }
}

export class PageCache extends StockFilter {
  override before(request: IncomingRequest, _arguments: Mixed = null): MaybePromise<Mixed> {
    return cachedPage(request, response());
  }

  override after(request: IncomingRequest, response: Response, _arguments: Mixed = null): MaybePromise<Mixed> {
    return keepPage(request, response);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\PageCache' });
  }
}

export class PerformanceMetrics extends StockFilter {
  override after(_request: IncomingRequest, response: Response, _arguments: Mixed = null): MaybePromise<Mixed> {
    const body = response.getBody();
    return typeof body === 'string' ? response.setBody(withMetrics(body)) : null;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\PerformanceMetrics' });
  }
}
