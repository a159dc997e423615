// One request and its answer. Redirects are never followed.
import { createHash } from 'node:crypto';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP } from 'node:net';
import { pipeline, type Readable, type Transform } from 'node:stream';
import { constants, createBrotliDecompress, createUnzip } from 'node:zlib';
import { unzipSync } from 'fflate';
import { fromBytes } from '../../../runtime/php/values/bytes.js';
import type { Span } from '../compare/clocks.js';
import type { PlannedRequest } from '../requests/request.js';
import type { Site } from '../site.js';

export interface Answer {
  status: number;
  /** Names are in lower case. */
  headers: [name: string, value: string][];
  /** Media and very large bodies are described by their size and digest. */
  body: string;
  /** When it was made, by its server's clock. */
  time: Span;
}

/** A server gave no answer, or only part of one. */
export class Silence extends Error {}

const LARGEST_BODY = 16 * 1024 * 1024;
const MEDIA = /^(?:image\/(?!svg)|audio\/|video\/|font\/|application\/(?:x-)?font|application\/vnd\.ms-font)/i;
const FONT_OR_ICON = /\.(?:woff2?|[ot]tf|eot|ico|cur|webp|avif)(?:\?|$)/i;

export function headerOf({ headers }: Answer, wanted: string): string | undefined {
  return headers.findLast(([name]) => name === wanted)?.[1];
}

function decompressed(incoming: IncomingMessage): Readable {
  const encoding = incoming.headers['content-encoding'] ?? '';
  let decoder: Transform;
  if (/gzip|deflate/i.test(encoding)) decoder = createUnzip({ finishFlush: constants.Z_SYNC_FLUSH });
  else if (encoding === 'br') decoder = createBrotliDecompress({ finishFlush: constants.BROTLI_OPERATION_FLUSH });
  else return incoming;
  return pipeline(incoming, decoder, () => {});
}

/** A spreadsheet or an archive as its files, since its own bytes hold the time at which it was made. */
function unzipped(bytes: Buffer): string | undefined {
  if (bytes.toString('latin1', 0, 4) !== 'PK\x03\x04') return undefined;
  try {
    let size = 0;
    const files = unzipSync(bytes, { filter: ({ originalSize }) => (size += originalSize) <= LARGEST_BODY });
    const entries = Object.entries(files).map(([name, contents]) => `(zipped: ${name})\n${fromBytes(contents)}\n`);
    return size <= LARGEST_BODY ? entries.join('') : undefined;
  } catch {
    return undefined;
  }
}

async function bodyOf(incoming: IncomingMessage, path: string): Promise<string> {
  const type = incoming.headers['content-type'] ?? '';
  // Web servers do not agree on the types of these.
  const isMedia = MEDIA.test(type) || (FONT_OR_ICON.test(path) && !/html/i.test(type));
  const [chunks, digest] = [[] as Buffer[], createHash('sha256')];
  let size = 0;
  for await (const chunk of decompressed(incoming)) {
    digest.update(chunk);
    if ((size += chunk.length) <= LARGEST_BODY) chunks.push(chunk);
  }
  if (size && (isMedia || size > LARGEST_BODY)) return `(${size} bytes, digest ${digest.digest('hex').slice(0, 20)})`;
  const bytes = Buffer.concat(chunks);
  return unzipped(bytes) ?? fromBytes(bytes);
}

export async function exchange(site: Site, request: PlannedRequest, seconds: number): Promise<Answer> {
  const { method, path, body } = request;
  const bytes = body === undefined ? undefined : Buffer.from(body, 'latin1');
  const headers = { ...request.headers, ...(bytes && { 'content-length': bytes.length }) };
  const [signal, started] = [AbortSignal.timeout(seconds * 1000), Date.now()];
  // The certificate is the address's, whatever `Host` says.
  const servername = isIP(site.url.hostname.replace(/[[\]]/g, '')) ? '' : site.url.hostname;
  const options = { method, path: site.base + path, headers, signal, servername, agent: false, maxHeaderSize: 1 << 20 };
  try {
    const incoming = await new Promise<IncomingMessage>((resolve, reject) => {
      const send = site.url.protocol === 'https:' ? httpsRequest : httpRequest;
      send(site.url, options, resolve).on('error', reject).end(bytes);
    });
    const { rawHeaders, statusCode } = incoming;
    const text = await bodyOf(incoming, path);
    const [stamp, took] = [Date.parse(incoming.headers.date ?? '') || Date.now(), Date.now() - started];
    return {
      status: statusCode!,
      headers: rawHeaders.flatMap((name, at) => (at % 2 ? [] : [[name.toLowerCase(), rawHeaders[at + 1]]])),
      body: text,
      time: [stamp - took - 1000, stamp + took + 1000],
    };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Silence(signal.aborted ? `no answer in ${seconds} s` : message || code);
  }
}
