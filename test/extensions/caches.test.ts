import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { serve } from '../libraries/serving.js';
import { send } from '../support/http.js';
import { HOME, ci3App, controller, convert, startServing, type Files } from '../support/projects.js';
import { freePort, installed, useServer } from '../support/servers.js';
import { FOLDER, expectRecorded, valueOf } from './scripts.js';

const read = (name: string) => readFileSync(join(FOLDER, name));

async function project(methods: string, extensions: string[], files: Files = {}) {
  return (await convert(ci3App({ ...controller('Home', methods), ...files }), { ci: '3.1.13', extensions })).out;
}

async function driverAnswers(adapter: string, extension: string, files?: Files) {
  const app = await serve(await project(String(read('cache-driver.txt')), [extension], files));
  return (await app.get(`index/${adapter}`)).text;
}

test('APCu answers as PHP does', () => expectRecorded('apcu', ['apcu']));

test('igbinary writes the bytes that PHP does, and reads them', () => expectRecorded('igbinary', ['igbinary']));

test("APC's functions reach APCu's entries, and do not start a counter", async () => {
  const code = `apcu_store('a', 1); return [apc_inc('a'), apc_inc('b'), apc_clear_cache(), apc_fetch('a'),
    (new APCIterator('user', '/a/'))->getTotalCount(), apc_clear_cache('user'), apc_exists('a')];`;
  expect(await valueOf(code, ['apc', 'apcu'])).toEqual([2, false, true, 2, 1, true, false]);
});

test('a full cache is emptied, and a value larger than the cache is refused', async () => {
  const code = `for ($i = 0; $i < 12; $i++) wincache_ucache_set("k$i", str_repeat('x', 1 << 20));
    return [wincache_ucache_exists('k0'), wincache_ucache_exists('k11'), wincache_ucache_set('all', str_repeat('x', 9 << 20))];`;
  expect(await valueOf(code, ['wincache'])).toEqual([false, true, false]);
});

test("WinCache's functions give what its manual says", async () => {
  const code = `return [wincache_ucache_set(['a' => 1, 'b' => [2]], null, 50), @wincache_ucache_add('a', 5),
    wincache_ucache_get(['a', 'b', 'c']), wincache_ucache_inc('a', 4), wincache_ucache_dec('c'), wincache_ucache_cas('a', 5, 6),
    wincache_ucache_info(false, 'a')['ucache_entries'][1]['ttl_seconds'], wincache_ucache_delete(['b', 'c']),
    wincache_lock('l'), wincache_unlock('l'), wincache_unlock('l')];`;
  const expected = [[], false, { a: 1, b: [2] }, 5, false, true, 50, ['b'], true, true, false];
  expect(await valueOf(code, ['wincache'])).toEqual(expected);
});

test("CodeIgniter 3's APC driver answers as it does in PHP", async () => {
  expect(await driverAnswers('apc', 'apc')).toBe(String(read('cache-driver.apc.out')));
});

test("CodeIgniter 4's APCu handler keeps types, counts and deletes by pattern", async () => {
  const { out } = await convert(join(HOME, 'fixtures/ci4-peers'), { ci: '4.7.0', php: '8.2', extensions: ['apcu'] });
  const apcu = 'CodeIgniter\\Cache\\Handlers\\ApcuHandler';
  const body = JSON.stringify({ config: { handler: 'apcu', backupHandler: 'apcu', validHandlers: { apcu } } });
  const { text } = await send((await serve(out)).port, '/store', {
    body,
    headers: { 'content-type': 'application/json' },
  });
  expect(JSON.parse(text)).toEqual([apcu, [1, 1.5, 'é', false, { a: [1] }], 3, 5, null]);
});

