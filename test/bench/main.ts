// npm run bench -- RELEASE_FOLDER…                the bench apps, on CodeIgniter 3 and 4 releases
// npm run bench -- --app FOLDER [--cookie C | --login /path --form 'a=1&b=2'] /a /b
//                                                  pages of an app of your own, whose database is running
// npm run bench -- --convert | --scaling           see convert.ts and scaling.ts
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { send } from '../support/http.js';
import { startServer, type TestServer } from '../support/servers.js';
import { COMMAND, bareExpress, phpFpm, reignite, type Contender } from './contenders.js';
import { benchConvert } from './convert.js';
import { benchScaling } from './scaling.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    app: { type: 'string' },
    cookie: { type: 'string' },
    connections: { type: 'string' },
    login: { type: 'string' },
    form: { type: 'string', default: '' },
    seconds: { type: 'string', default: '9' },
    soak: { type: 'string' },
    convert: { type: 'boolean' },
    lines: { type: 'string', default: '100000,1000000' },
    scaling: { type: 'boolean' },
    items: { type: 'string', default: '5000' },
  },
});
const headers = { Host: 'localhost:8080' };
// A session is locked for each request, so a single visitor has a single connection.
const connections = Number(values.connections ?? (values.cookie ? 1 : 16));
const cookies = values.cookie ? [values.cookie] : [];
const scratch = mkdtempSync(join(tmpdir(), 'reignite-bench-'));

/** Has wrk send each visitor's cookies in turn. */
function rotationScript(): string {
  const path = join(scratch, 'visitors.lua');
  writeFileSync(
    path,
    `local cookies, turn = {${cookies.map((cookie) => JSON.stringify(cookie))}}, 0
    request = function() turn = turn % #cookies + 1; wrk.headers.Cookie = cookies[turn]; return wrk.format() end`,
  );
  return path;
}

function load({ port }: Contender, path: string, seconds: number): { rate: number; count: number } {
  const flags = [
    '-t1',
    `-c${connections}`,
    ...(cookies.length ? ['-s', rotationScript()] : []),
    `-d${seconds}s`,
    ...Object.entries(headers).flatMap((pair) => ['-H', pair.join(': ')]),
  ];
  const report = execFileSync('taskset', ['-c', '1', 'wrk', ...flags, `http://127.0.0.1:${port}${path}`], {
    encoding: 'utf8',
  });
  if (/Non-2xx/.test(report)) throw new Error(`${path} failed under load:\n${report}`);
  return {
    rate: Number(/Requests\/sec:\s+(\S+)/.exec(report)![1]),
    count: Number(/(\d+) requests in/.exec(report)![1]),
  };
}

/** The servers take turns, a second at a time, so that a change in the machine's speed falls on all alike. */
function medianRates(servers: Contender[], path: string): number[] {
  const rounds = Array.from({ length: Number(values.seconds) }, () =>
    servers.map((server) => load(server, path, 1).rate),
  );
  return servers.map((_, at) => Math.round(rounds.map((round) => round[at]).sort((a, b) => a - b)[rounds.length >> 1]));
}

