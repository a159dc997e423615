import {
  arr,
  bool,
  empty,
  exit,
  findConstant,
  isArray,
  peek,
  str,
  toArray,
  toInt,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  header,
  is_numeric,
  parse_url,
  preg_quote,
  strip_tags,
  stripslashes,
  strtolower,
  trim,
} from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { _stringify_attributes, serverText } from '../core/common.js';
import { appVersion } from '../core/overrides.js';
import { get_instance } from '../core/registry.js';
import { rewrite } from '../core/rewriting.js';
import { omitted, spacedAttributes } from './arguments.js';

const POPUP_FEATURES = {
  width: 800,
  height: 600,
  scrollbars: 'yes',
  menubar: 'no',
  status: 'yes',
  resizable: 'yes',
  screenx: 0,
  screeny: 0,
};

/** The URL of a page of this app. */
export function site_url(uri: Value = '', protocol: Value = null): string {
  const { config } = get_instance();
  return flags().siteUrlProtocol ? config.site_url(uri, protocol) : config.site_url(uri);
}

/** The URL of a file beside index.php. */
export function base_url(uri: Value = '', protocol: Value = null): string {
  const { config } = get_instance();
  return flags().coreFolder ? config.base_url(uri, protocol) : str(config.slash_item('base_url'));
}

/** The URL of this page, without its query. */
export function current_url(): string {
  const { config, uri } = get_instance();
  return config.site_url(uri.uri_string());
}

/** This page's URI. */
export function uri_string(): string {
  return str(get_instance().uri.uri_string());
}

export function index_page(): Mixed {
  return get_instance().config.item('index_page');
}

function linkTarget(uri: Value): string {
  const full = flags().helperAttributes ? /^(?:\w+:)?\/\// : /^\w+:\/\//;
  return !isArray(uri) && full.test(str(uri)) ? str(uri) : str(appVersion(site_url)(uri));
}

function linkAttributes(attributes: Value): string {
  const { helperAttributes, anchorAttributesSpaced } = flags();
  if (helperAttributes) return str(_stringify_attributes(attributes));
  return anchorAttributesSpaced || isArray(attributes) ? spacedAttributes(attributes) : str(attributes);
}

/** A link to a page of this app, or to a full URL. */
export function anchor(uri: Value = '', title: Value = '', attributes: Value = ''): string {
  const url = linkTarget(uri);
  const text = ((title !== 0 || flags().anchorTitleZero) && str(title)) || url;
  const extra = flags().anchorTitle && omitted(attributes) ? ` title="${text}"` : linkAttributes(attributes);
  return `<a href="${url}"${extra}>${text}</a>`;
}

/** A link that opens a window. `attributes` holds the window's features and the link's attributes. */
export function anchor_popup(uri: Value = '', title: Value = '', attributes: Value = false): string {
  const { helperAttributes, popupAttributes } = flags();
  const url = linkTarget(uri);
  const rest = isArray(attributes) || helperAttributes ? toArray(attributes ?? [null]) : arr();
  const named = helperAttributes && bool(rest.get('window_name'));
  const parts = [url, named ? str(rest.get('window_name')) : '_blank'];
  if (named) rest.delete('window_name');
  const features = Object.entries(POPUP_FEATURES).filter(([name]) => helperAttributes || name !== 'menubar');
  if (attributes !== false)
    parts.push(features.map(([name, value]) => `${name}=${str(rest.get(name) ?? value)}`).join(','));
  for (const [name] of features) rest.delete(name);
  const open = `window.open('${parts.join("', '")}');`;
  const link = helperAttributes
    ? `href="${url}" onclick="${open} return false;"`
    : `href='javascript:void(0);' onclick="${open}"`;
  return `<a ${link}${popupAttributes && attributes !== false ? spacedAttributes(rest) : ''}>${str(title) || url}</a>`;
}

