// The ciphertexts were made by each release's own class, under PHP with the mcrypt extension.
import { expect, test } from 'vitest';
import ciphertexts from '../../fixtures/libraries/ciphertexts.json';
import { CI_Encrypt, CI_Encryption } from '../../runtime/codeigniter/classic/index.js';
import { attachSettings, flagsFor } from '../../runtime/codeigniter/versions.js';
import { current } from '../../runtime/php/core.js';
import { inRequest } from '../support/request.js';

const PLAIN = 'Zoë paid 12 € on Tuesday, in two parts';

async function under<T>(release: string, overrides: object, work: () => T) {
  const settings = {
    release,
    flags: flagsFor(release, overrides),
    root: '/',
    layout: { index: '', application: '', system: '' },
  };
  return (await inRequest(() => (attachSettings(current().program, settings), work()), { php: '7.1' })).result;
}

test.each(ciphertexts.encrypt)(
  'Encrypt reads what $release wrote (mcrypt: $mcrypt)',
  async ({ release, mcrypt, text }) => {
    const [read, again, length, refused] = await under(release, { encryptWithMcrypt: mcrypt }, () => {
      const box = new CI_Encrypt();
      const own = box.encode(PLAIN, 'an example key');
      return [
        box.decode(text, 'an example key'),
        box.decode(own, 'an example key'),
        own.length,
        box.decode('no base64!', 'k'),
      ];
    });
    expect([read, again, length, refused]).toEqual([PLAIN, PLAIN, text.length, false]);
  },
);

test('Encrypt renews a ciphertext of 1.7', async () => {
  const { text } = ciphertexts.encrypt.find(({ release }) => release === '1.7.2')!;
  const read = await under('2.2.6', {}, () => {
    const box = new CI_Encrypt();
    return box.decode(box.encode_from_legacy(text, 'ecb', 'an example key'), 'an example key');
  });
  expect(read).toBe(PLAIN);
});

test.each(ciphertexts.encryption)('Encryption reads what PHP wrote with $settings', async ({ settings, text }) => {
  const results = await under('3.1.13', {}, () => {
    const box = new CI_Encryption().initialize({ ...settings, key: 'sixteen byte key' });
    return [box.decrypt(text), box.decrypt(box.encrypt(PLAIN)), box.initialize({ key: 'another' }).decrypt(text)];
  });
  expect(results).toEqual([PLAIN, PLAIN, false]);
});
