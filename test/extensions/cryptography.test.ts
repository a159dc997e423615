import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/projects.js';
import { FOLDER, expectRecorded, runCode, valueOf } from './scripts.js';

const KEYS = join(FOLDER, 'certificates');

test('every hash algorithm but Snefru gives what PHP does', () => expectRecorded('hashes'));

test('certificates, requests, key stores and S/MIME answer as in PHP', () => expectRecorded('certificates'));

test('Sodium answers as PHP does', () => expectRecorded('sodium'));

test('seeded generators draw what they do in PHP', () => expectRecorded('random'));

test('GMP answers as PHP does', () => expectRecorded('gmp', ['gmp']));

test.each(['$n + 1', '2 * $n', '$n << 1', '$n & 1', '-$n'])('%s on a GMP number stops the request', async (code) => {
  const { text, log } = await runCode(`$n = gmp_init(5); echo ${code};`, ['gmp']);
  expect(text).toBe('');
  expect(log).toContain('Use gmp_add()');
});

test('a key store under RC2, as older programs wrote them, is read', async () => {
  const code = `openssl_pkcs12_read(file_get_contents('${KEYS}/legacy.p12'), $parts, '');
    return [$parts['cert'] === file_get_contents('${KEYS}/ann.crt'), $parts['pkey'] === file_get_contents('${KEYS}/ann.key')];`;
  expect(await valueOf(code, [], '7.4')).toEqual([true, true]);
});

test('OpenSSL reads the signed mail, the encrypted mail and the key store that are made here', async () => {
  const cwd = scratch({ text: 'Zoë\r\n' });
  const code = `chdir('${cwd}'); $ann = 'file://${KEYS}/ann.crt'; $key = 'file://${KEYS}/ann.key';
    return [openssl_pkcs7_sign('text', 'signed', $ann, $key, []), openssl_pkcs7_encrypt('text', 'hidden', $ann, []),
      openssl_pkcs12_export_to_file($ann, 'store', $key, 'pw')];`;
  expect(await valueOf(code, [], '7.4')).toEqual([true, true, true]);
  const openssl = (line: string) => String(execFileSync('openssl', line.split(' '), { cwd, stdio: 'pipe' }));
  expect(openssl(`smime -verify -in signed -CAfile ${KEYS}/authority.crt`)).toBe('Zoë\r\n');
  expect(
    openssl(
      `smime -decrypt -in hidden -recip ${KEYS}/ann.crt -inkey ${KEYS}/ann.key -provider legacy -provider default`,
    ),
  ).toBe('Zoë\r\n');
  expect(openssl('pkcs12 -in store -passin pass:pw -nodes')).toMatch(/BEGIN CERTIFICATE[^]+BEGIN PRIVATE KEY/);
});
