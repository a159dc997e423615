import { Refusal } from '../../runtime/server/refusal.js';
import { RouteInspector } from '../routes/inspector.js';
import { describeMatch, describeRoutes } from '../routes/terminal.js';
import { encodedPath } from '../verify/requests/request.js';

export interface RoutesOptions {
  json?: boolean;
  match?: string;
  method?: string;
}

function print(text: string): Promise<unknown> {
  return new Promise((done) => process.stdout.write(`${text}\n`, done));
}

/** Gives the exit status. */
export async function routes(folder: string, { json, match, method = 'GET' }: RoutesOptions): Promise<number> {
  if (match === undefined) {
    const all = await (await RouteInspector.open(folder)).list();
    await print(json ? JSON.stringify(all, null, 2) : describeRoutes(all));
    return 0;
  }
  const [, verb = method.toUpperCase(), target] = /^(?:([A-Z]+) +)?(.*)$/s.exec(match.trim())!;
  const isWhole = /^https?:\/\//i.test(target);
  if (!/^[A-Z]+$/.test(verb) || (isWhole && !URL.canParse(target))) {
    throw new Refusal('--match takes a path or a URL, such as /news/7, and --method a verb, such as POST.');
  }
  const url = isWhole ? new URL(target) : undefined;
  const path = url ? url.pathname + url.search : encodedPath(target.replace(/^\/?/, '/'));
  const found = await (await RouteInspector.open(folder, url?.origin)).match(verb, path);
  await print(json ? JSON.stringify(found, null, 2) : describeMatch(verb, path, found));
  return 0;
}
