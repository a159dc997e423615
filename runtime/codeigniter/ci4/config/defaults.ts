// The stock configuration. Each class is used only when the app has none of that name.
import {
  PhpArray,
  appPath,
  arr,
  defineProp,
  describe,
  type Mixed,
  type Throwable,
  type Value,
} from '../../../php/core.js';
import { JSON_UNESCAPED_SLASHES, JSON_UNESCAPED_UNICODE } from '../../../php/library/index.js';
import { appSettings, flags } from '../../versions.js';
import { ExceptionHandler } from '../debug/exceptions.js';
import { CSP_DIRECTIVES } from '../security/content-security-policy.js';
import { make } from '../wiring/classes.js';
import { appConstant, below } from '../wiring/files.js';
import { BaseConfig } from './base-config.js';
import { AutoloadConfig, BaseFilters, BaseModules, BaseRouting, BaseView } from './bases.js';
import { CoreServices } from './services.js';

export class PathsConfig {
  systemDirectory: Mixed = appPath(appSettings().layout.system);
  appDirectory: Mixed = appPath(appSettings().layout.application);
  writableDirectory: Mixed = appPath('writable');
  testsDirectory: Mixed = appPath('tests');
  viewDirectory: Mixed = `${this.appDirectory}/Views`;

  static {
    describe(this, { name: 'Config\\Paths' });
  }
}

/** Settings that later releases keep in `Config\Session`, `Config\Cookie` and `Config\Security`. */
function olderAppSettings(): object {
  return {
    sessionDriver: 'CodeIgniter\\Session\\Handlers\\FileHandler',
    sessionCookieName: 'ci_session',
    sessionExpiration: 7200,
    sessionSavePath: below('WRITEPATH', 'session'),
    sessionMatchIP: false,
    sessionTimeToUpdate: 300,
    sessionRegenerateDestroy: false,
    cookiePrefix: '',
    cookieDomain: '',
    cookiePath: '/',
    cookieSecure: false,
    cookieHTTPOnly: flags().splitCookieConfig,
    ...(flags().splitSecurityConfig && { cookieSameSite: 'Lax' }),
    CSRFTokenName: 'csrf_test_name',
    CSRFHeaderName: 'X-CSRF-TOKEN',
    CSRFCookieName: 'csrf_cookie_name',
    CSRFExpire: 7200,
    CSRFRegenerate: true,
    CSRFRedirect: flags().stockCsrfRedirect === true,
  };
}

export class AppConfig extends BaseConfig {
  baseURL: Mixed = 'http://localhost:8080/';
  allowedHostnames: Mixed = arr();
  indexPage: Mixed = 'index.php';
  uriProtocol: Mixed = 'REQUEST_URI';
  permittedURIChars: Mixed = 'a-z 0-9~%.:_\\-';
  defaultLocale: Mixed = 'en';
  negotiateLocale: Mixed = false;
  supportedLocales: Mixed = arr(['en']);
  appTimezone: Mixed = flags().stockTimezone;
  charset: Mixed = 'UTF-8';
  forceGlobalSecureRequests: Mixed = false;
  proxyIPs: Mixed = arr();
  CSPEnabled: Mixed = false;

  constructor() {
    super();
    if (flags().appConfigHoldsSessionAndCookies) Object.assign(this, olderAppSettings());
  }

  static {
    describe(this, { name: 'Config\\App' });
  }
}

export class AutoloadDefaults extends AutoloadConfig {
  override psr4: Mixed = new PhpArray().set(appConstant('APP_NAMESPACE'), appConstant('APPPATH'));
  helpers: Mixed = arr();

  static {
    describe(this, { name: 'Config\\Autoload' });
  }
}

const DISCOVERED = arr(['events', 'filters', 'registrars', 'routes', 'services']);

export class ModulesConfig extends BaseModules {
  override aliases: Mixed = DISCOVERED.copy();
  composerPackages: Mixed = arr();

  static {
    describe(this, { name: 'Config\\Modules' });
  }
}

export class RoutingConfig extends BaseRouting {
  override translateUriToCamelCase: Mixed = flags().stockImprovedRouting;

  static {
    describe(this, { name: 'Config\\Routing' });
  }
}

export class FeatureConfig extends BaseConfig {
  multipleFilters: Mixed = false;
  autoRoutesImproved: Mixed = flags().stockImprovedRouting;
  oldFilterOrder: Mixed = false;
  limitZeroAsAll: Mixed = true;
  strictLocaleNegotiation: Mixed = false;

  static {
    describe(this, { name: 'Config\\Feature' });
  }
}

