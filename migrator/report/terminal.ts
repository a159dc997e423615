// What `convert` prints for a person.
import { join } from 'node:path';
import type { Conversion } from '../conversion.js';
import type { App } from '../discover/app.js';
import type { TranslateInput } from '../translate-types.js';
import type { FramedFinding } from './frames.js';
import { REPORT_FILE } from './html/page.js';
import { FINDINGS_FILE } from './markdown.js';
import { placeOf, tally } from './ranking.js';

const SHOWN = 5;
const VERBS = { parse: 'Parsing', analyze: 'Analysing', emit: 'Writing TypeScript' };

export function describeApp({ release, php, layout }: App): string {
  const folders = Object.entries(layout).flatMap(([name, path]) => (path ? [`  ${name.padEnd(12)} ${path}`] : []));
  return [`CodeIgniter ${release.version} (${release.from}), PHP ${php.version} (${php.from})`, ...folders].join('\n');
}

/** A counter that rewrites itself on a terminal, and one line a phase in a log. */
export function progressOn(stream: NodeJS.WriteStream): NonNullable<TranslateInput['onProgress']> {
  let [lastPhase, lastShown] = ['', 0];
  return (phase, done, total): void => {
    if (!stream.isTTY) {
      if (phase !== lastPhase) stream.write(`${VERBS[phase]}…\n`);
    } else if (done >= total) stream.write('\r\x1b[K');
    else if (phase !== lastPhase || Date.now() - lastShown > 100) {
      stream.write(`\r\x1b[K${VERBS[phase]} ${done}/${total}`);
      lastShown = Date.now();
    }
    lastPhase = phase;
  };
}

export function describeFinding(one: FramedFinding): string {
  const details = [one.frame, one.remedy].filter(Boolean).join('\n').replace(/^/gm, '    ');
  return `${placeOf(one)}: ${one.severity} [${one.code}] ${one.message}\n${details}`;
}

function describeTypes(types: Conversion['types']): string[] {
  if (!types?.total) return [];
  const share = `${Math.floor((100 * types.exact) / types.total)}% of the ${types.total} parameters, variables and return types`;
  const errors = types.errors
    ? ` \`npm run typecheck\` still finds ${types.errors} errors; they do not stop the app.`
    : '';
  return [`Types: ${share} in controllers and models are more exact than Mixed.${errors}`];
}

export function summary({ findings, converted, copied, merged, types }: Conversion, out: string): string {
  const pressing = findings.filter(({ severity }) => severity !== 'note').slice(0, SHOWN);
  const lines = [
    `Converted ${converted} PHP files and copied ${copied} others into ${out}.`,
    ...(merged.length ? [`Merged with your edits: ${merged.join(', ')}.`] : []),
    ...describeTypes(types),
    `Findings: ${tally(findings)}.${findings.length ? ` They are listed in ${join(out, FINDINGS_FILE)}.` : ''}`,
    `The report, with the routes that are ready, is ${join(out, REPORT_FILE)}.`,
    `Try it: reignite serve ${out}`,
  ];
  return ['', ...pressing.map((one) => `${describeFinding(one)}\n`), ...lines].join('\n');
}
