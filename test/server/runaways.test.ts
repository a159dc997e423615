// A request that never ends, or that takes all the memory, costs that request and no other.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { describe, expect, test } from 'vitest';
import { send } from '../support/http.js';
import { writeFiles } from '../support/projects.js';
import { LINES, appOfLine, cookieOf } from './both-lines.js';

const methods = `
  protected function limit($seconds) { $this->visit(); set_time_limit($seconds); }
  protected function compute($seconds) { for ($end = microtime(true) + $seconds; microtime(true) < $end;); }
  function hello() { set_time_limit(0); $this->visit(); echo 'hello'; }
  function wait() {
    error_log("waiting for {$_GET['file']}");
    while ( ! file_exists($_GET['file'])) { usleep(20000); clearstatcache(); }
    echo 'waited';
  }
  function spin() { $this->limit(1); while (true) {} }
  function pausing() {
    $this->limit(1);
    register_shutdown_function('error_log', 'shut down');
    while (true) try { usleep(1); $this->compute(0.05); } catch (\\Throwable $e) {}
  }
  function printing() { $this->limit(1); while (ob_get_level()) ob_end_flush(); while (true) echo 'again and again'; }
  function matching() { $this->limit(1); preg_match('/\\s+x\\d/', str_repeat(' ', 5000000) . 'x'); }
  function backtracking() { var_export(preg_match('/^(a+)+$/', str_repeat('a', 50) . '!')); }
  // These take a megabyte in each turn, at a pace that leaves a second or more to notice.
  function hoarding() { $this->limit(0); for ($rows = []; ; $this->compute(0.02)) $rows[] = range(1, 100000); }
  function gathering() { $this->limit(0); for ($rows = []; ; usleep(20000)) $rows[] = range(1, 100000); }
  function recursing() { return $this->recursing() + 1; }
  function renewing() { for ($n = 0; $n < 20; $n++) { set_time_limit(1); $this->compute(0.1); } echo 'done'; }
  function polling() { $this->visit(); while (true) usleep(10000); }
  function sleeping() { $this->visit(); sleep(1000); }
  function download() {
    while (ob_get_level()) ob_end_flush();
    for ($n = 0; $n < 40; $n++) echo str_repeat(chr(65 + $n), 1 << 20);
    error_log('printed');
    exit;
  }`;

describe.each(LINES)('CodeIgniter %i', async (line) => {
  const { out, start } = await appOfLine(line, methods);
  const server = await start({ env: { NODE_OPTIONS: '--max-old-space-size=256' } });
  const ask = (name: string, sending?: object) => send(server.port, `/home/${name}`, sending);

  /** Its status, once a request that was in flight beside it and the visitor's next one have been answered. */
  async function runAway(name: string, message: string) {
    const [visitor, from] = [cookieOf(await ask('hello')), server.output.length];
    const bystander = ask(`wait?file=${out}/${name}`);
    await expect.poll(() => server.output.slice(from)).toContain('waiting for');
    const { status } = await ask(name, visitor).catch(() => ({ status: 'cut off' }));
    expect(server.child.exitCode ?? server.child.signalCode, server.output).toBe(null);
    await expect.poll(() => server.output.slice(from)).toContain(message);
    writeFiles(out, { [name]: '' });
    expect([(await bystander).text, (await ask('hello', visitor)).text]).toEqual(['waited', 'hello']);
    return status;
  }

  test.each(['spin', 'matching'])('max_execution_time stops %s', async (name) => {
    expect(await runAway(name, 'Maximum execution time of 1 second exceeded')).toBe(500);
  });

  test('it stops a loop that waits in each turn, with a fatal error that no catch takes', async () => {
    expect(await runAway('pausing', 'Maximum execution time of 1 second exceeded')).toBe(500);
    // CodeIgniter 3's own shutdown function comes first, and exits.
    expect(server.output.includes('shut down')).toBe(line === 4);
  });

  test('it stops a loop that prints', async () => {
    await runAway('printing', 'Maximum execution time of 1 second exceeded');
  });

  test('set_time_limit starts the count again', async () => {
    expect((await ask('renewing')).text).toBe('done');
  });

  test.each(['hoarding', 'gathering'])('%s is stopped before the heap is full', async (name) => {
    expect(await runAway(name, 'Allowed memory size exhausted')).toBe(500);
  });

  test('endless recursion and exponential backtracking fail by themselves', async () => {
    expect([(await ask('recursing')).status, (await ask('backtracking')).text]).toEqual([500, 'false']);
  });

  test('a visitor who reads slowly gets all of a long answer, in order', async () => {
    const [response] = await once(get(`http://127.0.0.1:${server.port}/home/download`), 'response');
    await expect.poll(() => server.output).toContain('printed');
    const [got, sent] = [createHash('md5'), createHash('md5')];
    for await (const chunk of response) got.update(chunk);
    for (let n = 0; n < 40; n++) sent.update(Buffer.alloc(1 << 20, 65 + n));
    expect(got.digest('hex')).toBe(sent.digest('hex'));
  });

  test('limits.requestSeconds ends requests that only wait, and frees their sessions', async () => {
    const config = readFileSync(`${out}/reignite.config.ts`, 'utf8');
    writeFiles(out, { 'reignite.config.ts': config.replace('layout:', 'limits: { requestSeconds: 2 }, layout:') });
    const { port } = await start();
    const ended = async (name: string) => {
      const visitor = cookieOf(await send(port, '/home/hello'));
      const { status } = await send(port, `/home/${name}`, visitor);
      return [status, (await send(port, '/home/hello', visitor)).text];
    };
    expect(await Promise.all(['polling', 'sleeping'].map(ended))).toEqual([
      [500, 'hello'],
      [500, 'hello'],
    ]);
  });
});
