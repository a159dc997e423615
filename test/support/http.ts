import { isUtf8 } from 'node:buffer';
import { once } from 'node:events';
import { createServer, request, type IncomingHttpHeaders, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  /** Bytes that are not UTF-8 come as Latin-1, after `(bytes) `. */
  text: string;
}

export interface Sending {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
  /** Another loopback address to send from. */
  from?: string;
}

/** One request to a loopback port, with its path exactly as given. */
export function send(port: number, path: string, { body, method, headers, from }: Sending = {}): Promise<Answer> {
  const options = { host: '127.0.0.1', port, path, agent: false, headers, method: method ?? (body ? 'POST' : 'GET') };
  return new Promise((resolve, reject) => {
    const outgoing = request({ ...options, localAddress: from }, (incoming) => {
      incoming.toArray().then((chunks) => {
        const bytes = Buffer.concat(chunks);
        const text = isUtf8(bytes) ? bytes.toString() : `(bytes) ${bytes.toString('latin1')}`;
        resolve({ status: incoming.statusCode!, headers: incoming.headers, text });
      }, reject);
    });
    outgoing.on('error', reject).end(body);
  });
}

/** Serves from this process, on a free port. */
export async function serveHere(app: RequestListener): Promise<{ port: number; close(): void }> {
  const server = createServer(app).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: (server.address() as AddressInfo).port, close: () => server.close().closeAllConnections() };
}
