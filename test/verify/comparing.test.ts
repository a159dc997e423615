import { randomBytes, randomInt, randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { compare, file, token, type App } from './apps.js';

const stamp = (offset = 0) => new Date(Date.now() + offset).toISOString().slice(0, 19).replace('T', ' ');
const HOUR = 3_600_000;

describe('what varies in the old app is masked', () => {
  test.each<[string, App]>([
    [
      'its own address',
      ({ request: { headers } }) =>
        `<a href="http://${headers.host}/">${JSON.stringify(`http://${headers.host}/`).replaceAll('/', '\\/')}</a>`,
    ],
    ['its own port', ({ request }) => `Port ${request.socket.localPort}`],
    ['a duration', () => `<p>Rendered in 0.${randomInt(1000, 9999)} seconds</p>`],
    ['a hexadecimal token', () => `<b id="x${token().slice(0, 13)}">${token()}</b>`],
    ['base64', () => `<script nonce="${randomBytes(40).toString('base64')}"></script>`],
    ['a UUID in a path', () => `<i data-at="/files/${randomUUID()}.png">`],
    ['the time', ({ side }) => `Printed ${stamp(side === 'new' ? 1000 : 0)}`],
    [
      'changing words',
      ({ side, count }) =>
        `<p>Tip: ${(side === 'old' ? ['keep dry', 'oil the chain', 'rest', 'go on'] : ['wear a hat'])[count - 1] ?? ''}</p>`,
    ],
    [
      'a picture',
      ({ response }) => (response.setHeader('Content-Type', 'image/png'), randomBytes(randomInt(100, 9000))),
    ],
    [
      'the time inside an archive',
      ({ side }) => Buffer.from(zipSync({ 'a.csv': Buffer.from('1,2') }, { mtime: side === 'old' ? 1e12 : 2e12 })),
    ],
    [
      'a session cookie and its expiry',
      ({ response }) =>
        void response.setHeader('Set-Cookie', `id=${token()}; expires=${new Date(Date.now() + HOUR).toUTCString()}`),
    ],
    [
      'compression',
      ({ side, response }) =>
        side === 'new' ? 'page' : (response.setHeader('Content-Encoding', 'gzip'), gzipSync('page')),
    ],
  ])('%s', async (_, app) => {
    expect(await compare(app)).toMatchObject({ matched: 1, differing: [] });
  });

  test("a token that stays the same through a visitor's session", async () => {
    const { differing, masks } = await compare(({ path, cookies, response }) => {
      const own = cookies.v ?? token();
      if (!cookies.v) response.setHeader('Set-Cookie', `v=${own}`);
      return `<a href="/next">${path}</a><i>${[...own].reverse().join('')}</i>`;
    });
    expect(differing).toEqual([]);
    expect(masks.map(({ text }) => text)).toContain('the value of the cookie v');
  });

  test('a link with a token in it is followed with each side’s own', async () => {
    const result = await compare(({ path, cookies, response }) => {
      const own = cookies.v ?? token();
      if (!cookies.v) response.setHeader('Set-Cookie', `v=${own}`);
      return path === '/' ? `<a href="/file/${own}">file</a>` : 'a file';
    });
    expect(result).toMatchObject({ matched: 2, differing: [] });
    expect(result.seenByNew.at(-1)).not.toBe(result.seenByOld.at(-1));
  });
});

describe('and nothing else is', () => {
  const isNew = (side: string) => side === 'new';
  test.each<[string, string, App]>([
    ['a status', 'status', ({ side, response }) => void (response.statusCode = isNew(side) ? 404 : 200)],
    [
      'a header',
      'headers',
      ({ side, response }) => void (isNew(side) || response.setHeader('X-Frame-Options', 'DENY')),
    ],
    [
      'where a redirect leads',
      'headers',
      ({ side, response }) => void response.setHeader('Location', `https://${side}.example/`),
    ],
    [
      "a cookie's flag",
      'cookies',
      ({ side, response }) =>
        void response.setHeader('Set-Cookie', `sess=${token()}${isNew(side) ? '' : '; HttpOnly'}`),
    ],
    [
      "a steady cookie's value",
      'cookies',
      ({ side, response }) => void response.setHeader('Set-Cookie', `lang=${side}`),
    ],
    [
      "a cookie's lifetime",
      'cookies',
      ({ side, response }) =>
        void response.setHeader(
          'Set-Cookie',
          `a=1; expires=${new Date(Date.now() + (isNew(side) ? 1 : 2) * HOUR).toUTCString()}`,
        ),
    ],
    [
      'a total beside a clock and a token',
      'body',
      ({ side }) => `<p>${stamp()} ${token()} ${Math.random()} total ${isNew(side) ? '12.51' : '12.50'}</p>`,
    ],
    [
      'a token that is missing',
      'body',
      ({ side }) => `<input name="csrf" type="hidden" value="${isNew(side) ? '' : token()}">`,
    ],
    ['a steady digest', 'body', ({ side }) => `<p>${(isNew(side) ? 'a1' : 'b2').repeat(16)}</p>`],
    [
      'a steady value that is called a token',
      'body',
      ({ side }) => `{"token":"${(isNew(side) ? 'a1' : 'b2').repeat(16)}"}`,
    ],
    ['the time zone', 'body', ({ side }) => stamp(isNew(side) ? 3 * HOUR : 0)],
    ['the day', 'body', ({ side }) => stamp(isNew(side) ? -48 * HOUR : 0).slice(0, 10)],
    ['a stored time', 'body', ({ side }) => `2019-03-01 10:00:0${+isNew(side)}`],
    [
      'a message that shows once',
      'body',
      ({ side, count }) => `<p>${count > 1 ? 'Hello' : isNew(side) ? 'Failed' : 'Saved'}</p>`,
    ],
    [
      'a message that is lost',
      'body',
      ({ side, count }) => `<main>${count > 1 || isNew(side) ? '' : '<p>Saved</p>'}</main>`,
    ],
    ['the encoding', 'body', ({ side }) => Buffer.from('café', isNew(side) ? 'utf8' : 'latin1')],
    ['a blank at the end', 'body', ({ side }) => `page${isNew(side) ? '\n' : ''}`],
    ['a dropped connection', 'status', ({ side, request }) => void (isNew(side) && request.socket.destroy())],
  ])('%s', async (_, part, app) => {
    expect((await compare(app)).differing).toEqual([`GET /: ${part}`]);
  });

  test('a diff shows the real difference alone', async () => {
    const { differences } = await compare(({ side }) => `${token()}\n${side}\n${token()}`);
    const changed = differences[0].parts[0].rows.filter(({ side }) => side !== 'same');
    expect(changed.map(({ text }) => text[1])).toEqual(['old', 'new']);
  });

  test('but users can add masks, which are listed', async () => {
    const app: App = ({ side, response }) => (
      response.setHeader('X-Node', side),
      `Memory: ${side.length + +(side === 'new')}MB`
    );
    const { differing, masks } = await compare(app, { masks: ['\\d+MB', 'absent'], ignoredHeaders: ['X-Node'] });
    expect(differing).toEqual([]);
    expect(masks.slice(-2).map(({ text }) => text)).toEqual(['--mask \\d+MB', '--mask absent (never matched)']);
  });
});

test('both sides are asked equally often, and a write only once', async () => {
  const requests = file('/\nPOST /add n=1\n');
  const { seenByOld, seenByNew, differing } = await compare(
    () => `<footer>This page was put together in ${Math.random()} s`,
    { requests, writes: true },
  );
  expect(seenByOld).toEqual(['GET /', 'GET /', 'POST /add']);
  expect(seenByNew).toEqual(seenByOld);
  expect(differing).toEqual([]);
});

test("the random blanks around 3.x's CSRF field are masked in the answer to a write", async () => {
  const field = () => `<input type="hidden" name="csrf_test_name" value="${token()}" />`;
  const app: App = ({ side }) => `<form>\n${side === 'old' ? `   ${field()}` : `${field()}     `}\n`;
  expect((await compare(app, { requests: file('POST /save n=1'), writes: true })).differing).toEqual([]);
});

test('an answer that the fallback got from PHP is not counted as a match', async () => {
  const app: App = ({ side, path, response }) => {
    if (side === 'new' && path === '/php') response.setHeader('Via', '1.1 reignite-fallback');
    return '<a href="/php">x</a>';
  };
  expect(await compare(app)).toMatchObject({ matched: 1, skips: { fallback: 1 } });
});

test('session ids of another shape are a warning, since the two apps could not share them', async () => {
  const { differing, warnings } = await compare(({ side, response }) => {
    response.setHeader('Set-Cookie', `ci_session=${side === 'old' ? `v${token().slice(1)}` : `${token()}01234567`}`);
  });
  expect([differing, warnings]).toEqual([[], [expect.stringContaining(`'session.sid_bits_per_character': '5'`)]]);
});
