import { changed, chooser, f, map } from './expressions.mjs';

const LEAVES = [
  0,
  -7,
  1.5,
  0.1,
  1e25,
  -2.5e-7,
  true,
  false,
  null,
  '',
  'a"b/c\\',
  "<'&>",
  'é€😀',
  '\n\t\0\x7f',
  '\u2028',
  '12',
  '1.50',
  ' 1',
  f('hex2bin', '61ff'),
];
const JSON_TEXTS = [
  '',
  ' ',
  '1',
  '-0.5e+2',
  '01',
  '1.',
  'TRUE',
  'nul',
  '"a',
  '"\\x"',
  '"\\ud83d\\ude00"',
  '"\\ud83d"',
  '"\t"',
  '[1,]',
  '[1}',
  '{"b":1,"a":2,"":3}',
  '{"a":{"a":[]},"a":{}}',
  '[[1]]',
  '[[[]]]',
  '{"__proto__":1,"constructor":2,"then":3}',
  '{a:1}',
  '[1] x',
  '[12345678901234567890]',
  f('hex2bin', '22ff22'),
];
const SERIALIZED = [
  '',
  'N',
  'i:+5;',
  'i:1',
  'b:1;x',
  'd:-INF;',
  'd:1e-3;',
  's:2:"é";',
  's:1:"é";',
  'a:1:{i:0;}',
  'a:1:{d:1;i:1;}',
  'a:2:{i:0;a:0:{}i:1;R:2;}',
  'a:2:{i:0;O:8:"stdClass":0:{}i:1;r:2;}',
  'a:1:{i:0;R:9;}',
  'O:7:"Unknown":1:{s:4:"\0*\0a";i:1;}',
  'O:3:"a b":0:{}',
  'O:8:"stdClass":1:{s:4:"self";r:1;}',
  'O:8:"stdClass":2:{s:1:"a";i:1;s:1:"b";R:2;}',
  'a:999999999:{}',
];

export function values() {
  const { int, pick, many } = chooser(3);
  const value = (depth = 2) => {
    const kind = depth ? int(0, 4) : 0;
    if (kind < 2) return pick(LEAVES);
    if (kind === 2) return many(int(0, 3), () => value(depth - 1));
    if (kind === 3) return map(many(int(0, 3), () => [pick([0, 1, 5, 'k', "it's", 'é']), value(depth - 1)]));
    return f('json_decode', pick(['{}', '{"a":[1,{"b":null}],"c":"d"}']));
  };
  const flags = () => pick([0, 0, 15, 16, 32, 64, 128, 256, 448, 512]);
  return [
    ...many(40, () => [
      f('print_r', value(), true),
      f('var_export', value(), true),
      f('serialize', value()),
      f('unserialize', f('serialize', value())),
      [f('json_encode', value(), flags(), pick([512, 512, 1])), f('json_last_error')],
    ]).flat(),
    ...LEAVES.map((leaf) =>
      ['gettype', 'is_numeric', 'is_scalar', 'floatval', 'strval', 'boolval'].map((name) => f(name, leaf)),
    ),
    ...JSON_TEXTS.flatMap((text) => [
      [f('json_decode', text), f('json_last_error')],
      [f('json_decode', text, true, 2, 2), f('json_last_error')],
    ]),
    f('json_decode', '{"2":1,"1":2}', true),
    ...SERIALIZED.map((text) => f('serialize', f('unserialize', text))),
  ];
}