/** A link to an email address. */
export function mailto(email: Value, title: Value = '', attributes: Value = ''): string {
  return `<a href="mailto:${str(email)}"${linkAttributes(attributes)}>${str(title) || str(email)}</a>`;
}

/** Puts `http://` in front of a URL that has no scheme. */
export function prep_url(url: Value = ''): Mixed {
  if (url === 'http://' || omitted(url)) return '';
  const hasScheme = flags().prepUrlAnyScheme
    ? peek(parse_url(str(url)), 'scheme') !== null
    : /^https?:\/\//.test(str(url));
  return hasScheme ? url : `http://${str(url)}`;
}

/** Text as a URL's segment: `My title!` → `My-title`. */
export function url_title(text: Value, separator: Value = 'dash', lowercase: Value = false): string {
  const rules = flags().urlTitle;
  const plain = strip_tags(str(text));
  const apply = (start: string, modifiers: string, steps: [pattern: string, replacement: string][]): string => {
    const done = steps.reduce(
      (slug, [pattern, replacement]) => rewrite(slug, `#${pattern}#${modifiers}`, replacement),
      start,
    );
    return lowercase === true ? strtolower(done) : done;
  };
  if (rules === 'lower' || rules === 'dotted') {
    const mark = separator === 'dash' ? '-' : '_';
    const steps: [string, string][] =
      rules === 'lower'
        ? [
            [String.raw`[\s_-]`, mark],
            [`[^a-z0-9${mark}]`, ''],
            [`${mark}+`, mark],
            [`^${mark}|${mark}$`, ''],
          ]
        : [
            [String.raw`&\#\d+?;`, ''],
            [String.raw`&\S+?;`, ''],
            [String.raw`\s+`, mark],
            ['[^a-z0-9._-]', ''],
            [`${mark}+`, mark],
            [String.raw`\.+$`, ''],
          ];
    return stripslashes(apply(rules === 'lower' ? strtolower(plain) : plain, 'i', steps));
  }
  const mark = separator === 'dash' ? '-' : separator === 'underscore' ? '_' : str(separator);
  const unicode = rules === 'unicode' && findConstant('UTF8_ENABLED') === true;
  const steps: [string, string][] = [
    ['&.+?;', ''],
    [String.raw`[^\w -]`, ''],
    [String.raw`\s+`, mark],
    [`(${preg_quote(mark, '#')})+`, mark],
  ];
  const slug = trim(apply(plain, unicode ? 'iu' : 'i', steps), mark);
  return rules === 'unicode' ? trim(slug) : slug;
}

function statusFor(code: Value): number {
  const rule = flags().redirectStatus;
  if (rule !== 'byMethod') return rule === 'given' ? toInt(code) : 0;
  if (!empty(code) && is_numeric(code)) return toInt(code);
  if (serverText('SERVER_PROTOCOL') !== 'HTTP/1.1') return 302;
  return serverText('REQUEST_METHOD') === 'GET' ? 307 : 303;
}

/** Sends the visitor elsewhere and ends the request. */
export function redirect(uri: Value = '', method: Value = 'auto', code: Value = null): never {
  const { redirectToUrl, helperAttributes, redirectStatus } = flags();
  const isFull =
    redirectToUrl && !isArray(uri) && (helperAttributes ? /^(?:\w+:)?\/\// : /^https?:\/\//i).test(str(uri));
  const url = str(isFull ? uri : appVersion(site_url)(uri));
  if (method === 'refresh') header(`Refresh:0;url=${url}`);
  else header(`Location: ${url}`, true, statusFor(code ?? (redirectStatus === 'given' ? 302 : null)));
  return exit();
}

export function _parse_attributes(attributes: Value, javascript: Value = false): string {
  return bool(javascript) && isArray(attributes)
    ? str(_stringify_attributes(attributes, true))
    : spacedAttributes(attributes);
}

/** `_parse_attributes` under its name in 1.4. */
export function parse_url_attributes(attributes: Value, javascript: Value = false): string {
  return _parse_attributes(attributes, javascript);
}
