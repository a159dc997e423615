// Scratch apps and converted projects. These use the built product in dist/, which is what converted code imports.
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { convertApp } from '../../dist/migrator/conversion.js';
import { discover } from '../../dist/migrator/discover/app.js';

export const HOME = fileURLToPath(new URL('../..', import.meta.url));
const COMMAND = join(HOME, 'dist/migrator/cli/main.js');

export type Files = Record<string, string | Buffer>;

const folders: string[] = [];
const children: ChildProcess[] = [];

afterAll(async () => {
  await Promise.all(
    children.map((child) => child.exitCode === null && !child.signalCode && child.kill() && once(child, 'exit')),
  );
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A name that ends in a slash makes an empty folder. */
export function writeFiles(folder: string, files: Files): string {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(path.endsWith('/') ? join(folder, path) : dirname(join(folder, path)), { recursive: true });
    if (!path.endsWith('/')) writeFileSync(join(folder, path), contents);
  }
  return folder;
}

/** A folder that is removed after the test file. */
export function scratch(files: Files = {}): string {
  folders.push(realpathSync(mkdtempSync(join(tmpdir(), 'reignite-test-'))));
  return writeFiles(folders.at(-1)!, files);
}

/** The least that is a CodeIgniter 3 app, with `files` laid over it. */
export function ci3App(files: Files = {}): string {
  return scratch({
    'index.php': `<?php
      define('ENVIRONMENT', 'production');
      define('FCPATH', __DIR__.'/');
      define('BASEPATH', FCPATH.'system/');
      define('APPPATH', FCPATH.'application/');
      define('VIEWPATH', APPPATH.'views/');
      require_once BASEPATH.'core/CodeIgniter.php';`,
    'application/config/config.php': `<?php $config['base_url'] = 'http://localhost/'; $config['charset'] = 'UTF-8';`,
    'application/config/routes.php': `<?php $route['default_controller'] = 'home';`,
    ...files,
  });
}

/** `controller('Home', '…methods…')`, to spread into an app's files. */
export function controller(name: string, methods: string): Files {
  return { [`application/controllers/${name}.php`]: `<?php\nclass ${name} extends CI_Controller {\n${methods}\n}\n` };
}

/** Formatting and type checking change no answer and take most of the time, so they run only with `format`. */
export async function convert(
  app: string,
  options: { ci?: string; php?: string; format?: boolean; extensions?: string[] } = {},
  out = join(scratch(), 'out'),
) {
  return { out, ...(await convertApp(discover(app, options), out, { format: options.format ?? false })) };
}

export function reignite(...args: string[]) {
  return spawnSync(process.execPath, [COMMAND, ...args], { encoding: 'utf8' });
}

/** Starts a command that prints the URL it serves. It is stopped after the test file. */
export async function startServing(args: string[], env: Record<string, string> = {}, command: string = COMMAND) {
  const child = spawn(process.execPath, [command, ...args], { env: { ...process.env, PORT: '0', ...env } });
  const server = { child, port: 0, output: '' };
  children.push(child);
  await new Promise<void>((resolve, reject) => {
    child.on('close', () => reject(new Error(`The server ended:\n${server.output}`)));
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        server.output += chunk;
        server.port ||= Number(/Listening on http:\S+:(\d+)/.exec(server.output)?.[1] ?? 0);
        if (server.port) resolve();
      });
    }
  });
  return server;
}
