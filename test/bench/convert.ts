// npm run bench -- --convert [--lines 100000,1000000]   generated apps of those sizes
// npm run bench -- --convert FOLDER…                     apps of your own
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { COMMAND } from './contenders.js';
import { generateApp } from './generated-app.js';

interface Cost {
  lines: number;
  seconds: number;
  processorSeconds: number;
  megabytes: number;
}

/** Of a process and all below it, since the compiler runs beside the converter. 0 once it has ended. */
function residentKilobytes(pid: string): number {
  try {
    const own = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    return readdirSync(`/proc/${pid}/task`)
      .flatMap((task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean))
      .reduce((sum, child) => sum + residentKilobytes(child), own);
  } catch {
    return 0;
  }
}

/** User and system time of the children that have ended. */
function childSeconds(): number {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

function convertedLines(app: string, out: string): number {
  const { modules } = JSON.parse(readFileSync(join(out, 'reignite.manifest.json'), 'utf8'));
  const counts = Object.values<string>(modules).map(
    (path) => readFileSync(join(app, path), 'latin1').split('\n').length - 1,
  );
  return counts.reduce((sum, count) => sum + count, 0);
}

async function measure(app: string, out: string): Promise<Cost> {
  const [started, used] = [performance.now(), childSeconds()];
  const child = spawn(process.execPath, [COMMAND, 'convert', app, '--out', out, '--json'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  let peak = 0;
  const sampling = setInterval(() => (peak = Math.max(peak, residentKilobytes(String(child.pid)))), 100);
  const [status] = await once(child, 'exit');
  clearInterval(sampling);
  if (status !== 0) throw new Error(`${app} did not convert.`);
  const cost = {
    seconds: (performance.now() - started) / 1000,
    processorSeconds: childSeconds() - used,
    megabytes: peak / 1024,
    lines: convertedLines(app, out),
  };
  rmSync(out, { recursive: true });
  return cost;
}

/** Prints what each app cost, and that as a multiple of what the first did. */
export async function benchConvert(folders: string[], sizes: number[], scratch: string): Promise<void> {
  const apps = folders.length ? folders : sizes.map((lines) => join(scratch, `generated-${lines}`));
  const costs: Cost[] = [];
  for (const [position, app] of apps.entries()) {
    if (!folders.length) generateApp(app, sizes[position]);
    costs.push(await measure(app, join(scratch, 'converted')));
  }
  const round = (value: number): number => Number(value.toFixed(1));
  const rows = costs.map(({ lines, seconds, processorSeconds, megabytes }, position) => [
    basename(apps[position]),
    {
      lines,
      seconds: round(seconds),
      'CPU seconds': round(processorSeconds),
      MB: Math.round(megabytes),
      's per 100,000': round((seconds * 100_000) / lines),
      '× lines': round(lines / costs[0].lines),
      '× time': round(seconds / costs[0].seconds),
      '× CPU': round(processorSeconds / costs[0].processorSeconds),
      '× memory': round(megabytes / costs[0].megabytes),
    },
  ]);
  console.table(Object.fromEntries(rows));
}
