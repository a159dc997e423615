// The package as `npm pack` makes it, installed without a registry: only the dependencies that it lists can be imported.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { send } from '../support/http.js';
import { HOME, ci3App, controller, scratch, startServing } from '../support/projects.js';

function install(): string {
  // `prepare` would build again, under the other tests' feet.
  const manifest = { ...JSON.parse(readFileSync(join(HOME, 'package.json'), 'utf8')), scripts: {} };
  const [source, home] = [
    scratch({ 'package.json': JSON.stringify(manifest) }),
    scratch({ 'node_modules/reignite/': '' }),
  ];
  cpSync(join(HOME, 'dist'), join(source, 'dist'), { recursive: true });
  const tarball = execFileSync('npm', ['pack', '--silent', '--offline'], { cwd: source, encoding: 'utf8' }).trim();
  const modules = join(home, 'node_modules');
  execFileSync('tar', ['xzf', join(source, tarball), '--strip-components=1', '-C', join(modules, 'reignite')]);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(join(HOME, 'node_modules', name), join(modules, name));
  }
  return join(modules, 'reignite', manifest.bin.reignite);
}

test('the packed command converts an app that is large enough for a thread, checks its types and serves it', async () => {
  const [command, out] = [install(), join(scratch(), 'out')];
  const app = ci3App({
    ...controller(
      'Home',
      `function index($name = 'there') { $known = $GLOBALS['none'] ?? 1; echo "hello $name $known"; }`,
    ),
    'application/views/long.php': '<p>Text</p>\n'.repeat(100_000),
  });
  const report = JSON.parse(execFileSync(command, ['convert', app, '--out', out, '--json'], { encoding: 'utf8' }));
  expect(report.types).toEqual({ errors: 0, total: 3, exact: 2 });
  const { port } = await startServing(['serve', out], {}, command);
  expect((await send(port, '/')).text).toBe('hello there 1');
});

test("mysql2 is pinned, since the MySQL driver uses its connection's private members", () => {
  const { dependencies } = JSON.parse(readFileSync(join(HOME, 'package.json'), 'utf8'));
  expect(dependencies.mysql2).toMatch(/^\d+\.\d+\.\d+$/);
});
