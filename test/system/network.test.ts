import { execFileSync, fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ref } from '../../runtime/php/core.js';
import * as php from '../../runtime/php/library/index.js';
import { fetch_contents } from '../../runtime/php/library/system/network/fetch-contents.js';
import { inRequest } from '../support/request.js';

const folder = mkdtempSync(`${tmpdir()}/network-`);
const pem = `${folder}/peer.pem`;
const peers = fork(`${import.meta.dirname}/peers.js`, [pem], { execArgv: [] });
const ports = once(peers, 'message');
let site, linePort;

beforeAll(async () => {
  const [[webPort, port]] = await ports;
  [site, linePort] = [`http://127.0.0.1:${webPort}`, port];
});

afterAll(() => {
  peers.kill();
  rmSync(folder, { recursive: true });
});

const result = async (work, options?) => (await inRequest(work, options)).result;

function handle(path, options = []) {
  const curl = php.curl_init(site + path);
  for (const [option, value] of [[php.CURLOPT_RETURNTRANSFER, true], ...options]) php.curl_setopt(curl, option, value);
  return curl;
}

describe('the http:// wrapper', () => {
  test.each([php.file_get_contents, fetch_contents])('posts what the context says', async (get) => {
    const context = () => php.stream_context_create({ http: { method: 'POST', header: 'X-A: 1\r\n', content: 'é' } });
    const seen = JSON.parse(await result(() => get(`${site}/echo`, false, context())));
    expect(seen).toMatchObject({ method: 'POST', body: 'é', headers: { 'x-a': '1', 'content-length': '2' } });
  });

  test('follows a redirect and keeps the headers of both answers', async () => {
    const lines = await result(() => php.stream_get_meta_data(php.fopen(`${site}/moved`, 'r')).get('wrapper_data'));
    expect(lines.values().filter((line) => line.startsWith('HTTP'))).toEqual(['HTTP/1.1 302 Found', 'HTTP/1.1 200 OK']);
  });

  test('fails on an error status', async () => {
    const { result: contents, log } = await inRequest(() => php.file_get_contents(`${site}/missing`));
    expect(contents).toBe(false);
    expect(log[0]).toContain('HTTP request failed! HTTP/1.1 404 Not Found');
  });
});

describe('curl', () => {
  test('a redirected POST becomes a GET that carries the new cookie', async () => {
    const [body, info] = await result(async () => {
      const curl = handle('/moved', [
        [php.CURLOPT_POSTFIELDS, 'a=1'],
        [php.CURLOPT_FOLLOWLOCATION, true],
        [php.CURLOPT_COOKIEFILE, ''],
      ]);
      return [await php.curl_exec(curl), php.curl_getinfo(curl).toJSON()];
    });
    expect(JSON.parse(body)).toMatchObject({ method: 'GET', body: '', headers: { cookie: 'seen=1', accept: '*/*' } });
    expect(info).toMatchObject({ http_code: 200, redirect_count: 1, url: `${site}/echo` });
  });

  test('an array of fields is sent as a multipart form', async () => {
    const seen = JSON.parse(await result(() => php.curl_exec(handle('/echo', [[php.CURLOPT_POSTFIELDS, { a: 'b' }]]))));
    expect(seen.headers['content-type']).toMatch(/^multipart\/form-data; boundary=/);
    expect(seen.body).toContain('name="a"\r\n\r\nb\r\n');
  });

  test.each([
    ['/silent', [php.CURLOPT_TIMEOUT_MS, 30], 28],
    ['/missing', [php.CURLOPT_FAILONERROR, true], 22],
  ])('%s fails with its error number', async (path, option, errno) => {
    const outcome = await result(async () => {
      const curl = handle(path, [option]);
      return [await php.curl_exec(curl), php.curl_errno(curl)];
    });
    expect(outcome).toEqual([false, errno]);
  });

  test('several transfers run together', async () => {
    const bodies = await result(async () => {
      const [multi, running] = [php.curl_multi_init(), ref()];
      const handles = [handle('/packed', [[php.CURLOPT_ENCODING, '']]), handle('/missing')];
      for (const curl of handles) php.curl_multi_add_handle(multi, curl);
      do await php.curl_multi_exec(multi, running);
      while (running.value);
      return handles.map(php.curl_multi_getcontent);
    });
    expect(bodies).toEqual(['unpacked', 'gone']);
  });
});

