import { after, bool, create, describe, now, type MaybePromise, type Mixed, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { Commands } from '../cli/commands.js';
import type { MigrationRunner } from '../database/migrations/runner.js';
import { Exceptions } from '../debug/exceptions.js';
import { Timer, requestStart } from '../debug/timer.js';
import { Toolbar } from '../debug/toolbar.js';
import { Filters } from '../filters/filters.js';
import { Format } from '../format/formatters.js';
import { CLIRequest } from '../http/cli-request.js';
import { IncomingRequest } from '../http/incoming-request.js';
import { Negotiate } from '../http/negotiate.js';
import { RedirectResponse } from '../http/redirect-response.js';
import { Response } from '../http/response.js';
import { SuperglobalsService } from '../http/superglobals.js';
import { CodeIgniter } from '../kernel/codeigniter.js';
import { Language } from '../language/language.js';
import { LibraryServices } from '../libraries/services.js';
import { Logger } from '../log/logger.js';
import { RouteCollection } from '../router/route-collection.js';
import { Router } from '../router/router.js';
import { ContentSecurityPolicy } from '../security/content-security-policy.js';
import { Security } from '../security/security.js';
import { SiteURIFactory, type SiteURI } from '../uri/site-uri.js';
import { URI } from '../uri/uri.js';
import { CellRenderer } from '../view/cells.js';
import { Parser } from '../view/parser.js';
import { View } from '../view/view.js';
import { make, newNamed } from '../wiring/classes.js';
import { config, configOf } from '../wiring/factories.js';
import { pathsConfig } from '../wiring/namespaces.js';
import { callProvider, request, response, serviceNow, sharedInstance, sharedServices } from '../wiring/services.js';

/**
 * The framework's services. Each gives the shared instance, or a new one when its last argument is false.
 * The result types are what `service('name')` gives.
 */
export class CoreServices extends LibraryServices {
  static codeigniter(config: Mixed = null, getShared: Value = true): MaybePromise<CodeIgniter> {
    if (bool(getShared)) return sharedInstance('codeigniter', [config]);
    return after(config ?? appConfig(), (settings: Mixed) => make(CodeIgniter, settings));
  }

  static request(config: Mixed = null, getShared: Value = true): IncomingRequest {
    return bool(getShared) ? shared('request', config) : now(callProvider('incomingrequest', [config, false]));
  }

  static incomingrequest(config: Mixed = null, getShared: Value = true): IncomingRequest {
    if (bool(getShared)) return shared('request', config);
    return make(IncomingRequest, config ?? configOf('App'), serviceNow('uri'));
  }

  static clirequest(config: Mixed = null, getShared: Value = true): CLIRequest {
    return bool(getShared) ? shared('clirequest', config) : make(CLIRequest, config ?? configOf('App'));
  }

  /** Makes the shared request. */
  static createRequest(config: Mixed, isCli: Value = false): void {
    sharedServices().set('request', now(callProvider(bool(isCli) ? 'clirequest' : 'incomingrequest', [config])));
  }

  static response(config: Mixed = null, getShared: Value = true): Response {
    return bool(getShared) ? shared('response', config) : make(Response, config);
  }

  static redirectresponse(config: Mixed = null, getShared: Value = true): RedirectResponse {
    return bool(getShared)
      ? shared('redirectresponse', config)
      : make(RedirectResponse, config).setProtocolVersion(request().getProtocolVersion());
  }

  static uri(uri: Value = null, getShared: Value = true): SiteURI {
    if (bool(getShared)) return shared('uri', uri);
    return uri === null && flags().siteUri
      ? serviceNow('siteurifactory').createFromGlobals()
      : (make(URI, uri) as SiteURI);
  }

  static siteurifactory(config: Mixed = null, superglobals: Mixed = null, getShared: Value = true): SiteURIFactory {
    return bool(getShared)
      ? shared('siteurifactory', config, superglobals)
      : make(SiteURIFactory, config ?? configOf('App'));
  }

  static superglobals(
    server: Value = null,
    get: Value = null,
    post: Value = null,
    cookie: Value = null,
    files: Value = null,
    request: Value = null,
    getShared: Value = true,
  ): SuperglobalsService {
    const arrays = [server, get, post, cookie, files, request];
    return bool(getShared) ? shared('superglobals', ...arrays) : make(SuperglobalsService, ...arrays);
  }

  static negotiator(request: Mixed = null, getShared: Value = true): Negotiate {
    return bool(getShared) ? shared('negotiator', request) : make(Negotiate, request ?? serviceNow('request'));
  }

  static csp(config: Mixed = null, getShared: Value = true): ContentSecurityPolicy {
    return bool(getShared)
      ? shared('csp', config)
      : make(ContentSecurityPolicy, config ?? configOf('ContentSecurityPolicy'));
  }

  static security(config: Mixed = null, getShared: Value = true): MaybePromise<Security> {
    return bool(getShared) ? sharedInstance('security', [config]) : create(Security, config);
  }

  static routes(getShared: Value = true): RouteCollection {
    return bool(getShared)
      ? shared('routes')
      : make(RouteCollection, null, null, flags().routingConfig ? configOf('Routing') : null);
  }

  static router(routes: Mixed = null, request: Mixed = null, getShared: Value = true): Router {
    return bool(getShared)
      ? shared('router', routes, request)
      : make(Router, routes ?? serviceNow('routes'), request ?? serviceNow('request'));
  }

  static filters(config: Mixed = null, getShared: Value = true): Filters {
    return bool(getShared)
      ? shared('filters', config)
      : make(Filters, config ?? configOf('Filters'), request(), response());
  }

  static format(config: Mixed = null, getShared: Value = true): Format {
    return bool(getShared) ? shared('format', config) : make(Format, config ?? configOf('Format'));
  }

  static renderer(viewPath: Value = null, config: Mixed = null, getShared: Value = true): View {
    return bool(getShared)
      ? shared('renderer', viewPath, config)
      : make(View, config ?? configOf('View'), viewPath || pathsConfig().viewDirectory);
  }

  static parser(viewPath: Value = null, config: Mixed = null, getShared: Value = true): Parser {
    return bool(getShared)
      ? shared('parser', viewPath, config)
      : make(Parser, config ?? configOf('View'), viewPath || pathsConfig().viewDirectory);
  }

  static viewcell(getShared: Value = true): CellRenderer {
    return bool(getShared) ? shared('viewcell') : new CellRenderer();
  }

  static language(locale: Value = null, getShared: Value = true): Language {
    return bool(getShared)
      ? shared('language', locale).setLocale(locale)
      : make(Language, locale || request().getLocale());
  }

  static logger(getShared: Value = true): Logger {
    return bool(getShared) ? shared('logger') : new Logger();
  }

  static exceptions(config: Mixed = null, getShared: Value = true): Exceptions {
    return bool(getShared) ? shared('exceptions', config) : make(Exceptions, config ?? configOf('Exceptions'));
  }

  static timer(getShared: Value = true): Timer {
    return bool(getShared) ? shared('timer') : new Timer().start('total_execution', requestStart());
  }

  static toolbar(config: Mixed = null, getShared: Value = true): Toolbar {
    return bool(getShared) ? shared('toolbar', config) : new Toolbar();
  }

  static commands(getShared: Value = true): MaybePromise<Commands> {
    return bool(getShared) ? sharedInstance('commands', []) : create(Commands);
  }

  static migrations(config: Mixed = null, db: Mixed = null, getShared: Value = true): MaybePromise<MigrationRunner> {
    return bool(getShared)
      ? sharedInstance('migrations', [config, db])
      : newNamed('CodeIgniter\\Database\\MigrationRunner', config ?? configOf('Migrations'), db);
  }

  static typography(getShared: Value = true): Mixed {
    return bool(getShared) ? shared('typography') : now(newNamed('CodeIgniter\\Typography\\Typography'));
  }

  static iterator(getShared: Value = true): Mixed {
    return bool(getShared) ? shared('iterator') : now(newNamed('CodeIgniter\\Debug\\Iterator'));
  }

  static {
    describe(this, { name: 'CodeIgniter\\Config\\Services' });
  }
}

function shared(name: string, ...params: Mixed[]): Mixed {
  return now(sharedInstance(name, params));
}

/** The first use of `Config\App`, and so the one that can wait for its constructor. */
function appConfig(): MaybePromise<Mixed> {
  return config('App');
}
