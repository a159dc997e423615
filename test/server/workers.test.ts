import { once } from 'node:events';
import { expect, test } from 'vitest';
import { send } from '../support/http.js';
import { ci3App, controller, convert, reignite, startServing, writeFiles } from '../support/projects.js';

const methods = `
  function index() { echo getmypid(); }
  function spin($seconds) { set_time_limit($seconds); error_log('spinning'); while (true) {} }
  function spin_after_waiting() { usleep(1000); $this->spin(1); }
  function work($file) { set_time_limit(0); error_log('working'); while ( ! file_exists($file)) clearstatcache(); echo 'worked'; }
  function wait($file) { error_log("waiting for $file"); while ( ! file_exists($file)) { usleep(20000); clearstatcache(); } echo 'waited'; }`;
const { out } = await convert(ci3App(controller('Home', methods)));

async function start(...options: string[]) {
  const server = await startServing(['serve', out, ...options]);
  const logged = (text: string) => expect.poll(() => server.output).toContain(text);
  return Object.assign(server, { get: (path: string) => send(server.port, path), logged });
}

test.each(['spin/1', 'spin_after_waiting'])(
  'an endless loop (%s) costs one request, and its worker is replaced',
  async (path) => {
    const { get, logged } = await start();
    const { text: worker } = await get('/');
    const name = path.replace('/', '');
    const bystander = get(`/home/wait/${name}`);
    await logged('waiting for');
    expect((await get(`/home/${path}`)).status).toBe(500);
    await logged('Maximum execution time of 1 second exceeded');
    await logged('controllers/Home.ts');
    writeFiles(out, { [name]: '' });
    expect((await bystander).text).toBe('waited');
    await expect.poll(async () => (await get('/')).text).not.toBe(worker);
  },
);

test('others are served while one request computes for as long as it may', async () => {
  const { get, logged } = await start();
  await get('/');
  const long = get('/home/work/enough');
  await logged('working');
  expect((await get('/')).status).toBe(200);
  writeFiles(out, { enough: '' });
  expect((await long).text).toBe('worked');
});

test('--workers starts that many, and one that dies is replaced', async () => {
  const { get, logged } = await start('--workers', '2');
  const seen = new Set<string>();
  const workersSeen = async () => {
    for (const { text } of await Promise.all(Array.from({ length: 16 }, () => get('/')))) seen.add(text);
    return seen.size;
  };
  await expect.poll(workersSeen).toBe(2);
  const [first] = seen;
  process.kill(Number(first), 'SIGKILL');
  await logged(`Worker ${first} ended (SIGKILL)`);
  await expect.poll(workersSeen).toBe(3);
});

test('SIGTERM lets the requests in flight end', async () => {
  const { get, logged, child } = await start();
  expect((await get('/_health')).text).toBe('{"status":"ok"}');
  const inFlight = get('/home/wait/go');
  await logged('waiting for go');
  const exited = once(child, 'exit');
  child.kill('SIGTERM');
  await expect
    .poll(() =>
      get('/').then(
        () => 'served',
        (error) => error.code,
      ),
    )
    .toBe('ECONNREFUSED');
  writeFiles(out, { go: '' });
  expect((await inFlight).text).toBe('waited');
  expect(await exited).toEqual([0, null]);
});

test('--watch picks up a new controller, and a busy port gets one line', async () => {
  const { get, port } = await start('--watch');
  expect(reignite('serve', out, '--port', String(port))).toMatchObject({
    status: 1,
    stderr: `reignite: Port ${port} is in use. Stop what holds it, or choose another with --port.\n`,
  });
  writeFiles(out, {
    'application/controllers/Fresh.ts': `import { CI_Controller } from 'reignite/ci3';
      export class Fresh extends CI_Controller { index() { this.output.set_output('fresh'); } }`,
  });
  await expect.poll(async () => (await get('/fresh')).text).toBe('fresh');
});
