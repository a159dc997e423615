import { brotliDecompressSync, unzipSync } from 'node:zlib';
import { bool, byteLength, fromBinary, fromBytes, invoke, str, toBytes, toInt, write } from '../../../core.js';
import { headerValues, redirection } from '../network/http-messages.js';
import { transfer, type HttpRequest, type HttpResponse } from '../network/transfer.js';
import { writeAll } from '../streams/open.js';
import { Stream } from '../streams/stream.js';
import * as curl from './constants.js';
import { CurlFailure, type Easy } from './handle.js';
import { payloadOf, requestOf, type Hop } from './request.js';

function firstUrl(easy: Easy): URL {
  const given = str(easy.option('URL'));
  if (!given) throw new CurlFailure(curl.CURLE_URL_MALFORMAT, 'No URL set');
  const address = /^\w+:\/\//.test(given) ? given : `http://${given}`;
  if (!URL.canParse(address) || /\s/.test(address)) {
    throw new CurlFailure(curl.CURLE_URL_MALFORMAT, 'URL using bad/illegal format or missing URL');
  }
  const url = new URL(address);
  if (!/^https?:$/.test(url.protocol)) {
    throw new CurlFailure(
      curl.CURLE_UNSUPPORTED_PROTOCOL,
      `Protocol "${url.protocol.slice(0, -1)}" not supported or disabled in libcurl`,
    );
  }
  if (bool(easy.option('PORT'))) url.port = str(easy.option('PORT'));
  return url;
}

function failureOf({ code = '', message }: NodeJS.ErrnoException, url: URL, elapsed: number): CurlFailure {
  if (/^(?:ENOTFOUND|EAI_)/.test(code))
    return new CurlFailure(curl.CURLE_COULDNT_RESOLVE_HOST, `Could not resolve host: ${url.hostname}`);
  if (code === 'ETIMEDOUT')
    return new CurlFailure(
      curl.CURLE_OPERATION_TIMEDOUT,
      `Operation timed out after ${elapsed} milliseconds with 0 bytes received`,
    );
  if (/REFUSED|UNREACH/.test(code)) {
    const port = url.port || (url.protocol === 'https:' ? 443 : 80);
    return new CurlFailure(
      curl.CURLE_COULDNT_CONNECT,
      `Failed to connect to ${url.hostname} port ${port} after ${elapsed} ms: Couldn't connect to server`,
    );
  }
  if (/CERT|SIGNATURE/.test(code)) return new CurlFailure(curl.CURLE_SSL_CACERT, `SSL certificate problem: ${message}`);
  if (/SSL|EPROTO/.test(code)) return new CurlFailure(curl.CURLE_SSL_CONNECT_ERROR, message);
  if (message === 'socket hang up') return new CurlFailure(curl.CURLE_GOT_NOTHING, 'Empty reply from server');
  return new CurlFailure(curl.CURLE_RECV_ERROR, message);
}

/** Hands text to the app's callback, if it set one. Taking less than all of it ends the transfer. */
async function offered(easy: Easy, option: string, text: string): Promise<boolean> {
  const callback = easy.option(option);
  if (callback && toInt(await invoke(callback, easy.handle, text)) !== byteLength(text)) {
    throw new CurlFailure(curl.CURLE_WRITE_ERROR, 'Failure writing output to destination');
  }
  return Boolean(callback);
}

async function deliver(easy: Easy, text: string): Promise<void> {
  if (!text || (await offered(easy, 'WRITEFUNCTION', text))) return;
  if (easy.option('FILE') instanceof Stream) easy.option('FILE').write(toBytes(text));
  else if (easy.content === null) write(text);
  else easy.content += text;
}

function decoded(easy: Easy, response: HttpResponse): Uint8Array {
  const [coding] = easy.option('ENCODING') === null ? [] : headerValues(response, 'content-encoding');
  if (!coding || coding === 'identity' || !response.body.length) return response.body;
  try {
    return (coding === 'br' ? brotliDecompressSync : unzipSync)(response.body);
  } catch {
    throw new CurlFailure(curl.CURLE_BAD_CONTENT_ENCODING, 'Error while processing content unencoding');
  }
}

