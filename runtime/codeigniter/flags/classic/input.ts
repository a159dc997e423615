import { flag } from '../flag.js';
import { before, since } from './steps.js';

export const inputFlags = {
  inputGetAndServer: since('1.5', '`input->get` and `input->server` exist'),
  inputGetPost: since('1.6', '`input->get_post` exists'),
  securityClass: since('2.0', 'The security class holds `xss_clean` and CSRF; input has cookies and headers'),
  getArray: flag<'triggers' | 'ifTrue' | 'unlessFalse'>(
    '`$_GET` is kept: under `enable_query_strings`, or by `allow_get_array`',
    { '1.4': 'triggers', '2.0': 'ifTrue', '3.1.7': 'unlessFalse' },
  ),
  getArrayCleaned: since('1.5', '`$_GET` is cleaned like `$_POST`'),
  inputPaths: since('3.0', 'Input keys may be lists or paths such as `a[b]`; `get_post` prefers the query'),
  disallowedKey: flag<'quoted' | 'bare' | 'kept'>('The answer to a forbidden character in an input key', {
    '1.4': 'quoted',
    '1.5': 'bare',
    '3.0': 'kept',
  }),
  newlinesAlwaysStandard: before('3.0', 'Line ends in input become `\\n` without `standardize_newlines`'),
  inputControlCharacters: flag<'kept' | 'encoded' | 'raw'>('Which control characters are removed from input', {
    '1.4': 'kept',
    '2.0': 'encoded',
    '3.0': 'raw',
  }),
  invisibleInAnyCase: since('3.1', '`%0B` and `%7f` count as invisible characters, not only `%0b`'),
  globalXssRewritesInput: before('3.0', '`global_xss_filtering` changes the superglobals themselves'),
  inputClearsGlobals: since('1.5', 'A global variable named like an input key is cleared', '3.0'),
  sessionCookieUncleaned: since('2.2.1', 'An encrypted session cookie is not cleaned', '3.0'),
  forwardedAddress: flag<'believed' | 'proxies' | 'subnets'>('When `Client-IP` and the like are believed', {
    '1.4': 'believed',
    '2.1.3': 'proxies',
    '3.0': 'subnets',
  }),
  proxyIps: since('1.7.1', '`proxy_ips` is honoured'),
  validIp: flag<'digits' | 'ipv4' | 'both'>('What `valid_ip` accepts', {
    '1.4': 'digits',
    '1.5': 'ipv4',
    '2.1.1': 'both',
  }),
  cookieHttpOnly: since('3.0', 'Cookies can be HttpOnly'),
  cookieSameSite: since('3.1.12', 'Cookies carry `SameSite`'),
  cookieArgumentsWin: since('3.1.4', "An explicit `false` for a cookie's `secure` or `httponly` beats the config"),
  xssRules: flag<'1.4' | '1.5' | '1.6' | '1.7' | '2.0' | '2.1' | '2.2' | '3.0' | '3.1.2' | '3.1.8'>(
    'The rule set of `xss_clean`',
    {
      '1.4': '1.4',
      '1.5': '1.5',
      '1.6': '1.6',
      '1.7': '1.7',
      '2.0': '2.0',
      '2.1': '2.1',
      '2.2.1': '2.2',
      '3.0': '3.0',
      '3.1.2': '3.1.2',
      '3.1.8': '3.1.8',
    },
  ),
  csrfByMethod: since('2.1.3', 'CSRF is checked on every POST, even an empty one'),
  csrfOptions: since('3.0', 'CSRF has excluded URIs and regeneration, and refuses with 403'),
  csrfCookieOnRefusal: since('3.1.3', 'A refused POST still gets a CSRF cookie'),
};
