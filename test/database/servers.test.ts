// The drivers against real servers. What PHP printed for the same scripts and requests is in fixtures/.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { describe, expect, it, vi } from 'vitest';
import { createApp } from '../../dist/runtime/server/index.js';
import { SqlError, openLink, type Link, type Target } from '../../runtime/database/index.js';
import { Program, runRequest, type Exchange } from '../../runtime/php/core.js';
import * as php from '../../runtime/php/library/index.js';
import { serveHere } from '../support/http.js';
import { HOME, convert, scratch } from '../support/projects.js';
import { inRequest } from '../support/request.js';
import { installed, useServer, type TestServer } from '../support/servers.js';
import { play } from '../support/walk.js';

const fixture = (path: string) => readFileSync(join(HOME, 'fixtures', path), 'utf8');

/** Requests of one app, which share its pools. Each gets a link, and gives what its work returns. */
function app(target: Target, poolSize = 1) {
  const program = new Program({ php: '8.2', root: HOME, ini: { 'reignite.database_pool_size': `${poolSize}` } });
  return async <T>(work: (link: Link) => T): Promise<Awaited<T> | SqlError> => {
    let outcome!: Promise<Awaited<T> | SqlError>;
    const main = async () => {
      const link = await openLink(target);
      return link instanceof SqlError ? link : await work(link);
    };
    await runRequest(program, { log: () => {}, write: () => {} } as unknown as Exchange, () => (outcome = main()));
    return outcome;
  };
}

const targetOf = (engine: Target['engine'], { host, port, user, password, database }: TestServer): Target => ({
  engine,
  host,
  port,
  user,
  password,
  database,
});
const firstRow = async (link: Link, sql: string) => (await link.query(sql))?.rows[0] ?? link.error?.code;

function runScript(name: string, server: TestServer) {
  server.run('CREATE DATABASE scripts');
  const args = [
    join(HOME, 'dist/migrator/cli/main.js'),
    'run',
    join(HOME, `fixtures/database/${name}.php`),
    '--php',
    '8.2',
  ];
  return spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, DB_PORT: `${server.port}` } })
    .stdout;
}

describe.runIf(installed('mariadb'))('MariaDB', () => {
  const server = useServer('mariadb');

  it('answers mysqli and PDO as it answers PHP', () => {
    expect(runScript('mysql', server)).toBe(fixture('database/mysql.out'));
  });

  it('gives the mysql_* functions the last link by default', async () => {
    const { result } = await inRequest(
      async () => {
        await php.mysql_connect(`${server.host}:${server.port}`, server.user, server.password);
        await php.mysql_select_db(server.database);
        const rows = await php.mysql_query(
          `SELECT 7 AS n, '${php.mysql_real_escape_string("it's")}' AS word, DATABASE()`,
        );
        const read = [php.mysql_fetch_assoc(rows), php.mysql_fetch_row(rows), php.mysql_result(rows, 0, 'word')];
        return JSON.stringify([...read, await php.mysql_query('SELECT absent'), php.mysql_errno()]);
      },
      { php: '5.6' },
    );
    expect(result).toBe(`[{"n":"7","word":"it's","DATABASE()":"test"},false,"it's",false,1054]`);
  });

  it('shows a request nothing of the one that had its connection before', async () => {
    server.run('CREATE TABLE notes (id INT AUTO_INCREMENT PRIMARY KEY); CREATE DATABASE other', server.database);
    const request = app({ ...targetOf('mysql', server), charset: 'utf8mb4', setup: ["SET time_zone = '+02:00'"] });
    const traces = [
      'CREATE TEMPORARY TABLE spare (a INT)',
      'SELECT @mark := 1',
      "SELECT GET_LOCK('held', 0)",
      'BEGIN',
      'INSERT INTO notes () VALUES ()',
      'SET NAMES latin1',
      "SET time_zone = '+05:00'",
      'USE other',
    ];
    const first = await request(async (link) => {
      for (const sql of traces) expect(await link.query(sql)).not.toBeNull();
      return link.id;
    });
    const session =
      "SELECT @mark, IS_FREE_LOCK('held'), LAST_INSERT_ID(), COUNT(*), @@character_set_client, @@time_zone, DATABASE() FROM notes";
    const second = await request(async (link) => [
      link.id,
      await firstRow(link, session),
      await firstRow(link, 'SELECT * FROM spare'),
    ]);
    expect(second).toEqual([first, [null, '1', '0', '0', 'utf8mb4', '+02:00', 'test'], 1146]);
  });

  it('costs a request that only reads no command but its own', async () => {
    const request = app(targetOf('mysql', server));
    const questions = () => request(async (link) => Number((await firstRow(link, "SHOW STATUS LIKE 'Questions'"))[1]));
    const before = (await questions()) as number;
    await request((link) => link.query("SELECT COUNT(*) FROM mysql.user WHERE User IN ('a@b')"));
    expect(await questions()).toBe(before + 2);
  });

  it('keeps the transactions of interleaved requests apart', async () => {
    const request = app(targetOf('mysql', server), 4);
    const visitors = Array.from({ length: 200 }, (_none, visitor) => `${visitor}`);
    const visit = (visitor: string) =>
      request(async (link) => {
        await link.query(`SET @visitor = CONCAT(IFNULL(@visitor, ''), '${visitor}')`);
        return (await firstRow(link, 'SELECT @visitor'))[0];
      });
    expect(await Promise.all(visitors.map(visit))).toEqual(visitors);
  });

  it('lets the holder of the only connection wait for another request, and open a second', async () => {
    const target = targetOf('mysql', server);
    const request = app(target);
    const ids = await request(async (link) => [
      link.id,
      await request((inner) => inner.id),
      ((await openLink(target)) as Link).id,
    ]);
    expect(ids).toHaveLength(3);
    expect((ids as number[]).slice(1)).not.toContain((ids as number[])[0]);
  });

  it('finishes a statement that was not awaited before the next, and before the request ends', async () => {
    server.run('CREATE TABLE queued (a INT)', server.database);
    const request = app(targetOf('mysql', server));
    const seen = await request(async (link) => {
      void link.send('INSERT INTO queued SELECT SLEEP(0.05)');
      const count = await firstRow(link, 'SELECT COUNT(*) FROM queued');
      void link.send('INSERT INTO queued SELECT SLEEP(0.05)');
      return count;
    });
    expect([seen, server.run('SELECT COUNT(*) FROM queued', server.database)]).toEqual([['1'], '2\n']);
  });

  it('gives errors during a restart, and then recovers', async () => {
    const request = app(targetOf('mysql', server), 2);
    const midway = await request(async (link) => {
      await request((idle) => idle.query('SELECT 1'));
      await server.pause();
      return firstRow(link, 'SELECT 1');
    });
    const during = await request((link) => firstRow(link, 'SELECT 1'));
    await server.resume();
    expect([midway, during, await request((link) => firstRow(link, 'SELECT 1'))]).toEqual([
      2006,
      new SqlError(2002, 'HY000', 'Connection refused'),
      ['1'],
    ]);
  });
});

