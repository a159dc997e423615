import { basename } from 'node:path';
import {
  PhpArray,
  asArray,
  bool,
  describe,
  drive,
  empty,
  findConstant,
  isArray,
  peek,
  str,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { array_merge, http_build_query, ltrim, rtrim, trim } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { is_https, serverSwitch, serverText } from './common.js';
import { show_error } from './errors.js';
import { appFolder, findFile, readVariable, systemFolder } from './files.js';
import { logProgress, log_message } from './log.js';
import { methodsWhen } from './methods.js';
import { mainConfig } from './settings.js';

function guessBaseUrl(): string {
  const { baseUrlGuess, siteUrlProtocol } = flags();
  const host = serverText(baseUrlGuess === 'host' ? 'HTTP_HOST' : 'SERVER_ADDR');
  if (!host) return 'http://localhost/';
  const secure = siteUrlProtocol ? is_https() : serverSwitch('HTTPS');
  const script = serverText('SCRIPT_NAME');
  const folder = script.slice(0, Math.max(0, script.indexOf(basename(serverText('SCRIPT_FILENAME')))));
  const isIpv6 = baseUrlGuess === 'address' && siteUrlProtocol && host.includes(':');
  return `${secure ? 'https' : 'http'}://${isIpv6 ? `[${host}]` : host}${folder}`;
}

const LINK_ITEMS = ['base_url', 'index_page', 'url_suffix', 'enable_query_strings'];

/** One that no release trims, or takes for none. */
function isPlainPath(path: string): boolean {
  return path.length > 1 && path.charCodeAt(0) !== 47 && path.charCodeAt(path.length - 1) !== 47;
}

function withProtocol(url: string, protocol: Value): string {
  if (protocol == null || !flags().siteUrlProtocol) return url;
  return str(protocol) + url.slice(Math.max(0, url.indexOf(protocol === '' ? '//' : '://')));
}

/** Where a config file may be, under one folder, in the order that it is looked for. */
function locations(folder: string, name: string): string[] {
  const mode = flags().environmentConfig;
  const environment = findConstant('ENVIRONMENT');
  const general = `${folder}config/${name}.php`;
  if (mode === 'none' || environment === undefined) return [general];
  const specific = `${folder}config/${str(environment)}/${name}.php`;
  return mode === 'after' ? [general, specific] : [specific, general];
}

function* loadFile(config: CI_Config, name: string, section: boolean, quiet: boolean): Steps<boolean> {
  const { environmentConfig, coreFolder } = flags();
  let loaded = false;
  for (const path of config._config_paths.values().flatMap((folder) => locations(str(folder), name))) {
    const known = coreFolder ? path : name;
    if (config.is_loaded.values().includes(known)) return true;
    const file = findFile(path);
    if (!file) continue;
    const items = yield* readVariable([file], 'config', config);
    if (!isArray(items)) {
      const shown = coreFolder ? path : `${name}.php`;
      return !quiet && show_error(`Your ${shown} file does not appear to contain a valid configuration array.`);
    }
    if (!section) config.config = array_merge(config.config, items);
    else
      config.config.set(name, config.config.get(name) === null ? items : array_merge(config.config.get(name), items));
    config.is_loaded.push(known);
    log_message('debug', `Config file loaded: ${coreFolder ? path : `config/${name}.php`}`);
    loaded = true;
    if (environmentConfig !== 'after') break;
  }
  return loaded || (!quiet && show_error(`The configuration file ${name}.php does not exist.`));
}

/** The app's settings. */
export class CI_Config {
  config: PhpArray = new PhpArray();
  is_loaded: PhpArray = new PhpArray();
  _config_paths: PhpArray = PhpArray.list([appFolder()]);
  #links: { config: PhpArray; prefix: string | undefined } | undefined;

  __construct(): MaybePromise<void> {
    mainConfig().bindTo(this, 'config');
    if (flags().baseUrlGuess !== 'none' && empty(this.config.get('base_url')))
      this.set_item('base_url', guessBaseUrl());
    logProgress('Config Class Initialized');
  }

  /** Adds the items of a config file, with `use_sections` under the file's name. */
  load(file: Value = '', use_sections: Value = false, fail_gracefully: Value = false): MaybePromise<Mixed> {
    const name = str(file).replaceAll('.php', '') || 'config';
    return drive(loadFile(this, name, use_sections === true, fail_gracefully === true));
  }

  /** One item, from the section `index` if one is given. */
  item(item: Value, index: Value = ''): Mixed {
    return (str(index) === '' ? this.config.get(item) : peek(this.config, index, item)) ?? flags().absentValue;
  }

  /** An item with a slash at its end, unless it is empty. */
  slash_item(item: Value): string | false | null {
    const value = this.config.get(item);
    if (value === null) return flags().absentValue;
    const text = str(value);
    if (text === '' || (text.length > 1 && text[text.length - 1] === '/' && text[text.length - 2] !== '/')) return text;
    if (!flags().coreFolder) return text.endsWith('/') ? text : `${text}/`;
    return trim(text) === '' ? '' : `${rtrim(text, '/')}/`;
  }

  /** The URL of a page of this app. */
  site_url(uri: Value = '', protocol: Value = null): string {
    const prefix = typeof uri === 'string' && protocol === null && isPlainPath(uri) ? this.#linkPrefix() : undefined;
    if (prefix !== undefined) return prefix + uri;
    const { siteUrlProtocol, siteUrlQueries } = flags();
    const base = withProtocol(str(this.slash_item('base_url')), protocol);
    const blank = siteUrlProtocol ? empty(uri) : isArray(uri) ? !siteUrlQueries && empty(uri) : str(uri) === '';
    if (blank) return base + str(this.item('index_page'));
    const path = str(this._uri_string(uri));
    if (usesQueries(this)) {
      return base + str(this.item('index_page')) + (siteUrlProtocol && path.includes('?') ? '' : '?') + path;
    }
    const suffix = str(this.config.get('url_suffix'));
    const query = siteUrlProtocol && suffix ? path.indexOf('?') : -1;
    const page = query < 0 ? path + suffix : path.slice(0, query) + suffix + path.slice(query);
    return base + str(this.slash_item('index_page')) + page;
  }

  /** What `site_url` puts before a path, if it does nothing else. A page has many links, and seldom changes these items. */
  #linkPrefix(): string | undefined {
    if (this.constructor !== CI_Config) return undefined;
    if (this.#links?.config.isUnchangedIn(this.config)) return this.#links.prefix;
    const bound = LINK_ITEMS.some((item) => this.config.boundRef(item));
    const plain = !bound && !usesQueries(this) && str(this.config.get('url_suffix')) === '';
    const prefix = plain ? str(this.slash_item('base_url')) + str(this.slash_item('index_page')) : undefined;
    this.#links = { config: this.config.copy(), prefix };
    return prefix;
  }

  /** The URL of a file beside index.php. */
  base_url(uri: Value = '', protocol: Value = null): string {
    const path = str(this._uri_string(uri));
    return (
      withProtocol(str(this.slash_item('base_url')), protocol) + (flags().siteUrlKeepsSlash ? path : ltrim(path, '/'))
    );
  }

  _uri_string(uri: Value): Mixed {
    const { siteUrlKeepsSlash, siteUrlProtocol } = flags();
    if (!usesQueries(this)) {
      const path = isArray(uri) ? asArray(uri).values().map(str).join('/') : str(uri);
      if (!siteUrlKeepsSlash) return trim(path, '/');
      return path[0] === '/' ? ltrim(path, '/') : path;
    }
    if (!isArray(uri)) return uri;
    if (siteUrlProtocol) return http_build_query(uri);
    return asArray(uri)
      .entries()
      .map(([key, value]) => `${key}=${str(value)}`)
      .join('&');
  }

  /** The URL of the system folder. */
  system_url(): string {
    return `${str(this.slash_item('base_url'))}${basename(systemFolder())}/`;
  }

  /** Changes an item for the rest of this request. */
  set_item(item: Value, value: Value): void {
    this.config.set(item, value);
  }

  _assign_to_config(items: Value = null): void {
    if (isArray(items)) for (const [item, value] of asArray(items)) this.set_item(item, value);
  }

  static {
    describe(this, methodsWhen({ base_url: (release) => release.coreFolder }));
  }
}

/** From 3.0 only a plain `false` turns query strings off here, so a config that lacks the item has them on. */
function usesQueries(config: CI_Config): boolean {
  const { siteUrlQueries, siteUrlProtocol } = flags();
  const enabled = config.item('enable_query_strings');
  return siteUrlProtocol ? enabled !== false : siteUrlQueries && bool(enabled);
}
