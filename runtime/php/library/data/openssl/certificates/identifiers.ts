// Object identifiers, under OpenSSL's names.
import { NULL, oid, sequence } from './der.js';

export const PKCS: string = '1.2.840.113549.1';

export interface Named {
  oid: string;
  short: string;
  long: string;
}

function named(prefix: string, rows: string): Named[] {
  return rows.split(/\s+/).map((row) => {
    const [arc, short, long = short] = row.split('=');
    return { oid: `${prefix}.${arc}`, short, long };
  });
}

/** The parts of a distinguished name. */
export const NAME_PARTS: readonly Named[] = [
  ...named(
    '2.5.4',
    `3=CN=commonName 4=SN=surname 5=serialNumber 6=C=countryName 7=L=localityName 8=ST=stateOrProvinceName
    9=street=streetAddress 10=O=organizationName 11=OU=organizationalUnitName 12=title 13=description
    15=businessCategory 16=postalAddress 17=postalCode 18=postOfficeBox 20=telephoneNumber 41=name 42=GN=givenName
    43=initials 44=generationQualifier 45=x500UniqueIdentifier 46=dnQualifier 65=pseudonym 72=role
    97=organizationIdentifier`,
  ),
  ...named(`${PKCS}.9`, '1=emailAddress 2=unstructuredName 7=challengePassword 8=unstructuredAddress'),
  ...named('0.9.2342.19200300.100.1', '1=UID=userId 25=DC=domainComponent'),
  ...named(
    '1.3.6.1.4.1.311.60.2.1',
    `1=jurisdictionL=jurisdictionLocalityName 2=jurisdictionST=jurisdictionStateOrProvinceName
    3=jurisdictionC=jurisdictionCountryName`,
  ),
];

export const DIGESTS: ReadonlyMap<string, string> = new Map([
  ['md5', '1.2.840.113549.2.5'],
  ['sha1', '1.3.14.3.2.26'],
  ...['sha256', 'sha384', 'sha512', 'sha224'].map((name, at): [string, string] => [
    name,
    `2.16.840.1.101.3.4.2.${at + 1}`,
  ]),
]);

export function digestWithId(dotted: string): string {
  const [name] = [...DIGESTS].find(([, id]) => id === dotted) ?? [];
  if (!name) throw new Error('unknown digest');
  return name;
}

export interface SignatureKind extends Named {
  key: string;
  digest?: string;
  /** OpenSSL's own number for it. */
  nid: number;
}

function withRsa(digest: string, arc: number, nid: number): SignatureKind {
  const [short, long] = [`RSA-${digest.toUpperCase()}`, `${digest}WithRSAEncryption`];
  return { oid: `${PKCS}.1.${arc}`, short, long, key: 'rsa', digest, nid };
}

function withCurve(digest: string, arcs: string, nid: number): SignatureKind {
  const name = `ecdsa-with-${digest.toUpperCase()}`;
  return { oid: `1.2.840.10045.4.${arcs}`, short: name, long: name, key: 'ec', digest, nid };
}

export const SIGNATURES: readonly SignatureKind[] = [
  withRsa('md5', 4, 8),
  withRsa('sha1', 5, 65),
  withRsa('sha256', 11, 668),
  withRsa('sha384', 12, 669),
  withRsa('sha512', 13, 670),
  withRsa('sha224', 14, 671),
  withCurve('sha1', '1', 416),
  ...['sha224', 'sha256', 'sha384', 'sha512'].map((digest, at) => withCurve(digest, `3.${at + 1}`, 793 + at)),
  { oid: `${PKCS}.1.10`, short: 'RSASSA-PSS', long: 'rsassaPss', key: 'rsa-pss', nid: 912 },
  { oid: '1.3.101.112', short: 'ED25519', long: 'ED25519', key: 'ed25519', nid: 1087 },
];

export function signatureAlgorithm(key: string | undefined, digest: string): Buffer {
  const kind = SIGNATURES.find((one) => one.key === key && one.digest === digest);
  if (!kind) throw new Error('unsupported key or digest');
  return key === 'rsa' ? sequence(oid(kind.oid), NULL) : sequence(oid(kind.oid));
}