export class FiltersConfig extends BaseFilters {
  static {
    describe(this, { name: 'Config\\Filters' });
  }
}

export class ViewConfig extends BaseView {
  appOverridesFolder: Mixed = 'overrides';

  static {
    describe(this, { name: 'Config\\View' });
  }
}

export class CookieConfig extends BaseConfig {
  prefix: Mixed = '';
  expires: Mixed = 0;
  path: Mixed = '/';
  domain: Mixed = '';
  secure: Mixed = false;
  httponly: Mixed = true;
  samesite: Mixed = 'Lax';
  raw: Mixed = false;

  static {
    describe(this, { name: 'Config\\Cookie' });
  }
}

export class SecurityConfig extends BaseConfig {
  csrfProtection: Mixed = 'cookie';
  tokenRandomize: Mixed = false;
  tokenName: Mixed = 'csrf_test_name';
  headerName: Mixed = 'X-CSRF-TOKEN';
  cookieName: Mixed = 'csrf_cookie_name';
  expires: Mixed = 7200;
  regenerate: Mixed = true;
  redirect: Mixed = [true, appConstant('ENVIRONMENT')].includes(flags().stockCsrfRedirect);

  static {
    describe(this, { name: 'Config\\Security' });
  }
}

export class CorsConfig extends BaseConfig {
  default: Mixed = arr({
    allowedOrigins: [],
    allowedOriginsPatterns: [],
    supportsCredentials: false,
    allowedHeaders: [],
    exposedHeaders: [],
    allowedMethods: [],
    maxAge: 7200,
  });

  static {
    describe(this, { name: 'Config\\Cors' });
  }
}

export class ContentSecurityPolicyConfig extends BaseConfig {
  reportOnly: Mixed = false;
  reportURI: Mixed = null;
  upgradeInsecureRequests: Mixed = false;
  styleNonceTag: Mixed = '{csp-style-nonce}';
  scriptNonceTag: Mixed = '{csp-script-nonce}';
  autoNonce: Mixed = true;

  constructor() {
    super();
    const own = ['scriptSrc', 'styleSrc', 'imageSrc', 'childSrc', 'connectSrc', 'formAction', 'objectSrc'];
    if (flags().compactCspHeader) own.push('scriptSrcElem', 'scriptSrcAttr', 'styleSrcElem', 'styleSrcAttr');
    for (const name of Object.values(CSP_DIRECTIVES)) defineProp(this, name, own.includes(name) ? 'self' : null);
  }

  static {
    describe(this, { name: 'Config\\ContentSecurityPolicy' });
  }
}

export class ExceptionsConfig extends BaseConfig {
  log: Mixed = true;
  ignoreCodes: Mixed = arr([404]);
  errorViewPath: Mixed = below('APPPATH', 'Views/errors');
  sensitiveDataInTrace: Mixed = arr();
  logDeprecations: Mixed = true;
  deprecationLogLevel: Mixed = 'warning';

  handler(_statusCode: Value, _exception: Throwable): Mixed {
    return make(ExceptionHandler, this);
  }

  static {
    describe(this, { name: 'Config\\Exceptions' });
  }
}

const LOG_HANDLERS = arr({
  'CodeIgniter\\Log\\Handlers\\FileHandler': {
    handles: ['critical', 'alert', 'emergency', 'debug', 'error', 'info', 'notice', 'warning'],
    fileExtension: '',
    filePermissions: 0o644,
    path: '',
  },
});

export class LoggerConfig extends BaseConfig {
  threshold: Mixed = appConstant('ENVIRONMENT') === 'production' || !flags().stockLogThresholdByEnvironment ? 4 : 9;
  dateFormat: Mixed = 'Y-m-d H:i:s';
  handlers: Mixed = LOG_HANDLERS.copy();

  static {
    describe(this, { name: 'Config\\Logger' });
  }
}

const FORMATTERS = arr({
  'application/json': 'CodeIgniter\\Format\\JSONFormatter',
  'application/xml': 'CodeIgniter\\Format\\XMLFormatter',
  'text/xml': 'CodeIgniter\\Format\\XMLFormatter',
});

export class FormatConfig extends BaseConfig {
  supportedResponseFormats: Mixed = arr(FORMATTERS.keys());
  formatters: Mixed = FORMATTERS.copy();
  formatterOptions: Mixed = arr({
    'application/json': JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES,
    'application/xml': 0,
    'text/xml': 0,
  });
  jsonEncodeDepth: Mixed = 512;

  static {
    describe(this, { name: 'Config\\Format' });
  }
}

export class Services extends CoreServices {
  static {
    describe(this, { name: 'Config\\Services' });
  }
}
