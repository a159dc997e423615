// What PHP's process model gave for free, against real servers and across processes.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { send } from '../support/http.js';
import { hasNginx, startNginx } from '../support/nginx.js';
import { HOME, scratch, writeFiles } from '../support/projects.js';
import { installed, useServer } from '../support/servers.js';
import { LINES, appOfLine, cookieOf } from './both-lines.js';

const methods = `
  static $last;
  function count() {
    $this->visit();
    $seen = $_SESSION['count'] ?? 0;
    usleep(2000);
    $_SESSION['padding'] = str_repeat('x', $seen % 2 * 9000);
    echo $_SESSION['count'] = $seen + 1;
  }
  function name() { $this->visit(); $_SESSION['name'] = $_GET['n']; }
  function visitor() {
    static $calls = 0;
    global $who;
    $calls++;
    $who = self::$last = $name = $_GET['n'];
    define('WHO', $name);
    $this->visit();
    $this->begin();
    $this->base()->query('INSERT INTO guests VALUES (?)', [$name]);
    $this->tell('X-Who', $name);
    date_default_timezone_set($name % 2 ? 'Asia/Tokyo' : 'UTC');
    ob_start();
    echo $name;
    usleep(1000 * ($name % 20));
    $guests = $this->value('SELECT GROUP_CONCAT(name) FROM guests');
    echo implode(' ', [ob_get_clean(), $who, self::$last, WHO, $_SESSION['name'], $guests, $calls, date('H', 0)]);
  }
  function stock() { $this->visit(); echo $this->value('SELECT amount FROM stock FOR UPDATE'); }
  protected function take() {
    $this->visit();
    $this->begin();
    $this->base()->query('UPDATE stock SET amount = 0');
    error_log('holding');
  }
  function linger() { $this->take(); while ( ! file_exists($_GET['file'])) { usleep(20000); clearstatcache(); } }
  function spin() { $this->take(); set_time_limit(1); while (true) {} }
  function query() { $this->take(); set_time_limit(1); while (true) md5(str_repeat($this->value('SELECT 1'), 1e6)); }
  function churn() {
    for ($n = 0; ; $n++) {
      $this->visit();
      if (session_status() != PHP_SESSION_ACTIVE) session_start();
      $_SESSION['text'] = $text = str_repeat($n % 10, $n % 2 ? 900000 : 300000) . 'end';
      session_write_close();
      $this->store()->save('churned', $text, 600);
      if ($n == 1) error_log('churning');
    }
  }
  function client() {
    error_log('seen');
    echo "{$_SERVER['REMOTE_ADDR']} {$_SERVER['HTTP_HOST']} ", strlen(file_get_contents('php://input'));
  }`;

