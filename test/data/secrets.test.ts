import { expect, test } from 'vitest';
import { fromBytes, ref, toBytes } from '../../runtime/php/core.js';
import * as php from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';

const bytes = (hex) => fromBytes(Buffer.from(hex, 'hex'));
const [TEXT, KEY] = ['The quick brown fox jumps', '0123456789abcdef'];

// From `openssl enc -provider legacy`.
test.each([
  ['bf-cbc', '12345678', 'DT5lYtjM8IRnAhe0h9m9QEHdU5Lt7frrv++ZC+yPs1k='],
  ['bf-ofb', '12345678', 'zOcm1SvR7ipnLolAiOXTHMFVYKopVx3zow=='],
  ['des-cbc', '12345678', 'THKT9qXhlyAidxzp9Q+CbJM8f6bVzBVbbev/zFTw9Go='],
  ['rc4', '', '0AAleYw7yfti1jjsr+Q9ZYSCUPDmRJYanw=='],
])('%s, which OpenSSL 3 has put away, still reads old data', (cipher, iv, expected) =>
  inRequest(() => {
    expect(php.openssl_encrypt(TEXT, cipher, KEY, 0, iv)).toBe(expected);
    expect(php.openssl_decrypt(expected, cipher, KEY, 0, iv)).toBe(TEXT);
  }),
);

test('rijndael-256 gives the published answer for a 256-bit block and key', () =>
  inRequest(() => {
    const key = bytes('2b7e151628aed2a6abf7158809cf4f3c762e7160f38b4da56a784d9045190cfe');
    const block = bytes('3243f6a8885a308d313198a2e03707344a4093822299f31d0082efa98ec4e6c8');
    const secret = php.mcrypt_encrypt('rijndael-256', key, block, 'ecb');
    expect(toBytes(secret).toString('hex')).toBe('a49406115dfb30a40418aafa4869b7c6a886ff31602a7dd19c889dc64f7e4e7a');
    expect(php.mcrypt_decrypt('rijndael-256', key, secret, 'ecb')).toBe(block);
  }));

test.each([
  ['cbc', 'cbc'],
  ['ctr', 'ctr'],
  ['cfb', 'cfb8'],
  ['ncfb', 'cfb'],
  ['nofb', 'ofb'],
])("mcrypt's rijndael-128 in %s is AES in %s", (mode, aesMode) =>
  inRequest(() => {
    const [text, iv] = [TEXT.repeat(2).slice(0, 48), bytes('00'.repeat(14) + 'ffff')];
    const secret = php.mcrypt_encrypt('rijndael-128', KEY, text, mode, iv);
    expect(secret).toBe(php.openssl_encrypt(text, `aes-128-${aesMode}`, KEY, 3, iv));
    expect(php.mcrypt_decrypt('rijndael-128', KEY, secret, mode, iv)).toBe(text);
  }),
);

test('GCM refuses a message whose tag or extra data differs', () =>
  inRequest(() => {
    const [tag, iv] = [ref(), 'twelve bytes'];
    const secret = php.openssl_encrypt(TEXT, 'aes-128-gcm', KEY, 0, iv, tag, 'extra');
    expect(php.openssl_decrypt(secret, 'aes-128-gcm', KEY, 0, iv, tag.value, 'extra')).toBe(TEXT);
    expect(php.openssl_decrypt(secret, 'aes-128-gcm', KEY, 0, iv, tag.value, 'other')).toBe(false);
    expect(php.openssl_decrypt(secret, 'aes-128-gcm', KEY, 0, iv)).toBe(false);
  }));

test('an RSA key signs, verifies, encrypts and survives export', () =>
  inRequest(() => {
    const [key, pem, signature, sealed, opened] = [
      php.openssl_pkey_new({ private_key_bits: 1024 }),
      ref(),
      ref(),
      ref(),
      ref(),
    ];
    const publicPem = php.openssl_pkey_get_details(key).get('key');
    php.openssl_pkey_export(key, pem, 'phrase');
    expect(php.openssl_pkey_get_private(pem.value, 'wrong')).toBe(false);
    expect(php.openssl_sign(TEXT, signature, [pem.value, 'phrase'], 'SHA256')).toBe(true);
    expect(
      [TEXT, 'other'].map((text) => php.openssl_verify(text, signature.value, publicPem, php.OPENSSL_ALGO_SHA256)),
    ).toEqual([1, 0]);
    php.openssl_public_encrypt(TEXT, sealed, publicPem, php.OPENSSL_PKCS1_OAEP_PADDING);
    php.openssl_private_decrypt(sealed.value, opened, key, php.OPENSSL_PKCS1_OAEP_PADDING);
    expect(opened.value).toBe(TEXT);
  }));

test.each([
  ['2y', { cost: 4 }],
  ['argon2id', { memory_cost: 64, time_cost: 1 }],
])('a %s hash accepts its password and no other', (algorithm, options) =>
  inRequest(async () => {
    const hash = php.password_hash('sécret', algorithm, options);
    expect(hash.split('$')[1]).toBe(algorithm);
    expect([await php.password_verify('sécret', hash), await php.password_verify('secret', hash)]).toEqual([
      true,
      false,
    ]);
    expect([php.password_needs_rehash(hash, algorithm, options), php.password_needs_rehash(hash, algorithm)]).toEqual([
      false,
      true,
    ]);
  }),
);

test('a seed and a time zone belong to one request', async () => {
  const visit = (seed, zone) =>
    inRequest(async () => {
      php.mt_srand(seed);
      php.date_default_timezone_set(zone);
      await new Promise(setImmediate);
      return [php.mt_rand(), php.date('H', 0)];
    });
  const [first, second] = await Promise.all([visit(1, 'Asia/Tokyo'), visit(2, 'UTC')]);
  expect([first.result, second.result]).toEqual([
    [895547922, '09'],
    [936291924, '00'],
  ]);
});

test('pieces compressed one by one make one stream', () =>
  inRequest(() => {
    const context = php.deflate_init(php.ZLIB_ENCODING_RAW);
    const pieces = [php.ZLIB_SYNC_FLUSH, php.ZLIB_NO_FLUSH, php.ZLIB_FINISH].map((mode) =>
      php.deflate_add(context, TEXT, mode),
    );
    expect(php.gzinflate(pieces.join(''))).toBe(TEXT.repeat(3));
  }));

test('an algorithm that PHP has and the runtime lacks stops the request', async () => {
  await expect(inRequest(() => php.hash('snefru', TEXT), { php: '7.4' })).rejects.toThrow('not supported');
  await expect(inRequest(() => php.mcrypt_encrypt('twofish', KEY, TEXT, 'ecb'))).rejects.toThrow('not supported');
});
