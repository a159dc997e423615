// One HTTP request, as the PHP runtime sees it.
import { randomUUID } from 'node:crypto';
import type { Request, Response } from 'express';
import { PhpArray, current, exit, fromBinary, iniEnabled, parseCookies } from '../../php/core.js';
import type { Exchange, RequestContext, ResponseHead } from '../../php/core.js';
import type { LogEntry } from '../log.js';
import type { Meter } from '../process/meter.js';
import type { Project } from '../project.js';
import type { Body } from './body.js';
import { variablesOf, type Field } from './fields.js';
import { Responder } from './response.js';
import { serverVariables, type Target } from './server-variables.js';
import { uploadFields } from './uploads.js';

export interface Incoming {
  request: Request;
  response: Response;
  target: Target;
  query: readonly Field[];
  body: Body;
}

const NO_UPLOADS: ReadonlySet<string> = new Set();

function defaultType({ ini, program }: RequestContext): string {
  const type = ini.get('default_mimetype') ?? program.ini.default_mimetype ?? 'text/html';
  const charset =
    ini.get('default_charset') ?? program.ini.default_charset ?? (program.versionId < 50600 ? '' : 'UTF-8');
  return (charset && type.startsWith('text/') ? `${type}; charset=${charset}` : type).replace(/[^ -~]/g, '');
}

export class HttpExchange implements Exchange {
  readonly sapi: string = 'apache2handler';
  readonly uploads: ReadonlySet<string>;
  readonly startedAt: number = Date.now();
  /** When its time limits began. */
  timedFrom: number = this.startedAt;
  meter: Meter | undefined;
  /** Its place among the running requests. */
  position: number = -1;
  /** Set once the app is running. */
  context: RequestContext | undefined;
  readonly #responder: Responder;
  #server: PhpArray | undefined;
  #id: string | undefined;
  #aborted: boolean = false;

  constructor(
    readonly project: Project,
    readonly incoming: Incoming,
    private readonly constantVariables: PhpArray,
  ) {
    const { uploads } = incoming.body;
    this.uploads = uploads.length ? new Set(uploads.flatMap(({ path, error }) => (error ? [] : [path]))) : NO_UPLOADS;
    this.#responder = new Responder(incoming.response);
  }

  variables(name: Parameters<Exchange['variables']>[0]): PhpArray {
    const { request, target, query, body } = this.incoming;
    switch (name) {
      case '_SERVER':
        return (this.#server ??= serverVariables(request, target, this.constantVariables, this.startedAt)).copy();
      case '_GET':
        return variablesOf(query);
      case '_POST':
        return variablesOf(body.fields);
      case '_FILES':
        return variablesOf(body.uploads.flatMap((upload) => uploadFields(upload, this.project.program)));
      case '_COOKIE':
        return request.headers.cookie ? parseCookies(fromBinary(request.headers.cookie)) : new PhpArray();
      case '_ENV':
        return PhpArray.fromEntries(
          this.project.program.ini.variables_order?.includes('E') ? Object.entries(process.env) : [],
        );
    }
  }

  body(): Buffer {
    return this.incoming.body.raw;
  }

  headers(): [name: string, value: string][] {
    const { rawHeaders } = this.incoming.request;
    return rawHeaders.flatMap((name, at) => (at % 2 ? [] : [[name, fromBinary(rawHeaders[at + 1])]]));
  }

  write(output: string, head: ResponseHead): void {
    if (this.#responder.hold(output)) this.flush(head);
  }

  /** As in PHP, this is where a script that streams for ever learns that its visitor has gone, and ends. */
  flush(head: ResponseHead): void {
    this.#responder.send(head, defaultType(current()));
    const { destroyed, writableEnded } = this.incoming.response;
    if (!destroyed || writableEnded || this.#aborted || iniEnabled('ignore_user_abort')) return;
    this.#aborted = true;
    exit();
  }

  end(context: RequestContext): void {
    this.#responder.end(context.head, defaultType(context));
  }

  finish(context: RequestContext): void {
    this.end(context);
    if (!this.project.config.accessLog) return;
    const milliseconds = Date.now() - this.startedAt;
    this.report({ level: 'info', message: 'Answered', status: context.head.status, milliseconds });
  }

  restartClock(): void {
    this.timedFrom = Date.now();
    if (this.meter) this.meter.computed = 0;
  }

  log(message: string): void {
    this.report({ level: /^PHP (?:Warning|Notice|Deprecated)/.test(message) ? 'warn' : 'error', message });
  }

  /** Logs with the request's name. The query is left out, since it may hold secrets. */
  report(entry: LogEntry): void {
    const { method, headers, originalUrl } = this.incoming.request;
    this.#id ??= /^[\w.-]{1,128}$/.exec(String(headers['x-request-id'] ?? ''))?.[0] ?? randomUUID();
    this.project.log({ ...entry, request: { id: this.#id, method, path: originalUrl.split('?', 1)[0] } });
  }
}
