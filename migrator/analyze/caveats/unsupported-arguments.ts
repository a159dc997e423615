// Arguments that PHP takes and the runtime does not. What the runtime has is asked of it, so this lists only PHP's side.
import { hash_algos } from '../../../runtime/php/library/data/hash/digests.js';
import { mcrypt_list_algorithms } from '../../../runtime/php/library/data/mcrypt/functions.js';
import { openssl_get_cipher_methods } from '../../../runtime/php/library/data/openssl/ciphers.js';
import { findCharset } from '../../../runtime/php/library/text/charsets/charset.js';
import type { PhpArray } from '../../../runtime/php/core.js';
import { textOf, type Expr } from '../../parse/ast.js';

interface Limit {
  functions: RegExp;
  /** The names of the parameters that it concerns. */
  parameters: RegExp;
  /** What is missing, if anything, given the argument's text or the start of it. */
  lacks(text: string): string | undefined;
}

const PHP_HASHES =
  /^(?:md[24]|ripemd\d+|whirlpool|tiger\d+,\d|snefru(?:256)?|gost(?:-crypto)?|haval\d+,\d|murmur3[acf]|xxh\d+)$/;
const PHP_CIPHERS = /^(?:cast|idea|rc2|seed)/;
const MCRYPT_CIPHERS = /^(?:blowfish-compat|cast-\d+|enigma|gost|loki97|rc2|saferplus|serpent|twofish|wake|xtea)$/;
const PHP_ENCODINGS =
  /^(?:base64|uuencode|quoted-printable|qprint|hz|euc-tw|iso-2022-.+|cp5\d{4}|.+-(?:2004|mac|mobile#.+))$/;
const RARE_PCRE = /\(\*(?:a?sr|(?:atomic_)?script_run|napl[ab]|non_atomic_\w+):|(?<!\\)\\N\{U\+|\(\?<[=!]\\[1-9]/;
const OPENS_FILES = /^(?:fopen|file|file_(?:get|put)_contents|readfile|copy|opendir|scandir|simplexml_load_file)$/;

/** A name that PHP knows and that is not among the runtime's. */
function among(known: RegExp, own: () => PhpArray, kind: string): Limit['lacks'] {
  return (text) =>
    known.test(text.toLowerCase()) && !own().values().includes(text.toLowerCase()) ? `the ${kind} ${text}` : undefined;
}

function scheme(absent: RegExp): Limit['lacks'] {
  return (text) => (absent.test(text) ? `${text.slice(0, text.indexOf(':'))}:// streams` : undefined);
}

const LIMITS: readonly Limit[] = [
  { functions: /^hash(?:_|$)/, parameters: /^algo$/, lacks: among(PHP_HASHES, hash_algos, 'hash') },
  { functions: /^openssl_/, parameters: /^cipher/, lacks: among(PHP_CIPHERS, openssl_get_cipher_methods, 'cipher') },
  {
    functions: /^mcrypt_/,
    parameters: /^(?:cipher|algorithm)/,
    lacks: among(MCRYPT_CIPHERS, mcrypt_list_algorithms, 'cipher'),
  },
  {
    functions: /^(?:mb_|iconv)/,
    parameters: /encoding|charset/,
    lacks: (text) => {
      const names = text
        .split('//')[0]
        .split(',')
        .map((name) => name.trim());
      const absent = names.find((name) => PHP_ENCODINGS.test(name.toLowerCase()) && !findCharset(name));
      return absent && `the encoding ${absent}`;
    },
  },
  {
    functions: OPENS_FILES,
    parameters: /^(?:filename|from|to|directory)$/,
    lacks: scheme(/^(?:ftps?|phar|zip|ssh2\.\w+|rar|expect):\/\//i),
  },
  {
    functions: /^(?:p?fsockopen|stream_socket_client)$/,
    parameters: /^(?:hostname|address)$/,
    lacks: scheme(/^ud[pg]:\/\//i),
  },
  {
    functions: /^preg_/,
    parameters: /^pattern$/,
    lacks: (text) => RARE_PCRE.exec(text)?.[0].replace(/.+/, 'the pattern syntax $&'),
  },
  { functions: /^crypt$/, parameters: /^salt$/, lacks: (text) => (text[0] === '_' ? 'extended DES' : undefined) },
];

/** The text of a literal, the start of a concatenation, or the cipher that an `MCRYPT_` constant names. */
export function writtenText(node: Expr | undefined): string | undefined {
  if (node?.kind === 'constant')
    return /^MCRYPT_(\w+)$/
      .exec(node.fallback ?? node.name)?.[1]
      .toLowerCase()
      .replace('_', '-');
  return textOf(node?.kind === 'concat' ? node.parts[0] : node);
}

/** What the runtime's function `name` lacks for this value of its parameter. */
export function unsupportedArgument(name: string, parameter: string, value: Expr): string | undefined {
  const text = writtenText(value);
  if (!text) return undefined;
  return LIMITS.find(({ functions, parameters }) => functions.test(name) && parameters.test(parameter))?.lacks(text);
}
