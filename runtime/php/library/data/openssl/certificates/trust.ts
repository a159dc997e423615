// What a certificate may be used for, and whether it leads to a trusted one.
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { absolutePath, str, toArray, type Value } from '../../../../core.js';
import { attempt } from '../errors.js';
import { certificatesIn, type Certificate } from './certificate.js';
import { timeOf } from './der.js';
import { Extension, type ExtensionName } from './extensions.js';

/** By the numbers of `X509_PURPOSE_*`, less one. */
export const PURPOSES: readonly [short: string, long: string][] = [
  ['sslclient', 'SSL client'],
  ['sslserver', 'SSL server'],
  ['nssslserver', 'Netscape SSL server'],
  ['smimesign', 'S/MIME signing'],
  ['smimeencrypt', 'S/MIME encryption'],
  ['crlsign', 'CRL signing'],
  ['any', 'Any Purpose'],
  ['ocsphelper', 'OCSP helper'],
  ['timestampsign', 'Time Stamp signing'],
];

const SERVER = /Web Server|Gated/;
const MAIL_TYPE = /S\/MIME(?! CA)|SSL Client/;

/** For each purpose, what these must say where they are present. The last is asked of an authority. */
const DEMANDS: readonly { extended?: RegExp; usage?: RegExp; type?: RegExp; authority?: RegExp }[] = [
  { extended: /Web Client/, usage: /Digital|Agreement/, type: /SSL Client/, authority: /SSL CA/ },
  { extended: SERVER, usage: /Digital|Key Encipherment|Agreement/, type: /SSL Server/, authority: /SSL CA/ },
  { extended: SERVER, usage: /Key Encipherment/, type: /SSL Server/, authority: /SSL CA/ },
  { extended: /E-mail/, usage: /Digital|Repudiation/, type: MAIL_TYPE, authority: /MIME CA/ },
  { extended: /E-mail/, usage: /Key Encipherment/, type: MAIL_TYPE, authority: /MIME CA/ },
  { usage: /CRL Sign/ },
  {},
  {},
  { usage: /^(?:Digital Signature|Non Repudiation|, )+$/ },
];

const LONGEST_CHAIN = 20;

function allows(certificate: Certificate, name: ExtensionName, wanted: RegExp | undefined): boolean {
  const found = certificate.extension(name);
  return !found || !wanted || wanted.test(found.text);
}

function isSelfIssued({ parts }: Certificate): boolean {
  return parts.subject.whole.equals(parts.issuer.whole);
}

function isAuthority(certificate: Certificate, netscapeType: RegExp = / CA/): boolean {
  if (!allows(certificate, 'keyUsage', /Certificate Sign/)) return false;
  const constraints = certificate.extension('basicConstraints');
  if (constraints) return constraints.text.startsWith('CA:TRUE');
  if ((certificate.version === 0 && isSelfIssued(certificate)) || certificate.extension('keyUsage')) return true;
  return netscapeType.test(certificate.extension('nsCertType')?.text ?? '');
}

export function serves(certificate: Certificate, purpose: number, asAuthority: boolean): boolean {
  const [[name], { extended, usage, type, authority }] = [PURPOSES[purpose - 1], DEMANDS[purpose - 1]];
  if (name === 'any') return true;
  if (!allows(certificate, 'extendedKeyUsage', extended)) return false;
  if (asAuthority) return isAuthority(certificate, authority);
  const uses = certificate.extension('extendedKeyUsage');
  if (name === 'timestampsign' && !(uses?.isCritical && uses.text === 'Time Stamping')) return false;
  return allows(certificate, 'keyUsage', usage) && allows(certificate, 'nsCertType', type);
}

let roots: Certificate[] | undefined;

/** The certificates in these files and folders; with none, the authorities that Node trusts. */
export function authoritiesIn(places: Value): Certificate[] {
  const paths = toArray(places)
    .values()
    .map((place) => absolutePath(str(place)));
  if (!paths.length) return (roots ??= certificatesIn(Buffer.from(rootCertificates.join('\n'))));
  const filesOf = (path: string): string[] =>
    statSync(path).isDirectory()
      ? readdirSync(path)
          .filter((name) => /^[\da-f]{8}\.\d+$/.test(name))
          .map((name) => join(path, name))
      : [path];
  return paths.flatMap(
    (path) => attempt(() => filesOf(path).flatMap((file) => certificatesIn(readFileSync(file)))) || [],
  );
}

/** A limit that is not checked here, such as on names, refuses the certificate. */
function isUsable({ parts, extensions }: Certificate): boolean {
  const now = Date.now() / 1000;
  const isUnderstood = extensions.every(
    ({ name, isCritical }) => name in Extension || !(isCritical || name === '2.5.29.30'),
  );
  return isUnderstood && timeOf(parts.from) <= now && now <= timeOf(parts.to);
}

export function isTrusted(
  leaf: Certificate,
  purpose: number,
  trusted: readonly Certificate[],
  others: readonly Certificate[],
): boolean {
  const candidates = [...trusted, ...others];
  for (let [link, depth]: [Certificate | undefined, number] = [leaf, 0]; link && depth < LONGEST_CHAIN; depth++) {
    const held: Certificate = link;
    const limit = /pathlen:(\d+)/.exec(held.extension('basicConstraints')?.text ?? '')?.[1] ?? Infinity;
    if (!isUsable(held) || !serves(held, purpose, depth > 0) || (depth > 0 && !isAuthority(held))) return false;
    if (depth - 1 > Number(limit)) return false;
    if (isSelfIssued(held) && trusted.some(({ raw }) => raw.equals(held.raw))) return true;
    link = candidates.find((one) => isUsable(one) && held.checkIssued(one) && held.verify(one.publicKey));
  }
  return false;
}
