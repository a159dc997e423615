// The servers that are compared. Each has core 0 to itself while it is measured.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { send } from '../support/http.js';
import { freePort } from '../support/servers.js';

export interface Contender {
  port: number;
  pid: number;
  stop(): Promise<unknown>;
}

export const COMMAND = join(process.cwd(), 'dist/migrator/cli/main.js');
const AS_ROOT = process.getuid?.() === 0;

async function start(port: number, ...commands: string[][]): Promise<Contender> {
  const env = { ...process.env, REIGNITE_SEALED: '1' };
  const children: ChildProcess[] = commands.map((command) =>
    spawn('taskset', ['-c', '0', ...command], { env, stdio: 'ignore' }),
  );
  process.once('exit', () => children.forEach((child) => child.kill()));
  for (let tries = 0; (await send(port, '/').catch(() => ({ status: 502 }))).status === 502; tries++) {
    if (tries > 600 || children.some(({ exitCode }) => exitCode !== null))
      throw new Error(`${commands[0].join(' ')} did not start.`);
    await sleep(100);
  }
  return {
    port,
    pid: children[0].pid!,
    stop: () => Promise.all(children.map((child) => child.kill() && once(child, 'exit'))),
  };
}

export async function reignite(project: string): Promise<Contender> {
  const port = await freePort();
  return start(port, [process.execPath, COMMAND, 'serve', project, '--port', String(port)]);
}

export async function phpFpm(docroot: string, scratch: string, processes: number): Promise<Contender> {
  const fpm = readdirSync('/usr/sbin').find((name) => name.startsWith('php-fpm'));
  if (!fpm)
    throw new Error('PHP-FPM is not installed (apt-get install php-fpm php-mysql php-intl php-mbstring nginx wrk).');
  const port = await freePort();
  const [socket, pool, site] = ['fpm.socket', 'fpm.conf', 'nginx.conf'].map((name) => join(scratch, name));
  const settings = [
    'opcache.enable=1',
    'opcache.validate_timestamps=0',
    'display_errors=0',
    'output_buffering=4096',
    'short_open_tag=1',
    // PHP's own form of a session id, which Debian's php.ini changes.
    'session.sid_bits_per_character=4',
    'session.sid_length=32',
  ];
  writeFileSync(
    pool,
    `[global]\nerror_log=${scratch}/fpm.log\n[www]\nlisten=${socket}\nlisten.mode=0666\npm=static\npm.max_children=${processes}\n`,
  );
  writeFileSync(
    site,
    `daemon off; master_process off; pid ${scratch}/nginx.pid; error_log ${scratch}/nginx.log; events {}
    http { access_log off; keepalive_requests 1000000; client_body_temp_path ${scratch}; fastcgi_temp_path ${scratch};
      server { listen 127.0.0.1:${port}; root ${docroot};
        location / { try_files $uri /index.php$is_args$args; }
        location = /index.php { include /etc/nginx/fastcgi.conf; fastcgi_param HTTP_HOST $http_host; fastcgi_pass unix:${socket}; } } }`,
  );
  const php = [
    `/usr/sbin/${fpm}`,
    '-F',
    '-y',
    pool,
    ...(AS_ROOT ? ['-R'] : []),
    ...settings.flatMap((one) => ['-d', one]),
  ];
  return start(port, php, ['/usr/sbin/nginx', '-c', site]);
}

/** Express with nothing to do but send these bytes. */
export async function bareExpress(answers: Record<string, string>, scratch: string): Promise<Contender> {
  const port = await freePort();
  const file = join(scratch, 'answers.json');
  writeFileSync(file, JSON.stringify(answers));
  const code = `const app = require('express')().disable('etag');
    for (const [path, body] of Object.entries(require(${JSON.stringify(file)}))) app.get(path, (_, response) => response.send(body));
    app.listen(${port}, '127.0.0.1');`;
  return start(port, [process.execPath, '-e', code]);
}
