// What a visitor's text must not be able to do, on both framework lines and in a small heap.
import { describe, expect, test } from 'vitest';
import { send, serveHere } from '../support/http.js';
import { writeFiles } from '../support/projects.js';
import { LINES, appOfLine } from './both-lines.js';

const methods = `
  function size() { echo strlen($_POST['a']); }
  function fail() { throw new \\RuntimeException('the secret'); }
  function missing() { no_such_function(); }
  function reflect() {
    $text = $_GET['text'];
    if ($_GET['by'] == 'header') @header("X-Said: $text");
    if ($_GET['by'] == 'cookie') @setcookie('said', $text, 0, "/$text");
    if ($_GET['by'] == 'framework') $this->tell('X-Said', $text);
    if ($_GET['by'] == 'status') @header("HTTP/1.1 200 $text");
  }
  function absorb() {
    $object = new \\stdClass();
    foreach ([$_GET, $_POST, $_COOKIE, json_decode($_GET['json']), unserialize($_GET['serialized'])] as $given) {
      foreach ($given as $name => $inner) if ( ! is_string($inner)) foreach ($inner as $key => $value) {
        $object->$name = (object) [];
        $object->$name->$key = $list[$name][$key] = $value;
      }
    }
    $fresh = [new \\stdClass(), [], $this];
    echo json_encode([isset($fresh[0]->polluted), isset($fresh[1]['polluted']), isset($fresh[2]->polluted), $list]);
  }
  function decode() {
    $text = file_get_contents('php://input');
    var_export($text[0] == '[' ? json_decode($text) : @unserialize($text));
  }
  function keep() { move_uploaded_file($_FILES['f']['tmp_name'], FCPATH . "uploads/{$_FILES['f']['name']}"); echo FCPATH; }
  function remote() { usleep(1); $url = $_GET['url']; echo implode(file($url)), fgets(fopen($url, 'r')), (int) @fopen("$url/none", 'r'); }`;
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

describe.each(LINES)('CodeIgniter %i', async (line) => {
  const { out, start } = await appOfLine(line, methods);
  writeFiles(line === 3 ? out : `${out}/public`, { 'uploads/': '' });
  const server = await start({ env: { NODE_OPTIONS: '--max-old-space-size=256' } });
  const ask = (path: string, sending?: object) => send(server.port, `/home/${path}`, sending);

  test('the largest form is read, and one that is larger, longer or deeper is refused', async () => {
    const post = (body: string) => ask('size', { headers: FORM, body });
    expect((await post(`a=${'%41'.repeat(22_000_000)}`)).text).toBe('22000000');
    expect((await post(`a=1&${'.'.repeat(10_000_000)}=${'%ff'.repeat(10_000_000)}`)).text).toBe('1');
    expect((await post(`a=1${'&b[]='.repeat(9999)}`)).text).toBe('1');
    for (const body of [`a=1${'&b[]='.repeat(10_000)}`, 'a&'.repeat(30_000_000), `a${'[]'.repeat(30_000_000)}=1`])
      expect((await post(body)).status).toBe(400);
    const declared = { ...FORM, 'content-length': String(64 * 1024 * 1024 + 1) };
    expect((await ask('size', { method: 'POST', headers: declared })).status).toBe(413);
  });

  test('json_decode and unserialize refuse what is nested too deeply', async () => {
    expect((await ask('decode', { body: '['.repeat(1e6) + ']'.repeat(1e6) })).text).toBe('NULL');
    expect((await ask('decode', { body: `${'a:1:{i:0;'.repeat(1e5)}N;${'}'.repeat(1e5)}` })).text).toBe('false');
  });

  test.each(['header', 'cookie', 'framework', 'status'])('a line break in a %s adds no header', async (by) => {
    for (const lineBreak of ['%0d%0a', '%0a', '%0d', '%c4%8d%c4%8a']) {
      const { headers } = await ask(`reflect?by=${by}&text=a${lineBreak}X-Added:b`);
      expect(headers).not.toHaveProperty('x-added');
    }
  });

  test("JavaScript's own names are ordinary keys", async () => {
    const fields = '__proto__[polluted]=1&constructor[prototype]=2';
    const json = encodeURIComponent('{"__proto__":{"polluted":"1"}}');
    const serialized = encodeURIComponent('O:8:"stdClass":1:{s:9:"__proto__";a:1:{s:8:"polluted";s:1:"1";}}');
    const headers = { ...FORM, cookie: '__proto__[polluted]=1' };
    expect((await ask(`absorb?${fields}&json=${json}&serialized=${serialized}`, { headers, body: fields })).text).toBe(
      '[false,false,false,{"__proto__":{"polluted":"1"},"constructor":{"prototype":"2"}}]',
    );
    for (const name of ['constructor', '__proto__', 'toString', 'then']) expect((await ask(name)).status).toBe(404);
  });

  test.each(['fail', 'missing'])('a production error page (%s) shows no message, stack or path', async (name) => {
    const { status, text } = await ask(name);
    expect(status).toBe(500);
    expect(text).not.toMatch(/secret|no_such|Home|reignite|\.[tj]s\b/);
  });

  test.each(['shell.php', 'shell.ts'])('an uploaded %s is neither run nor served', async (name) => {
    const part = `Content-Disposition: form-data; name="f"; filename="${name}"\r\n\r\n<?php echo 'planted';`;
    const headers = { 'content-type': 'multipart/form-data; boundary=X' };
    expect((await ask('keep', { headers, body: `--X\r\n${part}\r\n--X--` })).status).toBe(200);
    for (const path of [name, `${name}/a`, 'shell.php', 'shell']) {
      const { status, text } = await send(server.port, `/uploads/${path}`);
      expect([status, text.includes('planted')]).toEqual([404, false]);
    }
  });

  test('no source, setting or log is served, however its path is spelled', async () => {
    const code = line === 3 ? 'application/controllers/Home.ts' : 'app/Controllers/Home.ts';
    for (const file of ['.env', code, 'reignite.config.ts', 'package.json', '.conversion/baseline.json.gz']) {
      for (const before of ['/', '//', '/../', '/%2e%2e/', '/uploads/../', '/uploads/..%2f..%2f', '/index.php/../'])
        expect([400, 403, 404], before + file).toContain((await send(server.port, before + file)).status);
    }
  });

  test('others are served while fopen or file waits for a URL', async () => {
    const peer = await serveHere(async ({ url }, response) => {
      response.statusCode = url === '/none' ? 404 : 200;
      response.end((await send(server.port, '/_health')).text);
    });
    const { text } = await ask(`remote?url=http://127.0.0.1:${peer.port}`).finally(peer.close);
    expect(text).toBe('{"status":"ok"}{"status":"ok"}0');
  });
});
