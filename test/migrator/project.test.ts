// A converted project, used as its owners would: with the examples of docs/extending.md, and its own packed runtime.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { send } from '../support/http.js';
import { HOME, ci3App, controller, convert, scratch, startServing, writeFiles } from '../support/projects.js';

const appNamed = (name: string) =>
  ci3App({
    'application/config/database.php': `<?php $db['default']['username'] = 'ann'; $db['default']['password'] = 'old';`,
    'assets/name.txt': name,
    ...controller(
      'Home',
      `function index() { echo '${name} ', $this->uri->uri_string(); }
      function login() { include APPPATH.'config/database.php'; echo implode(':', $db['default']); }`,
    ),
  });
const folder = scratch();
const { out: shop } = await convert(appNamed('shop'), { format: true }, join(folder, 'shop'));
await convert(appNamed('blog'), { ci: '3.0', php: '5.6' }, join(folder, 'blog'));

const examples = readFileSync(join(HOME, 'docs/extending.md'), 'utf8').matchAll(/```ts\n\/\/ (\S+)\n([^]*?)```/g);
writeFiles(shop, Object.fromEntries([...examples].map(([, path, code]) => [path, code])));

/** `npm install` without a registry: only what the two package.json files list can be imported. */
function install() {
  const modules = join(shop, 'node_modules');
  const project = JSON.parse(readFileSync(join(shop, 'package.json'), 'utf8'));
  mkdirSync(join(modules, 'reignite'), { recursive: true });
  const tarball = join(shop, project.dependencies.reignite.replace('file:', ''));
  execFileSync('tar', ['xzf', tarball, '--strip-components=1', '-C', join(modules, 'reignite')]);
  const runtime = JSON.parse(readFileSync(join(modules, 'reignite/package.json'), 'utf8'));
  for (const name of Object.keys({ ...project.dependencies, ...project.devDependencies, ...runtime.dependencies })) {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    if (name !== 'reignite') symlinkSync(join(HOME, 'node_modules', name), join(modules, name));
  }
  return join(modules, 'reignite', runtime.bin.reignite);
}

const command = install();
const inShop = (...args: string[]) => spawnSync(process.execPath, args, { cwd: shop, encoding: 'utf8' });

test('it passes its own type check', () => {
  expect(inShop('node_modules/typescript/bin/tsc')).toMatchObject({ stdout: '', status: 0 });
});

test('it builds, and serves hand-written code and a second app under prefixes', async () => {
  expect(inShop(command, 'build')).toMatchObject({ stderr: '', status: 0 });
  const built = readdirSync(join(shop, '.reignite'));
  const { port } = await startServing(['serve', shop], { DB_DEFAULT_PASSWORD: 'new' }, command);
  const get = async (path: string) => (await send(port, path)).text;

  expect(await get('/version')).toBe('{"version":2}');
  expect(await get('/shop/high-water/dover')).toBe('[{"port":"dover","metres":4.2},{"port":"dover","metres":0.8}]');
  expect((await send(port, '/shop/tides/send/x')).status).toBe(404);
  expect(await get('/shop/home/login')).toBe('ann:new');
  for (const name of ['shop', 'blog']) {
    const answers = await Promise.all(['', '/home/index', '/assets/name.txt'].map((path) => get(`/${name}${path}`)));
    expect(answers).toEqual([`${name} `, `${name} home/index`, name]);
  }
  expect(readdirSync(join(shop, '.reignite'))).toEqual(built);
});
