import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScript } from '../../dist/migrator/script.js';
import { HOME } from '../support/projects.js';
import { ldapPeer } from './ldap-peer.js';

test('a login and a search give what PHP got from the same directory', async () => {
  const peer = ldapPeer();
  await once(peer, 'listening');
  const [output, log] = [[], []];
  await runScript(join(HOME, 'fixtures/ldap/login.php'), {
    php: '8.2',
    args: [String(peer.address().port)],
    write: (bytes) => output.push(bytes),
    log: (line) => log.push(line),
  });
  peer.close();
  expect(Buffer.concat(output).toString(), log.join('\n')).toBe(
    readFileSync(join(HOME, 'fixtures/ldap/login.out'), 'utf8'),
  );
});
