// Pairs of small servers that stand for an old app and its conversion.
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { verify, type VerifySettings } from '../../migrator/verify/verify.js';
import { serveHere } from '../support/http.js';

export interface Visit {
  side: 'old' | 'new';
  request: IncomingMessage;
  response: ServerResponse;
  path: string;
  body: string;
  cookies: Record<string, string>;
  /** How many requests this side has had, this one included. */
  count: number;
}

export type App = (visit: Visit) => string | Buffer | void;

export const token = () => randomBytes(16).toString('hex');

export function file(contents: string | Buffer = '') {
  const folder = mkdtempSync(join(tmpdir(), 'reignite-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'file'), contents);
  return join(folder, 'file');
}

export async function serve(side: Visit['side'], app: App) {
  const seen: string[] = [];
  const { port, close } = await serveHere(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const cookies = Object.fromEntries((request.headers.cookie?.split('; ') ?? []).map((pair) => pair.split('=')));
    const count = seen.push(`${request.method} ${request.url}`);
    response.setHeader('Content-Type', 'text/html; charset=UTF-8');
    response.end(app({ side, request, response, path: request.url!, body, cookies, count }) ?? '');
  });
  onTestFinished(close);
  return { url: `http://127.0.0.1:${port}`, seen };
}

export const DEFAULTS = { masks: [], ignoredHeaders: [], skip: [], allow: [], headers: {}, timeout: 30 };

export async function compare(app: App, settings: Partial<VerifySettings> = {}) {
  const [old, fresh] = [await serve('old', app), await serve('new', app)];
  const result = await verify({ ...DEFAULTS, old: old.url, new: fresh.url, ...settings });
  const differing = result.differences.map(({ request, parts }) => `${request}: ${parts.map(({ part }) => part)}`);
  const skips = Object.fromEntries(result.skipped.map(({ reason, count }) => [reason, count]));
  return { ...result, differing, skips, seenByOld: old.seen, seenByNew: fresh.seen };
}

interface Recorded {
  form?: string;
  type?: string;
  headers?: Record<string, string>;
  cookies?: Record<string, string>;
}

export function entry(
  url: string,
  { form, type = 'application/x-www-form-urlencoded', headers, cookies }: Recorded = {},
) {
  const pairs = (all = {}) => Object.entries(all).map(([name, value]) => ({ name, value }));
  const postData = form === undefined ? undefined : { mimeType: type, text: form };
  const request = { method: postData ? 'POST' : 'GET', headers: pairs(headers), cookies: pairs(cookies), postData };
  return { request: { ...request, url: new URL(url, 'https://shop.example').href }, response: { status: 200 } };
}

export const har = (...entries: object[]) => JSON.stringify({ log: { version: '1.2', entries } }, null, 2);
