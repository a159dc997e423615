import {
  after,
  bool,
  copyOf,
  describe,
  exit,
  str,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { PHP_SESSION_ACTIVE, serialize, session_status } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { is_cli } from '../cli/arguments.js';
import { CookieStore } from '../cookies/cookie-store.js';
import { HTTPException, RedirectException } from '../exceptions/http.js';
import { joinUrl } from '../uri/paths.js';
import { textArgument } from '../wiring/arguments.js';
import { make } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { callHelper } from '../wiring/helpers.js';
import { listOf } from '../wiring/reading.js';
import { response, serviceNow, session } from '../wiring/services.js';
import { IncomingRequest } from './incoming-request.js';
import { headerTable } from './message.js';
import { Response } from './response.js';
import { inputArray } from './superglobals.js';

/** A response that sends the browser elsewhere. Return it from a controller or a filter. */
export class RedirectResponse extends Response {
  /** To a URL, or a path of the app. */
  to(uri: Value, code: Value = null, method: Value = 'auto'): this {
    if (textArgument(uri).startsWith('http')) return this.redirect(uri, method, code);
    const url = flags().redirectResolvesRelatively
      ? callHelper('url', 'current_url', true).resolveRelativeURI(uri)
      : callHelper('url', 'site_url', str(uri));
    return this.redirect(url, method, code);
  }

  /** To a route, by its name or handler. */
  route(route: Value, params: Value = [], code: Value = null, method: Value = 'auto'): this {
    const path = serviceNow('routes').reverseRoute(textArgument(route), ...listOf(params));
    if (!path) throw HTTPException.forInvalidRedirectRoute(route);
    return this.redirect(
      callHelper('url', 'site_url', path),
      method,
      code ?? (flags().redirectStatusKept ? null : 302),
    );
  }

  /** To the page before. */
  back(code: Value = null, method: Value = 'auto'): MaybePromise<this> {
    return after(session(), () => this.redirect(callHelper('url', 'previous_url'), method, code));
  }

  /** Keeps the request's input, and any validation errors, for `old()` on the next page. */
  withInput(): MaybePromise<this> {
    return after(this.with('_ci_old_input', { get: inputArray('get').copy(), post: inputArray('post').copy() }), () => {
      const errors = serviceNow('validation').getErrors();
      return bool(errors)
        ? this.with('_ci_validation_errors', flags().validationErrorsKeptAsArray ? errors : serialize(errors))
        : this;
    });
  }

  /** Keeps a value in the session for the next request only. */
  with(key: Value, message: Value): MaybePromise<this> {
    return after(session(), (started: Mixed) => after(started.setFlashdata(key, copyOf(message)), () => this));
  }

  /** Takes over the cookies of the shared response. */
  withCookies(): this {
    this.cookieStore = make(CookieStore, response().getCookieStore().display());
    return this;
  }

  /** Takes over the headers of the shared response. */
  withHeaders(): this {
    for (const headers of response()[headerTable].values()) {
      if (Array.isArray(headers)) for (const one of headers) this.addHeader(one.getName(), one.getValue());
      else this.setHeader(headers.getName(), headers.getValue());
    }
    return this;
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\RedirectResponse' });
  }
}

/** A redirect to fill in, or one to a named route. */
export function redirect(route: Value = null): RedirectResponse {
  const made: RedirectResponse = serviceNow('redirectresponse');
  return bool(route) ? made.route(route) : made;
}

/** Unless the request is secure, answers with a redirect to its https address. */
export function force_https(
  duration: Value = 31536000,
  request: Mixed = null,
  response: Mixed = null,
): MaybePromise<void> {
  const incoming = request ?? serviceNow('request');
  if (!(incoming instanceof IncomingRequest) || is_cli() || incoming.isSecure()) return;
  const renewed =
    session_status() === PHP_SESSION_ACTIVE ? after(session(), (started: Mixed) => started.regenerate()) : null;
  return after(renewed, () => {
    const answer: Response = response ?? serviceNow('response');
    const uri = incoming.getUri();
    answer.setHeader('Strict-Transport-Security', `max-age=${str(duration)}`);
    if (flags().forceHttpsThrows) {
      answer.redirect(uri.withScheme('https')).setStatusCode(307).setBody('').getCookieStore().clear();
      throw make(RedirectException, answer);
    }
    const base = str(configOf('App').baseURL).replace(/^https?:\/\//, '');
    answer.redirect(joinUrl('https', base, uri.getPath(), uri.getQuery(), uri.getFragment())).sendHeaders();
    exit();
  });
}