describe('sockets', () => {
  test('a read that gets nothing times out', async () => {
    const seen = await result(() => {
      const socket = php.fsockopen('127.0.0.1', linePort);
      php.fwrite(socket, 'quiet\n');
      const lines = [php.fgets(socket), php.fgets(socket)];
      php.stream_set_timeout(socket, 0, 1000);
      return [...lines, php.fgets(socket), php.stream_get_meta_data(socket).get('timed_out'), php.feof(socket)];
    });
    expect(seen).toEqual(['hello\r\n', 'QUIET\n', false, true, false]);
  });

  test.runIf(!spawnSync('openssl', ['version']).error)(
    'STARTTLS succeeds only with a trusted certificate',
    async () => {
      const subject = ['-subj', '/CN=peer', '-addext', 'subjectAltName=IP:127.0.0.1'];
      execFileSync(
        'openssl',
        ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', pem, '-out', pem, ...subject],
        { stdio: 'ignore' },
      );
      const talk = (ssl) =>
        result(() => {
          const socket = php.stream_socket_client(
            `tcp://127.0.0.1:${linePort}`,
            ref(),
            ref(),
            5,
            4,
            php.stream_context_create({ ssl }),
          );
          php.fgets(socket);
          php.fwrite(socket, 'STARTTLS\r\n');
          php.fgets(socket);
          return php.stream_socket_enable_crypto(socket, true) && php.fwrite(socket, 'secret\n') && php.fgets(socket);
        });
      expect(await talk({ cafile: pem })).toBe('SECRET\n');
      expect(await talk({})).toBe(false);
    },
  );
});

describe('commands', () => {
  test("exec gives the lines and the status, in the request's environment", async () => {
    const [lines, status] = [ref(), ref()];
    const last = await result(() => php.putenv('WORD=b') && php.exec('echo "a  "; echo $WORD; exit 3', lines, status));
    expect([last, lines.value.values(), status.value, process.env.WORD]).toEqual(['b', ['a', 'b'], 3, undefined]);
  });

  test('proc_open connects pipes', async () => {
    const seen = await result(() => {
      const pipes = ref();
      const child = php.proc_open(
        'tr a-z A-Z; exit 2',
        [
          ['pipe', 'r'],
          ['pipe', 'w'],
        ],
        pipes,
      );
      php.fwrite(pipes.value.get(0), 'shout');
      php.fclose(pipes.value.get(0));
      return [php.stream_get_contents(pipes.value.get(1)), php.proc_close(child)];
    });
    expect(seen).toEqual(['SHOUT', 2]);
  });

  test('mail goes to sendmail_path, and a subject cannot add a header', async () => {
    const ini = { sendmail_path: `cat > ${folder}/mail` };
    expect(
      await result(() => php.mail('a@example.test', 'Hi\nBcc: b', 'Text', { From: 'c@example.test' }), { ini }),
    ).toBe(true);
    expect(readFileSync(`${folder}/mail`, 'utf8')).toBe(
      'To: a@example.test\r\nSubject: Hi Bcc: b\r\nFrom: c@example.test\r\n\r\nText\r\n',
    );
  });
});

describe('a sealed app', () => {
  const calls = {
    exec: () => php.exec('true'),
    mail: () => php.mail('a@example.test', '', ''),
    popen: () => php.popen('true', 'r'),
    curl_exec: () => php.curl_exec(handle('/echo')),
    fsockopen: () => php.fsockopen('127.0.0.1', linePort),
  };
  const ini = { sendmail_path: 'true' };

  test.each(Object.entries(calls))('has no %s', async (name, call) => {
    await expect(result(call, { sealed: true, ini })).rejects.toThrow(`Call to undefined function ${name}()`);
    expect(await result(call, { sealed: true, ini, php: '7.4' })).toBe(null);
    expect(await result(() => php.function_exists(name), { sealed: true })).toBe(false);
  });

  test.each([php.file_get_contents, fetch_contents, php.get_headers])('opens no URL', async (get) => {
    expect(await result(() => get(`${site}/echo`), { sealed: true })).toBe(false);
  });
});
