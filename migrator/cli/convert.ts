import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Refusal } from '../../runtime/server/refusal.js';
import { convertApp } from '../conversion.js';
import { discover, type DiscoverOptions } from '../discover/app.js';
import type { Finding } from '../report/finding.js';
import { withFrames } from '../report/frames.js';
import { ranked } from '../report/ranking.js';
import { describeApp, describeFinding, progressOn, summary } from '../report/terminal.js';
import { translateScript } from '../script.js';

export interface ConvertOptions extends DiscoverOptions {
  out?: string;
  json?: boolean;
  strict?: boolean;
}

function statusOf(findings: readonly Finding[], { strict }: ConvertOptions): number {
  return strict && findings.some(({ severity, code }) => severity === 'blocking' || code === 'merge-conflict') ? 1 : 0;
}

async function convertFile(file: string, options: ConvertOptions): Promise<number> {
  if (options.out) throw new Refusal(`--out is for a whole app. Give its root folder, or redirect this file's output.`);
  const { root, name, modules, findings: all } = await translateScript(file, options.php ?? '8.2', true);
  const { code } = modules.find(({ source }) => source === name)!;
  const findings = withFrames(ranked(all.filter((one) => one.file === name)), (path) =>
    readFileSync(join(root, path), 'utf8'),
  );
  process.stdout.write(options.json ? `${JSON.stringify({ code, findings }, null, 2)}\n` : code);
  if (!options.json) for (const one of findings) console.error(describeFinding(one));
  return statusOf(findings, options);
}

/**
 * Each phase of a conversion runs much code for a few seconds. With V8's defaults, a third of the processor's time
 * goes on optimising code that is about to be left behind.
 */
function tuneForShortPhases(): void {
  setFlagsFromString('--no-turbo-inlining');
  setFlagsFromString('--no-parallel-scavenge');
  // Later versions of V8 have a quick optimiser, and not this flag.
  if (Number.parseInt(process.versions.node) < 22) setFlagsFromString('--interrupt-budget=800000');
}

/** Gives the exit status. */
export async function convert(source: string, options: ConvertOptions): Promise<number> {
  if (statSync(source, { throwIfNoEntry: false })?.isFile()) return convertFile(source, options);
  const { out, json } = options;
  tuneForShortPhases();
  const app = discover(source, options);
  if (!out) throw new Refusal('Say where the project goes: add --out DIR.');
  if (!json) console.log(describeApp(app));
  const conversion = await convertApp(app, out, { onProgress: json ? undefined : progressOn(process.stderr) });
  const report = { codeigniter: app.release.version, php: app.php.version, layout: app.layout, ...conversion };
  console.log(json ? JSON.stringify(report, null, 2) : summary(conversion, out));
  return statusOf(conversion.findings, options);
}
