// A handle's options as an HTTP request.
import { randomBytes } from 'node:crypto';
import { basename } from 'node:path';
import { asArray, bool, invoke, isArray, now, phpAtLeast, quietly, str, toBytes, toInt } from '../../../core.js';
import type { PhpArray, Value } from '../../../core.js';
import { basicCredentials, mergeHeaders, parseHeaders, readPem, urlCredentials } from '../network/http-messages.js';
import type { HttpRequest, TlsSettings } from '../network/transfer.js';
import { readAll } from '../streams/open.js';
import { Stream } from '../streams/stream.js';
import * as curl from './constants.js';
import { CURLFile, CurlFailure, type Easy } from './handle.js';

export interface Payload {
  bytes: Buffer;
  type?: string;
}

/** Before PHP 5.6 a field that starts with `@` names a file. */
function attachment(value: Value): Pick<CURLFile, 'name' | 'mime' | 'postname'> | undefined {
  if (value instanceof CURLFile) return value;
  if (phpAtLeast(5, 6) || typeof value !== 'string' || value[0] !== '@') return undefined;
  return {
    name: value.slice(1).split(';')[0],
    mime: /;type=([^;]*)/.exec(value)?.[1],
    postname: /;filename=([^;]*)/.exec(value)?.[1],
  };
}

function multipart(fields: PhpArray): Payload {
  const boundary = '-'.repeat(24) + randomBytes(8).toString('hex');
  const quoted = (text: Value): string => `"${str(text).replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts = fields.entries().flatMap(([name, value]) => {
    const file = attachment(value);
    const contents = file ? quietly(() => readAll('curl_exec', file.name)) : toBytes(str(value));
    if (!contents) throw new CurlFailure(curl.CURLE_READ_ERROR, 'Failed to open/read local data from file/application');
    const about =
      file &&
      `; filename=${quoted(file.postname || basename(file.name))}\r\nContent-Type: ${file.mime || 'application/octet-stream'}`;
    return [
      toBytes(`--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}${about ?? ''}\r\n\r\n`),
      contents,
      toBytes('\r\n'),
    ];
  });
  return {
    bytes: Buffer.concat([...parts, toBytes(`--${boundary}--\r\n`)]),
    type: `multipart/form-data; boundary=${boundary}`,
  };
}

function uploaded(easy: Easy): Buffer {
  const [source, reader] = [easy.option('INFILE'), easy.option('READFUNCTION')];
  if (!reader) return source instanceof Stream ? source.read(Infinity, true) : Buffer.alloc(0);
  const chunks: Buffer[] = [];
  for (let chunk; (chunk = str(now(invoke(reader, easy.handle, source, 65536))));) chunks.push(toBytes(chunk));
  return Buffer.concat(chunks);
}

export function payloadOf(easy: Easy): Payload | undefined {
  const fields = easy.option('POSTFIELDS');
  if (easy.method === 'PUT') return { bytes: uploaded(easy) };
  if (easy.method !== 'POST') return undefined;
  if (isArray(fields) && asArray(fields).size) return multipart(asArray(fields));
  const bytes = fields === null ? uploaded(easy) : toBytes(isArray(fields) ? '' : str(fields));
  return { bytes, type: 'application/x-www-form-urlencoded' };
}

function tlsOf(easy: Easy): TlsSettings {
  try {
    return {
      rejectUnauthorized: bool(easy.option('SSL_VERIFYPEER') ?? true),
      checkName: bool(easy.option('SSL_VERIFYHOST') ?? true),
      ca: readPem(easy.option('CAINFO')),
      cert: readPem(easy.option('SSLCERT')),
      key: readPem(easy.option('SSLKEY') ?? easy.option('SSLCERT')),
      passphrase: str(easy.option('SSLKEYPASSWD')) || undefined,
    };
  } catch (error) {
    throw new CurlFailure(
      curl.CURLE_SSL_CACERT_BADFILE,
      `error setting certificate file: ${(error as NodeJS.ErrnoException).path}`,
    );
  }
}

function credentials(easy: Easy): string | undefined {
  const name = easy.option('USERNAME');
  const pair = str(name === null ? easy.option('USERPWD') : `${str(name)}:${str(easy.option('PASSWORD'))}`);
  if (pair && !(toInt(easy.option('HTTPAUTH') ?? curl.CURLAUTH_BASIC) & curl.CURLAUTH_BASIC)) {
    throw new CurlFailure(curl.CURLE_UNSUPPORTED_PROTOCOL, 'Only Basic authentication is supported');
  }
  return pair ? basicCredentials(pair.includes(':') ? pair : `${pair}:`) : undefined;
}

export interface Hop {
  url: URL;
  method: string;
  payload?: Payload;
  referer: string;
  /** Credentials are not passed on to another host. */
  trusted: boolean;
}

export function requestOf(easy: Easy, { url, method, payload, referer, trusted }: Hop): HttpRequest {
  const text = (name: string): string => str(easy.option(name));
  const milliseconds = (name: string): number => toInt(easy.option(`${name}_MS`)) || toInt(easy.option(name)) * 1000;
  const listed = easy.option('HTTPHEADER');
  const own = parseHeaders(isArray(listed) ? asArray(listed).values().map(str) : [])
    .filter(([name]) => trusted || !/^(?:authorization|cookie|host)$/i.test(name))
    .map(([name, value]): [string, string] => [
      name,
      /^content-type$/i.test(name) && value === 'multipart/form-data' ? (payload?.type ?? value) : value,
    ]);
  const defaults = {
    Host: url.host,
    Authorization: (trusted && credentials(easy)) || urlCredentials(url),
    'Proxy-Authorization': url.protocol === 'http:' && text('PROXYUSERPWD') && basicCredentials(text('PROXYUSERPWD')),
    Range: text('RANGE') && `bytes=${text('RANGE')}`,
    'User-Agent': text('USERAGENT'),
    Accept: '*/*',
    'Accept-Encoding': easy.option('ENCODING') !== null && (text('ENCODING') || 'deflate, gzip, br'),
    Referer: referer,
    Cookie: [...easy.cookies.pairsFor(url), text('COOKIE')].filter(Boolean).join('; '),
    'Content-Length': payload && String(payload.bytes.length),
    'Content-Type': payload?.type,
  };
  const proxy = text('PROXY').replace(/^http:\/\/|\/$/g, '');
  return {
    url: url.href,
    method: text('CUSTOMREQUEST') || method,
    // A header with no value only takes away curl's own.
    headers: mergeHeaders(defaults, own).filter(([, value]) => value),
    body: payload?.bytes,
    timeouts: {
      total: milliseconds('TIMEOUT'),
      connect: milliseconds('CONNECTTIMEOUT') || 300_000,
      idle: milliseconds('LOW_SPEED_TIME'),
    },
    tls: url.protocol === 'https:' ? tlsOf(easy) : { rejectUnauthorized: true, checkName: true },
    proxy: proxy && (/:\d+$/.test(proxy) ? proxy : `${proxy}:${text('PROXYPORT') || 1080}`),
  };
}
