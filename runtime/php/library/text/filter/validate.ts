// Each validator gives the value, or `undefined` if it fails.
import { isIPv4, isIPv6 } from 'node:net';
import { ValueError, float, fromBig, int, phpAtLeast, raise, str, type PhpArray, type Value } from '../../../core.js';
import { failure } from '../arguments.js';
import { preg_match } from '../pcre/match.js';
import { trim } from '../strings/trim.js';
import { splitUrl } from '../url/parse-url.js';
import * as Filter from './constants.js';

export type FilterFunction = (text: string, flags: number, options: PhpArray) => Value;

const trimmed = (text: string): string => trim(text, ' \t\r\v\n');

function inRange(value: number, options: PhpArray, convert: (bound: Value) => number): number | undefined {
  if (options.has('min_range') && value < convert(options.get('min_range'))) return undefined;
  return options.has('max_range') && value > convert(options.get('max_range')) ? undefined : value;
}

export const validateInt: FilterFunction = (given, flags, options) => {
  const text = trimmed(given);
  let value: bigint;
  if (/^[+-]?(?:0|[1-9]\d{0,18})$/.test(text)) value = BigInt(text);
  else if (flags & Filter.FILTER_FLAG_ALLOW_HEX && /^0x0*[\da-f]{1,16}$/i.test(text))
    value = BigInt.asIntN(64, BigInt(text));
  else if (flags & Filter.FILTER_FLAG_ALLOW_OCTAL && (phpAtLeast(8, 1) ? /^0o?[0-7]+$/i : /^0[0-7]+$/).test(text))
    value = BigInt(text.replace(/^0o?/i, '0o'));
  else return undefined;
  return BigInt.asIntN(64, value) === value ? inRange(fromBig(value), options, int) : undefined;
};

export const validateBool: FilterFunction = (text) => {
  if (/^(?:1|on|yes|true)$/i.test(trimmed(text))) return true;
  return /^(?:0|off|no|false|)$/i.test(trimmed(text)) ? false : undefined;
};

export const validateFloat: FilterFunction = (given, flags, options) => {
  const point = str(options.get('decimal') ?? '.');
  const separators = flags & Filter.FILTER_FLAG_ALLOW_THOUSAND ? str(options.get('thousand') ?? "',.") : '';
  // Digits and letters stay; the decimal point becomes `.`, a thousands separator `,`, and anything else fails.
  const text = trimmed(given).replace(/[^\deE+-]/g, (mark) =>
    mark === point ? '.' : separators.includes(mark) ? ',' : '?',
  );
  if (!/^[+-]?(?=\.?\d)(?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d*)?(?:e[+-]?\d+)?$/i.test(text)) return undefined;
  const value = Number(text.replaceAll(',', ''));
  if (!Number.isFinite(value) || (value === 0 && /[1-9]/.test(text))) return undefined;
  return phpAtLeast(7, 4) ? inRange(value + 0, options, float) : value + 0;
};

export const validateRegexp: FilterFunction = (text, _, options) => {
  if (typeof options.get('regexp') === 'string') return preg_match(options.get('regexp'), text) ? text : undefined;
  if (phpAtLeast(8)) raise(ValueError, 'filter_var(): "regexp" option is missing');
  return void failure('filter_var', "'regexp' option missing");
};

export const validateDomain = (text: string, flags: number): string | undefined => {
  const name = text.replace(/\.$/, '');
  const label = flags & Filter.FILTER_FLAG_HOSTNAME ? /^(?!-)[a-z\d-]{1,63}(?<!-)$/i : /^.{1,63}$/s;
  if (!text) return flags & Filter.FILTER_FLAG_HOSTNAME ? undefined : text;
  return name.length <= 253 && name.split('.').every((part) => label.test(part)) ? text : undefined;
};

const isAddress6 = (text: string): boolean => isIPv6(text) && !text.includes('%');

