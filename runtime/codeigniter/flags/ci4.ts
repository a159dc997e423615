import { flag } from './flag.js';

/** A behaviour that a release of the 4.x line brought. */
export const from = (release: `4.${string}`, about: string): ReturnType<typeof flag<boolean>> =>
  flag(about, { '4.0': false, [release]: true });

/** A behaviour that a release of the 4.x line dropped. */
export const before = (release: `4.${string}`, about: string): ReturnType<typeof flag<boolean>> =>
  flag(about, { '4.0': true, [release]: false });

export const ci4Flags = {
  // Starting up
  bootStyle: flag<'returnsApp' | 'bootstrap' | 'bootClass'>('How the front controller starts the framework', {
    '4.0': 'returnsApp',
    '4.2': 'bootstrap',
    '4.5': 'bootClass',
  }),
  stockNoticesThrow: from('4.5', 'Without a boot file of the app, notices in production are exceptions'),
  stockTimezone: flag('The time zone of an app without `Config\\App`', { '4.0': 'America/Chicago', '4.3': 'UTC' }),
  appConfigHoldsSessionAndCookies: before('4.4', 'The stock `Config\\App` has the session, cookie and CSRF settings'),
  splitSecurityConfig: from('4.0.5', '`Config\\Security` holds the CSRF settings'),
  splitCookieConfig: from('4.1.2', '`Config\\Cookie` holds the cookie settings, and cookies are objects'),
  envBeforeRegistrars: before('4.1.2', 'Registrars are applied after `.env`, and so win over it'),
  envUnderscoreNames: from('4.1.5', '`app_baseURL` is read as well as `app.baseURL`'),
  envExportPrefix: from('4.2.8', 'A line of `.env` may start with `export`'),
  envKeepsNumbers: from('4.2', 'A setting that is a number stays one when `.env` overrides it'),
  factoriesByBasename: before('4.4', "`config()` and `model()` share by short name and prefer the app's class of it"),
  factoriesIgnoreCase: from(
    '4.0.5',
    '`config()` and `model()` find a loaded class by its short name in any letter case',
  ),
  serviceInstancesFirst: from('4.5', "`service()` gives a shared instance without calling the app's factory again"),
  singleServiceFillsDefaults: from('4.0.5', '`single_service()` fills in the arguments before `$getShared`'),
  sparkTriggersPreSystem: before('4.3', 'A spark command runs after the `pre_system` event, as a request does'),
  composerOnlyAddsNamespaces: from('4.2', "Composer's namespaces join the app's own rather than replace them"),
  appNamespaceFromConfig: from('4.5', 'The `App` namespace comes only from `Config\\Autoload`'),
  eventPriorityConstants: before('4.2', 'The framework defines `EVENT_PRIORITY_LOW` and its like'),

  // Defined routes
  routingConfig: from('4.4', 'Routing is configured in `Config\\Routing`'),
  autoRouteByDefault: before('4.2', 'Auto routing is on until the app turns it off'),
  systemRoutes: flag<'lowerCase' | 'guards' | 'cli' | 'none'>('What `system/Config/Routes.php` adds', {
    '4.0': 'lowerCase',
    '4.0.5': 'guards',
    '4.2': 'cli',
    '4.3': 'none',
  }),
  routesKeyedByName: before('4.2.8', 'Of two routes with one path and different names, the second wins'),
  methodCheckedBeforeConstructor: before('4.0.5', 'An unknown method is a 404 before the controller is made'),
  anyVerbMissesPatch: before('4.5', 'An `add()` route answers PATCH only if some route is defined for that verb'),
  invokeHandlers: from('4.5', '`__invoke` may be the method of a route'),
  dynamicControllers: before('4.2', "A route may have `$1` or `/` in its controller's name"),
  nestedGroupsMergeOptions: from('4.5', 'A nested group with options keeps those of the outer group'),
  routeFiltersJoinGroup: from('4.5.4', "A route's filter runs as well as its group's, not in place of it"),
  redirectRoutesFillCaptures: from('4.2', '`$1` in `addRedirect()` is filled in'),
  reverseRouteAssumesNamespace: from('4.2', '`route_to()` looks for a handler in the default namespace'),
  reverseRouteTakesLocale: from('4.3', '`route_to()` takes a locale last, and names a missing argument'),
  reverseRouteErrorKey: flag('The message for a `route_to()` argument that does not fit', {
    '4.0': 'Router.invalidParameterType',
    '4.6.1': 'Router.invalidParameter',
  }),
  matchedRouteFilled: before('4.5', 'The handler in `getMatchedRoute()` has its captures filled in'),
  subdomainByPublicSuffix: from('4.7', 'A subdomain is all that stands before the registered domain'),
  noRouteMessageNamesVerb: from('4.2', 'The message for a path without a route names the verb'),
  routeAttributes: from('4.7', 'PHP attributes on controllers add filters, caching and restrictions'),

  // Auto routing
  stockImprovedRouting: from('4.6', 'The stock configuration chooses improved auto routing and camel-case URIs'),
  improvedRoutingExists: from('4.2', '`autoRoutesImproved` is honoured'),
  bareUriCallsIndex: before('4.2', 'Legacy auto routing calls `index` when the URI names no controller'),
  folderDashesTranslated: from('4.1.2', "`translateURIDashes` applies to a controller's folder too"),
  initControllerHidden: from('4.2', 'Legacy auto routing refuses `initController` in any letter case'),
  cliRouteHides: flag<'nothing' | 'method' | 'controller'>('What a `cli()` route hides from legacy auto routing', {
    '4.0': 'nothing',
    '4.0.3': 'method',
    '4.2': 'controller',
    '4.3.7': 'method',
  }),
  anyVerbRouteHides: before('4.3.7', 'An `add()` route hides from legacy auto routing what a `cli()` route does'),
  unknownControllerFailsEarly: from('4.5', 'Legacy auto routing answers 404 before filters run'),
  improvedFallsBack: from('4.4', 'Improved auto routing falls back on the default controller and method'),
  improvedRefusesUnderscores: from('4.4', 'Improved auto routing refuses underscores while dashes are translated'),

  // Requests and URIs
  upperCaseMethods: from('4.5', '`getMethod()` is in upper case'),
  methodSpoofing: flag<'any' | 'anyCase' | 'capitals'>('Which values of `_method` replace POST', {
    '4.0': 'any',
    '4.1.9': 'anyCase',
    '4.5': 'capitals',
  }),
  routePathDecoded: from('4.0.4', 'The path is percent-decoded before routing'),
  checksPermittedUriChars: from('4.4.7', 'A character outside `permittedURIChars` is answered with 400'),
  indexPageCutFromPath: from('4.7', 'The index page is cut from the path even if it is not the script'),
  siteUri: from('4.4', "The request's URI holds the whole path, with the base folder and the index page"),
  urlsResolveRelatively: before(
    '4.1.2',
    'URL helpers resolve against the base URL and leave the index page out of `current_url()`',
  ),
  redirectResolvesRelatively: before('4.1.3', '`redirect()->to()` resolves a path against the current URL'),
  baseUrlKeepsSlash: from('4.3.2', '`base_url()` keeps a trailing slash, and `uri_string()` is empty at the root'),
  protocolRelativeUrls: from('4.3.5', 'An empty scheme makes `site_url()` start with `//`'),
  previousUrlSkipsRedirects: from('4.1.5', 'A redirect or a download does not become the previous URL'),
  previousUrlOnlyHtml: from('4.2', 'Only HTML pages become the previous URL'),
  brokenJsonThrows: from('4.4.4', '`getJSON()` throws on a body that is not JSON'),
  getVarReadsJson: from('4.0.5', '`getVar()` reads a JSON body'),
  postGetMergesBoth: from('4.2.8', '`getPostGet()` and `getGetPost()` without a name give both sources'),
  inputFrozenAtStart: from('4.7', 'The request does not see later changes to `$_GET`, `$_POST` and `$_SERVER`'),
  proxiesNameTheirHeader: from('4.2.11', "`$proxyIPs` must map each proxy to the header with the client's address"),

  // Responses and errors
  cookieFlagsFromConfig: from(
    '4.2.7',
    'Cookies take `secure` and `httponly` from the configuration, and all go out with the response',
  ),
  validatesHeaders: from('4.5.8', 'A header with a forbidden character is refused'),
  headersReplaceNative: flag("The response's headers replace those of the same name set by `header()`", {
    '4.0': true,
    '4.0.5': false,
    '4.6': true,
  }),
  redirectStatusKept: from('4.3.4', 'A redirect keeps the status it is given, and is 302 after GET'),
  forceHttpsThrows: from('4.4', '`force_https()` throws a `RedirectException` rather than sending and exiting'),
  downloadsForbidCaching: before('4.5', 'A download sets `Cache-Control` and `Expires-Disposition` itself'),
  downloadDropsBuffers: from('4.4', 'A download discards buffered output'),
  downloadNameEscaped: from('4.6.1', "Quotes in a download's name are escaped"),
  notFoundOverrideIs404: from('4.5', "A 404 override answers 404 and gets the exception's message"),
  notFoundOverrideReturns: from('4.2', "What a 404 override's method returns is sent"),
  productionNotFoundMessage: from('4.2.2', 'The production 404 view gets `Page Not Found` rather than nothing'),
  statusFromAnyExceptionCode: before('4.3', "Any exception's code from 100 to 599 becomes the HTTP status"),
  errorDataByDisplayErrors: from(
    '4.5',
    'An error sent as data has details when `display_errors` is on, whatever the environment',
  ),
  stockLogThresholdByEnvironment: from('4.3', 'The stock log threshold is 9 outside production'),
  exceptionHandlerClasses: from(
    '4.4',
    '`Config\\Exceptions` chooses a handler, and error views go by status rather than by code',
  ),
  logsDeprecations: from('4.3', 'Deprecations can be logged rather than thrown'),
  apiStringsAreJson: from('4.5', '`respond()` encodes a string as JSON rather than sending it as HTML'),
  apiFormatsEmptyBodies: from('4.3.3', '`respond()` without data still sets the content type'),
  quotedSystemMessages: from('4.3', "The framework's messages put quotes around the names in them"),
  lateResponse: from('4.4', 'The response is sent after `post_system`, and output before an early answer is dropped'),
  insecureCookieMessage: from('4.5', 'A secure cookie over http has an error of its own'),
  fillsMemoryUsage: from('4.5', '`{memory_usage}` in a page is filled in'),
  pageCacheByStatus: from('4.7', '`$cacheStatusCodes` limits which pages are kept'),
  validationErrorsKeptAsArray: from('4.3', '`withInput()` keeps validation errors as an array, not serialized'),
  csrfCookieOnEveryCheck: before('4.1.5', 'The CSRF filter checks POST only, and sets its cookie itself'),
  stockCsrfRedirect: flag<boolean | 'production'>('Whether a failed CSRF check redirects in the stock configuration', {
    '4.0': true,
    '4.3': false,
    '4.5': 'production',
  }),
  compactCspHeader: from('4.7', 'The content security policy has no closing semicolon, and nonces are Base64'),

  // Filters
  requiredFilters: from('4.5', 'Required filters run around every answer, and the other filters run outside in'),
  alwaysMultipleFilters: from('4.5', 'A route may have several filters without `multipleFilters`'),
  filterClassNames: from('4.1.5', "A route's filter may be a class name"),
  filterRunsPerArguments: from('4.6', 'A filter given twice with different arguments runs twice'),
  filtersRunOnce: from('4.0.5', 'A filter that applies in several ways runs once'),
  filterArgumentsInConfig: from('4.4', 'The keys of `$filters` may have arguments'),
  emptyExceptExcludesAll: before('4.3.8', 'An empty `except` excludes every path'),
  filtersSeeDecodedPath: from('4.4.7', 'Filter patterns are matched against the decoded path'),

  // Views
  renderSectionReturns: from('4.6', '`renderSection()` returns the section rather than printing it'),
  viewOverridesFolder: from('4.7', "A namespaced view is first looked for in the app's overrides folder"),
  badMessageLogged: from('4.5', 'A line that cannot be formatted is logged and shown with a warning'),
  formatsPlainLines: from('4.0.5', '`lang()` fills in the placeholders of text that names no file'),
  cellErrorsNameClass: from('4.3', "A cell's error has its class's real name rather than the one written"),
  autoLinkChecksHosts: from('4.5', '`auto_link()` links only what has a well-formed host'),
  cellPropertiesStrict: from('4.5', "A cell's parameter must have its property's type exactly"),
  html5VoidElements: from('4.3', 'Helpers follow `DocTypes::$html5`, and scripts have no `type`'),
  parserLoopsMatchAsPatterns: before(
    '4.2',
    'The parser skips a loop whose text, read as a regular expression, does not match itself',
  ),
  parserPairsFirst: from('4.4.7', 'The parser fills in loops before single variables'),
};