export function numbers() {
  const { int, pick, many } = chooser(4);
  const decimal = () => pick(['', '-']) + int(0, 10 ** int(0, 8)) + pick(['', `.${int(0, 9999)}`, '.005']);
  const seeded = (expression) => [f('mt_srand', int(0, 99999)), expression];
  return many(25, () => [
    ...many(4, () => f('round', Number(`${int(-9999, 9999)}.${int(0, 99)}5`), int(-2, 3), int(1, 4))),
    f('round', int(1, 99999) * 1.15, 1),
    f(pick(['abs', 'floor', 'ceil', 'round', 'sqrt']), pick(['-3.5', '4x', 'x', '', null, true, [], -0.4, 7])),
    f('intval', pick(['0x1A', '012', '0b11', '-zz', '42abc', '9'.repeat(25)]), pick([0, 2, 8, 16, 36])),
    f('json_decode', pick(['9007199254740993', '-9223372036854775808', '9223372036854775808'])),
    f('base_convert', pick(['ff', 'zz9', '777', 'f'.repeat(32)]), pick([16, 36]), int(2, 36)),
    f(pick(['dechex', 'decbin', 'decoct']), int(-300, 99999)),
    f(pick(['hexdec', 'bindec', 'octdec']), pick(['101', 'ff', '0x1f', '7fffffffffffffff', 'f'.repeat(17)])),
    f(pick(['fmod', 'intdiv']), int(-20, 20), int(-3, 3)),
    seeded([f('mt_rand'), f('mt_rand', 1, int(1, 1000)), f('rand', 5, 50), f('mt_rand', 0, 2 ** 40)]),
    seeded([changed('shuffle', [1, 2, 3, 4, 5]), f('array_rand', [1, 2, 3, 4, 5], int(1, 5))]),
    ...['bcadd', 'bcsub', 'bcmul', 'bcdiv', 'bcmod', 'bccomp'].map((name) =>
      f(name, decimal(), pick([decimal(), decimal(), '0', 'x']), int(0, 6)),
    ),
    f('bcpow', pick(['2', '-1.5', '0.10']), `${int(-3, 20)}`, int(0, 6)),
    f('bcsqrt', decimal(), int(0, 9)),
    f('bcpowmod', `${int(1, 999)}`, `${int(0, 999)}`, `${int(1, 999)}`),
    f('cal_days_in_month', int(0, 1), int(1, 13), pick([1900, 2000, 2023])),
    f('cal_from_jd', int(1, 2500000), int(0, 1)),
    f('cal_to_jd', int(0, 1), int(1, 12), int(1, 31), int(-500, 2500)),
    f('easter_days', int(1400, 2400), int(0, 3)),
  ]).flat();
}

export function secrets() {
  const { int, pick, many } = chooser(5);
  const text = (length = int(0, 70)) => many(length, () => pick([...'abcXYZ019 é'])).join('');
  const hashes =
    'md5 sha1 sha224 sha256 sha384 sha512 sha512/256 sha3-256 ripemd160 adler32 crc32 crc32b crc32c fnv132 fnv1a32 fnv164 fnv1a64 joaat nothing';
  const salts = [
    'ab',
    '$1$saltsaltx$',
    '$5$salt$',
    '$5$rounds=1000$saltsaltsaltsalt+',
    '$6$salt',
    '$6$rounds=10$a',
    '$2y$04$abcdefghijklmnopqrstuv',
    '$2a$04$abcdefghijklmnopqrstuu',
    '$2y$03$',
    '*0',
    '!',
  ];
  const ciphers = [
    'aes-128-cbc',
    'AES-256-CBC',
    'aes-256-ctr',
    'aes-192-cfb8',
    'aes-128-ecb',
    'des-ede3-cbc',
    'nothing',
  ];
  return [
    ...hashes.split(' ').flatMap((name) => [f('hash', name, text()), f('hash_hmac', name, text(), text(), true)]),
    ...salts.flatMap((salt) => [
      f('crypt', text(), salt),
      f('crypt', '', salt),
      f('password_verify', 'é', f('crypt', 'é', salt)),
    ]),
    ...many(4, () => [
      f('crc32', text()),
      f('md5', text(), true),
      f('hash_pbkdf2', 'sha256', text(), text(), 3, int(0, 70)),
      f('hash_hkdf', 'sha512', text(9), int(0, 150), text(), text()),
    ]).flat(),
    ...ciphers.flatMap((name) =>
      many(3, () => {
        const rest = [name, text(), pick([0, 1, 2]), 'i'.repeat(pick([16, 16, 8, 20]))];
        return [
          f('openssl_encrypt', text(), ...rest),
          f('openssl_decrypt', f('openssl_encrypt', text(), ...rest), ...rest),
        ];
      }),
    ),
    ...['gzcompress', 'gzdeflate', 'gzencode'].flatMap((name) =>
      many(3, () => [f(name, text(3000), int(-1, 9)), f('zlib_decode', f(name, text()))]),
    ),
    f('gzuncompress', 'not compressed'),
    f('gzinflate', f('gzdeflate', text(5000)), 10),
    ...[4, 10].map((cost) => f('password_needs_rehash', f('crypt', 'a', salts[6]), null, map([['cost', cost]]))),
  ];
}
