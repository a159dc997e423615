import { PhpArray, bool, current, str, toInt, warning, type Ref, type Value } from '../../../core.js';
import { setting } from '../core/settings.js';

/** Whether the response's head can still change. If not, PHP's warning is raised. */
export function headIsOpen(): boolean {
  const { headersSent } = current();
  if (headersSent) warning('Cannot modify header information - headers already sent');
  return !headersSent;
}

function drop(name: string): void {
  const { head } = current();
  const unwanted = name.toLowerCase();
  head.headers = head.headers.filter(([existing]) => existing.toLowerCase() !== unwanted);
}

function setStatus(status: number, reason?: string): void {
  const { head } = current();
  if (reason !== undefined || head.status !== status) head.reason = reason || undefined;
  head.status = status;
}

function withCharset(name: string, type: string): [name: string, value: string] {
  const charset = setting('default_charset');
  const lacking = charset && type.startsWith('text/') && !type.includes('charset=') && !/[\0\r\n]/.test(charset);
  return lacking ? ['Content-type', `${type};charset=${charset}`] : [name, type];
}

export function header(header: Value, replace: Value = true, response_code: Value = 0): void {
  const line = str(header).trimEnd();
  if (!headIsOpen() || !line) return;
  if (/[\r\n]/.test(line)) return warning('Header may not contain more than a single header, new line detected');
  if (line.includes('\0')) return warning('Header may not contain NUL bytes');
  const { head } = current();
  const colon = line.indexOf(':');
  if (/^HTTP\//i.test(line)) {
    const [, code, reason = ''] = /^\S+ +(\d+) *(.*)/.exec(line) ?? [];
    setStatus(Number(code ?? 200), reason);
  } else if (colon > 0) {
    const [name, value] = [line.slice(0, colon), line.slice(colon + 1).trimStart()];
    const known = name.toLowerCase();
    const redirects = head.status === 201 || (head.status >= 300 && head.status < 400);
    if (known === 'location' && !redirects) setStatus(302);
    if (known === 'www-authenticate') setStatus(401);
    if (bool(replace)) drop(name);
    head.headers.push(known === 'content-type' ? withCharset(name, value) : [name, value]);
  }
  if (toInt(response_code)) setStatus(toInt(response_code));
}

export function header_remove(name: Value = null): void {
  if (!headIsOpen()) return;
  if (name == null) current().head.headers = [];
  else if (str(name).includes(':')) warning('Header to delete may not contain colon.');
  else drop(str(name));
}

export function headers_list(): PhpArray {
  const { head, exchange } = current();
  return PhpArray.list(exchange.sapi === 'cli' ? [] : head.headers.map(([name, value]) => `${name}: ${value}`));
}

export function headers_sent(filename?: Ref, line?: Ref): boolean {
  if (filename) filename.value = '';
  if (line) line.value = 0;
  return current().headersSent;
}

/** @since 5.4 */
export function http_response_code(response_code: Value = 0): number | boolean {
  const { head, exchange, headersSent } = current();
  // A command line has no status until one is set.
  const previous = exchange.sapi === 'cli' && head.status === 200 ? undefined : head.status;
  if (!toInt(response_code)) return previous ?? false;
  if (!headersSent) setStatus(toInt(response_code));
  return previous ?? true;
}

export function getallheaders(): PhpArray {
  const all = new Map<string, [name: string, value: string]>();
  for (const [name, value] of current().exchange.headers()) {
    const earlier = all.get(name.toLowerCase());
    all.set(name.toLowerCase(), earlier ? [earlier[0], `${earlier[1]}, ${value}`] : [name, value]);
  }
  return PhpArray.fromEntries(all.values());
}

export function apache_request_headers(): PhpArray {
  return getallheaders();
}

export function apache_response_headers(): PhpArray {
  return PhpArray.fromEntries(current().head.headers);
}

/**
 * A request runs to its end even if the visitor has gone, so it never sees an abort.
 * @differs It never says that the visitor has gone.
 */
export function connection_aborted(): number {
  return 0;
}

/** @differs It never says that the visitor has gone. */
export function connection_status(): number {
  return 0;
}
