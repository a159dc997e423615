// What PHP's process model gave for free, against real servers and across processes.
import { connect } from 'node:net';
import { describe, expect, test } from 'vitest';
import { send } from '../support/http.js';
import { ci3App, controller, convert, scratch, startServing, writeFiles } from '../support/projects.js';
import { installed, useServer } from '../support/servers.js';

const methods = `
  function count() {
    $this->load->library('session');
    $seen = (int) $this->session->userdata('count');
    usleep(2000);
    $this->session->set_userdata('count', $seen + 1);
    echo $seen + 1;
  }
  function stock() { $this->load->database(); echo $this->db->query('SELECT amount FROM stock FOR UPDATE')->row()->amount; }
  function take() {
    $this->load->database();
    $this->db->trans_begin();
    $this->db->query('UPDATE stock SET amount = 0');
    error_log('holding');
    while ( ! file_exists('gone')) { usleep(20000); clearstatcache(); }
  }
  function size() { echo strlen($_POST['a']); }`;
const { out } = await convert(
  ci3App({
    ...controller('Home', methods),
    'application/config/config.php': `<?php $config = array('base_url' => 'http://localhost/', 'charset' => 'UTF-8',
      'cookie_path' => '/', 'sess_cookie_name' => 'visit', 'sess_expiration' => 600,
      'sess_driver' => getenv('STORE'), 'sess_save_path' => getenv('STORE_PATH'));`,
    'application/config/database.php': `<?php $active_group = 'default';
      $db['default'] = array('dbdriver' => 'mysqli', 'hostname' => '127.0.0.1', 'port' => getenv('DB_PORT'),
        'username' => 'walk', 'password' => 'walk', 'database' => 'test', 'db_debug' => TRUE);`,
  }),
);
const start = (env: Record<string, string>) => startServing(['serve', out, '--workers', '0'], env);

/** One visitor's counter, raised at the same moment through two servers. */
async function countsFromTwoServers(env: Record<string, string>) {
  const ports = [(await start(env)).port, (await start(env)).port];
  const [cookie] = (await send(ports[0], '/home/count')).headers['set-cookie'][0].split(';');
  const answers = await Promise.all(
    [...ports, ...ports, ...ports].map((port) => send(port, '/home/count', { headers: { cookie } })),
  );
  return answers
    .map(({ text }) => text)
    .sort()
    .join(' ');
}

test('concurrent requests of one session in files lose no write', async () => {
  expect(await countsFromTwoServers({ STORE: 'files', STORE_PATH: scratch() })).toBe('2 3 4 5 6 7');
});

describe.runIf(installed('redis'))('with Redis', () => {
  const redis = useServer('redis');

  test('two servers share a session, and lose no write', async () => {
    expect(await countsFromTwoServers({ STORE: 'redis', STORE_PATH: `tcp://127.0.0.1:${redis.port}` })).toBe(
      '2 3 4 5 6 7',
    );
  });
});

describe.runIf(installed('mariadb'))('with MariaDB', () => {
  const mariadb = useServer('mariadb');

  test('a hang-up leaves no transaction open, and a restart gives errors and then recovery', async () => {
    mariadb.run('CREATE TABLE stock (amount INT); INSERT INTO stock VALUES (5)', 'test');
    const server = await start({ DB_PORT: String(mariadb.port) });
    const stock = () => send(server.port, '/home/stock');
    const socket = connect(server.port, '127.0.0.1');
    socket.write('GET /home/take HTTP/1.1\r\nHost: a\r\n\r\n');
    await expect.poll(() => server.output).toContain('holding');
    socket.destroy();
    writeFiles(out, { gone: '' });
    expect((await stock()).text).toBe('5');

    await mariadb.pause();
    expect((await stock()).status).toBe(500);
    await mariadb.resume();
    expect((await stock()).text).toBe('5');
  });
});

test('the largest form is read, and a larger one refused, in a heap of 256 MB', async () => {
  const { port } = await start({ NODE_OPTIONS: '--max-old-space-size=256' });
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  expect((await send(port, '/home/size', { headers, body: `a=${'%41'.repeat(22_000_000)}` })).text).toBe('22000000');
  expect((await send(port, '/home/size', { headers, body: 'a&'.repeat(30_000_000) })).status).toBe(400);
  const declared = { ...headers, 'content-length': String(64 * 1024 * 1024 + 1) };
  expect((await send(port, '/home/size', { method: 'POST', headers: declared })).status).toBe(413);
});