function noteRequest({ info }: Easy, { method, headers, body }: HttpRequest, url: URL): string {
  const head = [
    `${method} ${url.pathname}${url.search} HTTP/1.1`,
    ...headers.map((header) => header.join(': ')),
    '',
    '',
  ].join('\r\n');
  info.url = url.href;
  info.size_upload = body?.length ?? 0;
  info.request_size += head.length + info.size_upload;
  return head;
}

async function takeHead(easy: Easy, response: HttpResponse, url: URL): Promise<void> {
  const { info } = easy;
  info.http_code = response.status;
  info.content_type = headerValues(response, 'content-type')[0] ?? null;
  info.download_content_length = Number(headerValues(response, 'content-length')[0] ?? -1);
  info.primary_ip = response.address;
  info.redirect_url = redirection(response, url)?.href ?? '';
  if ((easy.option('COOKIEFILE') ?? easy.option('COOKIEJAR')) !== null) {
    for (const line of headerValues(response, 'set-cookie')) easy.cookies.accept(line, url);
  }
  for (const line of [...response.lines, ''].map((text) => `${fromBinary(text)}\r\n`)) {
    info.header_size += byteLength(line);
    if (!(await offered(easy, 'HEADERFUNCTION', line))) easy.option('WRITEHEADER')?.write(toBytes(line));
    if (bool(easy.option('HEADER'))) await deliver(easy, line);
  }
}

async function follow(easy: Easy, started: number): Promise<void> {
  const first = firstUrl(easy);
  let hop: Hop = {
    url: first,
    method: easy.method,
    payload: payloadOf(easy),
    referer: str(easy.option('REFERER')),
    trusted: true,
  };
  for (const limit = toInt(easy.option('MAXREDIRS') ?? 20); ; easy.info.redirect_count++) {
    const [request, { url }] = [requestOf(easy, hop), hop];
    const head = noteRequest(easy, request, url);
    if (bool(easy.options.get(curl.CURLINFO_HEADER_OUT))) easy.info.request_header = head;
    const response = await transfer(request).catch((error: Error) => {
      throw failureOf(error, url, Date.now() - started);
    });
    await takeHead(easy, response, url);
    const next = bool(easy.option('FOLLOWLOCATION')) && redirection(response, url);
    if (!next) {
      if (response.status >= 400 && bool(easy.option('FAILONERROR'))) {
        throw new CurlFailure(curl.CURLE_HTTP_RETURNED_ERROR, `The requested URL returned error: ${response.status}`);
      }
      easy.info.size_download = response.body.length;
      return deliver(easy, fromBytes(decoded(easy, response)));
    }
    if (easy.info.redirect_count === limit)
      throw new CurlFailure(curl.CURLE_TOO_MANY_REDIRECTS, `Maximum (${limit}) redirects followed`);
    const keepsBody =
      response.status > 303 ||
      hop.method === 'HEAD' ||
      toInt(easy.option('POSTREDIR')) & (1 << (response.status - 301));
    hop = {
      ...(keepsBody ? hop : { method: 'GET' }),
      url: next,
      referer: bool(easy.option('AUTOREFERER')) ? url.href : hop.referer,
      trusted: next.origin === first.origin || bool(easy.option('UNRESTRICTED_AUTH')),
    };
  }
}

export function blankInfo(url: string): Easy['info'] {
  const sizes = { size_upload: 0, size_download: 0, download_content_length: -1, redirect_url: '', primary_ip: '' };
  return {
    url,
    content_type: null,
    http_code: 0,
    header_size: 0,
    request_size: 0,
    ssl_verify_result: 0,
    redirect_count: 0,
    total_time: 0,
    ...sizes,
  };
}

/** Runs a handle's transfer, leaving its outcome on the handle. */
export async function perform(easy: Easy): Promise<void> {
  const started = Date.now();
  [easy.info, easy.failure] = [blankInfo(str(easy.option('URL'))), undefined];
  easy.content = bool(easy.option('RETURNTRANSFER')) ? '' : null;
  try {
    await follow(easy, started);
  } catch (error) {
    if (!(error instanceof CurlFailure)) throw error;
    easy.failure = error;
  }
  easy.info.total_time = (Date.now() - started) / 1000;
  if (bool(easy.option('COOKIEJAR'))) writeAll('curl_exec', easy.option('COOKIEJAR'), toBytes(easy.cookies.toText()));
}
