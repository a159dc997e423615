import { createHash, randomBytes } from 'node:crypto';
import express from 'express';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { createApp } from '../../dist/runtime/server/index.js';
import { SwitchedRoutes } from '../../runtime/server/fallback/switched-routes.js';
import { send, serveHere } from '../support/http.js';
import { ci3App, controller, convert, startServing } from '../support/projects.js';
import { freePort } from '../support/servers.js';

let project: string;

beforeAll(async () => {
  ({ out: project } = await convert(ci3App(controller('News', `function index() { echo 'TypeScript'; }`)), {
    ci: '3',
  }));
});

const digest = (bytes: Buffer) => createHash('sha1').update(bytes).digest('hex');

/** Stands for the PHP app, and says what reached it. */
async function echo() {
  const server = await serveHere(async (request, response) => {
    const body = digest(Buffer.concat(await request.toArray()));
    if (request.url === '/away') response.setHeader('Location', `http://127.0.0.1:${server.port}/there`);
    response.writeHead(201, { 'Set-Cookie': ['a=1; expires=Thu, 01 Jan 2099 00:00:00 GMT', 'b=2'] });
    response.end(JSON.stringify({ method: request.method, url: request.url, body, ...request.headers }));
  });
  onTestFinished(server.close);
  return `http://127.0.0.1:${server.port}`;
}

async function front(fallback: string, port?: number) {
  const server = express()
    .use(await createApp(project, { fallback, switched: ['/news/*'], log: () => {} }))
    .listen(port ?? 0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await new Promise((done) => server.on('listening', done));
  return (server.address() as { port: number }).port;
}

test.each([
  ['GET /', true],
  ['GET /index.php?c=x', true],
  ['POST /news', true],
  ['GET /index.php/news/view/7?x=1', true],
  ['GET /newsletter', false],
  ['GET /news/export', false],
  ['GET /News//%65xport/', false],
  ['HEAD /shop/a', true],
  ['POST /shop/a', false],
  ['GET /a.css', true],
  ['GET /uploads/a.css', false],
])('%s is switched: %s', (request, expected) => {
  const routes = new SwitchedRoutes(['/', '/news/*', '!/news/export', 'GET /shop/*', '/a*.css'], 'index.php');
  expect(routes.has(...(request.split(' ') as [string, string]))).toBe(expected);
});

test('an entry that is no pattern is refused, with an example', () => {
  expect(() => new SwitchedRoutes(['news'], 'index.php')).toThrow(`Write '/news/*'`);
});

test('TypeScript answers its routes, and PHP gets the rest with their bodies, cookies and host', async () => {
  const port = await front(await echo());
  expect((await send(port, '/news')).text).toBe('TypeScript');
  const upload = randomBytes(3_000_000);
  const headers = {
    host: 'shop.example',
    cookie: 'a=%20; b=2',
    'content-type': 'multipart/form-data; boundary=x',
    'x-forwarded-for': '10.9.9.9',
  };
  for (const framing of [{}, { 'transfer-encoding': 'chunked' }]) {
    const answer = await send(port, '/a/%2e%2e/b?x=%2F', {
      method: 'PUT',
      body: upload,
      headers: { ...headers, ...framing },
    });
    expect(JSON.parse(answer.text)).toMatchObject({
      ...headers,
      method: 'PUT',
      url: '/a/%2e%2e/b?x=%2F',
      body: digest(upload),
      'x-forwarded-for': '127.0.0.1',
    });
    expect([answer.status, answer.headers['set-cookie']?.length]).toEqual([201, 2]);
  }
});

test("a redirect to PHP's own address leads back to the front", async () => {
  const answer = await send(await front(await echo()), '/away', { headers: { host: 'shop.example' } });
  expect(answer.headers.location).toBe('http://shop.example/there');
});

test('a PHP app that is down is a 502, and the switched routes still answer', async () => {
  const port = await front(`http://127.0.0.1:${await freePort()}`);
  expect([(await send(port, '/old')).status, (await send(port, '/news')).status]).toEqual([502, 200]);
});

test('a fallback that leads to the server itself does not loop', async () => {
  const port = await freePort();
  expect((await send(await front(`http://127.0.0.1:${port}`, port), '/old')).status).toBe(508);
});

test('serve --fallback starts with every route on PHP', async () => {
  const { port } = await startServing(['serve', project, '--workers', '0', '--fallback', await echo()]);
  expect((await send(port, '/news')).status).toBe(201);
});
