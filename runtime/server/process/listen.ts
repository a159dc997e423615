import { once } from 'node:events';
import {
  IncomingMessage,
  ServerResponse,
  createServer,
  type RequestListener,
  type Server,
  type ServerOptions,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { currentIfAny } from '../../php/core.js';
import { logToStderr } from '../log.js';
import { Refusal } from '../refusal.js';
import { GRACE_MILLISECONDS } from './messages.js';
import { running } from './running.js';
import { enforceTimeLimits } from './time-limits.js';

export interface ListenOptions {
  /** By default `PORT` from the environment, or 8080. */
  port?: number;
  /** By default `HOST` from the environment, or 127.0.0.1. */
  host?: string;
}

function refusalFor({ code, message }: NodeJS.ErrnoException, port: number, host: string): Refusal {
  if (code === 'EADDRINUSE')
    return new Refusal(`Port ${port} is in use. Stop what holds it, or choose another with --port.`);
  if (code === 'EACCES') return new Refusal(`Port ${port} needs more rights. Choose one above 1023 with --port.`);
  return new Refusal(`Cannot listen on ${host}:${port} (${message}). Give an address of this machine with --host.`);
}

/** Stops accepting, lets the requests in flight end, and exits. Under a supervisor, the deadline is its to keep. */
async function drain(server: Server): Promise<never> {
  let open = true;
  server.close(() => (open = false));
  const deadline = process.env.REIGNITE_SUPERVISED ? Infinity : Date.now() + GRACE_MILLISECONDS;
  while ((open || running.size) && Date.now() < deadline) {
    server.closeIdleConnections();
    await sleep(25);
  }
  process.exit(0);
}

/** A promise that one request forgot must not end the others. */
function reportRejection(reason: unknown): void {
  const message = `Unhandled rejection: ${(reason as Error | undefined)?.stack ?? String(reason)}`;
  const exchange = currentIfAny()?.exchange;
  if (exchange) exchange.log(message);
  else logToStderr({ level: 'error', message });
}

/**
 * Express changes the prototype of each request and response, which makes all of Node's work on them slow.
 * Messages that are made with that prototype need no change.
 */
function messageClasses(app: RequestListener & { request?: object; response?: object }): ServerOptions {
  if (!app.request || !app.response) return {};
  class Request extends IncomingMessage {}
  class Response extends ServerResponse {}
  app.request = Object.setPrototypeOf(Request.prototype, app.request);
  app.response = Object.setPrototypeOf(Response.prototype, app.response);
  return { IncomingMessage: Request, ServerResponse: Response as typeof ServerResponse };
}

/** Serves an Express app as this process's job: with `max_execution_time` enforced, and a clean stop on SIGTERM. */
export async function listen(app: RequestListener, options: ListenOptions = {}): Promise<Server> {
  const { port = Number(process.env.PORT || 8080), host = process.env.HOST || '127.0.0.1' } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new Refusal(`${options.port ?? process.env.PORT} is not a port. Choose a number up to 65535.`);
  }
  // Longer than the idle time of common proxies, which would otherwise reuse a connection as it closes.
  const server = createServer({ keepAliveTimeout: 65_000, ...messageClasses(app) }, app).listen(port, host);
  await once(server, 'listening').catch((error: Error) => Promise.reject(refusalFor(error, port, host)));
  let stopping: Promise<never> | undefined;
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => void (stopping ??= drain(server)));
  process.on('unhandledRejection', reportRejection);
  enforceTimeLimits();
  const address = `${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  if (!process.env.REIGNITE_QUIET) console.log(`Listening on http://${address}/`);
  return server;
}
