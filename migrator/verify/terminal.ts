// What `verify` prints for a person.
import type { Difference, Verification } from './results.js';
import type { Progress } from './verify.js';

const SHOWN = { differences: 20, rows: 6, masks: 15, routes: 20, examples: 3 };
const MARKS = { old: '-', new: '+' };

/** A page must not be able to move the cursor or retitle the window. */
function printable(text: string): string {
  return text.toWellFormed().replace(/[^\P{Cc}\n]/gu, '\ufffd');
}

function describeDifference({ request, parts, unsteady }: Difference): string {
  const lines = parts.flatMap(({ rows }) => {
    const changed = rows.filter(({ side }) => side === 'old' || side === 'new').slice(0, SHOWN.rows);
    return changed.map(({ side, text: [before, middle, after] }) => {
      const text = `${before.length > 50 ? `…${before.slice(-50)}` : before}${middle.slice(0, 100)}${after.slice(0, 30)}`;
      return `    ${MARKS[side as 'old']} ${text.replaceAll('\t', ' ').trim()}`;
    });
  });
  const note = unsteady ? ["    The old app's own answers differ here too: see --mask."] : [];
  return printable([`${request} differs in ${parts.map(({ part }) => part).join(', ')}`, ...lines, ...note].join('\n'));
}

/** A counter that rewrites itself on a terminal, and a line every few seconds in a log. Differences show at once. */
export function progressOn(
  stream: NodeJS.WriteStream,
  showDifferences: boolean,
): (progress: Progress | undefined) => void {
  let lastShown = 0;
  const clear = (): unknown => stream.isTTY && stream.write('\r\x1b[K');
  return (progress): void => {
    if (!progress) return void clear();
    const { done, differed, waiting, difference } = progress;
    if (difference && showDifferences && differed <= SHOWN.differences) {
      clear();
      console.log(describeDifference(difference));
    }
    if (Date.now() - lastShown < (stream.isTTY ? 100 : 5000)) return;
    lastShown = Date.now();
    clear();
    stream.write(`${done} done, ${differed} differ${waiting ? `, ${waiting} waiting` : ''}${stream.isTTY ? '' : '\n'}`);
  };
}

function list(title: string, items: readonly string[], most: number = Infinity): string[] {
  const more = items.length > most ? [`and ${items.length - most} more, in the report`] : [];
  return items.length ? [title, ...[...items.slice(0, most), ...more].map((item) => `  ${item}`), ''] : [];
}

function routeLines({ routes }: Verification): string[] {
  if (!routes) return ['To see which routes were never exercised, add --project DIR.', ''];
  const idle = routes.filter(({ matched, differed }) => !matched && !differed);
  if (!idle.length) return [`All ${routes.length} routes were exercised.`, ''];
  const names = idle.map(({ verb, pattern }) => `${verb} ${pattern}`);
  return list(`Never exercised: ${idle.length} of ${routes.length} routes`, names, SHOWN.routes);
}

export function summary(verification: Verification): string {
  const { matched, differed, statuses, masks, skipped, warnings } = verification;
  const answers = Object.entries(statuses).map(([status, count]) => `${count} × ${status}`);
  const verdict = differed ? `${differed} of ${matched + differed} answers differ` : `All ${matched} answers match`;
  const lines = [
    '',
    ...list(
      'Masked',
      masks.map(({ text, example }) => (example ? `${text}  (first in ${example})` : text)),
      SHOWN.masks,
    ),
    ...list(
      'Skipped',
      skipped.map(({ count, text, examples }) =>
        [`${count} ${text}`, examples.slice(0, SHOWN.examples).join(', ')].filter(Boolean).join(': '),
      ),
    ),
    ...routeLines(verification),
    ...warnings.map((warning) => `Warning: ${warning}`),
    `${verification.new ? verdict : `Saved ${matched} answers`} (the old app gave ${answers.join(', ')}).`,
  ];
  return printable(lines.join('\n'));
}
