// A throwaway nginx on a free loopback port.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { send } from './http.js';
import { scratch } from './projects.js';
import { available, freePort } from './servers.js';

const NGINX = '/usr/sbin/nginx';

export const hasNginx = () => available('nginx', existsSync(NGINX), 'nginx');

/** `site` goes in the `http` block, with its `listen 80` moved. It is stopped after the test. */
export async function startNginx(site: string): Promise<number> {
  const [folder, port] = [scratch(), await freePort()];
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${folder};`);
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid ${folder}/pid; error_log ${folder}/log; events {}
    http { access_log off; ${temporary.join(' ')} ${site.replace('listen 80', `listen 127.0.0.1:${port}`)} }`,
  );
  const child = spawn(NGINX, ['-e', join(folder, 'log'), '-c', join(folder, 'nginx.conf')], { stdio: 'inherit' });
  onTestFinished(async () => void (child.kill() && (await once(child, 'exit'))));
  await expect.poll(() => send(port, '/_health').then(({ status }) => status, String)).toBe(200);
  return port;
}
