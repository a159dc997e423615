// `$_SERVER`, as a web server with the usual rewrite rule gives it.
import type { Request } from 'express';
import { memoized } from '../../memo.js';
import { PhpArray, fromBinary, type Value } from '../../php/core.js';
import type { Project } from '../project.js';

/** What a URL names. */
export interface Target {
  /** The script's path in the URL, without any mount prefix, such as `/index.php`. */
  scriptName: string;
  /** The decoded path after it, or ''. */
  pathInfo: string;
  query: string;
}

/** The variables by which a deployment chooses CodeIgniter's environment. */
const FROM_ENVIRONMENT = ['CI_ENV', 'CI_ENVIRONMENT'];

/** `$_SERVER` entries that come from the deployment. */
export function configuredVariables({ config }: Project): [string, string][] {
  const all = [...Object.entries(config.server ?? {}), ...FROM_ENVIRONMENT.map((name) => [name, process.env[name]])];
  return all.filter((entry): entry is [string, string] => entry[1] !== undefined);
}

function plainAddress(address: string = ''): string {
  return address.startsWith('::ffff:') ? address.slice(7) : address;
}

/** A later entry replaces an earlier one of its name. */
class Entries {
  readonly names: string[] = [];
  readonly values: Value[] = [];

  set(name: string, value: Value): this {
    this.names.push(name);
    this.values.push(value);
    return this;
  }
}

const variableOfHeader = memoized((name) => `HTTP_${name.toUpperCase().replaceAll('-', '_')}`);
const partsOfHost = memoized((host) => /^(\[[^\]]*\]|[^:]*)(?::(\d+))?/.exec(host)!);

function addHeaders(server: Entries, { headers }: Request): void {
  for (const name in headers) {
    // `X_Real_IP` must not pass for the `X-Real-IP` that a proxy has set.
    if (name === 'proxy' || (name.includes('_') && Object.hasOwn(headers, name.replaceAll('_', '-')))) continue;
    server.set(variableOfHeader(name), fromBinary(`${headers[name]}`));
  }
  if (headers['content-type'] !== undefined) server.set('CONTENT_TYPE', fromBinary(headers['content-type']));
  if (headers['content-length'] !== undefined) server.set('CONTENT_LENGTH', headers['content-length']);
}

function addCredentials(server: Entries, authorization: string): void {
  if (/^digest /i.test(authorization)) server.set('PHP_AUTH_DIGEST', fromBinary(authorization.slice(7)));
  if (!/^basic /i.test(authorization)) return;
  const pair = fromBinary(Buffer.from(authorization.slice(6), 'base64').toString('latin1'));
  const colon = pair.indexOf(':');
  if (colon >= 0) server.set('PHP_AUTH_USER', pair.slice(0, colon)).set('PHP_AUTH_PW', pair.slice(colon + 1));
}

/** Express's `trust proxy` setting decides whether the `X-Forwarded-` headers count. */
function addConnection(server: Entries, request: Request): void {
  const { socket, headers } = request;
  const proxied = Boolean(headers['x-forwarded-for'] ?? headers['x-forwarded-proto'] ?? headers['x-forwarded-host']);
  const trusted = proxied && request.app.get('trust proxy fn')(socket.remoteAddress, 0);
  const host = fromBinary((trusted ? request.host : headers.host) ?? '');
  const { 1: name, 2: port } = partsOfHost(host);
  const secure = trusted ? request.secure : 'encrypted' in socket;
  if (trusted) server.set('HTTP_HOST', host);
  if (secure) server.set('HTTPS', 'on');
  server
    .set('SERVER_NAME', name || plainAddress(socket.localAddress))
    .set('SERVER_ADDR', plainAddress(socket.localAddress))
    .set('SERVER_PORT', trusted ? (port ?? (secure ? '443' : '80')) : `${socket.localPort ?? 80}`)
    .set('REMOTE_ADDR', plainAddress(trusted ? request.ip : socket.remoteAddress))
    .set('REMOTE_PORT', `${socket.remotePort ?? ''}`)
    .set('REQUEST_SCHEME', secure ? 'https' : 'http');
}

export function serverVariables(request: Request, target: Target, base: PhpArray, startedAt: number): PhpArray {
  const server = new Entries();
  const scriptName = request.baseUrl + target.scriptName;
  const url = request.originalUrl;
  addHeaders(server, request);
  for (const [name, value] of base) server.set(`${name}`, value);
  addConnection(server, request);
  server
    .set('SCRIPT_FILENAME', base.get('DOCUMENT_ROOT') + target.scriptName)
    .set('SERVER_PROTOCOL', `HTTP/${request.httpVersion}`)
    .set('REQUEST_METHOD', request.method)
    .set('QUERY_STRING', target.query)
    .set('REQUEST_URI', fromBinary(url[0] === '/' ? url : url.replace(/^https?:\/\/[^/?]*/i, '')))
    .set('SCRIPT_NAME', scriptName);
  if (target.pathInfo) server.set('PATH_INFO', target.pathInfo);
  server.set('PHP_SELF', scriptName + target.pathInfo);
  if (request.headers.authorization) addCredentials(server, request.headers.authorization);
  server.set('REQUEST_TIME_FLOAT', startedAt / 1000).set('REQUEST_TIME', Math.floor(startedAt / 1000));
  return PhpArray.fromColumns(server.names, server.values);
}

/** The entries that all of an app's requests share. */
export function constantVariables(project: Project): PhpArray {
  return PhpArray.fromEntries([
    ...configuredVariables(project),
    ['SERVER_SOFTWARE', 'reignite'],
    ['GATEWAY_INTERFACE', 'CGI/1.1'],
    ['DOCUMENT_ROOT', project.program.cwd],
  ]);
}
