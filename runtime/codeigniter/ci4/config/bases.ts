// The framework's configuration classes, which those of an app extend.
import { PhpArray, arr, bool, describe, str, type Mixed, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { appConstant, below } from '../wiring/files.js';
import { listOf, merged } from '../wiring/reading.js';
import { BaseConfig } from './base-config.js';

export class AutoloadConfig {
  psr4: Mixed = arr();
  classmap: Mixed = arr();
  files: Mixed = arr();

  __construct(): Mixed {
    const app = appConstant('APPPATH');
    const core = new PhpArray().set('CodeIgniter', appConstant('SYSTEMPATH'));
    if (!flags().appNamespaceFromConfig) core.set('App', app);
    this.psr4 = merged(core.set('Config', below('APPPATH', 'Config')), this.psr4);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Config\\AutoloadConfig' });
  }
}

export class BaseModules {
  enabled: Mixed = true;
  discoverInComposer: Mixed = true;
  aliases: Mixed = arr();

  __construct(): Mixed {}

  /** Whether files of this kind are looked for in every namespace. */
  shouldDiscover(alias: Value): boolean {
    return bool(this.enabled) && listOf(this.aliases).includes(str(alias).toLowerCase());
  }

  static {
    describe(this, { name: 'CodeIgniter\\Modules\\Modules' });
  }
}

export class BaseRouting extends BaseConfig {
  routeFiles: Mixed = arr([below('APPPATH', 'Config/Routes.php')]);
  defaultNamespace: Mixed = 'App\\Controllers';
  defaultController: Mixed = 'Home';
  defaultMethod: Mixed = 'index';
  translateURIDashes: Mixed = false;
  override404: Mixed = null;
  autoRoute: Mixed = false;
  useControllerAttributes: Mixed = true;
  prioritize: Mixed = false;
  multipleSegmentsOneParam: Mixed = false;
  moduleRoutes: Mixed = arr();
  translateUriToCamelCase: Mixed = false;

  static {
    describe(this, { name: 'CodeIgniter\\Config\\Routing' });
  }
}

const STOCK_FILTERS = {
  csrf: 'CSRF',
  toolbar: 'DebugToolbar',
  honeypot: 'Honeypot',
  invalidchars: 'InvalidChars',
  secureheaders: 'SecureHeaders',
  cors: 'Cors',
  forcehttps: 'ForceHTTPS',
  pagecache: 'PageCache',
  performance: 'PerformanceMetrics',
};
export const STOCK_ALIASES: PhpArray = PhpArray.fromEntries(
  Object.entries(STOCK_FILTERS).map(([alias, name]) => [alias, `CodeIgniter\\Filters\\${name}`]),
);
export const STOCK_REQUIRED: PhpArray = arr({
  before: ['forcehttps', 'pagecache'],
  after: ['pagecache', 'performance', 'toolbar'],
});
const NO_GLOBALS = arr({ before: [], after: [] });

export class BaseFilters extends BaseConfig {
  aliases: Mixed = STOCK_ALIASES.copy();
  required: Mixed = STOCK_REQUIRED.copy();
  globals: Mixed = NO_GLOBALS.copy();
  methods: Mixed = arr();
  filters: Mixed = arr();

  static {
    describe(this, { name: 'CodeIgniter\\Config\\Filters' });
  }
}

const OWN_FILTERS =
  'capitalize date date_modify default esc excerpt highlight highlight_code limit_words limit_chars local_currency local_number nl2br prose round title';
const PARSER_FILTERS = arr({
  abs: '\\abs',
  lower: '\\strtolower',
  upper: '\\strtoupper',
  number_format: '\\number_format',
  strip_tags: '\\strip_tags',
  ...Object.fromEntries(OWN_FILTERS.split(' ').map((name) => [name, `\\CodeIgniter\\View\\Filters::${name}`])),
});
const PLUGIN_METHODS = {
  csp_script_nonce: 'cspScriptNonce',
  csp_style_nonce: 'cspStyleNonce',
  current_url: 'currentURL',
  previous_url: 'previousURL',
  mailto: 'mailto',
  safe_mailto: 'safeMailto',
  lang: 'lang',
  validation_errors: 'validationErrors',
  route: 'route',
  siteURL: 'siteURL',
};
const PARSER_PLUGINS = PhpArray.fromEntries(
  Object.entries(PLUGIN_METHODS).map(([tag, method]) => [tag, `\\CodeIgniter\\View\\Plugins::${method}`]),
);

export class BaseView extends BaseConfig {
  saveData: Mixed = true;
  filters: Mixed = arr();
  plugins: Mixed = arr();
  decorators: Mixed = arr();

  override __construct(): Mixed {
    this.filters = bool(this.filters) ? merged(PARSER_FILTERS, this.filters) : PARSER_FILTERS.copy();
    this.plugins = bool(this.plugins) ? merged(PARSER_PLUGINS, this.plugins) : PARSER_PLUGINS.copy();
    super.__construct();
  }

  static {
    describe(this, { name: 'CodeIgniter\\Config\\View' });
  }
}

export class BaseFactory extends BaseConfig {
  models: Mixed = arr({ preferApp: true });

  static {
    describe(this, { name: 'CodeIgniter\\Config\\Factory' });
  }
}
