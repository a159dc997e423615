// Each fixtures/language/**/NAME.php prints what real PHP printed into NAME.<version>.out.
// One area or script: npm test -- language -t arrays/
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScript } from '../dist/migrator/script.js';
import { HOME } from './support/projects.js';

const FOLDER = join(HOME, 'fixtures/language');

for (const path of readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).sort()) {
  const [, name, php] = /^(.*)\.(\d\.\d)\.out$/.exec(path) ?? [];
  if (!name) continue;
  test(`${name} on PHP ${php}`, async () => {
    const [output, log]: [Buffer[], string[]] = [[], []];
    await runScript(join(FOLDER, `${name}.php`), {
      php,
      write: (bytes) => output.push(bytes),
      log: (line) => log.push(line),
    });
    expect(Buffer.concat(output).toString('latin1'), log.join('\n')).toBe(readFileSync(join(FOLDER, path), 'latin1'));
  });
}
