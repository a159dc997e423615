// The options of `CURLRequest`, as those of cURL.
import { bool, constant, float, isArray, isset, peek, str, type PhpArray, type Value } from '../../../../php/core.js';
import {
  CURLAUTH_BASIC,
  CURLAUTH_DIGEST,
  CURLOPT_CAINFO,
  CURLOPT_CONNECTTIMEOUT_MS,
  CURLOPT_COOKIEFILE,
  CURLOPT_COOKIEJAR,
  CURLOPT_ENCODING,
  CURLOPT_FAILONERROR,
  CURLOPT_FOLLOWLOCATION,
  CURLOPT_HTTPAUTH,
  CURLOPT_HTTPPROXYTUNNEL,
  CURLOPT_HTTP_VERSION,
  CURLOPT_IPRESOLVE,
  CURLOPT_MAXREDIRS,
  CURLOPT_POSTFIELDS,
  CURLOPT_POSTREDIR,
  CURLOPT_PROXY,
  CURLOPT_REDIR_PROTOCOLS,
  CURLOPT_SSLCERT,
  CURLOPT_SSLCERTPASSWD,
  CURLOPT_SSL_VERIFYHOST,
  CURLOPT_SSL_VERIFYPEER,
  CURLOPT_TIMEOUT_MS,
  CURLOPT_USERAGENT,
  CURLOPT_USERPWD,
  is_file,
  realpath,
  strtoupper,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { HTTPException } from '../../exceptions/http.js';
import { listOf, splitOnce } from '../../wiring/reading.js';

type Setting = [option: number, value: Value];

function login(auth: Value): Setting[] {
  const [user, password, type] = listOf(auth).map(str);
  return [
    [CURLOPT_USERPWD, `${user}:${password}`],
    [CURLOPT_HTTPAUTH, type?.toLowerCase() === 'digest' ? CURLAUTH_DIGEST : CURLAUTH_BASIC],
  ];
}

function certificate(cert: Value): Setting[] {
  const [file, password] = listOf(cert);
  if (!is_file(file)) throw HTTPException.forSSLCertNotFound(file);
  return password === undefined
    ? [[CURLOPT_SSLCERT, file]]
    : [
        [CURLOPT_SSLCERT, file],
        [CURLOPT_SSLCERTPASSWD, password],
      ];
}

function verification(verify: Value): Setting[] {
  const checks: Setting[] = [
    [CURLOPT_SSL_VERIFYPEER, verify !== false],
    [CURLOPT_SSL_VERIFYHOST, verify === false ? 0 : 2],
  ];
  if (typeof verify !== 'string') return checks;
  if (!is_file(verify)) throw HTTPException.forInvalidSSLKey(verify);
  return [...checks, [CURLOPT_CAINFO, realpath(verify)]];
}

function redirects(allowed: Value): Setting[] {
  if (allowed === false) return [[CURLOPT_FOLLOWLOCATION, 0]];
  const own = isArray(allowed) ? allowed : [];
  const protocols = listOf(peek(own, 'protocols') ?? ['http', 'https']).reduce(
    (sum, name) => sum + constant(`CURLPROTO_${strtoupper(name)}`),
    0,
  );
  return [
    [CURLOPT_FOLLOWLOCATION, 1],
    [CURLOPT_MAXREDIRS, peek(own, 'max') ?? 5],
    [CURLOPT_POSTREDIR, (peek(own, 'strict') ?? true) === true ? 7 : 0],
    [CURLOPT_REDIR_PROTOCOLS, protocols],
  ];
}

const TRANSLATIONS: Readonly<Record<string, (value: Value) => Setting[]>> = {
  auth: (auth) => (bool(auth) ? login(auth) : []),
  cert: (cert) => (bool(cert) ? certificate(cert) : []),
  verify: verification,
  allow_redirects: redirects,
  proxy: (proxy) => [
    [CURLOPT_HTTPPROXYTUNNEL, true],
    [CURLOPT_PROXY, proxy],
  ],
  decode_content: (decode) => (bool(decode) ? [[CURLOPT_ENCODING, '']] : []),
  timeout: (seconds) => [[CURLOPT_TIMEOUT_MS, float(seconds) * 1000]],
  connect_timeout: (seconds) => [[CURLOPT_CONNECTTIMEOUT_MS, float(seconds) * 1000]],
  multipart: (fields) => (bool(fields) ? [[CURLOPT_POSTFIELDS, fields]] : []),
  http_errors: (fail) => [[CURLOPT_FAILONERROR, bool(fail)]],
  force_ip_resolve: (family) => [[CURLOPT_IPRESOLVE, ['v4', 'v6'].indexOf(str(family)) + 1]],
  version: (version) => [[CURLOPT_HTTP_VERSION, [1, 1.1, 2].indexOf(float(version)) + 1]],
  cookie: (jar) => [
    [CURLOPT_COOKIEJAR, jar],
    [CURLOPT_COOKIEFILE, jar],
  ],
  user_agent: (agent) => [[CURLOPT_USERAGENT, agent]],
};

export function curlSettings(options: PhpArray): Setting[] {
  return Object.entries(TRANSLATIONS).flatMap(([name, translate]) =>
    isset(options, name) ? translate(options.get(name)) : [],
  );
}

/** The head and the body of the answer that counts, out of all that cURL received. */
export function finalAnswer(received: string, options: PhpArray): [head: string, body: string] {
  const follows = flags().clientFollowsToTheEnd && (options.get('allow_redirects') ?? false) !== false;
  for (let rest = received; ;) {
    const [head, body] = splitOnce(rest, '\r\n\r\n');
    if (body === undefined) return ['', head];
    const passing =
      /^HTTP\/[\d.]+ (?:1\d\d|200 Connection established)/i.test(head) ||
      (follows && /^HTTP\/[\d.]+ 3\d\d/.test(head) && /^location:/im.test(head)) ||
      (peek(options, 'auth', 2) === 'digest' && head.includes('WWW-Authenticate: Digest') && body.startsWith('HTTP/'));
    if (!passing) return [head, body];
    rest = body;
  }
}
