import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import express from 'express';
import { afterAll, describe, expect, test } from 'vitest';
import { createApp, runCommand } from '../../dist/runtime/server/index.js';
import { send, serveHere, type Sending } from '../support/http.js';
import { ci3App, controller, convert, scratch } from '../support/projects.js';

const methods = `
  function index() { echo 'home'; }
  function server() { foreach (explode(',', $_GET['names']) as $name) echo isset($_SERVER[$name]) ? $_SERVER[$name] : '-', ' '; }
  function count() { echo count($_POST, COUNT_RECURSIVE) + count($_FILES); }
  function reflect() { @header('X-Said: ' . $_GET['text']); }
  function sized($length) { header("Content-Length: $length"); echo 'abcdef'; }
  function nothing() { http_response_code(304); }
  function fail() { no_such_function(); }
  function note() { error_log('noted'); }
  function stream() { register_shutdown_function('error_log', 'stream ended'); while (true) { echo 'x'; ob_flush(); flush(); usleep(5000); } }
  function job($name) { echo php_sapi_name(), " $name"; exit(3); }
  function visitor($name) {
    static $calls = 0;
    global $who;
    $calls++;
    $who = $name;
    define('WHO', $name);
    date_default_timezone_set($name % 2 ? 'Asia/Tokyo' : 'UTC');
    ob_start();
    echo $name;
    usleep(1000 * ($name % 20));
    echo implode(' ', array(ob_get_clean(), $who, WHO, $calls, date('H', 0), $_GET['n']));
  }`;
const { out } = await convert(ci3App(controller('Home', methods)));
const uploads = scratch();
const log = [];
const limits = { bodyBytes: 100_000, fields: 50, files: 2 };
const handler = await createApp(out, { limits, ini: { upload_tmp_dir: uploads }, log: (entry) => log.push(entry) });
const server = await serveHere(express().use(handler));
const ask = (path: string, sending?: Sending) => send(server.port, path, sending);
const form = (body: string) =>
  ask('/home/count', { body, headers: { 'content-type': 'application/x-www-form-urlencoded' } });
const MULTIPART = 'multipart/form-data; boundary=X';
const filePart = (name: string) =>
  `--X\r\nContent-Disposition: form-data; name="${name}"; filename="a"\r\n\r\ntext\r\n`;
afterAll(server.close);

describe('answers', () => {
  test("have PHP's default type, and none of Express's headers", async () => {
    const { headers } = await ask('/');
    expect(Object.keys(headers).sort()).toEqual(['connection', 'content-length', 'content-type', 'date']);
    expect(headers['content-type']).toBe('text/html; charset=UTF-8');
  });

  test('to HEAD have no body, and a 304 has no type', async () => {
    expect(await ask('/', { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
    expect((await ask('/home/nothing')).headers).not.toHaveProperty('content-type');
  });

  test('stop at the length that the app declared', async () => {
    expect((await ask('/home/sized/3')).text).toBe('abc');
  });

  test('cannot have a header split by request text', async () => {
    const { status, headers } = await ask('/home/reflect?text=a%0d%0aSet-Cookie:%20b=c');
    expect([status, headers['x-said'], headers['set-cookie']]).toEqual([200, undefined, undefined]);
  });

  test('show no stack or path in production', async () => {
    const { status, text } = await ask('/home/fail');
    expect(status).toBe(500);
    expect(text).not.toMatch(/Home\.(?:ts|php)|reignite/);
  });
});

describe('limits', () => {
  const fields = (count: number) => Array.from({ length: count }, (_, index) => `f${index}=1`).join('&');

  test('on fields', async () => {
    expect((await form(fields(50))).text).toBe('50');
    expect((await form(fields(51))).status).toBe(400);
    expect((await ask(`/?${fields(51)}`)).status).toBe(400);
  });

  test('on nesting', async () => {
    expect((await form(`a${'[]'.repeat(64)}=1`)).text).toBe('65');
    expect((await form(`a${'[]'.repeat(65)}=1`)).status).toBe(400);
  });

  test('on the body, whether or not its length is declared', async () => {
    expect((await ask('/', { method: 'POST', headers: { 'content-length': '100001' } })).status).toBe(413);
    expect((await ask('/', { body: 'x'.repeat(100_001), headers: { 'transfer-encoding': 'chunked' } })).status).toBe(
      413,
    );
  });

  test('on files, of which none is left behind', async () => {
    const upload = (names: string[]) =>
      ask('/home/count', { body: `${names.map(filePart).join('')}--X--`, headers: { 'content-type': MULTIPART } });
    expect((await upload(['a', 'b'])).text).toBe('2');
    expect((await upload(['a', 'b', 'c'])).status).toBe(400);
    expect(readdirSync(uploads)).toEqual([]);
  });
});

describe('a visitor who hangs up', () => {
  test('in an upload leaves no file', async () => {
    const socket = connect(server.port, '127.0.0.1');
    socket.write(
      `POST / HTTP/1.1\r\nHost: a\r\nContent-Type: ${MULTIPART}\r\nContent-Length: 9999\r\n\r\n${filePart('a')}`,
    );
    await expect.poll(() => readdirSync(uploads)).toHaveLength(1);
    socket.destroy();
    await expect.poll(() => readdirSync(uploads)).toEqual([]);
  });

  test('ends a script that streams for ever, as in PHP', async () => {
    const socket = connect(server.port, '127.0.0.1').once('data', () => socket.destroy());
    socket.write('GET /home/stream HTTP/1.1\r\nHost: a\r\n\r\n');
    await expect.poll(() => log.map(({ message }) => message)).toContain('stream ended');
  });
});

test("200 interleaved visitors see none of each other's state", async () => {
  const visitors = Array.from({ length: 200 }, (_, n) => n);
  const answers = await Promise.all(visitors.map((n) => ask(`/home/visitor/${n}?n=${n}`)));
  expect(answers.map(({ text }) => text)).toEqual(visitors.map((n) => `${n} ${n} ${n} 1 ${n % 2 ? '09' : '00'} ${n}`));
});

test('a log entry names its request', async () => {
  await ask('/home/note?token=1', { headers: { 'x-request-id': 'r-1' } });
  expect(log.at(-1)).toEqual({
    level: 'error',
    message: 'noted',
    request: { id: 'r-1', method: 'GET', path: '/home/note' },
  });
});

test("forwarding headers count only under Express's trust proxy", async () => {
  const path = '/home/server?names=REMOTE_ADDR,HTTPS,HTTP_HOST';
  const headers = {
    host: 'inner',
    'x-forwarded-for': '192.0.2.7',
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'shop.example',
  };
  const trusting = await serveHere(express().set('trust proxy', 'loopback').use(handler));
  expect((await send(trusting.port, path, { headers }).finally(trusting.close)).text).toBe(
    '192.0.2.7 on shop.example ',
  );
  expect((await ask(path, { headers })).text).toBe('127.0.0.1 - inner ');
});

test('a controller runs from the command line, with its exit status', async () => {
  let output = '';
  const status = await runCommand(out, ['home', 'job', 'nightly'], { write: (bytes) => (output += bytes) });
  expect([status, output]).toEqual([3, 'cli nightly']);
});
