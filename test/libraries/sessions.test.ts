import { closeSync, openSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { send } from '../support/http.js';
import { scratch, startServing, type Files } from '../support/projects.js';
import { installed, useServer, type TestServer } from '../support/servers.js';
import { converted, serve } from './serving.js';

const METHODS = `
  public function __construct() { parent::__construct(); $this->load->library('session'); }
  public function add() { $seen = (int) $this->session->userdata('n'); usleep(2000); $this->session->set_userdata('n', $seen + 1); }
  public function fail() { $this->session->set_userdata('n', 100); throw new Exception('Broken'); }
  public function renew() { $this->session->sess_regenerate(TRUE); }
  public function show() { echo $this->session->userdata('n'); }`;

const ID = 'a'.repeat(40);
const withId = (id: string) => ({ headers: { cookie: `ci_session=${id}` } });
const idIn = ({ headers }) => /ci_session=(\w+)/.exec(headers['set-cookie'].at(-1))![1];

function settings(driver: string, path: string): Files {
  return {
    'application/config/config.php': `<?php
      $config = array('base_url' => 'http://localhost/', 'sess_driver' => '${driver}', 'sess_save_path' => '${path}',
        'sess_cookie_name' => 'ci_session', 'sess_expiration' => 7200, 'sess_time_to_update' => 300);`,
  };
}

function connection({ host, port, user, password, database }: TestServer, driver: string): Files {
  return {
    'application/config/database.php': `<?php $active_group = 'default'; $query_builder = TRUE;
      $db['default'] = array('hostname' => '${host}', 'port' => ${port}, 'username' => '${user}', 'password' => '${password}',
        'database' => '${database}', 'dbdriver' => '${driver}', 'db_debug' => TRUE, 'char_set' => 'utf8');`,
  };
}

/** Two processes serve one app, and 30 requests of one visitor race through them. */
async function expectNoLostWrite(files: Files) {
  const out = await converted(METHODS, files);
  const [here, other] = [await serve(out), await startServing(['serve', out, '--port', '0'])];
  const visitor = withId(idIn(await here.get('show')));
  const ports = Array.from({ length: 30 }, (_, index) => (index % 2 ? here.port : other.port));
  await Promise.all(ports.map((port) => send(port, '/home/add', visitor)));
  expect((await here.get('show', visitor)).text, here.log.join('\n')).toBe('30');

  expect((await here.get('fail', visitor)).status).toBe(500);
  const renewed = withId(idIn(await send(other.port, '/home/renew', visitor)));
  expect((await here.get('show', renewed)).text).toBe('100');
  expect((await here.get('show', visitor)).text).toBe('');
  return here;
}

test('file sessions lose no write, and read and write the files of a PHP server', async () => {
  const folder = scratch();
  const app = await expectNoLostWrite(settings('files', folder));
  const now = Math.floor(Date.now() / 1000);
  writeFileSync(join(folder, `ci_session${ID}`), `__ci_last_regenerate|i:${now};n|i:7;`);
  await app.get('add', withId(ID));
  expect(readFileSync(join(folder, `ci_session${ID}`), 'utf8')).toBe(`__ci_last_regenerate|i:${now};n|i:8;`);

  // A PHP process that waits for the lock holds the file open, so shorter data must go into that same file.
  writeFileSync(join(folder, `ci_session${ID}`), `__ci_last_regenerate|i:${now};n|s:6:"000007";`);
  const heldByPhp = openSync(join(folder, `ci_session${ID}`), 'r');
  await app.get('add', withId(ID));
  expect(readFileSync(heldByPhp, 'utf8')).toBe(`__ci_last_regenerate|i:${now};n|i:8;`);
  closeSync(heldByPhp);

  for (const invented of ['b'.repeat(40), '..%2F..%2Fescape'])
    expect(idIn(await app.get('add', withId(invented)))).toMatch(/^[0-9a-f]{40}$/);
  expect(readdirSync(folder)).not.toContain(`ci_session${'b'.repeat(40)}`);
});

describe.runIf(installed('mariadb'))('on MariaDB', () => {
  const db = useServer('mariadb');

  test('database sessions lose no write', async () => {
    db.run(
      'CREATE TABLE sessions (id VARCHAR(128) PRIMARY KEY, ip_address VARCHAR(45), timestamp INT, data BLOB)',
      db.database,
    );
    await expectNoLostWrite({ ...settings('database', 'sessions'), ...connection(db, 'mysqli') });
  });
});

describe.runIf(installed('postgres'))('on PostgreSQL', () => {
  const db = useServer('postgres');

  test('database sessions lose no write', async () => {
    db.run(
      'CREATE TABLE sessions (id VARCHAR(128) PRIMARY KEY, ip_address VARCHAR(45), timestamp BIGINT, data TEXT)',
      db.database,
    );
    await expectNoLostWrite({ ...settings('database', 'sessions'), ...connection(db, 'postgre') });
  });
});

describe.runIf(installed('redis'))('on Redis', () => {
  const redis = useServer('redis');

  test("sessions lose no write, wait for a PHP server's lock, and come back after a restart", async () => {
    const app = await expectNoLostWrite(settings('redis', `tcp://127.0.0.1:${redis.port}`));
    redis.run(`SET ci_session:${ID} "n|i:7;"\nSET ci_session:${ID}:lock 1 EX 300`);
    const waiting = app.get('show', withId(ID));
    await app.get('show');
    redis.run(`SET ci_session:${ID} "n|i:8;"\nDEL ci_session:${ID}:lock`);
    expect((await waiting).text).toBe('8');

    await redis.pause();
    expect((await app.get('show', withId(ID))).text).toBe('');
    await redis.resume();
    const visitor = withId(idIn(await app.get('add')));
    expect((await app.get('show', visitor)).text).toBe('1');
  });

  test("the cache keeps values in CodeIgniter's format", async () => {
    const methods = `public function index() {
      $this->load->driver('cache', array('adapter' => 'redis'));
      $c = $this->cache;
      echo json_encode(array($c->save('list', array(1, 'two')), $c->get('list'), $c->save('n', 5, 0), $c->increment('n', 2), $c->get('n'),
        $c->increment('list'), $c->delete('n'), $c->delete('n'), $c->get('n')));
    }`;
    const app = await serve(
      await converted(methods, { 'application/config/redis.php': `<?php $config['port'] = ${redis.port};` }),
    );
    expect(JSON.parse((await app.get('index')).text)).toEqual([
      true,
      [1, 'two'],
      true,
      7,
      '7',
      false,
      true,
      false,
      false,
    ]);
    expect(redis.run('GET list\nSMEMBERS _ci_redis_serialized').trim()).toBe('a:2:{i:0;i:1;i:1;s:3:"two";}\nlist');
  });
});
