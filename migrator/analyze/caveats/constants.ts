// Constants that choose a behaviour which differs here, and PHP's constants that the runtime lacks.
import type { Expr } from '../../parse/ast.js';
import { supertypes } from '../model.js';
import type { Program } from '../program.js';
import type { Caveat } from './caveats.js';

const DIFFERING: readonly (readonly [name: RegExp, code: Caveat[0], how: string])[] = [
  [
    /^CURLOPT_(?:SSL_CIPHER_LIST|SSLVERSION|FORBID_REUSE|FRESH_CONNECT|IPRESOLVE|VERBOSE)$|^CURL_HTTP_VERSION_[23]/,
    'library-limit',
    'It is accepted and ignored.',
  ],
  [
    /^CURLOPT_(?:CAPATH|SSLCERTPASSWD|SSLCERTTYPE|COOKIESESSION)$|^CURLPROXY_SOCKS/,
    'library-difference',
    'It is accepted and ignored.',
  ],
  [
    /^CURLAUTH_(?:DIGEST|NTLM|NEGOTIATE|GSSNEGOTIATE|ANY|ANYSAFE)$/,
    'library-difference',
    'Only Basic authentication is spoken.',
  ],
  [/^CURLINFO_(?!TOTAL)\w+_TIME$/, 'library-limit', 'The phases of a request are not timed.'],
  [
    /^LIBXML_(?:NOENT|DTDLOAD|DTDATTR|DTDVALID|XINCLUDE)$/,
    'library-limit',
    'External entities and DTDs are never loaded.',
  ],
  [/^TOKEN_PARSE$/, 'library-difference', 'It has no effect.'],
  [
    /^NumberFormatter::(?:SPELLOUT|ORDINAL|DURATION)$/,
    'library-difference',
    'It is English only, and throws for other languages.',
  ],
  [
    /^NumberFormatter::(?:PATTERN_RULEBASED|FORMAT_WIDTH|DEFAULT_RULESET)$|^IntlDateFormatter::RELATIVE_|^PDO::FETCH_(?:LAZY|NAMED)$/,
    'library-difference',
    'Using it throws.',
  ],
  [/^IntlDateFormatter::TRADITIONAL$/, 'library-difference', 'Only the Gregorian calendar exists.'],
  [/^MYSQLI_OPT_LOCAL_INFILE$|^PDO::MYSQL_ATTR_LOCAL_INFILE$/, 'library-difference', 'LOAD DATA LOCAL is refused.'],
];

/** How the constants of PHP and its usual extensions begin. An app's own rarely do. */
const PHP_PREFIX =
  /^(?:CURL[A-Z]*|OPENSSL|X509|PKCS7|MHASH|MCRYPT|SODIUM|ZLIB|FILEINFO|FILTER|LIBXML|MYSQLI|PGSQL|SQLITE3|LDAP_OPT|STREAM|PSFS|SUNFUNCS|POSIX|IDNA|PREG|JSON|ENT|LC|IMAGETYPE|IMG_(?:FILTER|CROP|EFFECT|AFFINE|ARC|COLOR))_[A-Z\d_]+$/;

function absentConstant(program: Program, node: Expr): boolean {
  if (node.kind === 'constant') {
    const name = node.fallback ?? node.name;
    const defined =
      program.builtins.constants.has(name) || program.constants.has(name) || program.constants.has(node.name);
    return PHP_PREFIX.test(name) && !defined && !program.namesInStrings.has(name.toLowerCase());
  }
  const [cls] = node.binding?.candidates ?? [];
  if (
    node.kind !== 'classConstant' ||
    node.name === 'class' ||
    cls?.runtimeModule !== 'library' ||
    node.cls === 'static'
  )
    return false;
  return (
    !supertypes(cls).some(({ constants }) => constants.has(node.name)) && !program.probed.has(node.name.toLowerCase())
  );
}

export function constantCaveat(program: Program, node: Expr): Caveat | undefined {
  if (node.kind !== 'constant' && node.kind !== 'classConstant') return undefined;
  const name =
    node.kind === 'constant' ? (node.fallback ?? node.name) : `${node.binding?.candidates[0]?.name}::${node.name}`;
  if (name === 'JSON_PRESERVE_ZERO_FRACTION') return ['float-identity', name];
  if (absentConstant(program, node)) return ['unknown-constant', name];
  const [, code, how] = DIFFERING.find(([pattern]) => pattern.test(name)) ?? [];
  return code && [code, `${name}: ${how}`];
}
