// Throwaway database servers from the system's packages, each on a free loopback port with its own data folder.
//   describe.runIf(installed('redis'))('…', () => { const redis = useServer('redis'); it('…', () => redis.port) })
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, openSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll } from 'vitest';

export type ServerKind = 'mariadb' | 'postgres' | 'redis' | 'memcached';

export interface TestServer {
  host: string;
  port: number;
  /** An account that may do anything, and an empty database. Redis has none of the three. */
  user: string;
  password: string;
  database: string;
  /** Runs SQL, or Redis commands, through the server's own client, and gives what it printed. */
  run(input: string | Buffer, database?: string): string;
  /** Stops the server and keeps its data, until `resume`. */
  pause(): Promise<void>;
  resume(): Promise<void>;
  stop(): Promise<void>;
}

interface Recipe {
  programs: string[];
  debianPackage: string;
  stopSignal: NodeJS.Signals;
  prepare?(folder: string): string[];
  serve(folder: string, port: number): string[];
  client(folder: string, port: number, database?: string): string[];
  ping: string;
  setup?: string;
}

const HOST = '127.0.0.1';
const MARIADB = ['--no-defaults', '--innodb-log-file-size=8M', '--innodb-flush-log-at-trx-commit=0'];
const AS_ROOT = process.getuid?.() === 0;
const words = (text: string) => text.split(' ');

const RECIPES: Record<ServerKind, Recipe> = {
  mariadb: {
    programs: ['mariadbd', 'mariadb', 'mariadb-install-db'],
    debianPackage: 'mariadb-server',
    stopSignal: 'SIGTERM',
    prepare: (folder) => [
      'mariadb-install-db',
      ...MARIADB,
      `--datadir=${folder}/data`,
      ...words('--auth-root-authentication-method=normal --skip-test-db'),
    ],
    serve: (folder, port) => [
      'mariadbd',
      ...MARIADB,
      `--datadir=${folder}/data`,
      `--socket=${folder}/socket`,
      ...words(`--port=${port} --bind-address=${HOST} --skip-name-resolve`),
      ...words('--character-set-server=utf8mb4 --collation-server=utf8mb4_general_ci'),
      ...(AS_ROOT ? ['--user=root'] : []),
    ],
    client: (folder, _, database) => [
      ...words('mariadb --no-defaults --user=root --default-character-set=utf8mb4 --skip-column-names'),
      `--socket=${folder}/socket`,
      ...(database ? [database] : []),
    ],
    ping: 'SELECT 1',
    setup: `CREATE DATABASE test; CREATE USER walk@'${HOST}' IDENTIFIED BY 'walk'; GRANT ALL ON *.* TO walk@'${HOST}'`,
  },
  postgres: {
    programs: ['postgres', 'psql', 'initdb'],
    debianPackage: 'postgresql',
    stopSignal: 'SIGINT',
    prepare: (folder) => [...words('initdb -U walk -A trust -E UTF8 --locale=C --no-sync -D'), `${folder}/data`],
    serve: (folder, port) => [...words(`postgres -F -h ${HOST} -p ${port}`), '-k', folder, '-D', `${folder}/data`],
    client: (_, port, database = 'postgres') =>
      words(`psql -XAtq -v ON_ERROR_STOP=1 -h ${HOST} -p ${port} -U walk ${database}`),
    ping: 'SELECT 1',
    setup: 'CREATE DATABASE test',
  },
  redis: {
    programs: ['redis-server', 'redis-cli'],
    debianPackage: 'redis-server',
    stopSignal: 'SIGTERM',
    serve: (folder, port) => [...words(`redis-server --bind ${HOST} --port ${port}`), '--save', '', '--dir', folder],
    client: (_, port) => words(`redis-cli -e -h ${HOST} -p ${port}`),
    ping: 'PING',
  },
  memcached: {
    programs: ['memcached'],
    debianPackage: 'memcached',
    stopSignal: 'SIGKILL',
    serve: (_, port) => words(`memcached -l ${HOST} -p ${port} -t 1${AS_ROOT ? ' -u root' : ''}`),
    // It comes with no client.
    client: (_, port) => ['bash', '-c', `exec 3<>/dev/tcp/${HOST}/${port}; { cat; echo quit; } >&3; cat <&3`],
    ping: 'version\r\n',
  },
};

function locate(program: string): string | undefined {
  const postgres = '/usr/lib/postgresql';
  const versions = existsSync(postgres) ? readdirSync(postgres).map((version) => join(postgres, version, 'bin')) : [];
  const folders = [...versions, ...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.map((folder) => join(folder, program)).find((path) => existsSync(path));
}

/** Reports a missing program: tests that need it are skipped with a message, except in CI, where they fail. */
export function available(what: string, present: boolean, debianPackage: string): boolean {
  if (present) return true;
  const message = `${what} is not installed (apt-get install ${debianPackage})`;
  if (process.env.CI) throw new Error(`${message}, and CI skips nothing.`);
  process.stderr.write(`${message}: skipping the tests that need it.\n`);
  return false;
}

export function installed(kind: ServerKind): boolean {
  const { programs, debianPackage } = RECIPES[kind];
  return available(kind, programs.every(locate), debianPackage);
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** PostgreSQL refuses to run as root. */
function accountFor(kind: ServerKind, folder: string): { uid?: number; gid?: number } {
  if (kind !== 'postgres' || !AS_ROOT) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres'])));
  chownSync(folder, uid, gid);
  return { uid, gid };
}

export async function startServer(kind: ServerKind): Promise<TestServer> {
  const recipe = RECIPES[kind];
  const folder = mkdtempSync(join(tmpdir(), `reignite-${kind}-`));
  const options = { cwd: folder, ...accountFor(kind, folder) };
  const port = await freePort();
  const log = join(folder, 'log');
  const execute = ([program, ...args]: string[], input?: string | Buffer) =>
    execFileSync(locate(program)!, args, { ...options, input, encoding: 'utf8', stdio: 'pipe' });
  const run = (input: string | Buffer, database?: string) => execute(recipe.client(folder, port, database), input);
  let child: ChildProcess;
  const abandon = () => void child.kill('SIGKILL');

  function answers() {
    try {
      return run(recipe.ping) !== '';
    } catch {
      return false;
    }
  }

  async function resume() {
    const [program, ...args] = recipe.serve(folder, port);
    const output = openSync(log, 'a');
    child = spawn(locate(program)!, args, { ...options, stdio: ['ignore', output, output] });
    for (let tries = 0; !answers(); tries++) {
      if (child.exitCode !== null || tries > 600) throw new Error(`${kind} did not start:\n${readFileSync(log)}`);
      await sleep(100);
    }
  }

  async function pause() {
    if (child.kill(recipe.stopSignal)) await once(child, 'exit');
  }

  async function stop() {
    await pause();
    process.off('exit', abandon);
    rmSync(folder, { recursive: true, force: true });
  }

  if (recipe.prepare) execute(recipe.prepare(folder));
  process.once('exit', abandon);
  await resume();
  if (recipe.setup) run(recipe.setup);
  return { host: HOST, port, user: 'walk', password: 'walk', database: 'test', run, pause, resume, stop };
}

/** A server for the enclosing `describe` or file. Its members are there once the tests run. */
export function useServer(kind: ServerKind): TestServer {
  const server = {} as TestServer;
  beforeAll(async () => void Object.assign(server, await startServer(kind)), 120_000);
  afterAll(() => server.stop?.(), 60_000);
  return server;
}
