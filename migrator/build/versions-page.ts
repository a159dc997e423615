import type { Flag } from '../../runtime/codeigniter/flags/flag.js';
import { FLAGS, RELEASES } from '../../runtime/codeigniter/versions.js';

const INTRODUCTION = `# Versions

An app behaves as one release of CodeIgniter: ${RELEASES.map((release) => release.replace(/\.\d+$/, '')).join(', ')}.
\`convert\` detects the release, and \`--ci\` overrides it. A release is a set of the flags below, so an app can leave an old
behaviour one step at a time:

\`\`\`ts
// reignite.config.ts
export default defineConfig({ codeigniter: '2.2.6', flags: { anyMatchesSlash: false }, /* … */ });
\`\`\`

Each value holds from the release in front of it until the next one listed. \`npm run docs\` makes this page from
\`runtime/codeigniter/versions.ts\`.
`;

function cell(value: unknown): string {
  const shown = typeof value === 'boolean' ? (value ? 'yes' : 'no') : `\`${JSON.stringify(value)}\``;
  return shown.replaceAll('|', '\\|');
}

function row([name, { about, since }]: [string, Flag<unknown>]): string {
  const steps = Object.entries(since).map(([release, value], index) =>
    index ? `${release}: ${cell(value)}` : cell(value),
  );
  return `| \`${name}\` | ${about.replaceAll('|', '\\|')} | ${steps.join(', ')} |`;
}

function table(title: string, flags: [string, Flag<unknown>][]): string {
  return [
    `## ${title}`,
    '',
    '| flag | meaning | at first, then from each release |',
    '| --- | --- | --- |',
    ...flags.map(row),
    '',
  ].join('\n');
}

/** docs/versions.md */
export function versionsPage(): string {
  const flags = Object.entries<Flag<unknown>>(FLAGS);
  const isOf4 = ([, { since }]: [string, Flag<unknown>]): boolean => Object.keys(since)[0].startsWith('4.');
  const classic = flags.filter((flag) => !isOf4(flag));
  return [INTRODUCTION, table('CodeIgniter 1.4 to 3.1', classic), table('CodeIgniter 4', flags.filter(isOf4))].join(
    '\n',
  );
}
