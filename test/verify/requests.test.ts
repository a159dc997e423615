import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { compare, entry, file, har, serve, token, type App } from './apps.js';

const blank: App = () => 'page';
const logged = (request: string) =>
  `10.0.0.1 - - [02/Mar/2026:09:14:07 +0000] "${request} HTTP/1.1" 200 512 "-" "curl"`;

describe('a crawl', () => {
  test('follows links, redirects and assets, on the two origins only', async () => {
    const other = await serve('old', blank);
    const { seenByNew, skips } = await compare(({ path, request, response }) => {
      if (path === '/a') response.writeHead(302, { Location: `http://${request.headers.host}/b` });
      if (path === '/b') response.writeHead(302, { Location: other.url });
      return `<a href="a#top">a</a><img src="/i.png?a=1&amp;b=2"><a href="mailto:x@example.com">m</a><form action="/f"></form>`;
    });
    expect(seenByNew).toEqual(['GET /', 'GET /a', 'GET /i.png?a=1&b=2', 'GET /b']);
    expect([other.seen, skips]).toEqual([[], { elsewhere: 1 }]);
  });

  test('skips what looks like delete or logout, even with --writes', async () => {
    const risky = [
      '/users/delete/3',
      '/auth/logOut',
      '/x?do=del&id=1',
      '/clientes/excluir/1',
      '/siswa/hapus/2',
      '/log-out',
    ];
    const page = `${risky.map((path) => `<a href="${path}">go</a>`).join('')}
      <a href="/u/1" onclick="return confirm('Sure?')">x</a><a href="/u/2"><i class="icon-trash"></i></a><a href="/u/3">Sign out</a>
      <a href="/models">Delivery models</a><img src="/assets/delete.png">`;
    const { seenByOld, skips } = await compare(() => page, { writes: true, allow: [/hapus/] });
    expect(seenByOld).toEqual(['GET /', 'GET /siswa/hapus/2', 'GET /models', 'GET /assets/delete.png']);
    expect(skips).toEqual({ risky: 8 });
  });

  test('ends on a calendar that has no end', async () => {
    const result = await compare(({ path }) => `<a href="/month/${Number(path.slice(7)) + 1}">next</a>`, { sample: 5 });
    expect(result).toMatchObject({ matched: 6, skips: { sampled: 1 } });
  });

  test('follows links to the host that --host names, and sends it', async () => {
    const { seenByNew } = await compare(({ request }) => `<a href="https://${request.headers.host}/in">x</a>`, {
      host: 'shop.example',
    });
    expect(seenByNew).toEqual(['GET /', 'GET /in']);
  });
});

describe('a log', () => {
  const lines = [
    logged('GET /a'),
    'half a li',
    logged('GET /a'),
    logged('POST /save'),
    logged('HEAD /caf\\xC3\\xA9'),
    logged('GET /logout'),
    logged('GET http://probe.example/'),
    '\0\0\u0001',
    logged('GET /z?q=1'),
  ];
  test.each<[string, string | Buffer]>([
    ['plain', lines.join('\n')],
    ['with a BOM and CRLF', `\ufeff${lines.join('\r\n')}\r\n`],
    ['gzipped', gzipSync(lines.join('\n'))],
    ['in UTF-16', Buffer.from(`\ufeff${lines.join('\r\n')}`, 'utf16le')],
  ])('is read %s, and what is skipped is counted', async (_, contents) => {
    const { seenByNew, skips } = await compare(blank, { requests: file(contents) });
    expect(seenByNew).toEqual(['GET /a', 'HEAD /caf%C3%A9', 'GET /z?q=1']);
    expect(skips).toEqual({ unreadable: 2, repeated: 1, bodiless: 1, risky: 1, elsewhere: 1 });
  });

  test('is read across the chunks of a large file', async () => {
    const many = Array.from({ length: 20_000 }, (_, at) => logged(`GET /page/${at % 3}`));
    expect((await compare(blank, { requests: file(many.join('\r\n')) })).skips).toEqual({ repeated: 19_997 });
  });
});

