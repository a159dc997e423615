// Each fixtures/extensions/NAME.php prints what PHP 8.2, with Debian's build of the extension, printed into NAME.out.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { runScript } from '../../dist/migrator/script.js';
import { HOME, scratch } from '../support/projects.js';

export const FOLDER = join(HOME, 'fixtures/extensions');

async function run(file: string, extensions: string[], args: unknown[], php = '8.2') {
  const [output, log] = [[], []];
  await runScript(file, {
    php,
    extensions,
    ini: { 'apc.enable_cli': '1', 'wincache.enablecli': '1' },
    args: args.map(String),
    write: (bytes) => output.push(bytes),
    log: (line) => log.push(line),
  });
  return { text: Buffer.concat(output).toString('latin1'), log: log.join('\n') };
}

export async function expectRecorded(name: string, extensions: string[] = [], ...args: unknown[]) {
  const { text, log } = await run(join(FOLDER, `${name}.php`), extensions, args);
  expect(text, log).toBe(readFileSync(join(FOLDER, `${name}.out`), 'latin1'));
}

export function runCode(code: string, extensions: string[] = [], php?: string) {
  return run(join(scratch({ 'script.php': `<?php ${code}` }), 'script.php'), extensions, [], php);
}

/** What an expression gives, by way of JSON. */
export async function valueOf(code: string, extensions: string[] = [], php?: string) {
  const { text, log } = await runCode(`echo json_encode(call_user_func(function () { ${code} }));`, extensions, php);
  expect(text, log).not.toBe('');
  return JSON.parse(text);
}