describe.runIf(installed('mariadb') && installed('redis'))('with MariaDB and Redis', () => {
  const [mariadb, redis] = [useServer('mariadb'), useServer('redis')];
  const stores = () => ({
    files: {},
    redis: { store: 'redis', place: `tcp://127.0.0.1:${redis.port}` },
    database: { store: 'database', place: 'visits' },
  });

  /** A new visitor, whose count is 1. */
  async function newVisitor(port: number, store: string) {
    const headers = stores()[store];
    return { headers: { ...headers, ...cookieOf(await send(port, '/home/count', { headers })).headers } };
  }

  /** One visitor's count, raised twelve times at the same moment. */
  async function expectNoLostWrite(ports: number[], store: string) {
    const visitor = await newVisitor(ports[0], store);
    const counts = Array.from({ length: 12 }, (_, n) => n + 2);
    const answers = await Promise.all(counts.map((n) => send(ports[n % ports.length], '/home/count', visitor)));
    expect(answers.map(({ text }) => Number(text)).sort((a, b) => a - b)).toEqual(counts);
  }

  // The last two tests each end a server.
  describe.each(LINES)('CodeIgniter %i', async (line) => {
    const app = await appOfLine(line, methods);
    let one: Awaited<ReturnType<typeof app.start>>;
    let other: typeof one;

    beforeAll(async () => {
      mariadb.run(
        `CREATE OR REPLACE TABLE guests (name INT); CREATE OR REPLACE TABLE stock AS SELECT 5 AS amount;
        CREATE OR REPLACE TABLE visits (id VARCHAR(128) PRIMARY KEY, ip_address VARCHAR(45),
          timestamp ${line === 3 ? 'INT' : 'TIMESTAMP'}, data BLOB);
        SET GLOBAL max_connections = 300`,
        'test',
      );
      one = await app.start({ databasePort: mariadb.port, env: { TRUST_PROXY: '127.0.0.1' } });
      other = await app.start({ databasePort: mariadb.port, env: { TRUST_PROXY: '1' } });
    });

    test("200 interleaved visitors see none of each other's state", async () => {
      const names = Array.from({ length: 200 }, (_, n) => n);
      const visitors = await Promise.all(names.map((n) => send(one.port, `/home/name?n=${n}`).then(cookieOf)));
      const answers = await Promise.all(names.map((n) => send(one.port, `/home/visitor?n=${n}`, visitors[n])));
      expect(answers.map(({ headers, text }) => `${headers['x-who']} ${text}`)).toEqual(
        names.map((n) => `${`${n} `.repeat(7)}1 ${n % 2 ? '09' : '00'}`),
      );
    });

    test('a restart of the database gives errors, and then recovery', async () => {
      await mariadb.pause();
      expect((await send(one.port, '/home/stock')).status).toBe(500);
      await mariadb.resume();
      expect((await send(one.port, '/home/stock')).text).toBe('5');
    });

    describe.each(['files', 'redis', 'database'])('with sessions in %s', (store) => {
      test('two servers lose no write', () => expectNoLostWrite([one.port, other.port], store));

      test('a hang-up leaves no lock and no transaction', async () => {
        const [visitor, from] = [await newVisitor(one.port, store), one.output.length];
        const folder = scratch();
        const request = get(`http://127.0.0.1:${one.port}/home/linger?file=${folder}/gone`, visitor);
        await expect.poll(() => one.output.slice(from)).toContain('holding');
        request.on('error', () => {}).destroy();
        writeFiles(folder, { gone: '' });
        expect((await send(other.port, '/home/stock', visitor)).text).toBe('5');
      });

      test('nor does an endless loop', async () => {
        const visitor = await newVisitor(one.port, store);
        expect((await send(one.port, `/home/${store === 'files' ? 'query' : 'spin'}`, visitor)).status).toBe(500);
        expect((await send(other.port, '/home/stock', visitor)).text).toBe('5');
      });
    });

    test.runIf(hasNginx())("two servers on one Redis serve one app behind the docs' nginx block", async () => {
      const [, block] = /```nginx\n([^]*?)```/.exec(readFileSync(join(HOME, 'docs/deployment.md'), 'utf8'));
      const ports = [one.port, other.port];
      const port = await startNginx(block.replace(/server [\d.]+:8080/g, () => `server 127.0.0.1:${ports.pop()}`));
      await expectNoLostWrite([port], 'redis');

      const headers = { host: 'shop.example', 'x-forwarded-for': '192.0.2.7' };
      const ask = () => send(port, '/home/client', { headers, body: Buffer.alloc(3e6), from: '127.0.0.2' });
      for (const { text } of [await ask(), await ask()]) expect(text).toBe('127.0.0.2 shop.example 3000000');
      const named = /"message":"seen","request":\{"id":"[\da-f]{32}","method":"POST","path":"\/home\/client"/;
      for (const server of [one, other]) await expect.poll(() => server.output).toMatch(named);

      one.child.kill('SIGTERM');
      await once(one.child, 'exit');
      await expectNoLostWrite([port], 'redis');
    });

    test('after kill -9, the session and the cached value are whole', async () => {
      const visitor = await newVisitor(other.port, 'files');
      send(other.port, '/home/churn', visitor).catch(() => {});
      await expect.poll(() => other.output).toContain('churning');
      other.child.kill('SIGKILL');
      await once(other.child, 'exit');
      const session = join(app.sessions, visitor.headers.cookie.replace('=', ''));
      for (const path of [session, join(app.out, line === 3 ? 'application' : 'writable', 'cache/churned')]) {
        const [, length, text] = /s:(\d{6}):"(\d*end)";\}?$/.exec(readFileSync(path, 'latin1'));
        expect([text.length, new Set(text).size]).toEqual([Number(length), 4]);
      }
    });
  });
});
