import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../support/projects.js';
import { freePort } from '../support/servers.js';
import { ftpPeer } from './ftp-peer.js';
import { expectRecorded, valueOf } from './scripts.js';

test('ftp_* sends the commands that PHP does and answers as it does: active, passive and over TLS', async () => {
  const pem = join(scratch(), 'peer.pem');
  const options = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost'.split(' ');
  execFileSync('openssl', [...options, '-keyout', pem, '-out', pem], { stdio: 'ignore' });
  const peer = ftpPeer(readFileSync(pem));
  onTestFinished(() => void peer.close());
  await once(peer, 'listening');
  await expectRecorded('ftp', [], peer.address().port, await freePort());
});

test('socket_* answers as PHP does', async () => expectRecorded('sockets', ['sockets'], await freePort()));

test('a sealed app has no function that connects or sends', async () => {
  const port = await freePort();
  const code = `$udp = socket_create(AF_INET, SOCK_DGRAM, 0);
    return [function_exists('ftp_connect'), @ftp_connect('127.0.0.1', ${port}), @ftp_ssl_connect('127.0.0.1', ${port}),
      @socket_connect($udp, '127.0.0.1', ${port}), @socket_sendto($udp, 'a', 1, 0, '127.0.0.1', ${port})];`;
  vi.stubEnv('REIGNITE_SEALED', '1');
  expect(await valueOf(code, ['sockets'], '7.4').finally(vi.unstubAllEnvs)).toEqual([false, null, null, null, null]);
});
