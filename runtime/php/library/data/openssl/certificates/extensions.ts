// A certificate's extensions, in the words that OpenSSL prints.
import { fromBytes } from '../../../../core.js';
import * as der from './der.js';
import type { Node } from './der.js';
import { nameLine } from './names.js';

const PKIX = '1.3.6.1.5.5.7';
const NETSCAPE = '2.16.840.1.113730';

export const Extension = {
  subjectKeyIdentifier: '2.5.29.14',
  keyUsage: '2.5.29.15',
  subjectAltName: '2.5.29.17',
  issuerAltName: '2.5.29.18',
  basicConstraints: '2.5.29.19',
  crlDistributionPoints: '2.5.29.31',
  certificatePolicies: '2.5.29.32',
  authorityKeyIdentifier: '2.5.29.35',
  extendedKeyUsage: '2.5.29.37',
  authorityInfoAccess: `${PKIX}.1.1`,
  nsCertType: `${NETSCAPE}.1.1`,
  nsComment: `${NETSCAPE}.1.13`,
} as const;

export type ExtensionName = keyof typeof Extension;

const KEY_USAGES = `Digital Signature,Non Repudiation,Key Encipherment,Data Encipherment,Key Agreement,Certificate Sign,
  CRL Sign,Encipher Only,Decipher Only`.split(/,\s*/);
const NETSCAPE_TYPES = 'SSL Client,SSL Server,S/MIME,Object Signing,Unused,SSL CA,S/MIME CA,Object Signing CA'.split(
  ',',
);

const WORDS: ReadonlyMap<string, string> = new Map([
  [`${PKIX}.3.1`, 'TLS Web Server Authentication'],
  [`${PKIX}.3.2`, 'TLS Web Client Authentication'],
  [`${PKIX}.3.3`, 'Code Signing'],
  [`${PKIX}.3.4`, 'E-mail Protection'],
  [`${PKIX}.3.8`, 'Time Stamping'],
  [`${PKIX}.3.9`, 'OCSP Signing'],
  [`${PKIX}.48.1`, 'OCSP'],
  [`${PKIX}.48.2`, 'CA Issuers'],
  ['1.3.6.1.4.1.311.10.3.3', 'Microsoft Server Gated Crypto'],
  ['1.3.6.1.4.1.311.20.2.2', 'Microsoft Smartcard Login'],
  [`${NETSCAPE}.4.1`, 'Netscape Server Gated Crypto'],
  ['2.5.29.32.0', 'X509v3 Any Policy'],
  ['2.5.29.37.0', 'Any Extended Key Usage'],
]);

function wordsFor(id: Node): string {
  return WORDS.get(der.oidOf(id)) ?? der.oidOf(id);
}

function colonHex(bytes: Buffer): string {
  return bytes.toString('hex').toUpperCase().replace(/..\B/g, '$&:');
}

function setBits({ body }: Node, names: readonly string[]): string {
  return names.filter((_, bit) => body[1 + (bit >> 3)] & (0x80 >> (bit & 7))).join(', ');
}

function generalName({ tag, body, items }: Node): string {
  const kind = tag & 31;
  if (kind === 4) return `DirName:${nameLine(items[0])}`;
  if (kind === 7) {
    const groups = body.length === 4 ? [] : body.toString('hex').toUpperCase().match(/..../g)!;
    return `IP Address:${body.length === 4 ? body.join('.') : groups.map((one) => one.replace(/^0+\B/, '')).join(':')}`;
  }
  const label = ({ 1: 'email', 2: 'DNS', 6: 'URI' } as Record<number, string>)[kind];
  return label ? `${label}:${fromBytes(body)}` : 'othername:<unsupported>';
}

function authorityKey(node: Node): string {
  const [id, issuer, serial] = [0, 1, 2].map((number) => der.field(node, number));
  if (id && !issuer && !serial) return colonHex(id.body);
  const lines = [
    id && `keyid:${colonHex(id.body)}`,
    ...(issuer?.items.map(generalName) ?? []),
    serial && `serial:${colonHex(serial.body).replace(/^00:/, '')}`,
  ];
  return lines.filter(Boolean).join('\n');
}

function policy({ items: [id, qualifiers] }: Node): string {
  const lines = (qualifiers?.items ?? []).map(({ items: [, value] }) => {
    if (value.tag === der.Tag.ia5) return `  CPS: ${fromBytes(value.body)}`;
    const text = value.items.find(({ tag }) => tag !== der.Tag.sequence);
    // OpenSSL prints the bytes as a C string.
    return `  User Notice:\n${text ? `    Explicit Text: ${fromBytes(text.body).split('\0')[0]}` : ''}`;
  });
  return [`Policy: ${wordsFor(id)}`, ...lines].join('\n');
}

function distributionPoint(point: Node): string {
  const names = der.field(der.field(point, 0), 0)?.items ?? [];
  return `Full Name:\n${names.map((name) => `  ${generalName(name)}`).join('\n')}`;
}

function constraints({ items }: Node): string {
  const length = items.find(({ tag }) => tag === der.Tag.integer);
  const isAuthority = items[0]?.tag === der.Tag.boolean && items[0].body[0] !== 0;
  return `CA:${isAuthority ? 'TRUE' : 'FALSE'}${length ? `, pathlen:${der.integerOf(length)}` : ''}`;
}

const PRINTERS: Readonly<Record<ExtensionName, (node: Node) => string>> = {
  subjectKeyIdentifier: ({ body }) => colonHex(body),
  keyUsage: (node) => setBits(node, KEY_USAGES),
  subjectAltName: ({ items }) => items.map(generalName).join(', '),
  issuerAltName: ({ items }) => items.map(generalName).join(', '),
  basicConstraints: constraints,
  crlDistributionPoints: ({ items }) => items.map(distributionPoint).join('\n'),
  certificatePolicies: ({ items }) => items.map(policy).join('\n'),
  authorityKeyIdentifier: authorityKey,
  extendedKeyUsage: ({ items }) => items.map(wordsFor).join(', '),
  authorityInfoAccess: ({ items }) =>
    items.map(({ items: [id, at] }) => `${wordsFor(id)} - ${generalName(at)}`).join('\n'),
  nsCertType: (node) => setBits(node, NETSCAPE_TYPES),
  nsComment: ({ body }) => fromBytes(body),
};

export interface Printed {
  /** The identifier and the bytes, for one that has no name here. */
  name: string;
  text: string;
  isCritical: boolean;
}

export function printExtension({ items }: Node): Printed {
  const [id, bytes] = [der.oidOf(items[0]), items.at(-1)!.body];
  const name = (Object.keys(Extension) as ExtensionName[]).find((known) => Extension[known] === id);
  const isCritical = items.length > 2 && items[1].body[0] !== 0;
  return { name: name ?? id, text: name ? PRINTERS[name](der.parse(bytes)) : fromBytes(bytes), isCritical };
}
