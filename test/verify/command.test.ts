// The command itself, with a converted app on both sides.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ci3App, controller, convert, reignite, scratch, startServing } from '../support/projects.js';
import { freePort } from '../support/servers.js';

const report = join(scratch(), 'report.html');
const urls: Record<string, string> = {};
let project: string;

beforeAll(async () => {
  const pages = `function index() { echo '<a href="/home/price">price</a> {elapsed_time}'; } function price() { echo 'EUR 12'; } function unlinked() {}`;
  ({ out: project } = await convert(ci3App(controller('Home', pages)), { ci: '3' }));
  const [changed, module] = [scratch(), 'application/controllers/Home.ts'];
  cpSync(project, changed, { recursive: true });
  writeFileSync(join(changed, module), readFileSync(join(changed, module), 'utf8').replace('EUR 12', 'EUR 13'));
  for (const [name, folder] of Object.entries({ old: project, changed })) {
    urls[name] = `http://127.0.0.1:${(await startServing(['serve', folder, '--workers', '0'])).port}`;
  }
  urls.down = `http://127.0.0.1:${await freePort()}`;
});

const verify = (...args: string[]) => reignite('verify', '--report', report, ...args.map((arg) => urls[arg] ?? arg));

test('a difference exits 1, and the routes that were never exercised are named', () => {
  const { status, stdout } = verify('--old', 'old', '--new', 'changed', '--project', project);
  expect(stdout).toContain('GET /home/price differs in body\n    - EUR 12\n    + EUR 13');
  expect(stdout).toMatch(/Never exercised: 1 of 4 routes\n +\* \/home\/unlinked\n/);
  expect([status, readFileSync(report, 'utf8').includes('1 of 2 answers differs')]).toEqual([1, true]);
});

test('saved answers that all match exit 0', () => {
  const suite = join(scratch(), 'answers.jsonl');
  expect(verify('--old', 'old', '--save', suite, '--mask', 'EUR \\d+').status).toBe(0);
  const { status, stdout } = verify('--new', 'changed', '--replay', suite, '--json');
  expect([status, JSON.parse(stdout).matched]).toEqual([0, 2]);
});

test.each([
  ['The old app at', ['--old', 'down', '--new', 'changed']],
  ['The new app at', ['--old', 'old', '--new', 'down']],
  ['the same address', ['--old', 'old', '--new', 'old']],
  ['no such file', ['--old', 'old', '--new', 'changed', '--requests', 'absent.log']],
  ['--mask', ['--old', 'old', '--new', 'changed', '--mask', '(']],
  ['unknown option', ['--olde']],
])('a run that cannot be made exits 2: %s', (message, args) => {
  const { status, stderr } = verify(...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
