// Passes a request to the PHP app, and its answer back, as streams: neither is read or held.
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP } from 'node:net';
import { pipeline } from 'node:stream';
import type { Request, Response } from 'express';
import { sendPlain } from '../http/response.js';
import type { Logger } from '../log.js';

/** In the `Via` header of what is passed on, in both directions. */
export const FALLBACK_VIA = 'reignite-fallback';

type Header = [name: string, value: string];

const HOP_BY_HOP = /^(?:connection|keep-alive|proxy-connection|te|trailer|transfer-encoding|upgrade|expect)$/i;
/** PHP reads `X_Forwarded_For` as `X-Forwarded-For`. */
const FORWARDING = /^(?:x[-_]forwarded[-_](?:for|host|proto)|host|proxy)$/i;

export interface Upstream {
  url: URL;
  /** How long it may stay silent. 0 for no limit. */
  seconds: number;
  log: Logger;
  /** Sees each `Set-Cookie` line of PHP's. */
  onCookie: (line: string) => void;
}

/** As they were spelled and ordered, so that repeated ones stay apart. */
function endToEnd({ rawHeaders }: IncomingMessage): Header[] {
  return rawHeaders.flatMap((name, at) => (at % 2 || HOP_BY_HOP.test(name) ? [] : [[name, rawHeaders[at + 1]]]));
}

/** The visitor's own `Host` goes on, so that links and cookies are made for it. Express applies `trust proxy`. */
function headersFor(request: Request, host: string): Header[] {
  return [
    ['Host', host],
    ...endToEnd(request).filter(([name]) => !FORWARDING.test(name)),
    ...(request.headers['transfer-encoding'] ? [['Transfer-Encoding', 'chunked'] as Header] : []),
    ['X-Forwarded-For', request.ip?.replace(/^::ffff:/, '') ?? ''],
    ['X-Forwarded-Host', host],
    ['X-Forwarded-Proto', request.protocol],
    ['Via', `1.1 ${FALLBACK_VIA}`],
  ];
}

function relay(answer: IncomingMessage, response: Response, from: string, to: string): void {
  response.removeHeader('X-Powered-By');
  for (const [name, value] of endToEnd(answer)) {
    const isOwn = name.toLowerCase() === 'location' && `${value}/`.startsWith(`${from}/`);
    response.appendHeader(name, isOwn ? to + value.slice(from.length) : value);
  }
  response.appendHeader('Via', `1.1 ${FALLBACK_VIA}`);
  response.writeHead(answer.statusCode!, answer.statusMessage);
  pipeline(answer, response, () => {});
}

export function proxy(request: Request, response: Response, { url, seconds, log, onCookie }: Upstream): void {
  if (request.headers.via?.includes(FALLBACK_VIA)) {
    return sendPlain(response, 508, 'The fallback address leads back to this server. Give that of the PHP app.');
  }
  const read: unknown = request.readableEnded ? request.body : undefined;
  if (read !== undefined && !Buffer.isBuffer(read)) {
    throw new Error('Other middleware has read the body. Mount the app before express.json() and its kin.');
  }
  const host = request.host ?? url.host;
  const path = request.originalUrl.replace(/^https?:\/\/[^/?]*\/?/i, '/');
  // A connection of its own each time: one that PHP's server closes while idle would lose a POST.
  const outgoing = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, {
    method: request.method,
    path,
    headers: headersFor(request, host).flat(),
    agent: false,
    timeout: seconds * 1000,
    maxHeaderSize: 1 << 20,
    servername: isIP(url.hostname.replace(/[[\]]/g, '')) ? '' : url.hostname,
  });
  const fail = (status: number, message: string): void => {
    if (response.headersSent || response.destroyed) return;
    log({
      level: 'error',
      message: `The PHP app at ${url.origin} did not answer ${request.method} ${path.split('?', 1)[0]}: ${message}`,
    });
    sendPlain(response, status);
  };
  outgoing.on('error', (error) => fail(502, error.message));
  outgoing.on('timeout', () => {
    fail(504, `silent for ${seconds} s`);
    outgoing.destroy();
  });
  outgoing.on('response', (answer) => {
    answer.headers['set-cookie']?.forEach(onCookie);
    try {
      relay(answer, response, url.origin, `${request.protocol}://${host}`);
    } catch (error) {
      fail(502, (error as Error).message);
    }
  });
  response.on('close', () => outgoing.destroy());
  if (request.readableEnded) outgoing.end(read);
  else request.pipe(outgoing);
}
