import { CATALOGUE, type FindingKind } from './finding.js';
import type { FramedFinding } from './frames.js';
import { SEVERITIES, placeOf, tally } from './ranking.js';

export const FINDINGS_FILE = 'FINDINGS.md';
const MAX_CALLERS = 5;

const MEANINGS = `| severity | meaning |
| --- | --- |
| blocking | the line throws an error that names it if it runs; the rest of the app works |
| difference | the app runs, and may answer differently from the PHP |
| note | worth knowing |`;

function entryOf(one: FramedFinding): string {
  const callers = one.reachedFrom ?? [];
  const more = callers.length > MAX_CALLERS ? ` and ${callers.length - MAX_CALLERS} more` : '';
  const reach = callers.length ? ` Reached from ${callers.slice(0, MAX_CALLERS).join(', ')}${more}.` : '';
  const heading = `- \`${placeOf(one)}\`${one.within ? ` in \`${one.within}\`` : ''}: ${one.message}${reach}`;
  return one.frame ? `${heading}\n\n${one.frame.replace(/^/gm, '      ')}\n` : heading;
}

/** A project's own list, from ranked findings. */
export function findingsPage(findings: readonly FramedFinding[]): string {
  const groups = new Map<string, FramedFinding[]>();
  for (const one of findings) {
    const title = `${one.code} (${one.severity}${one.reachable ? '' : ', reached by no route'})`;
    if (!groups.has(title)) groups.set(title, []);
    groups.get(title)!.push(one);
  }
  const sections = [...groups].map(
    ([title, own]) => `## ${title}\n\n${own[0].remedy}\n\n${own.map(entryOf).join('\n').trimEnd()}`,
  );
  const intro = `Where the conversion could not keep the app's behaviour exactly: ${tally(findings)}.
Files and lines are the PHP app's. \`reignite convert\` rewrites this page.`;
  return `${['# Findings', intro, MEANINGS, ...sections].join('\n\n')}\n`;
}

/** docs/findings.md */
export function cataloguePage(): string {
  const cell = (text: string): string => text.replaceAll('{}', '…').replaceAll('|', '\\|');
  const sections = SEVERITIES.map((severity) => {
    const rows = Object.entries<FindingKind>(CATALOGUE)
      .filter(([, kind]) => kind.severity === severity)
      .map(([code, { message, remedy }]) => `| \`${code}\` | ${cell(message)} | ${cell(remedy)} |`);
    return `## ${severity}\n\n| code | message | remedy |\n| --- | --- | --- |\n${rows.sort().join('\n')}`;
  });
  const intro = `Whatever \`convert\` cannot keep exactly is a finding, with a code, a file and line, and a remedy. It prints the
first few and writes them all to the project's \`${FINDINGS_FILE}\`, those that a route can reach first. \`--json\` gives them to
scripts, and \`--strict\` fails on a blocking one. In framework code that no route reaches, any finding is a note.
\`npm run docs\` makes this page from the catalogue.`;
  return `${['# Findings', intro, MEANINGS, ...sections].join('\n\n')}\n`;
}
