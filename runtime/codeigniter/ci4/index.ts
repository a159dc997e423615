// `reignite/ci4`: every class, interface, trait and function that converted code may name.
export { BaseResource, ResourceController, ResourcePresenter } from './api/resources.js';
export { ApiResponseTrait } from './api/response-trait.js';
export { Autoloader } from './autoloader/autoloader.js';
export { FileLocator, FileLocatorInterface } from './autoloader/file-locator.js';
export { CLI } from './cli/cli.js';
export { BaseCommand, Commands } from './cli/commands.js';
export { Console, HelpCommand, ListCommands } from './cli/console.js';
export { CLIException } from './cli/terminal.js';
export { BaseConfig } from './config/base-config.js';
export { BaseService } from './config/base-service.js';
export { AutoloadConfig, BaseFactory, BaseFilters, BaseModules, BaseRouting, BaseView } from './config/bases.js';
export {
  AppConfig,
  AutoloadDefaults,
  ContentSecurityPolicyConfig,
  CookieConfig,
  CorsConfig,
  ExceptionsConfig,
  FeatureConfig,
  FiltersConfig,
  FormatConfig,
  LoggerConfig,
  ModulesConfig,
  PathsConfig,
  RoutingConfig,
  SecurityConfig,
  Services,
  ViewConfig,
} from './config/defaults.js';
export { DotEnv } from './config/environment.js';
export { ConfigFactory, Factories } from './config/factories.js';
export { CoreServices } from './config/services.js';
export { UserAgentsConfig } from './config/user-agents.js';
export { CookieStore } from './cookies/cookie-store.js';
export { CloneableCookieInterface, Cookie, CookieInterface } from './cookies/cookie.js';
export { BaseExceptionHandler, ExceptionHandler, ExceptionHandlerInterface, Exceptions } from './debug/exceptions.js';
export { Timer } from './debug/timer.js';
export {
  BaseCollector,
  DatabaseCollector,
  HotReloader,
  KintAbstractRenderer,
  KintRenderer,
  Toolbar,
} from './debug/toolbar.js';
export { Events } from './events/events.js';
export {
  ConfigException,
  CriticalError,
  DebugTraceableTrait,
  ExceptionInterface,
  FrameworkBadFunctionCallException,
  FrameworkBadMethodCallException,
  FrameworkException,
  FrameworkInvalidArgumentException,
  FrameworkLogicException,
  FrameworkRuntimeException,
  HTTPExceptionInterface,
  HasExitCodeInterface,
  PageNotFoundException,
} from './exceptions/framework.js';
export {
  BadRequestException,
  CookieException,
  DownloadException,
  FilterException,
  FormatException,
  HTTPException,
  RedirectException,
  RouterException,
  RouterRedirectException,
  SecurityException,
} from './exceptions/http.js';
export { FilterInterface, Filters } from './filters/filters.js';
export {
  CSRF,
  CorsFilter,
  DebugToolbar,
  ForceHTTPS,
  HoneypotFilter,
  InvalidChars,
  PageCache,
  PerformanceMetrics,
  SecureHeaders,
} from './filters/stock.js';
export { Format, FormatterInterface, JSONFormatter, XMLFormatter } from './format/formatters.js';
export { CLIRequest } from './http/cli-request.js';
export { Cors } from './http/cors.js';
export { DownloadResponse } from './http/download-response.js';
export { Header } from './http/header.js';
export { IncomingRequest } from './http/incoming-request.js';
export {
  HttpMethod,
  MessageInterface,
  OutgoingRequestInterface,
  RequestInterface,
  ResponsableInterface,
  ResponseInterface,
} from './http/interfaces.js';
export { Message } from './http/message.js';
export { Negotiate } from './http/negotiate.js';
export { RedirectResponse } from './http/redirect-response.js';
export { OutgoingRequest, Request } from './http/request.js';
export { Response } from './http/response.js';
export { SuperglobalsService } from './http/superglobals.js';
export { UserAgent } from './http/user-agent.js';
export { Boot } from './kernel/boot.js';
export { CodeIgniter } from './kernel/codeigniter.js';
export { Controller } from './kernel/controller.js';
export { Language } from './language/language.js';
export { BaseLogHandler, ErrorlogHandler, FileLogHandler, LogHandlerInterface } from './log/handlers.js';
export { LogException, LogLevel, Logger, LoggerInterface } from './log/logger.js';
export { CacheAttribute, FilterAttribute, RestrictAttribute, RouteAttributeInterface } from './router/attributes.js';
export { RouteCollection, RouteCollectionInterface } from './router/route-collection.js';
export { Router, RouterInterface } from './router/router.js';
export { ContentSecurityPolicy } from './security/content-security-policy.js';
export { Security, SecurityInterface } from './security/security.js';
export { SiteURI, SiteURIFactory } from './uri/site-uri.js';
export { URI } from './uri/uri.js';
export { Cell, CellRenderer } from './view/cells.js';
export { ViewFilters, ViewPlugins } from './view/parser-tags.js';
export { Parser } from './view/parser.js';
export { RendererInterface, View, ViewDecoratorInterface, ViewException } from './view/view.js';
export * from './common.js';
export * from './helpers/url.js';
export * from './database/index.js';
export * from './libraries/index.js';