/** The resident megabytes of the supervisor's worker. */
function workerMemory({ pid }: Contender): number {
  const [worker = pid] = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  return Math.round(Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${worker}/status`, 'utf8'))![1]) / 1024);
}

function soak(server: Contender, paths: string[], requests: number): void {
  const readings: string[] = [];
  for (let done = 0; done < requests;) {
    for (const path of paths) done += load(server, path, 5).count;
    readings.push(`${workerMemory(server)} MB at ${Math.round(done / 1000)}k`);
  }
  console.log(`Worker memory: ${readings.join(', ')}`);
}

/** The session is PHP's, and the converted app shares it. */
async function logIn({ port }: Contender, path: string): Promise<string> {
  const answer = await send(port, path, {
    method: 'POST',
    headers: { ...headers, 'Content-Type': 'application/x-www-form-urlencoded' },
    body: values.form,
  });
  const pairs = (answer.headers['set-cookie'] ?? []).map((line: string) => line.split(';')[0]);
  if (!pairs.length) throw new Error(`${path} set no cookie: PHP answered ${answer.status}.`);
  return [...new Map(pairs.map((pair: string) => [pair.split('=')[0], pair])).values()].join('; ');
}

/** A page of a real app may hold a clock or a token, so those are held to the status and the length. */
async function checkedAnswer(php: Contender, converted: Contender, path: string): Promise<string> {
  const [old, fresh] = await Promise.all(
    [php, converted].map(({ port }) =>
      send(port, path, { headers: { ...headers, ...(cookies.length && { cookie: cookies[0] }) } }),
    ),
  );
  const alike = values.app
    ? Math.abs(old.text.length - fresh.text.length) <= old.text.length / 100
    : old.text === fresh.text;
  if (old.status !== 200 || fresh.status !== 200 || !alike)
    throw new Error(`${path} differs or fails: PHP ${old.status}, converted ${fresh.status}.`);
  return old.text;
}

async function compare(title: string, app: string, paths: string[]): Promise<void> {
  const folder = mkdtempSync(join(scratch, 'run-'));
  execFileSync(process.execPath, [COMMAND, 'convert', app, '--out', join(folder, 'out'), '--php', '8.2'], {
    stdio: 'ignore',
  });
  const php = await phpFpm(
    existsSync(join(app, 'public/index.php')) ? join(app, 'public') : app,
    folder,
    values.app ? connections : 4,
  );
  const converted = await reignite(join(folder, 'out'));
  // With more visitors than connections, two requests seldom wait for one session.
  if (values.login) while (cookies.length < connections * 3) cookies.push(await logIn(php, values.login));
  const answers: Record<string, string> = {};
  for (const path of paths) answers[path] = await checkedAnswer(php, converted, path);
  const bare = values.app ? undefined : await bareExpress(answers, folder);
  // V8 compiles on the same core, which takes some seconds of load.
  load(converted, paths[0], values.app ? 20 : 4);
  const rows = paths.map((path) => {
    load(converted, path, 5);
    const [old, fresh, ceiling] = medianRates([php, converted, ...(bare ? [bare] : [])], path);
    return [
      path,
      {
        'PHP-FPM': old,
        reignite: fresh,
        times: Number((fresh / old).toFixed(1)),
        ...(bare && { 'bare Express': ceiling }),
      },
    ];
  });
  console.log(`\n${title}, requests a second`);
  console.table(Object.fromEntries(rows));
  console.log(`Worker memory: ${workerMemory(converted)} MB`);
  if (values.soak) soak(converted, paths, Number(values.soak));
  await Promise.all([php, converted, bare].map((server) => server?.stop()));
}

/** The bench app of a release's line, laid over that release and pointed at the throwaway database. */
function benchApp(release: string, database: TestServer): [title: string, app: string] {
  const line = existsSync(join(release, 'system/core/CodeIgniter.php'))
    ? 3
    : existsSync(join(release, 'system/CodeIgniter.php'))
      ? 4
      : 0;
  if (!line) throw new Error(`${release} is not a CodeIgniter 3 or 4 release.`);
  const app = join(scratch, `ci${line}`);
  for (const source of [release, `fixtures/conformance/ci${line}-bench/files`])
    cpSync(source, app, { recursive: true });
  const { name } = JSON.parse(readFileSync(`fixtures/conformance/ci${line}-bench/case.json`, 'utf8')).database;
  database.run(`CREATE DATABASE ${name} CHARACTER SET utf8mb4`);
  database.run(readFileSync(join(app, 'schema.sql')), name);
  const settings = join(app, line === 3 ? 'application/config/database.php' : '.env');
  const text = readFileSync(settings, 'utf8');
  writeFileSync(
    settings,
    `${text}\n${line === 3 ? `$db['default']['port'] = ${database.port};` : `database.default.port = ${database.port}`}\n`,
  );
  return [`CodeIgniter ${line}`, app];
}

try {
  if (values.convert) await benchConvert(positionals, values.lines.split(',').map(Number), scratch);
  else if (values.scaling) await benchScaling(Number(values.items), new RegExp(positionals[0] ?? ''), scratch);
  else if (!positionals.length)
    throw new Error('Give the folder of a CodeIgniter 3 or 4 release: npm run bench -- ../CodeIgniter-3.1.13');
  else if (values.app) await compare(values.app, values.app, positionals);
  else {
    const database = await startServer('mariadb');
    for (const release of positionals)
      await compare(...benchApp(release, database), ['/hello', '/json', '/page', '/db']);
    await database.stop();
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
  process.exit();
}
