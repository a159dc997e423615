// The half of the URI class that finds the URI and splits it into segments.
import {
  PhpArray,
  Ref,
  after,
  bool,
  exit,
  findConstant,
  internalBase,
  str,
  superglobals,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { preg_match, preg_quote, trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { is_cli, remove_invisible_characters, serverText } from '../common.js';
import type { CI_Config } from '../config.js';
import { show_error } from '../errors.js';
import { logProgress } from '../log.js';
import { loadCore } from '../registry.js';
import type { CI_Router } from './router.js';
import { fromOne } from './targets.js';
import {
  automaticUri,
  commandLinePath,
  detectedUri,
  parsedQueryString,
  parsedRequestUri,
  strippedRequestUri,
  withoutRelativeParts,
} from './uri-sources.js';

const DISALLOWED = 'The URI you submitted has disallowed characters';
const ENTITIES: Readonly<Record<string, string>> = {
  $: '&#36;',
  '(': '&#40;',
  ')': '&#41;',
  '%28': '&#40;',
  '%29': '&#41;',
};

/**
 * `permitted_uri_chars` with everything but its ranges quoted. Before 1.7.2 ranges only worked up to PHP 5.2,
 * so a list that has `a-z` must have run there.
 */
function quotedClass(characters: string): string {
  const quoted = preg_quote(characters);
  const ranges = flags().errorStatus || characters.includes('a-z');
  return ranges ? quoted.replaceAll('\\-', '-').replaceAll('\\-', '-') : quoted;
}

function fromProtocol(uri: UriReader): string {
  if (is_cli()) return uri._parse_argv();
  const protocol = str(uri.config.item('uri_protocol'));
  if (protocol === 'QUERY_STRING') return uri._parse_query_string();
  const named = protocol === 'REQUEST_URI' ? null : superglobals._SERVER.get(protocol);
  return named ?? uri._parse_request_uri();
}

export class UriReader {
  static readonly [internalBase]: boolean = true;

  keyval: PhpArray = new PhpArray();
  $uri_string: Mixed = '';
  segments: PhpArray = new PhpArray();
  rsegments: PhpArray = new PhpArray();
  _permitted_uri_chars: Mixed = null;
  declare config: CI_Config;
  declare router: CI_Router;

  __construct(): MaybePromise<void> {
    return after(loadCore('Config'), (config: CI_Config) => {
      this.config = config;
      if (flags().uriSource === 'parsedUrl' && (is_cli() || config.item('enable_query_strings') !== true)) {
        this._permitted_uri_chars = config.item('permitted_uri_chars');
        this._set_uri_string(fromProtocol(this));
      }
      logProgress('URI Class Initialized');
    });
  }

  _set_uri_string(text: Value): void {
    const visible: string = remove_invisible_characters(str(text), false);
    if (flags().uriSource !== 'parsedUrl') {
      this.$uri_string = visible === '/' ? '' : visible;
      return;
    }
    const [path, suffix] = [trim(visible, '/'), str(this.config.item('url_suffix'))];
    this.$uri_string = suffix && path.endsWith(suffix) ? path.slice(0, -suffix.length) : path;
    for (const part of this.$uri_string.split('/')) {
      const segment = new Ref(trim(part));
      this.filter_uri(segment);
      if (segment.value !== '') this.segments.set(this.segments.nextIndex || 1, segment.value);
    }
  }

  _fetch_uri_string(): MaybePromise<void> {
    const { uriSource } = flags();
    const given = str(this.config.item('uri_protocol'));
    const protocol = given.toUpperCase();
    if (uriSource === 'environment') {
      this.$uri_string = given === 'auto' ? automaticUri() : serverText(protocol);
    } else if (uriSource === 'requestUri') {
      if (protocol === 'CLI') this._set_uri_string(`/${commandLinePath()}`);
      else if (protocol === 'REQUEST_URI') this._set_uri_string(detectedUri());
      else this._set_uri_string(protocol === 'AUTO' ? automaticUri() : serverText(protocol));
    } else {
      const path =
        protocol === 'AUTO'
          ? automaticUri()
          : protocol === 'REQUEST_URI'
            ? this._parse_request_uri()
            : serverText(protocol);
      this.$uri_string = path === '/' ? '' : path;
    }
  }

  _parse_request_uri(): string {
    if (flags().uriSource !== 'parsedUrl') return strippedRequestUri();
    if (!superglobals._SERVER.has('REQUEST_URI')) return '';
    const path = parsedRequestUri();
    return path === '/' ? path : this._remove_relative_directory(path);
  }

  _parse_query_string(): string {
    return this._remove_relative_directory(parsedQueryString());
  }

  _parse_argv(): string {
    return commandLinePath();
  }

  _remove_relative_directory(uri: Value): string {
    return withoutRelativeParts(str(uri));
  }

  /** Ends the request if a segment has a character outside `permitted_uri_chars`. */
  filter_uri(segment: Ref): void {
    if (!bool(segment.value) || !bool(this._permitted_uri_chars)) return;
    const pattern = `/^[${str(this._permitted_uri_chars)}]+$/i${findConstant('UTF8_ENABLED') ? 'u' : ''}`;
    if (!preg_match(pattern, segment.value)) show_error(`${DISALLOWED}.`, 400);
  }

  _filter_uri(text: Value): string {
    const release = flags();
    const [segment, permitted] = [str(text), str(this.config.item('permitted_uri_chars'))];
    const waived = release.uriCheckWithTriggers === 'off' && bool(this.config.item('enable_query_strings'));
    if (permitted && !waived && (segment || release.emptySegmentRefused)) {
      if (!preg_match(`|^[${release.uriCharsAreRegex ? permitted : quotedClass(permitted)}]+$|i`, segment)) {
        if (release.disallowedUri === 'page') show_error(`${DISALLOWED}.`, 400);
        exit(release.disallowedUri === 'quoted' ? `${DISALLOWED}: ${segment}` : `${DISALLOWED}.`);
      }
    }
    return release.segmentEntities ? segment.replace(/[$()]|%2[89]/g, (found) => ENTITIES[found]) : segment;
  }

  _remove_url_suffix(): void {
    const [path, suffix] = [str(this.$uri_string), str(this.config.item('url_suffix'))];
    if (suffix && path.endsWith(suffix)) this.$uri_string = path.slice(0, -suffix.length);
  }

  _explode_segments(): void {
    for (const part of trim(this.$uri_string, '/').split('/')) {
      const segment = trim(this._filter_uri(part));
      if (segment !== '') this.segments.push(segment);
    }
  }

  _reindex_segments(): void {
    const [plain, routed] = [this.segments.values(), this.rsegments.values()];
    // 1.4 and 1.5 take a route that brings no new segment for no route at all.
    const typed = new Set(plain);
    const unrouted = flags().routerOwnsUri && routed.every((segment) => typed.has(segment));
    this.segments = fromOne(plain);
    this.rsegments = fromOne(unrouted ? plain : routed);
  }
}
