// A blocking finding's line throws an error that names it, and the rest of the app works.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScript } from '../../dist/migrator/script.js';
import { scratch } from '../support/projects.js';

async function run(part: string | Buffer) {
  const folder = scratch({ 'main.php': `<?php echo 'before'; include 'part.php';`, 'part.php': part });
  const [output, log] = [[], []];
  await runScript(join(folder, 'main.php'), {
    php: '7.4',
    write: (bytes) => output.push(bytes),
    log: (line) => log.push(line),
  });
  return { output: output.join(''), error: log.find((line) => line.includes('Fatal')) };
}

test.each([
  ['syntax-error', '1 +;', 'does not parse'],
  ['unknown-function', 'oci_connect();', 'Call to undefined function oci_connect()'],
  ['unknown-class', 'new Imagick(1);', `Class 'Imagick' not found`],
  ['unknown-class, with an autoloader', `spl_autoload_register('trim'); Imagick::queryFonts();`, 'Imagick'],
  ['unknown-class, as a parent', 'class A extends Imagick {} new A;', 'Class "Imagick" not found'],
  ['unknown-method', 'class A {} (new A)->absent();', 'Call to undefined method A::absent()'],
  ['unknown-method, on a class', 'class A {} A::absent();', 'Call to undefined method A::absent()'],
  ['computed-code', 'eval(strrev(";1"));', 'put together at run time'],
  ['unsupported-syntax', 'goto in; try { in: echo 1; } finally {}', 'a goto into a try'],
  ['unsupported-argument', `file_get_contents('phar://a.phar/b');`, 'phar:// streams'],
  [
    'io-in-sync-code',
    'class A extends ArrayObject { function offsetGet($key) { usleep(1); } } $a = new A; $a[0];',
    'offsetGet() waits for I/O',
  ],
])('%s', async (_, php, message) => {
  const { output, error } = await run(`<?php\n\n${php}`);
  expect(output).toBe('before');
  expect(error).toContain(message);
  expect(error).toContain('part.php:3');
});

test.each([
  ['utf-16', Buffer.from('\ufeff<?php echo 1;', 'utf16le')],
  ['nested-too-deep', `<?php $a = ${'('.repeat(2001)}1${')'.repeat(2001)};`],
  ['file-too-large', Buffer.alloc(21 * 2 ** 20, ' ')],
])('%s', async (code, source) => {
  expect((await run(source)).error).toMatch(new RegExp(`part\\.php: .+\\[${code}\\]`));
});
