// The libraries of CodeIgniter 4 that talk to other servers, which no recorded case can.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import express from 'express';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createApp } from '../../dist/runtime/server/index.js';
import { send, serveHere } from '../support/http.js';
import { HOME, convert } from '../support/projects.js';
import { freePort, installed, useServer } from '../support/servers.js';
import { heard, smtp } from './smtp.js';

const HANDLERS = 'CodeIgniter\\Session\\Handlers';
let app: Awaited<ReturnType<typeof serveHere>>;
let peer: typeof app;

const post = (path: string, body: object, cookie = '') =>
  send(app.port, path, { body: JSON.stringify(body), headers: { 'content-type': 'application/json', cookie } });

beforeAll(async () => {
  const { out } = await convert(join(HOME, 'fixtures/ci4-peers'), { ci: '4.7.0', php: '8.2' });
  app = await serveHere(express().use(await createApp(out)));
  peer = await serveHere(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (request.url === '/api/old') response.writeHead(302, { location: '/api/new' });
    else response.writeHead(request.url === '/api/none' ? 404 : 200, { 'x-peer': 'yes' });
    const { 'content-type': type, authorization } = request.headers;
    response.end([request.method, request.url, type, authorization, body].filter((part) => part?.length).join(' '));
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
});

afterAll(() => [app, peer, smtp].forEach((server) => server.close()));

/** Six visits at once lose no count, and the count outlives a change of id. Gives the last id. */
async function expectLockedSession(settings: object) {
  const cookieOf = ({ headers }) => headers['set-cookie'].at(-1).split(';')[0];
  const cookie = cookieOf(await post('/visit', settings));
  const visits = await Promise.all(Array.from({ length: 6 }, () => post('/visit', settings, cookie)));
  expect(visits.map(({ text }) => text).sort()).toEqual(['2', '3', '4', '5', '6', '7']);
  const renewed = cookieOf(await post('/visit?renew=1', settings, cookie));
  expect(renewed).not.toBe(cookie);
  expect((await post('/visit', settings, renewed)).text).toBe('9');
  return renewed.split('=')[1];
}

test('a session in a file is locked for each request', () => expectLockedSession({ config: {} }));

for (const [kind, DBDriver, data] of [
  ['mariadb', 'MySQLi', 'blob'],
  ['postgres', 'Postgre', 'bytea'],
] as const) {
  describe.runIf(installed(kind))(kind, () => {
    const db = useServer(kind);

    test("a session's row is locked for each request, and its id starts with the cookie's name", async () => {
      db.run(
        `CREATE TABLE visits (id varchar(128) PRIMARY KEY, ip_address varchar(45), timestamp timestamp, data ${data})`,
        db.database,
      );
      const id = await expectLockedSession({
        config: { driver: `${HANDLERS}\\DatabaseHandler`, savePath: 'visits' },
        database: {
          DBDriver,
          hostname: db.host,
          port: db.port,
          username: db.user,
          password: db.password,
          database: db.database,
          charset: 'utf8',
        },
      });
      expect(db.run('SELECT id FROM visits', db.database).match(/ci_session\S+/g)).toEqual([`ci_session:${id}`]);
    });
  });
}

describe.runIf(installed('redis'))('redis', () => {
  const redis = useServer('redis');
  const store = async (port: number) =>
    JSON.parse(
      (await post('/store', { config: { handler: 'redis', backupHandler: 'file', redis: { host: redis.host, port } } }))
        .text,
    );
  const kept = [[1, 1.5, 'é', false, { a: [1] }], 3, 5, null];

  test('a session is locked for each request', () =>
    expectLockedSession({
      config: { driver: `${HANDLERS}\\RedisHandler`, savePath: `tcp://${redis.host}:${redis.port}` },
    }));

  test('cached values keep their types', async () => {
    expect(await store(redis.port)).toEqual(['CodeIgniter\\Cache\\Handlers\\RedisHandler', ...kept]);
  });

  test('the backup handler takes over from a server that is down', async () => {
    expect(await store(await freePort())).toEqual(['CodeIgniter\\Cache\\Handlers\\FileHandler', ...kept]);
  });
});

test.each([
  ['GET', 'a', { query: { q: 'x y' }, auth: ['u', 'p'] }, '200 yes GET /api/a?q=x+y Basic dTpw'],
  ['POST', '/b', { json: { a: 1 } }, '200 yes POST /b application/json {"a":1}'],
  ['PUT', 'c', { form_params: { a: [1] } }, '200 yes PUT /api/c application/x-www-form-urlencoded a%5B0%5D=1'],
  ['GET', 'old', {}, '302  GET /api/old'],
  ['GET', 'old', { allow_redirects: true }, '200 yes GET /api/new'],
  ['GET', 'none', {}, '22 : The requested URL returned error: 404'],
  ['GET', 'none', { http_errors: false }, '404 yes GET /api/none'],
])('CURLRequest: %s %s with %j', async (method, path, options, expected) => {
  const { text } = await post('/fetch', { base: `http://127.0.0.1:${peer.port}/api/`, method, path, options });
  expect(text).toBe(expected);
});

test('mail goes to blind copies without naming them, and a subject cannot add a header', async () => {
  const SMTPPort = (smtp.address() as AddressInfo).port;
  const config = {
    protocol: 'smtp',
    SMTPHost: '127.0.0.1',
    SMTPPort,
    SMTPCrypto: '',
    SMTPUser: 'ann',
    SMTPPass: 'secret',
  };
  expect(JSON.parse((await post('/mail', { config })).text)).toEqual([true, ['bob@example.com']]);
  expect(heard.filter((line) => line.includes('eve@'))).toEqual(['RCPT TO:<eve@example.com>']);
  expect(heard.some((line) => line.startsWith('X-Added'))).toBe(false);
  expect(heard).toEqual(
    expect.arrayContaining([
      'From: "Ann" <ann@example.com>',
      '<p>Zo=C3=AB</p>',
      'Content-Type: text/csv; name="list.csv"',
      'YSxi',
    ]),
  );
  expect(JSON.parse((await post('/mail', { config: { ...config, SMTPPass: 'wrong' } })).text)).toEqual([false, null]);
});

test('a WebP image is written, read and resized', async () => {
  expect(JSON.parse((await post('/webp', {})).text)).toMatchObject({ width: 10, height: 5, mime_type: 'image/webp' });
});
