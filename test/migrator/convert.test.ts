import { existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { settle, stage } from '../../dist/migrator/project/output.js';
import { cataloguePage } from '../../dist/migrator/report/markdown.js';
import { readManifest } from '../../dist/runtime/server/manifest.js';
import { HOME, ci3App, controller, convert, reignite, scratch, writeFiles } from '../support/projects.js';

const HOME_TS = 'application/controllers/Home.ts';
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const home = (first: string, last: string) =>
  controller(
    'Home',
    `function index() { echo '${first}'; }\n\nfunction middle() { echo 1; }\n\nfunction last() { echo '${last}'; }`,
  );

function contentsOf(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map(({ parentPath, name }) => [
    join(parentPath, name).slice(folder.length),
    readFileSync(join(parentPath, name), 'base64'),
  ]);
}

describe('bad input gets one line', () => {
  const app = ci3App();
  const out = join(scratch(), 'out');
  test.each([
    ['no app', ['convert', scratch({ 'index.php': '<?php echo 1;' }), '--out', out], 'is not a CodeIgniter app'],
    ['no folder', ['convert', join(app, 'nowhere'), '--out', out], 'is not a folder'],
    ['an unknown release', ['convert', app, '--out', out, '--ci', '9'], 'CodeIgniter 9 is not a known version. Choose'],
    ['the wrong line', ['convert', app, '--out', out, '--ci', '4'], 'is laid out as a 1.x to 3.x app'],
    ['an unknown PHP', ['convert', app, '--out', out, '--php', '6.0'], 'PHP 6.0 is not a known version. Choose'],
    [
      "someone else's folder",
      ['convert', app, '--out', scratch({ 'notes.txt': '' })],
      'files that reignite did not write',
    ],
    ['a folder in the app', ['convert', app, '--out', join(app, 'out')], 'overlaps the app'],
    ['no project', ['serve', app], 'has no reignite.manifest.json'],
  ])('for %s', (_, args, text) => {
    const { status, stderr } = reignite(...args);
    expect([status, stderr.split('\n')]).toEqual([1, [expect.stringContaining(text), '']]);
    expect(existsSync(out)).toBe(false);
  });
});

test('a syntax error is reported with its line, the rest converts, and --strict fails', () => {
  const app = ci3App({ ...home('a', 'b'), 'application/models/Bad.php': '<?php\n\n$a = ;\n' });
  const out = join(scratch(), 'out');
  const before = contentsOf(app);
  expect(reignite('convert', app, '--out', out)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('> 3 | $a = ;'),
  });
  const { status, stdout } = reignite('convert', app, '--out', out, '--json', '--strict');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).findings).toContainEqual(
    expect.objectContaining({ code: 'syntax-error', file: 'application/models/Bad.php', line: 3 }),
  );
  expect(read(out, 'FINDINGS.md')).toContain('application/models/Bad.php:3');
  expect(read(out, HOME_TS)).toContain('class Home');
  expect(contentsOf(app)).toEqual(before);
});

test('a script runs with its arguments, its includes and its exit status', () => {
  const folder = scratch({
    'a.php': `<?php require __DIR__.'/lib/b.inc'; trigger_error('careful'); exit(4);`,
    'lib/b.inc': '<?php echo $argv[1], PHP_VERSION;',
  });
  const ran = reignite('run', join(folder, 'a.php'), '--php', '7.4', 'v');
  expect(ran).toMatchObject({ status: 4, stdout: 'v7.4.33', stderr: expect.stringContaining('careful') });
  expect(reignite('convert', join(folder, 'a.php')).stdout).toContain('exit(4)');
});

test('the project mirrors the app', async () => {
  const { out } = await convert(
    ci3App({
      ...controller('Home', `function index() { $path = APPPATH.'config/routes.php'; echo file_get_contents($path); }`),
      'uploads/photos/': '',
      'package.json': '{}',
      'server.php': '<?php echo 1;',
      'tests/HomeTest.php': '<?php class HomeTest extends TestCase {}',
    }),
  );
  const present = (path: string) => existsSync(join(out, path));
  expect(
    ['uploads/photos', 'application/config/routes.php', 'package.original.json', 'reignite.server.ts'].filter(
      (path) => !present(path),
    ),
  ).toEqual([]);
  expect(['application/config/config.php', 'tests'].filter(present)).toEqual([]);
  expect(Object.keys(JSON.parse(read(out, 'package.json')).dependencies)).toEqual(['express', 'reignite']);
});

describe('converting again', () => {
  async function edited(from: string, to: string) {
    const app = ci3App({ ...home('one', 'two'), 'data.txt': 'first', 'application/views/old.php': 'old' });
    const { out } = await convert(app);
    writeFiles(out, { [HOME_TS]: read(out, HOME_TS).replace(from, to) });
    const again = async (files = {}) => {
      const { findings } = await convert(writeFiles(app, files), {}, out);
      return findings.filter(({ code }) => code === 'merge-conflict').map(({ file }) => file);
    };
    return { app, out, again };
  }

  test('gives the same bytes', async () => {
    const app = ci3App(home('a', 'b'));
    expect(contentsOf((await convert(app)).out)).toEqual(contentsOf((await convert(app)).out));
  });

  test('merges edits on both sides, keeps data, and removes what has gone', async () => {
    const { app, out, again } = await edited('one', 'by hand');
    writeFiles(out, { 'data.txt': 'written by the app', 'uploads/new.txt': 'new' });
    rmSync(join(app, 'application/views/old.php'));
    expect(await again(home('one', 'in PHP'))).toEqual([]);
    expect(read(out, HOME_TS)).toMatch(/by hand[^]*in PHP/);
    expect([read(out, 'data.txt'), read(out, 'uploads/new.txt')]).toEqual(['written by the app', 'new']);
    expect(existsSync(join(out, 'application/views/old.ts'))).toBe(false);
  });

  test('reports a conflict until it is resolved, and leaves the file alone', async () => {
    const { out, again } = await edited('one', 'by hand');
    const mine = read(out, HOME_TS);
    expect(await again(home('in PHP', 'two'))).toEqual([HOME_TS]);
    expect(await again()).toEqual([HOME_TS]);
    expect(read(out, `${HOME_TS}.conflict`)).toMatch(/<<<<<<< project[^]*by hand[^]*in PHP[^]*>>>>>>> PHP app/);
    rmSync(join(out, `${HOME_TS}.conflict`));
    expect(await again()).toEqual([]);
    expect(read(out, HOME_TS)).toBe(mine);
  });

  test('changes nothing if it stops before its commit, and finishes if it stops after', async () => {
    const { out } = await convert(ci3App(home('one', 'two')));
    const before = read(out, HOME_TS);
    const writes = new Map([[HOME_TS, { contents: 'new' }]]);
    expect(() =>
      stage(out, { writes: new Map([...writes, ['b', { from: join(out, 'gone') }]]), removals: [] }, []),
    ).toThrow('ENOENT');
    expect(readManifest(out).format).toBe(1);
    settle(out);
    expect(read(out, HOME_TS)).toBe(before);
    stage(out, { writes, removals: [] }, []);
    expect(() => readManifest(out)).toThrow('Run it again');
    settle(out);
    expect(read(out, HOME_TS)).toBe('new');
  });
});

test('docs/findings.md is up to date (npm run docs)', () => {
  expect(read(HOME, 'docs/findings.md')).toBe(cataloguePage());
});
