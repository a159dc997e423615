// recorded.json holds what real PHP stored on a login to the app beside it, and what it answered next.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import { createConnection } from 'mysql2/promise';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import recorded from '../../fixtures/switch/recorded.json';
import { createApp } from '../../dist/runtime/server/index.js';
import { send, serveHere } from '../support/http.js';
import { HOME, convert, scratch } from '../support/projects.js';
import { installed, startServer, type TestServer } from '../support/servers.js';

const FOLDER = join(HOME, 'fixtures/switch');
const sessions = scratch();
const has: Record<string, boolean> = { database: installed('mariadb'), redis: installed('redis') };
let mariadb: TestServer;
let redis: TestServer;

beforeAll(async () => {
  vi.stubEnv('SESSION_FOLDER', sessions);
  if (has.redis) vi.stubEnv('REDIS_PORT', String((redis = await startServer('redis')).port));
  if (!has.database) return;
  const { port, user, password, database } = (mariadb = await startServer('mariadb'));
  mariadb.run(readFileSync(join(FOLDER, 'schema.sql')), database);
  for (const [name, value] of Object.entries({ PORT: port, USER: user, PASSWORD: password, NAME: database }))
    vi.stubEnv(`DATABASE_${name}`, String(value));
});

afterAll(() => Promise.all([mariadb?.stop(), redis?.stop()]));

/** Each store as PHP uses it. `lock` takes PHP's lock, and gives what releases it. */
function storeOf(name: string, release: string) {
  const table = release.startsWith('4') ? 'sessions4' : 'sessions';
  const sql = (text: string) => mariadb.run(text, mariadb.database);
  const hex = (text: string) => Buffer.from(text).toString('hex');
  return {
    files: {
      write: (key: string, data: string) => writeFileSync(join(sessions, key), data),
      read: (key: string) => readFileSync(join(sessions, key), 'utf8'),
      async lock(key: string) {
        const holder = spawn('flock', [join(sessions, key), '-c', 'echo held; cat']);
        await once(holder.stdout, 'data');
        return () => holder.stdin.end();
      },
    },
    database: {
      write: (key: string, data: string) =>
        sql(`REPLACE INTO ${table} (id, ip_address, data) VALUES ('${key}', '127.0.0.1', X'${hex(data)}')`),
      read: (key: string) =>
        Buffer.from(/\w+\s*$/.exec(sql(`SELECT HEX(data) FROM ${table} WHERE id = '${key}'`))![0], 'hex').toString(),
      async lock(key: string) {
        const { host, port, user, password } = mariadb;
        const connection = await createConnection({ host, port, user, password });
        await connection.query('SELECT GET_LOCK(?, 1)', [
          createHash('md5').update(key.split(':').at(-1)!).digest('hex'),
        ]);
        return () => connection.end();
      },
    },
    redis: {
      write: (key: string, data: string) => redis.run(`SET ${key} "${hex(data).replace(/../g, '\\x$&')}"`),
      read: (key: string) => redis.run(`GET ${key}`).trimEnd(),
      async lock(key: string) {
        redis.run(`SETEX ${key}:lock 300 1`);
        return () => redis.run(`DEL ${key}:lock`);
      },
    },
  }[name];
}

describe.each(Object.entries(recorded))(
  'CodeIgniter %s',
  (release, { php, files, config, sessions: visits, secrets }) => {
    let server: Awaited<ReturnType<typeof serveHere>>;

    beforeAll(async () => {
      const app = scratch();
      for (const folder of files) cpSync(join(FOLDER, folder), app, { recursive: true });
      const { out } = await convert(app, { ci: release, php });
      rmSync(app, { recursive: true });
      server = await serveHere(express().use(await createApp(out, config)));
      return server.close;
    });

    for (const [name, { time, cookie, key, data, answers }] of Object.entries<Record<string, never>>(visits)) {
      const store = storeOf(name, release);

      function visitor(first: string) {
        vi.useFakeTimers({ toFake: ['Date'], now: time, shouldAdvanceTime: true });
        onTestFinished(() => void vi.useRealTimers());
        const headers = { cookie: first, 'x-store': name, 'user-agent': 'A browser' };
        const ask = async (step: string) => {
          const answer = await send(server.port, `/desk/${step}`, { headers });
          headers.cookie = answer.headers['set-cookie']?.at(-1)?.split(';')[0] ?? headers.cookie;
          return answer.text;
        };
        return { ask, id: () => headers.cookie.split('=')[1] };
      }

      test.runIf(has[name] ?? true)(`a login on PHP holds here, and its flash data shows once (${name})`, async () => {
        store?.write(key, data);
        const { ask } = visitor(cookie);
        expect([await ask('me'), await ask('me')]).toEqual(answers);
      });

      if (!store) continue;
      const undated = (text: string) => text.replace(/i:\d{10};|s:\d+:"http:[^"]*"/g, '');

      test.runIf(has[name] ?? true)(`a login here stores what PHP stores (${name})`, async () => {
        const { ask, id } = visitor('');
        await ask('login');
        expect(undated(store.read(String(key).replace(String(cookie).split('=')[1], id())))).toBe(undated(data));
      });

      test.runIf(has[name] ?? process.platform === 'linux')(`a request waits for PHP's lock (${name})`, async () => {
        store.write(key, data);
        const release = await store.lock(key);
        const answer = visitor(cookie).ask('count');
        await sleep(300);
        store.write(key, `${data}count|i:41;`);
        await release();
        expect(JSON.parse(await answer).at(-1)).toBe(42);
      });
    }

    // That PHP had no mcrypt, which 2.2 needs.
    if (!secrets) return;

    test("PHP's password hash and ciphertext are read", async () => {
      const headers = { 'content-type': 'application/x-www-form-urlencoded' };
      expect((await send(server.port, '/desk/open', { headers, body: secrets.sealed })).text).toBe(secrets.opened);
    });
  },
);
