import {
  PhpArray,
  asArray,
  bool,
  drive,
  float,
  fromBinary,
  isArray,
  perRequest,
  str,
  toBytes,
  toInt,
} from '../../../core.js';
import type { MaybePromise, Mixed, Steps, Value } from '../../../core.js';
import { setting } from '../core/settings.js';
import { wrapperError } from '../filesystem/failures.js';
import { contextOption } from '../streams/context.js';
import { MemoryDevice } from '../streams/memory.js';
import { Stream } from '../streams/stream.js';
import { contextTls, mergeHeaders, parseHeaders, redirection, urlCredentials } from './http-messages.js';
import type { HttpResponse, Transfer } from './transfer.js';

/** The header lines of the latest response that the wrapper read: `$http_response_header`. */
export const lastResponse: () => { headers: PhpArray | null } = perRequest(() => ({ headers: null }));

/** Requests `address` as the context says and follows its redirects. */
export function* fetchSteps(address: string, context: Value, transfer: Transfer): Steps<HttpResponse> {
  if (!URL.canParse(address)) throw wrapperError('operation failed');
  const option = (name: string): Mixed => contextOption(context, 'http', name);
  const given = option('header');
  let own = parseHeaders((isArray(given) ? asArray(given).values() : [given]).map(str).join('\n').split(/\r?\n/));
  let [url, method, body] = [new URL(address), str(option('method') ?? 'GET'), toBytes(str(option('content')))];
  const patience = float(option('timeout') ?? setting('default_socket_timeout')) * 1000;
  const lines = (lastResponse().headers = new PhpArray());
  for (let left = toInt(option('max_redirects') ?? 20); ; left--) {
    const defaults = {
      Authorization: urlCredentials(url),
      Host: url.host,
      Connection: 'close',
      'User-Agent': str(option('user_agent') ?? setting('user_agent')),
      'Content-Length': (body.length > 0 || method.startsWith('P')) && String(body.length),
      'Content-Type': body.length > 0 && 'application/x-www-form-urlencoded',
    };
    const response: HttpResponse = yield transfer({
      url: url.href,
      method,
      headers: mergeHeaders(defaults, own),
      body,
      timeouts: patience > 0 ? { connect: patience, idle: patience } : {},
      tls: contextTls(context),
      proxy: str(option('proxy')).replace(/^\w+:\/\//, ''),
    });
    for (const line of response.lines) lines.push(fromBinary(line));
    const next = bool(option('follow_location') ?? true) && redirection(response, url);
    if (!next || (left <= 1 && bool(option('ignore_errors')))) return response;
    if (left <= 1) throw wrapperError('Redirection limit reached, aborting');
    url = next;
    if (response.status < 307) {
      [method, body] = [method === 'HEAD' ? method : 'GET', Buffer.alloc(0)];
      own = own.filter(([name]) => !/^content-(?:length|type)$/i.test(name));
    }
  }
}

function* openSteps(address: string, context: Value, transfer: Transfer): Steps<Stream> {
  const { status, lines, body } = yield* fetchSteps(address, context, transfer);
  if (status >= 400 && !bool(contextOption(context, 'http', 'ignore_errors'))) {
    throw wrapperError(`HTTP request failed! ${lines[0]}\r\n`);
  }
  const headers = lastResponse().headers!.copy();
  const device = new MemoryDevice(
    'tcp_socket/ssl',
    'http',
    'read',
    Buffer.from(body.buffer, body.byteOffset, body.length),
  );
  return new Stream(Object.assign(device, { metadata: (): Mixed => ({ wrapper_data: headers }) }), 'r', address);
}

export function openHttpStream(address: string, context: Value, transfer: Transfer): MaybePromise<Stream> {
  return drive(openSteps(address, context, transfer));
}
