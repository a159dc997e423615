import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { MANIFEST_FILE, readManifest } from '../../runtime/server/manifest.js';
import { Refusal } from '../../runtime/server/refusal.js';
import { readConversion, reportPage } from '../report/html/page.js';
import type { Coverage } from '../verify/coverage.js';
import { progressOn, summary } from '../verify/terminal.js';
import { verify, type VerifySettings } from '../verify/verify.js';

export interface VerifyOptions extends Pick<
  VerifySettings,
  'old' | 'new' | 'requests' | 'crawl' | 'writes' | 'save' | 'replay' | 'host'
> {
  project?: string;
  mask?: string[];
  ignoreHeader?: string[];
  skip?: string[];
  allow?: string[];
  header?: string[];
  limit?: string;
  sample?: string;
  timeout: string;
  report: string;
  json?: boolean;
}

function patternsOf(option: string, sources: readonly string[] = []): RegExp[] {
  return sources.map((source) => {
    try {
      return new RegExp(source);
    } catch (error) {
      throw new Refusal(
        `${option}: ${(error as Error).message}. Put a backslash before ( [ . * + ? to mean the character.`,
      );
    }
  });
}

function numberOf(option: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,9}$/.test(text) && Number(text) > 0) return Number(text);
  throw new Refusal(`${option} takes a whole number above 0.`);
}

function headerOf(line: string): [name: string, value: string] {
  const [, name, value] = /^([\w-]+):\s*([ -~]*)$/.exec(line) ?? [];
  if (!name) throw new Refusal('--header takes a name, a colon and a value, such as "Accept-Language: pt".');
  return [name.toLowerCase(), value];
}

function settingsOf(options: VerifyOptions): VerifySettings {
  const { old, new: fresh, replay, save, requests, crawl, report } = options;
  if (replay && (old || save || requests || crawl)) {
    throw new Refusal(
      '--replay holds the requests and the old answers. Leave out --old, --requests, --crawl and --save.',
    );
  }
  if (!(old || replay) || !(fresh || save)) throw new Refusal('Say where the two apps are: --old URL --new URL.');
  const files = [requests, replay, save, report].flatMap((file) => (file ? resolve(file) : []));
  if (new Set(files).size < files.length) throw new Refusal('One file is named twice, and would be overwritten.');
  const folder = [save, report].find((file) => file && statSync(file, { throwIfNoEntry: false })?.isDirectory());
  if (folder) throw new Refusal(`${folder} is a folder. Name a file in it.`);
  const { host: named, ...headers } = Object.fromEntries((options.header ?? []).map(headerOf));
  const host = (options.host ?? named)?.replace(/^https?:\/\/|\/$/g, '').toLowerCase();
  if (host !== undefined && !/^[\w.:[\]-]+$/.test(host))
    throw new Refusal('--host takes a name, such as shop.example.com.');
  return {
    ...options,
    host,
    headers,
    masks: patternsOf('--mask', options.mask).map(({ source }) => source),
    ignoredHeaders: options.ignoreHeader ?? [],
    skip: patternsOf('--skip', options.skip),
    allow: patternsOf('--allow', options.allow),
    limit: numberOf('--limit', options.limit),
    sample: numberOf('--sample', options.sample),
    timeout: Math.min(numberOf('--timeout', options.timeout)!, 86_400),
  };
}

/** An app that cannot list its routes can still be compared. */
async function coverageOf(project: string): Promise<Coverage | undefined> {
  readManifest(project);
  try {
    return await (await import('../verify/coverage.js')).Coverage.of(project);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    console.error(`Warning: the routes cannot be listed. ${error.message}`);
    return undefined;
  }
}

async function run(options: VerifyOptions): Promise<number> {
  const settings = settingsOf(options);
  const project = options.project ?? (existsSync(MANIFEST_FILE) ? '.' : undefined);
  const coverage = project ? await coverageOf(project) : undefined;
  const onProgress = progressOn(process.stderr, !options.json);
  mkdirSync(dirname(options.report), { recursive: true });
  const verification = await verify({ ...settings, coverage, onProgress }).finally(() => onProgress(undefined));
  const lines = [summary(verification)];
  if (options.save)
    lines.push(`The suite is ${options.save}. It holds the app's pages and any password that was sent.`);
  if (verification.new) {
    writeFileSync(
      options.report,
      reportPage({ verification, conversion: project ? readConversion(project) : undefined }),
    );
    lines.push(`The report is ${options.report}.`);
  }
  const text = options.json ? JSON.stringify(verification, null, 2) : lines.join('\n');
  await new Promise((done) => process.stdout.write(`${text}\n`, done));
  return verification.differed ? 1 : 0;
}

/** Gives the exit status, or nothing if the run could not be made. */
export async function verifyCommand(options: VerifyOptions): Promise<number | undefined> {
  try {
    return await run(options);
  } catch (error) {
    const isExpected = error instanceof Refusal || (error instanceof Error && 'syscall' in error);
    console.error(isExpected ? `reignite: ${error.message}` : error);
    return undefined;
  }
}
