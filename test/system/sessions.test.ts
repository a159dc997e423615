import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fstatSync, mkdtempSync, openSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { afterAll, expect, test } from 'vitest';
import { current, superglobals } from '../../runtime/php/core.js';
import * as php from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';

const folder = mkdtempSync(`${tmpdir()}/sessions-`);
afterAll(() => rmSync(folder, { recursive: true }));

function visit(id, work, ini = {}) {
  const session = async () => {
    if (id) superglobals._COOKIE.set('PHPSESSID', id);
    await php.session_start();
    return work(superglobals._SESSION);
  };
  return inRequest(session, { ini: { 'session.save_path': folder, ...ini } });
}

const stored = (id) => readFileSync(`${folder}/sess_${id}`, 'utf8');

test('a new session sends its cookie and forbids caching', async () => {
  const { result } = await visit('', () => current().head.headers.map((header) => header.join(': ')));
  expect(result).toEqual([
    expect.stringMatching(/^Set-Cookie: PHPSESSID=[\da-f]{32}; path=\/$/),
    'Expires: Thu, 19 Nov 1981 08:52:00 GMT',
    'Cache-Control: no-store, no-cache, must-revalidate',
    'Pragma: no-cache',
  ]);
});

test('strict mode refuses an id that it did not give out', async () => {
  expect((await visit('chosen', () => php.session_id(), { 'session.use_strict_mode': '1' })).result).not.toBe('chosen');
});

test('an id that is a path starts no session', async () => {
  expect((await visit('../up', () => php.session_status())).result).toBe(php.PHP_SESSION_NONE);
});

test('concurrent requests of one session lose no write, as its data grows and shrinks', async () => {
  const count = async (session) => {
    const before = session.get('count') ?? 0;
    await setImmediate();
    session.set('count', before + 1).set('padding', before % 2 ? '' : 'x'.repeat(5000));
  };
  await Promise.all(Array.from({ length: 40 }, () => visit('busy', count)));
  expect(stored('busy')).toBe('count|i:40;padding|s:0:"";');
  expect(readdirSync(folder).filter((name) => name.startsWith('.'))).toEqual([]);
});

test('a request that throws still writes its session and gives up the lock', async () => {
  await expect(visit('failing', (session) => session.set('a', 1).missing())).rejects.toThrow();
  expect((await visit('failing', (session) => session.get('a'))).result).toBe(1);
});

test.runIf(!spawnSync('flock', ['-V']).error)('a session waits for another process that holds its flock', async () => {
  const path = `${folder}/sess_shared`;
  const holder = spawn('flock', [path, 'sh', '-c', 'echo held; read line; printf "by|s:5:\\"other\\";" > "$0"', path]);
  await once(holder.stdout, 'data');
  const waiting = visit('shared', (session) => session.get('by'));
  await setImmediate();
  holder.stdin.end('\n');
  expect((await waiting).result).toBe('other');
});

test('a large session stays in the file that a waiting PHP server has opened', async () => {
  let waiting;
  const grow = (session) => {
    waiting = openSync(`${folder}/sess_large`, 'r');
    session.set('padding', 'x'.repeat(9000));
  };
  await visit('large', grow, { 'reignite.php_shares_sessions': '1' });
  expect(fstatSync(waiting).ino).toBe(statSync(`${folder}/sess_large`).ino);
  expect(readFileSync(waiting, 'utf8')).toBe(`padding|s:9000:"${'x'.repeat(9000)}";`);
  closeSync(waiting);
});

const worker = (id, times) => spawn(process.execPath, [`${import.meta.dirname}/session-worker.js`, folder, id, times]);

test('two worker processes lose no write of one session', async () => {
  await Promise.all([worker('pair', 100), worker('pair', 100)].map((child) => once(child, 'exit')));
  expect(stored('pair')).toMatch(/^count\|i:200;/);
});

test('a worker that is killed leaves a whole session and no lock', async () => {
  const child = worker('killed', Infinity);
  await once(child.stdout, 'data');
  child.kill('SIGKILL');
  await once(child, 'exit');
  const { result } = await visit('killed', (session) => session.toJSON());
  expect(result.padding).toHaveLength(result.count % 2 ? 200_000 : 10);
});