test('a list takes paths as people write them, and sends writes only when told', async () => {
  const requests = file('# the shop\n/a b\nnews/7\n  "/quoted"  \nhead /h\nPOST /save n=1\n//elsewhere.example/x\n');
  const { seenByNew, skips } = await compare(blank, { requests });
  expect(seenByNew).toEqual(['GET /a%20b', 'GET /news/7', 'GET /quoted', 'HEAD /h', 'GET //elsewhere.example/x']);
  expect(skips).toEqual({ write: 1 });
});

test('a file with no request in it is refused', async () => {
  await expect(compare(blank, { requests: file('Dear diary,\n') })).rejects.toThrow(
    'Nothing was compared: 1 could not be read',
  );
});

describe('a HAR file', () => {
  const OLD = token();

  /** Keeps its token in a cookie and renews it on each POST, as CodeIgniter 3 does. */
  const guarded: App = ({ request, response, cookies, body, path }) => {
    const posted = request.method === 'POST';
    if (posted && !`${body} ${request.headers['x-csrf-token']}`.includes(cookies.guard)) response.statusCode = 403;
    const guard = posted || !cookies.guard ? token() : cookies.guard;
    const login = posted && response.statusCode === 200 ? [`sess=${token()}`] : [];
    response.setHeader('Set-Cookie', [`guard=${guard}`, ...login]);
    if (path === '/account' && !cookies.sess) response.statusCode = 401;
    return posted
      ? 'done'
      : `<meta name="x-csrf-token" content="${guard}"><input type="hidden" value="${guard}" name="form_check">`;
  };

  test('logs in on each side, with that side’s cookies and tokens', async () => {
    const visit = har(
      entry('/login'),
      entry('https://cdn.example/x.js'),
      entry('/login', { form: `form_check=${OLD}&password=x`, headers: { Cookie: 'sess=stale' } }),
      entry('/upload', {
        type: 'multipart/form-data; boundary=b',
        form: `--b\r\nContent-Disposition: form-data; name="form_check"\r\n\r\n${OLD}\r\n--b--`,
      }),
      entry('/api', { type: 'application/json', form: `{"form_check":"${OLD}"}` }),
      entry('/ajax', { form: '', headers: { 'X-CSRF-TOKEN': OLD } }),
      entry('/copied', { form: `any=${OLD}`, cookies: { guard: OLD } }),
      entry('/account'),
    );
    const result = await compare(guarded, { requests: file(`\ufeff${visit}`), writes: true });
    expect(result).toMatchObject({ differing: [], warnings: [], skips: { elsewhere: 1 } });
    expect(result.statuses).toEqual({ 200: 7 });
  });

  test('sends each side the bearer token that it issued', async () => {
    const issued = { old: `${token()}.a`, new: `${token()}.b` };
    const api: App = ({ side, request, response }) => {
      if (request.method === 'POST') return JSON.stringify({ access_token: issued[side] });
      response.statusCode = request.headers.authorization === `Bearer ${issued[side]}` ? 200 : 401;
    };
    const visit = har(entry('/login', { form: 'a=1' }), entry('/me', { headers: { Authorization: `Bearer ${OLD}` } }));
    expect(await compare(api, { requests: file(visit), writes: true })).toMatchObject({
      differing: [],
      statuses: { 200: 2 },
    });
  });

  test('warns when the visit no longer goes as it was recorded', async () => {
    const { warnings, skips } = await compare(guarded, {
      requests: file(har(entry('/'), entry('/login', { form: 'a=1' }), entry('/account'))),
    });
    expect([warnings, skips]).toEqual([[expect.stringContaining('GET /account')], { write: 1 }]);
  });

  test.each<[string, (text: string) => string, string[]]>([
    ['cut short', (text) => text.slice(0, text.indexOf('/c"')), ['/a', '/b']],
    ['with a broken line', (text) => text.replace('/b"', '/b'), ['/a', '/c']],
    ['with a lost brace', (text) => text.replace(/(\/b"\s+)\},/, '$1'), ['/a', '/c']],
  ])('%s loses only that entry', async (_, damage, paths) => {
    const { seenByNew, skips } = await compare(blank, {
      requests: file(damage(har(entry('/a'), entry('/b'), entry('/c')))),
    });
    expect([seenByNew, skips]).toEqual([paths.map((path) => `GET ${path}`), { unreadable: 1 }]);
  });
});