test("a persistent Memcached keeps its servers, and one request's prefix does not reach another under way", async () => {
  const methods = `function index($prefix) {
    $client = new Memcached('shared');
    if ($client->isPristine()) $client->addServer('127.0.0.1', 1);
    $client->setOption(Memcached::OPT_PREFIX_KEY, $prefix);
    usleep(30000);
    echo $client->getOption(Memcached::OPT_PREFIX_KEY), count($client->getServerList()), (int) $client->isPristine();
  }`;
  const app = await serve(await project(methods, ['memcached']));
  expect((await app.get('index/a')).text).toBe('a11');
  await vi.waitFor(async () => expect((await app.get('index/a')).text).toBe('a10'));
  const answers = await Promise.all(['b', 'c', 'd'].map((prefix) => app.get(`index/${prefix}`)));
  expect(answers.map(({ text }) => text)).toEqual(['b10', 'c10', 'd10']);
});

test('a server that is down under a name, which may have two addresses, is a failure like any other', async () => {
  const code = `$client = new Memcached; $client->addServer('localhost', ${await freePort()});
    return [$client->get('a'), $client->getResultMessage()];`;
  expect(await valueOf(code, ['memcached'])).toEqual([false, 'CONNECTION FAILURE']);
});

test("a server's workers share APCu, lose no count, and leave nothing behind", async () => {
  const methods = `function index() { for ($i = 0; $i < 20; $i++) apcu_inc('n'); usleep(5000); echo getmypid(); }
    function total() { echo apcu_fetch('n'), ' ', getenv('REIGNITE_SHARED_FOLDER'); }`;
  const server = await startServing(['serve', await project(methods, ['apcu']), '--port', '0', '--workers', '2']);
  const workers: string[] = [];
  while (new Set(workers).size < 2) {
    const visits = Array.from({ length: 8 }, () => send(server.port, '/home', { headers: { connection: 'close' } }));
    workers.push(...(await Promise.all(visits)).map(({ text }) => text));
  }
  const [total, folder] = (await send(server.port, '/home/total')).text.split(' ');
  expect(Number(total)).toBe(workers.length * 20);
  expect(readdirSync(folder)).toHaveLength(1);
  await once(server.child.kill() && server.child, 'exit');
  expect(existsSync(folder)).toBe(false);
}, 60_000);

describe.runIf(installed('memcached'))('memcached', () => {
  const server = useServer('memcached');

  test('Memcached answers as PHP does, and chooses the same servers', async () =>
    expectRecorded('memcached', ['memcached'], server.port, await freePort()));

  test('Memcache does too', async () => expectRecorded('memcache', ['memcache'], server.port, await freePort()));

  test('what PHP stored with igbinary and FastLZ is read', () => {
    server.run(read('shared-cache.bin'));
    return expectRecorded('shared-cache', ['memcached'], server.port);
  });

  test.each(['memcached', 'memcache'])("CodeIgniter 3's driver answers as it does in PHP, on %s", async (extension) => {
    const config = `<?php $config = array('one' => array('hostname' => '127.0.0.1', 'port' => '${server.port}'));`;
    const text = await driverAnswers('memcached', extension, { 'application/config/memcached.php': config });
    expect(text).toBe(String(read('cache-driver.memcached.out')));
  });

  test('a sealed app reaches no server', async () => {
    const code = `$new = new Memcached; $new->addServer('127.0.0.1', ${server.port});
      return [$new->set('a', 1), $new->getResultMessage(), @memcache_connect('127.0.0.1', ${server.port})];`;
    vi.stubEnv('REIGNITE_SEALED', '1');
    const answer = await valueOf(code, ['memcached', 'memcache']).finally(vi.unstubAllEnvs);
    expect(answer).toEqual([false, 'CONNECTION FAILURE', false]);
  });
});

describe.runIf(installed('redis'))('redis', () => {
  const server = useServer('redis');

  test('Redis answers as phpredis does', async () => expectRecorded('redis', ['redis'], server.port, await freePort()));

  test('a sealed app reaches no server', async () => {
    const code = `try { (new Redis)->connect('127.0.0.1', ${server.port}); } catch (RedisException $e) { return $e->getMessage(); }`;
    vi.stubEnv('REIGNITE_SEALED', '1');
    expect(await valueOf(code, ['redis']).finally(vi.unstubAllEnvs)).toBe('Connection refused');
  });
});
