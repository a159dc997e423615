import {
  PhpArray,
  after,
  asArray,
  bool,
  deref,
  describe,
  drive,
  empty,
  exit,
  float,
  isArray,
  peek,
  str,
  superglobals,
  toArray,
  toInt,
  type MaybePromise,
  type Mixed,
  type Ref,
  type Value,
} from '../../../../php/core.js';
import {
  gmdate,
  header,
  headers_list,
  is_numeric,
  ltrim,
  strtotime,
  time,
  trim,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { ByteMethods } from '../byte-methods.js';
import { serverText } from '../common.js';
import type { CI_Config } from '../config.js';
import { diskEntry } from '../files.js';
import { logProgress, log_message } from '../log.js';
import { methodsWhen } from '../methods.js';
import { coreObject, get_instance } from '../registry.js';
import { config_item, loadMimes } from '../settings.js';
import { set_status_header } from '../status.js';
import { compressed, display } from './display.js';
import {
  cacheFile,
  cacheFolder,
  cachedQuery,
  canWriteTo,
  mayHoldPages,
  readPage,
  removePage,
  writePage,
} from './page-cache.js';

const requestTime = (): number => toInt(superglobals._SERVER.get('REQUEST_TIME') ?? time());

function headerLines(output: CI_Output): string[] {
  return output.headers.values().map((entry) => str(peek(entry, 0)));
}

/** The page as it builds up, its headers, and the page cache. */
export class CI_Output extends ByteMethods {
  final_output: Mixed = flags().outputStartsEmpty ? '' : null;
  cache_expiration: Mixed = 0;
  headers: PhpArray = new PhpArray();
  mimes: PhpArray = new PhpArray();
  mime_type: string = 'text/html';
  $enable_profiler: boolean = false;
  parse_exec_vars: boolean = true;
  _zlib_oc: boolean = false;
  _compress_output: boolean = false;
  _profiler_sections: PhpArray = new PhpArray();
  /** `mimes` under its name in 2.x. */
  declare mime_types: PhpArray;

  __construct(): MaybePromise<void> {
    const { coreFolder, outputCharset } = flags();
    this._compress_output = config_item('compress_output') === true;
    logProgress('Output Class Initialized');
    if (!coreFolder) return;
    return after(drive(loadMimes()), (mimes: PhpArray) => {
      this[outputCharset ? 'mimes' : 'mime_types'] = mimes.copy();
    });
  }

  /** The page so far. */
  get_output(): Mixed {
    return this.final_output;
  }

  /** Replaces the page. */
  set_output(output: Value): this {
    this.final_output = output ?? null;
    return this;
  }

  /** Adds to the page. */
  append_output(output: Value): this {
    this.final_output = str(this.final_output) + str(output);
    return this;
  }

  /** A header to send with the page. */
  set_header(line: Value, replace: Value = true): this {
    this.headers.push(flags().outputHeaderPairs ? [line, replace] : line);
    return this;
  }

  /** Sets `Content-Type` from a MIME type or a file extension. */
  set_content_type(mime_type: Value, charset: Value = null): this {
    const { outputCharset } = flags();
    const known = str(mime_type).includes('/')
      ? null
      : (outputCharset ? this.mimes : this.mime_types).get(ltrim(mime_type, '.'));
    this.mime_type = str(isArray(known) ? asArray(known).values()[0] : (known ?? mime_type));
    const encoding = outputCharset && (empty(charset) ? config_item('charset') : charset);
    this.headers.push([`Content-Type: ${this.mime_type}${bool(encoding) ? `; charset=${str(encoding)}` : ''}`, true]);
    return this;
  }

  /** The first content type that was set, without its charset. */
  get_content_type(): string {
    const types = headerLines(this).map((line) => /^Content-Type:\s*([^;]+)/.exec(line)?.[1]);
    return types.find(Boolean) ?? 'text/html';
  }

  /** The value of a header that has been set, or `null`. */
  get_header(name: Value): string | null {
    if (empty(name)) return null;
    const wanted = str(name).toLowerCase();
    const lines = [...headerLines(this), ...headers_list().values()].filter((line) =>
      line.toLowerCase().startsWith(wanted),
    );
    return lines.length ? trim(lines.at(flags().outputLastHeader ? -1 : 0).slice(wanted.length + 1)) : null;
  }

  /** Sets the response's status. */
  set_status_header(code: Value = 200, text: Value = ''): this {
    set_status_header(code, text);
    return this;
  }

  /** Puts the profiler's report at the foot of the page. */
  enable_profiler(val: Value = true): this {
    this.$enable_profiler = val !== false;
    return this;
  }

  set_profiler_sections(sections: Value): this {
    for (const [name, shown] of toArray(sections)) {
      this._profiler_sections.set(
        name,
        name === 'query_toggle_count' && flags().outputCharset ? toInt(shown) : shown !== false,
      );
    }
    return this;
  }

  /** Keeps this page on the disk for a number of minutes. */
  cache(minutes: Value): this {
    this.cache_expiration = is_numeric(minutes) ? minutes : 0;
    return this;
  }

  /** @prints */
  _display(output: Value = ''): MaybePromise<Mixed> {
    return drive(display(this, str(output)));
  }

  _write_cache(output: Value): MaybePromise<Mixed> {
    const { pageCacheHeaders } = flags();
    const { config, uri } = get_instance();
    const file = cacheFile(config, str(uri.uri_string()) + cachedQuery(config));
    const compress = pageCacheHeaders && this._compress_output;
    if (compress && this.get_header('content-type') === null) this.set_content_type(this.mime_type);
    // A first request loads modules, which PHP's need not. That moment must not add a second to `max-age`.
    const made = time() - requestTime() > 1 ? time() : requestTime();
    const expires = made + float(this.cache_expiration) * 60;
    const page = { expires, headers: this.headers, body: compress ? compressed(str(output)) : str(output) };
    if (!canWriteTo(cacheFolder(config)) || !writePage(file, page)) {
      return log_message('error', `Unable to write cache file: ${cacheFolder(config)}`);
    }
    log_message('debug', `Cache file written: ${file}`);
    if (pageCacheHeaders) this.set_cache_header(requestTime(), expires);
  }

  /**
   * Sends this page from the cache, and says whether it was there.
   * @prints
   */
  _display_cache(CFG: Ref, _URI: Ref): MaybePromise<boolean> {
    const config: CI_Config = deref(CFG);
    if (this._write_cache === CI_Output.prototype._write_cache && !mayHoldPages(cacheFolder(config))) return false;
    const file = cacheFile(config, str(coreObject('URI').$uri_string) + cachedQuery(config));
    const modified = diskEntry(file)?.mtimeMs;
    const page = modified === undefined ? undefined : readPage(file);
    if (!page) return false;
    if (requestTime() >= page.expires && removePage(file)) {
      log_message('debug', 'Cache file has expired. File deleted.');
      return false;
    }
    if (flags().pageCacheHeaders) this.set_cache_header(Math.floor(Number(modified) / 1000), page.expires);
    for (const entry of page.headers.values()) this.set_header(peek(entry, 0), peek(entry, 1));
    log_message('debug', 'Cache file is current. Sending it to browser.');
    return after(this._display(page.body), () => true);
  }

  /** Takes a page, by default this one, out of the cache. */
  delete_cache(uri: Value = ''): boolean {
    const { config, uri: address } = get_instance();
    const page = empty(uri) ? str(address.uri_string()) + cachedQuery(config) : str(uri);
    const removed = removePage(cacheFile(config, ltrim(page, '/')));
    if (!removed) log_message('error', `Unable to delete cache file for ${page}`);
    return removed;
  }

  /** Lets browsers keep the page, or ends the request with 304 if this one already has it. */
  set_cache_header(last_modified: Value, expiration: Value): void {
    const since = serverText('HTTP_IF_MODIFIED_SINCE');
    if (since && toInt(last_modified) <= toInt(strtotime(since))) {
      this.set_status_header(304);
      exit();
    }
    header('Pragma: public');
    header(`Cache-Control: max-age=${str(float(expiration) - requestTime())}, public`);
    header(`Expires: ${gmdate('D, d M Y H:i:s', toInt(expiration))} GMT`);
    header(`Last-modified: ${gmdate('D, d M Y H:i:s', toInt(last_modified))} GMT`);
  }

  static {
    describe(
      this,
      methodsWhen({
        append_output: (release) => release.outputAppends,
        set_status_header: (release) => release.outputHeaderPairs,
        'set_content_type set_profiler_sections': (release) => release.coreFolder,
        'get_content_type get_header delete_cache set_cache_header': (release) => release.pageCacheHeaders,
      }),
    );
  }
}
