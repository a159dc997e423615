// Asks a converted project's own router. The app starts as it does for a visitor, sealed, and no controller runs.
import { PhpArray, decodeComponent, parseQuery, runRequest, type Exchange } from '../../runtime/php/core.js';
import { Site } from '../../runtime/server/files/site.js';
import { constantVariables } from '../../runtime/server/http/server-variables.js';
import { loadProject, type Project } from '../../runtime/server/project.js';
import type { Ask, Asked, Match, Route, Routing } from './route.js';

const LONGEST_MESSAGE = 300;

function split(target: string): [path: string, query: string] {
  const [, path, query] = /^([^?]*)\??(.*)$/s.exec(target)!;
  return [decodeComponent(path, true), query];
}

function plainText(page: string): string {
  const text = page.replace(/<(style|script|head)\b.*?<\/\1>|<[^<>]*>/gis, ' ');
  return text.replace(/\s+/g, ' ').trim().slice(0, LONGEST_MESSAGE);
}

function askerFor(project: Project, site: Site, address: URL): Ask {
  const { program, config } = project;
  const scriptName = `/${config.layout.index.split('/').at(-1)}`;
  return async <T>(verb: string, target: string, work: () => unknown): Promise<Asked<T>> => {
    const [path, query] = split(target);
    const found = site.resolve(path);
    const pathInfo = found.kind === 'app' ? found.pathInfo : path;
    const secure = address.protocol === 'https:';
    const server = constantVariables(project);
    const variables = {
      REQUEST_METHOD: verb,
      REQUEST_URI: target,
      QUERY_STRING: query,
      SERVER_PROTOCOL: 'HTTP/1.1',
      SCRIPT_NAME: scriptName,
      SCRIPT_FILENAME: program.cwd + scriptName,
      PHP_SELF: scriptName + pathInfo,
      HTTP_HOST: address.host,
      SERVER_NAME: address.hostname,
      SERVER_PORT: address.port || (secure ? '443' : '80'),
      SERVER_ADDR: '127.0.0.1',
      REMOTE_ADDR: '127.0.0.1',
      HTTP_USER_AGENT: 'reignite routes',
      HTTP_ACCEPT: '*/*',
      REQUEST_TIME: Math.floor(Date.now() / 1000),
      REQUEST_TIME_FLOAT: Date.now() / 1000,
      ...(pathInfo && { PATH_INFO: pathInfo }),
      ...(secure && { HTTPS: 'on' }),
    };
    for (const [name, value] of Object.entries(variables)) server.set(name, value);
    let [printed, logged, result] = ['', '', undefined as T | undefined];
    const exchange: Exchange = {
      sapi: 'apache2handler',
      variables: (name) => (name === '_SERVER' ? server.copy() : name === '_GET' ? parseQuery(query) : new PhpArray()),
      body: () => Buffer.alloc(0),
      headers: () => [['Host', address.host]],
      uploads: new Set(),
      write: (output) => void (printed += output),
      flush: () => {},
      log: (message) => void (logged += /Uncaught|Fatal/.test(message) ? message : ''),
    };
    const { context } = await runRequest(program, exchange, async () => void (result = (await work()) as T));
    const { status, headers } = context.head;
    const location = headers.findLast(([name]) => name.toLowerCase() === 'location')?.[1];
    return { result, status, location, said: plainText(logged || printed) };
  };
}

export class RouteInspector {
  private constructor(
    private readonly project: Project,
    private readonly site: Site,
    private readonly routing: Routing,
  ) {}

  /** `origin` is the address that the app believes it was asked at, for routes that depend on the host. */
  static async open(folder: string, origin: string = 'http://localhost'): Promise<RouteInspector> {
    process.env.REIGNITE_SEALED = '1';
    const project = await loadProject(folder);
    const site = new Site(project);
    const ask = askerFor(project, site, new URL(origin));
    const line = String(project.config.codeigniter).startsWith('4')
      ? import('./ci4.js')
      : import('./classic/routing.js');
    return new RouteInspector(project, site, (await line).routingOf(project, ask));
  }

  /** Defined routes in the order they are tried, then automatic ones, then the scripts that run by themselves. */
  async list(): Promise<Route[]> {
    const { scripts = [], layout } = this.project.config;
    const documentRoot = layout.index.replace(/[^/]*$/, '');
    const direct = scripts.flatMap((script) => {
      const pattern = `/${script.slice(documentRoot.length)}`;
      const runs = script.startsWith(documentRoot) && this.site.resolve(pattern).kind === 'script';
      return runs ? { verb: '*', pattern, handler: `(Script) ${script}`, filters: [], automatic: false } : [];
    });
    return [...(await this.routing.list()), ...direct];
  }

  /** `target` is a path from its slash, with any query. */
  async match(verb: string, target: string): Promise<Match> {
    const [path] = split(target);
    const found = this.site.resolve(path);
    switch (found.kind) {
      case 'app':
        return this.routing.match(verb, target);
      case 'file':
        return {
          outcome: 'file',
          handler: found.path,
          why: ['It is a file in the "public" list of reignite.config.ts.'],
        };
      case 'script':
        return {
          outcome: 'script',
          handler: found.scriptName,
          pattern: found.scriptName,
          why: ['It is in the "scripts" list of reignite.config.ts.'],
        };
      case 'folder':
        return {
          outcome: 'redirect',
          handler: `${path}/`,
          why: ['It is the folder of a script, without its last slash.'],
        };
      case 'denied':
        return { outcome: 'refused', why: ['An .htaccess rule denies it (403).'] };
    }
  }
}
