// What is asked of real PHP: by group, the functions and how to make their arguments.
import { pattern, subject } from './patterns.mjs';
import { OPTIONAL as _, REF, bool, bytes, int, joined, list, map, pick, run, words } from './random.mjs';

const letter = pick(words('a b a b A B c é É 日 0 1 - , .'), ' ', ' ', '\n', '\xe9');
const text = run(letter);
const short = run(letter, 2);
const scalar = pick(text, text, text, text, text, text, text, int(-20, 120), 1.5, true, null, []);
const offset = int(-7, 7);
const length = pick(offset, offset, offset, null);
const binary = run(() => String.fromCharCode(int(0, 255)()));
const number = pick(
  int(-2000, 2000),
  () => int(-2e6, 2e6)() / 1000,
  words('0.5 1.005 2.5 -0.004 1e15 1e-7 1234567.891 999.995 12abc'),
  0.125,
);
const slashed = run(pick(words('\\ \\ \' " a n x 4 0 7 . $ é'), '\0', '\n', '\t'));
const prose = run(pick(words("a bb ccc long-word it's é Wooooooord"), ' ', ' ', ' ', '\n'), 12);
const markup = run(
  pick(words('<b> </b> <br/> <B <p <?php ?> <!-- --> <! <?xml < > > " \' a b = ( ) - / <!DOCTYPE'), ' ', 'text'),
  9,
);
const entities = run(
  pick(
    words(
      '& &amp; &lt; &quot; &#39; &#039; &apos; &eacute; &euro; &nbsp; &#233; &#x20AC; &#1; &#128; &bogus; &colon; < > " \' é € α a ; : fj',
    ),
    '\xe9',
    '\xe2\x82',
  ),
  5,
);
const htmlFlags = () => pick(0, 2, 3)() | pick(0, 0, 4, 8)() | pick(0, 0, 16, 32, 48)();
const htmlCharset = words('UTF-8 utf-8 ISO-8859-1 cp1252');
const directive = joined(
  '%',
  run(words("- + 0 '*"), 2),
  pick('', '', 5, 10),
  pick('', '', '.0', '.2', '.10'),
  words('s s d d f f F e E g G x X o b c u'),
);
const path = run(words('/ / a b.c . .. é .x'), 6);
const url = pick(
  run(words('http: // / : @ ? # a b.c 80 = [::1] file: mailto: 99999'), 7),
  joined(
    words('http:// https:// ftp:// //'),
    pick('', 'u@', 'u:p@'),
    words('a.com a_b.com -a.com [::1] 1.2.3.4 a..b a.com. é.com'),
    pick('', ':80', ':', ':0', ':x'),
    run(words('/ /p ?q=1 #f ? %20'), 3),
  ),
);
const address = pick(
  joined(words('0 10 127 172 192 169 240 8 256 01 100'), '.', words('0 16 168 254 64'), '.0.', words('1 255 1.1')),
  words(
    ':: ::1 fe80::1 fc00::2 2001:db8::1 2606:4700:0:0:1:0:0:1 ::ffff:1.2.3.4 1:2:3:4:5:6:7:8 1::2::3 ::1.2.3.4 1:0:2:3:4:5:6:7 x',
  ),
);
const email = joined(
  pick('a', 'a.b', run(words('a . + " \\ é _ @ ('), 4), '"a b"', '"a@b"'),
  '@',
  words('b.com b.com b b.1 -b.com b_c.org a.b-c.io [1.2.3.4] [IPv6:::1] b.com. xn--a.xn--b'),
);
const numeric = run(pick(words('0 1 1 25 000 - + . , e x f 9223372036854775807'), ' '), 4);
const unicode = run(pick(words("a B é É ß İ ı Σ σ ς ﬁ 日 本 😀 ' - 1 €"), ' ', ' '));
const broken = pick(unicode, unicode, unicode, text);
const unicodeShort = run(words('a B é É 日 😀 σ'), 2);
const charset = words(
  'UTF-8 ISO-8859-1 Windows-1252 Windows-1251 ISO-8859-15 ASCII UTF-16BE UTF-16LE UTF-32BE UCS-2BE',
);
const natural = run(pick(words('a B 0 1 2 10 007 . -'), ' '), 5);
const version = joined(int(0, 2), run(words('.0 .1 .10 -dev -alpha b RC1 rc2 pl1 .x _3 +4'), 3));
const name = run(words('th ph gh sch kn wr wh c ci ck dg g gn mb tia tch x s z a e i o y h w l r t b q v -'), 5);
const packCode = pick(
  joined(words('a A Z h H c C s S n v l N V f d J'), pick('', '', 2, 3, '*')),
  joined(words('a C n x X @'), pick('', 2)),
);
const posix = run(words('a b [ab]+ (a|c) (b*) . ^ $ [[:digit:]] \\. c?'), 3);

