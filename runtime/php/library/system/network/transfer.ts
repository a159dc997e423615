import type { MaybePromise } from '../../../core.js';

export interface TlsSettings {
  rejectUnauthorized: boolean;
  /** Whether the certificate must name the host. */
  checkName: boolean;
  servername?: string;
  ca?: string;
  cert?: string;
  key?: string;
  passphrase?: string;
}

export interface HttpRequest {
  url: string;
  method: string;
  /** One character for each byte. */
  headers: [name: string, value: string][];
  body?: Uint8Array;
  /** Milliseconds for the whole transfer, to connect, and between two packets; 0 for no limit. */
  timeouts: { total?: number; connect?: number; idle?: number };
  tls: TlsSettings;
  /** `host:port` of an HTTP proxy. */
  proxy?: string;
}

export interface HttpResponse {
  status: number;
  /** The status line, then each header, with one character for each byte. */
  lines: string[];
  body: Uint8Array;
  address: string;
}

export type Transfer = (request: HttpRequest) => MaybePromise<HttpResponse>;

/** One HTTP request and its answer. Its text also runs in the bridge's thread, so it uses nothing outside itself. */
export function transfer(request: HttpRequest): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    const url = new URL(request.url);
    const secure = url.protocol === 'https:';
    const http = process.getBuiltinModule('node:http');
    const { total, connect, idle } = request.timeouts;
    const tls = { ...request.tls, ...(!request.tls.checkName && { checkServerIdentity: (): undefined => undefined }) };
    const controller = new AbortController();
    const fail = (error: Error): void => {
      reject(Object.assign(error, { errno: 0 }));
      controller.abort();
    };
    const expire = (): void => fail(Object.assign(new Error('Connection timed out'), { code: 'ETIMEDOUT' }));
    const [whole, connecting] = [total, connect].map((limit) =>
      limit ? setTimeout(expire, limit).unref() : undefined,
    );
    const send = (route: object): void => {
      const options = { method: request.method, headers: request.headers.flat(), signal: controller.signal };
      const target = {
        host: url.hostname.replace(/^\[|\]$/g, ''),
        port: url.port || undefined,
        path: url.pathname + url.search,
      };
      const client = secure ? process.getBuiltinModule('node:https') : http;
      const outgoing = client.request({ ...options, ...target, ...tls, agent: false, ...route }, (incoming) => {
        const { rawHeaders, statusCode = 0, statusMessage, httpVersion, socket } = incoming;
        const headers = rawHeaders.flatMap((name, at) => (at % 2 ? [] : `${name}: ${rawHeaders[at + 1]}`));
        const lines = [`HTTP/${httpVersion} ${statusCode} ${statusMessage}`, ...headers];
        const [chunks, address]: [Buffer[], string] = [[], socket.remoteAddress ?? ''];
        incoming.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', fail);
        incoming.on('end', () => {
          clearTimeout(whole);
          clearTimeout(connecting);
          resolve({ status: statusCode, lines, body: Buffer.concat(chunks), address });
        });
      });
      outgoing.on('socket', (socket) => socket.once('connect', () => clearTimeout(connecting)));
      if (idle) outgoing.setTimeout(idle, expire);
      outgoing.on('error', fail).end(request.body);
    };
    if (!request.proxy) return send({});
    const { hostname: host, port } = new URL(`proxy://${request.proxy}`);
    if (!secure) return send({ host, port, path: url.href });
    const tunnel = http.request({
      host,
      port,
      method: 'CONNECT',
      path: `${url.hostname}:${url.port || 443}`,
      signal: controller.signal,
    });
    tunnel.on('error', fail).end();
    tunnel.on('connect', ({ statusCode }, socket) => {
      clearTimeout(connecting);
      if (statusCode !== 200) return fail(new Error(`CONNECT tunnel failed, response ${statusCode}`));
      const createConnection = (): unknown =>
        process.getBuiltinModule('node:tls').connect({ ...tls, socket, servername: url.hostname });
      send({ agent: undefined, createConnection });
    });
  });
}
