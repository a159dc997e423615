// The gradual switch: what the configuration has not given to TypeScript is answered by the PHP app.
import { posix } from 'node:path';
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import type { Project } from '../project.js';
import { Refusal } from '../refusal.js';
import { proxy } from './proxy.js';
import { adviceOnSessionId } from './session-ids.js';
import { SwitchedRoutes } from './switched-routes.js';

function fallbackUrl(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url;
  throw new Refusal("The fallback is the PHP server's address with no path, such as http://127.0.0.1:8081.");
}

/** Says once if PHP's session ids are of a shape that the configuration does not know of. */
function idWatcher({ config, log }: Project): (line: string) => void {
  let settled = Object.keys(config.ini ?? {}).some((name) => name.endsWith('_bits_per_character'));
  return (line: string): void => {
    const [, name, id] = (!settled && /^([^=]+)=([^;]+);.*httponly/i.exec(line)) || [];
    const message = name && adviceOnSessionId(name, id);
    if (message) log({ level: 'warn', message });
    settled ||= Boolean(message);
  };
}

/** `own` answers everything unless `FALLBACK` or the configuration names a PHP app. */
export function withFallback(project: Project, own: RequestHandler): RequestHandler {
  const { config, limits, log } = project;
  const address = process.env.FALLBACK || config.fallback;
  if (!address) return own;
  const upstream = { url: fallbackUrl(address), seconds: limits.requestSeconds, log, onCookie: idWatcher(project) };
  const switched = new SwitchedRoutes(config.switched ?? [], posix.basename(config.layout.index));
  const share = config.switched?.length
    ? 'Routes that "switched" does not list go'
    : 'No route is "switched" yet, so all go';
  log({ level: 'info', message: `${share} to ${upstream.url.origin}` });
  return (request: Request, response: Response, next: NextFunction): void => {
    if (switched.has(request.method, request.url)) own(request, response, next);
    else proxy(request, response, upstream);
  };
}