/** A row's names share its arguments. `wide` rows need 64-bit integers or glibc, so PHP 5.6 (WebAssembly) is not asked. */
export const GROUPS = {
  strings: [
    [
      'strlen strtolower strtoupper ucfirst lcfirst strrev ord nl2br bin2hex base64_encode utf8_encode utf8_decode',
      scalar,
    ],
    ['str_rot13 convert_uuencode', text],
    ['chr', int(-300, 300)],
    ['trim ltrim rtrim ucwords', scalar, _, pick(short, 'a..c')],
    ['substr', scalar, offset, _, length],
    ['substr_replace', pick(text, text, list(text)), pick(short, list(short)), offset, _, length],
    ['strpos stripos strrpos', scalar, pick(short, letter, letter, 97), _, offset],
    ['strripos', scalar, run(words('a B é'), 2), _, offset],
    ['strstr stristr', text, pick(short, letter), _, bool],
    ['strrchr strpbrk str_contains str_starts_with str_ends_with strcmp strcasecmp', text, short],
    ['strncmp strncasecmp', short, short, int(-1, 3)],
    ['substr_compare', text, short, offset, _, int(-1, 4), bool],
    ['substr_count strspn strcspn', text, pick(letter, short), _, offset, length],
    ['str_pad', text, int(0, 16), _, short, int(0, 3)],
    ['str_repeat str_split', scalar, int(-1, 3)],
    ['chunk_split', text, int(0, 4), _, short],
    ['explode', pick(letter, short), scalar, _, int(-2, 3)],
    ['implode', pick(short, short, list(text)), _, pick(list(scalar), list(text), short)],
    [
      'str_replace str_ireplace',
      pick(letter, short, list(letter)),
      pick(short, short, list(short)),
      pick(text, text, list(text), 10),
      _,
      REF,
    ],
    ['strtr', text, pick(short, map(short, short)), _, short],
    ['addslashes stripslashes stripcslashes quotemeta preg_quote', slashed],
    ['addcslashes', pick(slashed, binary), pick('a..z', '\0..\x1f', '\0..\xff', '"\\')],
    ['wordwrap', prose, int(0, 9), _, pick('\n', '<br>', ''), bool],
    ['str_word_count', prose, _, int(0, 2), short],
    ['count_chars', text, pick(1, 3)],
    ['strnatcmp strnatcasecmp', natural, natural],
    ['version_compare', version, version, _, words('< >= eq !=')],
    ['similar_text', name, name, _, REF],
    ['levenshtein', name, name],
    ['soundex metaphone', name],
    ['strip_tags', markup, _, words('<b> <b><br><p>')],
    ['str_getcsv', joined(run(pick(words(', , " " "" a b \\ ; é'), ' ', '\n'), 9), words('a , "a"')), _, words(', ;')],
    ['basename', path, _, words('.c c a')],
    ['dirname', path],
    ['pathinfo', path, _, pick(1, 2, 4, 8)],
    ['base64_decode', run(pick(words('YQ YWI YWJj = == - * /+'), ' '), 4), _, bool],
    ['hex2bin', run(words('6 1 e9 F g'), 4)],
    ['quoted_printable_encode', run(pick(letter, letter, '\r\n', '=', 'x'.repeat(20)), 30)],
    ['quoted_printable_decode', run(pick(words('= =41 =e9 a 4'), ' ', '\r\n', '\n'))],
    [
      'wide sprintf',
      joined(short, directive, short, pick('', '%%', directive, '%1$s', '%z', '%')),
      pick(number, number, text),
      _,
      number,
    ],
    ['number_format', number, _, int(-1, 4)],
    ['number_format', number, int(0, 3), pick(',', '', bytes('·')), pick('.', '', ' ', '&nbsp;')],
    [
      'wide sscanf',
      run(pick(words('12 -3 0x1f 017 1.5e2 ab : x'), ' '), 5),
      run(pick(words('%d %d %s %2s %f %x %i %c %[a-c] %[^:] %*d : x %n'), ' '), 3),
    ],
    ['wide pack', run(packCode, 2), pick(int(-300, 70000), words('6a f 1e9')), _, int(0, 9)],
    ['wide unpack', joined(packCode, pick('', 'k'), pick('', joined('/', packCode, 'z'))), pick(binary, text)],
  ],
  pcre: [
    ['preg_match', pattern, subject, REF],
    ['preg_match', pattern, subject, REF, pick(0, 256), int(-2, 3)],
    ['preg_match_all', pattern, subject, REF, _, pick(1, 2, 258)],
    [
      'preg_replace',
      pattern,
      words('<$0> [$1|\\2] ${1}x \\\\$0 \\$1 é'),
      pick(subject, subject, list(subject)),
      _,
      int(-1, 2),
      REF,
    ],
    ['preg_filter', list(pattern, 2), pick('x', list('$0$0')), list(subject)],
    ['preg_split', pattern, subject, _, int(-1, 3), int(0, 7)],
    ['preg_grep', pattern, list(subject), _, int(0, 1)],
    [
      'preg_match',
      joined(
        words('/ / # ( a'),
        run(words('a ( ) [ ] \\ * + ? { } 1 , | - \\w \\y (?'), 4),
        words('/ / # )'),
        pick('', '', 'z'),
      ),
      text,
    ],
    ['ereg eregi', joined('a', posix), subject, _, REF],
    ['ereg_replace', joined('b', posix), words('x <\\0> \\1'), subject],
    ['split', joined('b', posix), subject, _, int(1, 3)],
  ],
  web: [
    ['htmlspecialchars htmlentities', entities, _, htmlFlags, htmlCharset, bool],
    ['html_entity_decode', entities, _, htmlFlags, htmlCharset],
    ['htmlspecialchars_decode', entities, _, htmlFlags],
    ['get_html_translation_table', 0, htmlFlags],
    ['urlencode rawurlencode', pick(binary, text, '~*')],
    ['urldecode rawurldecode', run(words('% %20 %e9 %C3%A9 + a %g'))],
    ['parse_url', url, _, int(-1, 7)],
    ['parse_str', run(words('a b . [ ] [] = = & %20 1')), REF],
    [
      'http_build_query',
      pick(map(short, pick(scalar, list(short), false)), list(scalar)),
      _,
      'n_',
      words('& &amp;'),
      int(1, 2),
    ],
    ['wide ip2long inet_pton', address],
    ['wide inet_ntop', () => Array.from({ length: 8 }, pick('\0\0', '\0\0', '\0\x01', '\xff\xff')).join('')],
    [
      'ctype_alnum ctype_alpha ctype_cntrl ctype_digit ctype_graph ctype_lower ctype_print ctype_punct ctype_space ctype_upper ctype_xdigit',
      pick(short, letter, int(-200, 300), null),
    ],
    [
      'wide filter_var',
      numeric,
      pick(257, 259),
      _,
      pick(0, 1, 2, 8192, 134217728, { options: { min_range: 1, max_range: 20, default: 7 } }),
    ],
    [
      'filter_var',
      pick(words('1 0 on Off yes NO true maybe'), '', null, true, list('on')),
      258,
      _,
      pick(134217728, 16777216, 67108864),
    ],
    ['filter_var', url, 273, _, pick(262144, 524288)],
    ['filter_var', email, 274],
    ['filter_var', address, 275, _, pick(1048576, 2097152, 4194304, 8388608)],
    [
      'filter_var',
      pick(entities, markup, numeric, binary),
      pick(513, 514, 515, 516, 517, 518, 519, 520, 522),
      _,
      pick(4, 8, 16, 32, 64, 128, 4096, 8192),
    ],
    [
      'filter_var_array',
      map(words('a b'), pick(numeric, list(numeric))),
      _,
      map(words('a b c'), pick(258, 519, { filter: 519, flags: 67108864 })),
    ],
  ],
  multibyte: [
    ['mb_strlen mb_check_encoding', broken, _, words('UTF-8 8bit ASCII')],
    ['mb_strtolower mb_strtoupper mb_strwidth iconv_strlen mb_str_split', broken],
    ['mb_convert_case', run(pick(words("a B é É ß İ Σ ς ﬁ ' - . 1"), ' ')), int(0, 2)],
    ['mb_substr mb_strcut', unicode, offset, _, offset],
    ['iconv_substr', unicode, offset, _, int(0, 7)],
    ['mb_strpos mb_stripos mb_strrpos mb_strripos iconv_strpos', unicode, unicodeShort, _, int(-3, 3)],
    ['mb_strstr mb_stristr mb_strrchr', unicode, words('a é 日'), _, bool],
    ['mb_substr_count', unicode, unicodeShort],
    ['mb_strimwidth', unicode, int(0, 1), int(3, 8), _, words('... …')],
    ['mb_convert_encoding', unicode, 'HTML-ENTITIES', 'UTF-8'],
    ['mb_convert_encoding', broken, charset, _, words('UTF-8 UTF-8 ISO-8859-1')],
    ['mb_convert_encoding', run(pick('a', '\x80', '\x93', '\xe9')), charset, 'Windows-1252'],
    ['mb_detect_encoding', broken, _, words('UTF-8 auto UTF-8,ISO-8859-1 ASCII,UTF-8,ISO-8859-1'), bool],
    ['mb_encode_numericentity', unicode, [128, 0x10ffff, 0, 0x1fffff]],
    ['mb_decode_numericentity', entities, [128, 0xffff, 0, 0xffff], 'ISO-8859-1'],
    [
      'mb_encode_mimeheader',
      joined(run(joined(words('Hello invoice Hello invoice Rechnungsbetrag für é 日本語'), ' '), 12), 'x'),
      'UTF-8',
      _,
      words('B Q'),
    ],
    ['mb_decode_mimeheader iconv_mime_decode', run(pick('=?UTF-8?B?w6k=?= ', '=?iso-8859-1?Q?a_=E9?= ', 'text '), 3)],
    ['iconv_mime_encode', 'Subject', run(pick(words('Hello invoice für é 日本語'), ' '), 24), _, { scheme: 'Q' }],
    ['mb_ereg_replace', words('a [éB]+ (\\w)\\s ^.'), words('x <\\0> \\1'), unicode],
    ['mb_split', words('\\s+ é -'), unicode],
    [
      'iconv',
      words('UTF-8 UTF-8 UTF-8 ISO-8859-1'),
      joined(charset, pick('', '//IGNORE', '//TRANSLIT')),
      pick(broken, run(words('a é € “ — ß Ø'), 4)),
    ],
  ],
};
