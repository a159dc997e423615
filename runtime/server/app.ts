// A converted project as Express middleware.
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { Batch, after, current, decodeComponent, fromBinary, globals, runFile, runRequest } from '../php/core.js';
import type { Config } from './config.js';
import { withFallback } from './fallback/fallback.js';
import { Site } from './files/site.js';
import { NO_BODY, hasBody, readBody } from './http/body.js';
import { HttpExchange, type Incoming } from './http/exchange.js';
import { encodedFields } from './http/fields.js';
import { Rejection } from './http/rejection.js';
import { sendPlain } from './http/response.js';
import { constantVariables } from './http/server-variables.js';
import { removeUploads } from './http/uploads.js';
import { running } from './process/running.js';
import { loadProject, type Project } from './project.js';

const arrivals = new Batch();
const answers = new Batch();

function sendFile(response: Response, path: string, next: NextFunction): void {
  response.removeHeader('X-Powered-By');
  response.sendFile(path, { dotfiles: 'allow', cacheControl: false }, (error?: Error & { status?: number }) => {
    if (error?.status && error.status < 500) sendPlain(response, error.status);
    else if (error && !response.headersSent && !response.destroyed) next(error);
  });
}

function handlerFor(project: Project): RequestHandler {
  const { program, framework, limits } = project;
  const site = new Site(project);
  const shared = constantVariables(project);

  function fail(response: Response, error: unknown): void {
    if (error instanceof Rejection) return sendPlain(response, error.status, error.message);
    if (!response.destroyed) project.log({ level: 'error', message: String((error as Error).stack ?? error) });
    sendPlain(response, 500);
  }

  function guarded(response: Response, work: () => void | Promise<void>): void {
    try {
      work()?.catch((error: unknown) => fail(response, error));
    } catch (error) {
      fail(response, error);
    }
  }

  function run(incoming: Incoming, isScript: boolean): void | Promise<void> {
    const exchange = new HttpExchange(project, incoming, shared);
    running.add(exchange);
    const outcome = runRequest(program, exchange, (): unknown => {
      const context = (exchange.context = current());
      if (!isScript) return framework.handle();
      const script = program.cwd + incoming.target.scriptName;
      context.cwd = script.slice(0, script.lastIndexOf('/'));
      return runFile(script, globals());
    });
    return after(outcome, ({ context }): void => {
      removeUploads(incoming.body.uploads);
      answers.add(() => {
        running.delete(exchange);
        guarded(incoming.response, () => exchange.finish(context));
      });
    });
  }

  function answer(request: Request, response: Response, next: NextFunction): void | Promise<void> {
    const url = fromBinary(request.url[0] === '/' ? request.url : request.url.replace(/^https?:\/\/[^/?]*\/?/i, '/'));
    const mark = url.indexOf('?');
    const [path, query] = mark < 0 ? [url, ''] : [url.slice(0, mark), url.slice(mark + 1)];
    const found = site.resolve(decodeComponent(path, true));
    if (found.kind === 'file') return sendFile(response, found.path, next);
    if (found.kind === 'denied') return sendPlain(response, 403);
    if (found.kind === 'folder') return response.redirect(301, `${request.baseUrl}${path}/${url.slice(path.length)}`);
    const target = { scriptName: found.scriptName, pathInfo: found.pathInfo, query };
    const incoming: Incoming = { request, response, target, query: encodedFields(query, limits), body: NO_BODY };
    const isScript = found.kind === 'script';
    if (!hasBody(request)) return run(incoming, isScript);
    return readBody(request, project).then((body) => run({ ...incoming, body }, isScript));
  }

  return (request: Request, response: Response, next: NextFunction): void =>
    arrivals.add(() => guarded(response, () => answer(request, response, next)));
}

/**
 * Loads the project in `folder` as Express middleware: `app.use(await createApp(folder))`, with or without a prefix.
 * `overrides` take the place of entries of its `reignite.config.ts`.
 */
export async function createApp(folder: string, overrides?: Partial<Config>): Promise<RequestHandler> {
  const project = await loadProject(folder, overrides);
  for (const problem of project.problems) project.log({ level: 'error', message: `Does not compile: ${problem}` });
  return withFallback(project, handlerFor(project));
}
