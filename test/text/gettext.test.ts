import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as php from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';

function compiledCatalog(messages) {
  const texts = [...Object.keys(messages), ...Object.values(messages)].map((text) => Buffer.from(`${text}\0`));
  const count = texts.length / 2;
  let offset = 28 + count * 16;
  const entries = texts.flatMap(({ length }) => [length - 1, (offset += length) - length]);
  const header = Uint32Array.from([0x950412de, 0, count, 28, 28 + count * 8, 0, 0, ...entries]);
  return Buffer.concat([Buffer.from(header.buffer), ...texts]);
}

test("gettext finds the language's catalog and follows its plural rule", async () => {
  const root = mkdtempSync(join(tmpdir(), 'gettext-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'pl/LC_MESSAGES'), { recursive: true });
  const rule = 'Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);';
  writeFileSync(
    join(root, 'pl/LC_MESSAGES/shop.mo'),
    compiledCatalog({ '': rule, Hello: 'Cześć', 'file\0files': 'plik\0pliki\0plików' }),
  );
  const { result } = await inRequest(() => {
    php.bindtextdomain(php.textdomain('shop'), root);
    const before = php._('Hello');
    php.setlocale(php.LC_ALL, 'pl_PL.UTF-8');
    return [
      before,
      php._('Hello'),
      php._('Bye'),
      ...[1, 3, 12, 22].map((count) => php.ngettext('file', 'files', count)),
    ];
  });
  expect(result).toEqual(['Hello', 'Cześć', 'Bye', 'plik', 'pliki', 'plików', 'pliki']);
});
