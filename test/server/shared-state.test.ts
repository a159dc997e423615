// What PHP's process model gave for free, against real servers and across processes.
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { send } from '../support/http.js';
import { hasNginx, startNginx } from '../support/nginx.js';
import { HOME, scratch, writeFiles } from '../support/projects.js';
import { installed, useServer } from '../support/servers.js';
import { LINES, appOfLine, cookieOf, type Settings } from './both-lines.js';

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
    files: ['files', scratch()],
    redis: ['redis', `tcp://127.0.0.1:${redis.port}`],
    database: ['database', 'visits'],
  });

  describe.each(LINES)('CodeIgniter %i', async (line) => {
    const app = await appOfLine(line, methods);

    function start(settings: Settings = {}) {
      mariadb.run(
        `CREATE TABLE IF NOT EXISTS guests (name INT); CREATE TABLE IF NOT EXISTS stock AS SELECT 5 AS amount;
        CREATE OR REPLACE TABLE visits (id VARCHAR(128) PRIMARY KEY, ip_address VARCHAR(45),
          timestamp ${line === 3 ? 'INT' : 'TIMESTAMP'}, data BLOB)`,
        'test',
      );
      return app.start({ databasePort: mariadb.port, ...settings });
    }

    /** One visitor's counter, raised twelve times at the same moment. */
    async function expectNoLostWrite(ports: number[]) {
      const visitor = cookieOf(await send(ports[0], '/home/count'));
      const counts = Array.from({ length: 12 }, (_, n) => n + 2);
      const answers = await Promise.all(counts.map((n) => send(ports[n % ports.length], '/home/count', visitor)));
      expect(answers.map(({ text }) => Number(text)).sort((a, b) => a - b)).toEqual(counts);
    }

    test("200 interleaved visitors see none of each other's state, and a restart gives errors and then recovery", async () => {
      mariadb.run('SET GLOBAL max_connections = 300');
      const { port } = await start();
      const names = Array.from({ length: 200 }, (_, n) => n);
      const visitors = await Promise.all(names.map((n) => send(port, `/home/name?n=${n}`).then(cookieOf)));
      const answers = await Promise.all(names.map((n) => send(port, `/home/visitor?n=${n}`, visitors[n])));
      expect(answers.map(({ headers, text }) => `${headers['x-who']} ${text}`)).toEqual(
        names.map((n) => `${`${n} `.repeat(7)}1 ${n % 2 ? '09' : '00'}`),
      );

      await mariadb.pause();
      expect((await send(port, '/home/stock')).status).toBe(500);
      await mariadb.resume();
      expect((await send(port, '/home/stock')).text).toBe('5');
    });

    test.each(['files', 'redis', 'database'])(
      'with sessions in %s, two servers lose no write, and no hang-up or endless loop keeps a lock',
      async (store) => {
        const sessions = stores()[store];
        const [one, other] = await Promise.all([
          start({ sessions }),
          app.start({ sessions, databasePort: mariadb.port }),
        ]);
        await expectNoLostWrite([one.port, other.port]);

        const visitor = cookieOf(await send(one.port, '/home/count'));
        const stock = async () => (await send(other.port, '/home/stock', visitor)).text;
        const [socket, folder] = [connect(one.port, '127.0.0.1'), scratch()];
        socket.write(`GET /home/linger?file=${folder}/gone HTTP/1.1\r\nHost: localhost\r\n`);
        socket.write(`Cookie: ${visitor.headers.cookie}\r\n\r\n`);
        await expect.poll(() => one.output).toContain('holding');
        socket.destroy();
        writeFiles(folder, { gone: '' });
        expect(await stock()).toBe('5');

        const loop = store === 'files' ? 'query' : 'spin';
        expect((await send(one.port, `/home/${loop}`, visitor)).status).toBe(500);
        expect(await stock()).toBe('5');
      },
    );

    test('after kill -9, the session and the cached value are whole, and the session is free', async () => {
      const sessions = stores().files;
      const [killed, next] = await Promise.all([start({ sessions }), app.start({ sessions })]);
      const visitor = cookieOf(await send(killed.port, '/home/count'));
      send(killed.port, '/home/churn', visitor).catch(() => {});
      await expect.poll(() => killed.output).toContain('churning');
      killed.child.kill('SIGKILL');
      await once(killed.child, 'exit');
      const [session] = readdirSync(sessions[1]).filter((name) => name[0] !== '.');
      const cached = join(app.out, line === 3 ? 'application' : 'writable', 'cache/churned');
      for (const path of [join(sessions[1], session), cached]) {
        const [, length, text] = /s:(\d{6}):"(\d*end)";\}?$/.exec(readFileSync(path, 'latin1'));
        expect([text.length, new Set(text).size]).toEqual([Number(length), 4]);
      }
      expect((await send(next.port, '/home/count', visitor)).text).toBe('2');
    });

    test.runIf(hasNginx())("two servers on one Redis serve one app behind the docs' nginx block", async () => {
      const settings = { sessions: stores().redis, env: { TRUST_PROXY: line === 3 ? '127.0.0.1' : '1' } };
      const servers = await Promise.all([app.start(settings), app.start(settings)]);
      const [, block] = /```nginx\n([^]*?)```/.exec(readFileSync(join(HOME, 'docs/deployment.md'), 'utf8'));
      const ports = servers.map(({ port }) => port);
      const port = await startNginx(block.replace(/server [\d.]+:8080/g, () => `server 127.0.0.1:${ports.pop()}`));
      await expectNoLostWrite([port]);

      const headers = { host: 'shop.example', 'x-forwarded-for': '192.0.2.7' };
      const ask = () => send(port, '/home/client', { headers, body: Buffer.alloc(3e6), from: '127.0.0.2' });
      for (const { text } of [await ask(), await ask()]) expect(text).toBe('127.0.0.2 shop.example 3000000');
      const named = /"message":"seen","request":\{"id":"[\da-f]{32}","method":"POST","path":"\/home\/client"/;
      for (const server of servers) await expect.poll(() => server.output).toMatch(named);

      servers[0].child.kill('SIGTERM');
      await once(servers[0].child, 'exit');
      await expectNoLostWrite([port]);
    });
  });
});
