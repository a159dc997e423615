import { STATUS_CODES } from 'node:http';
import { bool, empty, str, superglobals, toInt, type Value } from '../../../php/core.js';
import { header, is_numeric } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { is_cli } from './common.js';
import { show_error } from './errors.js';

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, n) => first + n);

const ALWAYS_NAMED = new Set([
  ...range(200, 206),
  300,
  301,
  302,
  304,
  305,
  307,
  400,
  401,
  ...range(403, 417),
  ...range(500, 505),
]);
const NAMED_LATER = new Set([100, 101, 303, 402, 422, 426, 428, 429, 431, 511]);

/** The phrases of RFC 2616, where later ones differ. */
const OLDER_PHRASES: Readonly<Record<number, string>> = {
  413: 'Request Entity Too Large',
  414: 'Request-URI Too Long',
  416: 'Requested Range Not Satisfiable',
  422: 'Unprocessable Entity',
};

/** Sets the response's status. A code that CodeIgniter has no phrase for needs `text`. */
export function set_status_header(code: Value = 200, text: Value = ''): void {
  const { errorViews } = flags();
  if (errorViews && is_cli()) return;
  if (empty(code) || !is_numeric(code)) show_error('Status codes must be numeric', 500);
  const status = toInt(code);
  if (!bool(text) && !ALWAYS_NAMED.has(status) && !(errorViews && NAMED_LATER.has(status))) {
    const gap = errorViews ? ' ' : '  ';
    show_error(`No status text available.${gap}Please check your status code number or supply your own message text.`);
  }
  const phrase = bool(text) ? str(text) : (OLDER_PHRASES[status] ?? STATUS_CODES[status]);
  const protocol = superglobals._SERVER.get('SERVER_PROTOCOL') === 'HTTP/1.0' ? 'HTTP/1.0' : 'HTTP/1.1';
  header(`${protocol} ${status} ${phrase}`, true, status);
}