describe.runIf(installed('postgres'))('PostgreSQL', () => {
  const server = useServer('postgres');

  it('answers pg_* and PDO as it answers PHP', () => {
    expect(runScript('postgres', server)).toBe(fixture('database/postgres.out'));
  });

  it.each(['ci3', 'ci4'])('answers %s as it does under PHP', async (name) => {
    const { files, targets } = JSON.parse(fixture(`postgres/${name}/case.json`));
    const source = scratch();
    cpSync(join(HOME, 'fixtures/postgres', name, files[0]), source, { recursive: true });
    server.run(`CREATE DATABASE ${name}_database`);
    vi.stubEnv('PGPORT', `${server.port}`);
    const { out } = await convert(source, targets[0]);
    const site = await serveHere(express().use(await createApp(out, { log: () => {} })));
    const answers = await play(JSON.parse(fixture(`postgres/${name}/walk.json`)), site.port, out).finally(site.close);
    expect(answers).toEqual(JSON.parse(fixture(`postgres/${name}/expected/${targets[0].base}.json`)));
  });

  it('shows a request nothing of the one that had its connection before', async () => {
    const request = app({ ...targetOf('postgres', server), setup: ['SET search_path TO mine,public'] });
    const first = await request(async (link) => {
      await link.query('CREATE TEMP TABLE spare (a INT); SELECT pg_advisory_lock(1); SET search_path TO theirs');
      await link.query('BEGIN');
      await link.query('SELECT absent');
      return link.id;
    });
    const session =
      "SELECT to_regclass('spare'), current_setting('search_path'), COUNT(*) FROM pg_locks WHERE locktype = 'advisory'";
    expect(await request(async (link) => [link.id, await firstRow(link, session)])).toEqual([
      first,
      [null, 'mine, public', '0'],
    ]);
  });

  it('gives errors during a restart, and then recovers', async () => {
    const request = app(targetOf('postgres', server));
    const midway = await request(async (link) => (await server.pause(), firstRow(link, 'SELECT 1')));
    const during = await request((link) => firstRow(link, 'SELECT 1'));
    await server.resume();
    expect([midway, during, await request((link) => firstRow(link, 'SELECT 1'))]).toEqual([
      7,
      expect.any(SqlError),
      ['1'],
    ]);
  });
});

describe('SQLite', () => {
  it('makes a writer wait for the request that holds the lock, without stopping it', async () => {
    const request = app({ engine: 'sqlite', database: join(scratch(), 'data.db') });
    let waiting: Promise<unknown> | undefined;
    await request(async (link) => {
      await link.query('CREATE TABLE turns (who TEXT); BEGIN; INSERT INTO turns VALUES ("holder")', { several: true });
      waiting = request((other) => other.query("INSERT INTO turns VALUES ('waiter')"));
      await new Promise((resolve) => setImmediate(resolve));
      await link.query('COMMIT');
    });
    await waiting;
    expect(await request((link) => firstRow(link, 'SELECT group_concat(who), last_insert_rowid() FROM turns'))).toEqual(
      ['holder,waiter', 0],
    );
  });

  it('gives each request its own database in memory', async () => {
    const request = app({ engine: 'sqlite', database: ':memory:' });
    await request((link) => link.query('CREATE TABLE mine (a)'));
    expect(await request((link) => firstRow(link, 'SELECT COUNT(*) FROM sqlite_master'))).toEqual([0]);
  });
});
