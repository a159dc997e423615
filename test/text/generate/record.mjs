// Asks real PHP the generated calls and writes its answers to fixtures/text.
//   node test/text/generate/record.mjs 'COMMAND {file} {version}' [CALLS_PER_FUNCTION] [FOLDER]
// The command runs a PHP script under that version.
import { execSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GROUPS } from './calls.mjs';
import { OPTIONAL, below, draw, seed } from './random.mjs';

const [command, count = '20', folder = 'fixtures/text'] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), 'answers-'));

function ask(calls, version) {
  const file = join(scratch, 'ask.php');
  const script = readFileSync(new URL('answer.php', import.meta.url), 'utf8').replace('<?php', '');
  writeFileSync(
    file,
    `<?php $calls = <<<'JSON'\n${JSON.stringify(calls.map(({ call, wide }) => (wide && version === '5.6' ? ['', []] : call)))}\nJSON;\n${script}`,
  );
  const output = execSync(command.replace('{file}', file).replace('{version}', version), { maxBuffer: 2 ** 28 });
  return output
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

function generate(group, [names, ...parameters]) {
  const required = parameters.includes(OPTIONAL) ? parameters.indexOf(OPTIONAL) : parameters.length;
  const sources = parameters.filter((parameter) => parameter !== OPTIONAL);
  const argumentList = () => sources.slice(0, required + below(sources.length - required + 1)).map(draw);
  return names
    .replace('wide ', '')
    .split(' ')
    .flatMap((name) => {
      seed(name + sources.length);
      const length = count * (group === 'pcre' || name === 'sprintf' ? 5 : 1);
      return Array.from({ length }, () => ({ call: [name, argumentList()], wide: names.startsWith('wide ') }));
    });
}

for (const [group, rows] of Object.entries(GROUPS)) {
  const calls = rows.flatMap((row) => generate(group, row));
  const [newest, middle, oldest] = ['8.2', '7.4', '5.6'].map((version) => ask(calls, version));
  // A line is the function, its arguments, and the answers of 8.2, 7.4 and 5.6. 0 is "the same", and null "not asked".
  const lines = calls.map(({ call }, at) => {
    const answers = [newest[at], middle[at], oldest[at]];
    return JSON.stringify([
      ...call,
      ...answers.map((answer, index) => (answer && answer === answers[index - 1] ? 0 : answer)),
    ]);
  });
  writeFileSync(join(folder, `${group}.jsonl`), `${[...new Set(lines)].join('\n')}\n`);
}
rmSync(scratch, { recursive: true });