export const validateUrl: FilterFunction = (text, flags) => {
  const url = /[^!-~]/.test(text) ? undefined : splitUrl(text);
  if (!url?.scheme || (!url.host && !['mailto', 'news', 'file'].includes(url.scheme))) return undefined;
  if (/^https?$/i.test(url.scheme)) {
    const host = url.host!;
    const literal = host[0] === '[' && host.endsWith(']') && isAddress6(host.slice(1, -1));
    const named = phpAtLeast(7)
      ? validateDomain(host, Filter.FILTER_FLAG_HOSTNAME)
      : /^[a-z\d][a-z\d.-]*(?<!\.)$/i.test(host);
    if (!named && !(literal && phpAtLeast(7))) return undefined;
  }
  if (phpAtLeast(7, 3) && !/^(?:[\w.~!$&'()*+,;=:-]|%\d[\da-f])*$/i.test(`${url.user ?? ''}:${url.pass ?? ''}`))
    return undefined;
  if (flags & Filter.FILTER_FLAG_PATH_REQUIRED && url.path === undefined) return undefined;
  return flags & Filter.FILTER_FLAG_QUERY_REQUIRED && url.query === undefined ? undefined : text;
};

const ATOM = /^[\w!#$%&'*+/=?^`{|}~-]+/;
const UNICODE_ATOM = /^[\w!#$%&'*+/=?^`{|}~\p{L}\p{N}-]+/u;
const QUOTED = /^"(?:[^\0\t\n\r "\\\x80-\uffff]|\\[\0-\x7f])*"/;

function isLocalPart(text: string, unicode: boolean): boolean {
  for (let rest = text; ; rest = rest.slice(1)) {
    const word = (unicode ? UNICODE_ATOM : ATOM).exec(rest) ?? QUOTED.exec(rest);
    rest = rest.slice(word?.[0].length);
    if (!word || rest[0] !== '.') return word !== null && rest === '';
  }
}

function isMailDomain(domain: string): boolean {
  const literal = /^\[(IPv6:)?(.*)\]$/i.exec(domain);
  if (literal) return literal[1] ? isAddress6(literal[2]) : isIPv4(literal[2]);
  return /\.[a-z][^.]*$/i.test(domain) && validateDomain(domain, Filter.FILTER_FLAG_HOSTNAME) !== undefined;
}

export const validateEmail: FilterFunction = (text, flags) => {
  const at = text.lastIndexOf('@');
  if (at < 1 || at > 64 || text.length > 254) return undefined;
  return isLocalPart(text.slice(0, at), (flags & Filter.FILTER_FLAG_EMAIL_UNICODE) !== 0) &&
    isMailDomain(text.slice(at + 1))
    ? text
    : undefined;
};

const PRIVATE = /^(?:10\.|172\.(?:1[6-9]|2\d|3[01])\.|192\.168\.|f[cd][\da-f]{2}:)/i;
const RESERVED =
  /^(?:(?:0|127|169\.254|24\d|25\d)\.|[0:]*:0*1?$|0*5f:|fe[89ab][\da-f]:|2001:0{0,2}1[\da-f]:|3ff[\da-f]:)/i;
const NOT_GLOBAL =
  /^(?:100\.(?:6[4-9]|[7-9]\d|1[01]\d|12[0-7])\.|192\.0\.[02]\.|198\.(?:1[89]|51\.100)\.|203\.0\.113\.|::ffff:|100::|2001:0?1?[\da-f]{0,2}:)/i;

export const validateIp: FilterFunction = (text, flags) => {
  const families = flags & (Filter.FILTER_FLAG_IPV4 | Filter.FILTER_FLAG_IPV6);
  const family = isIPv4(text) ? Filter.FILTER_FLAG_IPV4 : isAddress6(text) ? Filter.FILTER_FLAG_IPV6 : 0;
  if (!family || (families && !(families & family))) return undefined;
  const global = flags & Filter.FILTER_FLAG_GLOBAL_RANGE;
  if ((global || flags & Filter.FILTER_FLAG_NO_PRIV_RANGE) && PRIVATE.test(text)) return undefined;
  if (
    (global || flags & Filter.FILTER_FLAG_NO_RES_RANGE) &&
    (RESERVED.test(text) || (/^2001:0?db8:/i.test(text) && phpAtLeast(7)))
  )
    return undefined;
  return global && NOT_GLOBAL.test(text) ? undefined : text;
};

export const validateMac: FilterFunction = (text, _, options) => {
  const valid = /^(?:[\da-f]{2}([:-])(?:[\da-f]{2}\1){4}[\da-f]{2}|(?:[\da-f]{4}\.){2}[\da-f]{4})$/i.test(text);
  return valid && text.includes(str(options.get('separator'))) ? text : undefined;
};
