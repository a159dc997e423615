import { connect } from 'node:net';
import { bool, current, float, str, toBytes, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { MAX_BYTES } from '../../../xmlrpc/elements.js';
import { readReply, type XML_RPC_Message } from './message.js';
import { stockFault, type XML_RPC_Response } from './response.js';

export const AGENT_NAME = 'XML-RPC for CodeIgniter';

/** Sends `request` and gives what came back before the peer closed or fell silent; `undefined` if it was never reached. */
function exchange(host: string, port: number, request: Buffer, seconds: number): Promise<Buffer | undefined> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let [reached, size] = [false, 0];
    const socket = connect({ host, port, timeout: seconds * 1000 }, () => {
      reached = true;
      socket.write(request);
    });
    socket.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_BYTES) socket.destroy();
    });
    socket.on('timeout', () => socket.destroy()).on('error', () => socket.destroy());
    socket.on('close', () => resolve(reached ? Buffer.concat(chunks) : undefined));
  });
}

/** Speaks HTTP/1.0 on a plain socket, and follows no redirect. */
export class XML_RPC_Client {
  xmlrpcName: string = AGENT_NAME;
  path: string = '';
  server: string = '';
  port: Mixed = 80;
  username: string | null = null;
  password: string | null = null;
  proxy: Mixed = false;
  proxy_port: Mixed = 8080;
  timeout: Mixed = 5;

  __construct(path: Value, server: Value, port: Value = 80, proxy: Value = false, proxy_port: Value = 8080): void {
    const [, username = null, password = null, host] = /^(?:([^:]*):(.*)@)?(.*)$/s.exec(str(server))!;
    Object.assign(this, { path: str(path), server: host, port });
    if (flags().xmlrpcLogin) Object.assign(this, { username, password, proxy, proxy_port });
  }

  send(msg: XML_RPC_Message): Promise<XML_RPC_Response> {
    return this.sendPayload(msg);
  }

  async sendPayload(msg: XML_RPC_Message): Promise<XML_RPC_Response> {
    if (!bool(msg.payload)) msg.createPayload();
    const body = toBytes(str(msg.payload));
    const login = this.username === null ? '' : toBytes(`${this.username}:${this.password}`).toString('base64');
    const head = [
      `POST ${this.path} HTTP/1.0`,
      `Host: ${this.server}`,
      'Content-Type: text/xml',
      ...(login ? [`Authorization: Basic ${login}`] : []),
      `User-Agent: ${this.xmlrpcName}`,
      `Content-Length: ${body.length}`,
    ].map((line) => line.replace(/[\r\n]/g, '_'));
    const [host, port] =
      this.proxy === false ? [this.server, toInt(this.port)] : [str(this.proxy), toInt(this.proxy_port)];
    if (current().program.sealed || !host || port < 1 || port > 65535) return stockFault('http_error');
    const request = Buffer.concat([toBytes(`${head.join('\r\n')}\r\n\r\n`), body]);
    const reply = await exchange(host.replace(/^\[|\]$/g, ''), port, request, Math.max(float(this.timeout), 0));
    return reply ? readReply(reply, msg.debug === true) : stockFault('http_error');
  }
}
