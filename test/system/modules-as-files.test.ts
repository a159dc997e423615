import { fstatSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { afterAll, expect, test } from 'vitest';
import * as php from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';

const root = mkdtempSync(`${tmpdir()}/project-`);
mkdirSync(`${root}/.reignite`);
for (const name of ['index.ts', 'kept.ts', 'kept.php', 'logo.png']) writeFileSync(`${root}/${name}`, name);
afterAll(() => rmSync(root, { recursive: true }));

const modules = new Map(
  ['index.php', 'kept.php', 'system/core/Input.php'].map((path) => [`${root}/${path}`, () => ({})]),
);
const inProject = (work) => inRequest(work, { root, modules });

test('a converted module stands under its PHP name', async () => {
  const { result } = await inProject(() => [php.scandir('.').values(), php.glob('*/*/*.php').values()]);
  expect(result).toEqual([['.', '..', 'index.php', 'kept.php', 'logo.png', 'system'], ['system/core/Input.php']]);
});

test('it is a file, in folders that need not be on the disk', async () => {
  const { result } = await inProject(() => [
    php.is_file('index.php'),
    php.is_dir('system/core/'),
    php.file_exists('index.ts'),
    php.realpath('system/../system'),
  ]);
  expect(result).toEqual([true, true, false, `${root}/system`]);
});

test('only a kept copy can be read as text', async () => {
  const { result, log } = await inProject(() => ['kept.php', 'index.php'].map((path) => php.file_get_contents(path)));
  expect(result).toEqual(['kept.php', false]);
  expect(log[0]).toContain('its PHP text was not kept');
});

test('writing over a module is logged', async () => {
  const { log } = await inProject(() => php.file_put_contents('kept.php', 'kept.php'));
  expect(log).toEqual([expect.stringContaining(`${root}/kept.php`)]);
});

test("chdir moves only the request's own folder, and handles close with the request", async () => {
  const { result } = await inProject(() => php.chdir('system') && php.fopen('../logo.png', 'r').device.descriptor);
  expect(() => fstatSync(result)).toThrow('EBADF');
  expect((await inProject(() => php.getcwd())).result).toBe(root);
});
