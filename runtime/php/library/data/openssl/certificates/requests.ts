// Signing requests, and certificates made from them. openssl.cnf is taken to be the stock one.
import { createPublicKey, hash, sign, verify, type KeyObject } from 'node:crypto';
import { PhpArray, Resource, bool, int, phpAtLeast, str, toArray, toBytes, toInt, warning } from '../../../../core.js';
import type { Mixed, Ref, Value } from '../../../../core.js';
import { writeAll } from '../../../system/streams/open.js';
import { failure } from '../../../text/arguments.js';
import { attempt } from '../errors.js';
import { keyFrom, openssl_pkey_get_public, openssl_pkey_new } from '../keys.js';
import { Certificate, certificateFrom, handleOf, pemFrom } from './certificate.js';
import * as der from './der.js';
import { Tag, type Node } from './der.js';
import { Extension } from './extensions.js';
import { SIGNATURES, signatureAlgorithm, type Named } from './identifiers.js';
import { encodedName, encodedValue, nameArray, partNamed } from './names.js';

/** @since 8.0 */
export class OpenSSLCertificateSigningRequest {}

const LABEL = 'CERTIFICATE REQUEST';
const DEFAULT_NAME = { C: 'AU', ST: 'Some-State', O: 'Internet Widgits Pty Ltd' };
const TRUE = Buffer.of(Tag.boolean, 1, 255);

const requests = new WeakMap<object, Node>();

function requestFrom(given: Value): Node | false {
  if (typeof given !== 'string') return requests.get(given as object) ?? false;
  return attempt(() => {
    const request = der.parse(der.fromPem(LABEL, pemFrom(given))[0]);
    nameArray(request.items[0].items[1], true);
    return keyOf(request) && request;
  });
}

function demanded(caller: string, given: Value): Node | false {
  return requestFrom(given) || failure(caller, 'X.509 Certificate Signing Request cannot be retrieved');
}

function keyOf(request: Node): KeyObject {
  return createPublicKey({ key: request.items[0].items[2].whole, format: 'der', type: 'spki' });
}

/** `make` is given the algorithm, which a certificate names twice. */
function signed(key: KeyObject, options: Value, make: (algorithm: Buffer) => Buffer): Buffer {
  const digest = str(toArray(options).get('digest_alg') ?? 'sha1').toLowerCase();
  const algorithm = signatureAlgorithm(key.asymmetricKeyType, digest);
  const body = make(algorithm);
  return der.sequence(body, algorithm, der.tagged(Tag.bits, Buffer.of(0), sign(digest, body, key)));
}

function knownParts(given: Value, complaint: string): [Named, Buffer][] {
  return toArray(given)
    .entries()
    .flatMap(([name, value]): [Named, Buffer][] => {
      const part = partNamed(str(name));
      if (!part && typeof name === 'string') warning(`openssl_csr_new(): ${complaint.replace('{}', name)}`);
      return part
        ? toArray(value)
            .values()
            .map((text) => [part, toBytes(str(text))])
        : [];
    });
}

/** @differs openssl.cnf is not read. The stock file is followed. */
export function openssl_csr_new(
  distinguished_names: Value,
  private_key: Ref,
  options: Value = null,
  extra_attributes: Value = null,
): Mixed {
  const parts = knownParts(distinguished_names, 'dn: {} is not a recognized name');
  const [wrong, text] = parts.find(([{ short }, { length }]) => !length || (short === 'C' && length !== 2)) ?? [];
  if (wrong) return failure('openssl_csr_new', `dn: add_entry_by_NID ${wrong.long} -> ${text} (failed)`);
  const defaults = knownParts(DEFAULT_NAME, '').filter(([part]) => !parts.some(([given]) => given === part));
  const extras = knownParts(extra_attributes, 'attributes: attribute name {} is not recognized');
  if (!keyFrom(private_key.value, 'private')) private_key.value = openssl_pkey_new(options);
  const key = keyFrom(private_key.value, 'private');
  const attributes = extras.map(([part, value]) => der.sequence(der.oid(part.oid), der.set(encodedValue(part, value))));
  const body = (publicKey: KeyObject): Buffer =>
    der.sequence(
      der.integer(0),
      encodedName([...parts, ...defaults]),
      publicKey.export({ format: 'der', type: 'spki' }),
      der.tagged(Tag.field, ...attributes),
    );
  const request = key && attempt(() => signed(key, options, () => body(createPublicKey(key))));
  if (!request) return failure('openssl_csr_new', 'Error signing request');
  const handle = phpAtLeast(8) ? new OpenSSLCertificateSigningRequest() : new Resource('OpenSSL X.509 CSR');
  requests.set(handle, der.parse(request));
  return handle;
}

function keyId(key: Node): Buffer {
  return hash('sha1', key.items[1].body.subarray(1), 'buffer');
}

function extension(id: string, value: Buffer, isCritical: boolean = false): Buffer {
  return der.sequence(der.oid(id), ...(isCritical ? [TRUE] : []), der.octets(value));
}

/** The extensions of one of openssl.cnf's sections. */
function stockExtensions(section: string, key: Node, issuerKey: Node): Buffer[] | undefined {
  const identifiers = [
    extension(Extension.subjectKeyIdentifier, der.octets(keyId(key))),
    extension(Extension.authorityKeyIdentifier, der.sequence(der.tagged(0x80, keyId(issuerKey)))),
  ];
  const notAuthority = extension(Extension.basicConstraints, der.sequence());
  if (section === 'v3_ca') return [...identifiers, extension(Extension.basicConstraints, der.sequence(TRUE), true)];
  if (section === 'usr_cert') return [notAuthority, ...identifiers];
  if (section === 'v3_req')
    return [notAuthority, extension(Extension.keyUsage, der.tagged(Tag.bits, Buffer.of(5, 0xe0)))];
  return undefined;
}

function isSignedByItsKey(request: Node): boolean {
  const [body, algorithm, signature] = request.items;
  const kind = SIGNATURES.find(({ oid }) => oid === der.oidOf(algorithm.items[0]));
  return verify(kind?.digest, body.whole, keyOf(request), signature.body.subarray(1));
}

/** @differs openssl.cnf is not read. The stock file is followed. */
export function openssl_csr_sign(
  csr: Value,
  ca_certificate: Value,
  private_key: Value,
  days: Value,
  options: Value = null,
  serial: Value = 0,
): Mixed {
  const caller = 'openssl_csr_sign';
  const request = demanded(caller, csr);
  if (!request) return false;
  const [authority, key] = [
    ca_certificate == null ? undefined : certificateFrom(ca_certificate),
    keyFrom(private_key, 'private'),
  ];
  if (authority === false) return failure(caller, 'X.509 Certificate cannot be retrieved');
  if (!key) return failure(caller, 'Cannot get private key from parameter 3');
  if (authority && !authority.checkPrivateKey(key))
    return failure(caller, 'Private key does not correspond to signing cert');
  if (!attempt(() => isSignedByItsKey(request)))
    return failure(caller, 'Signature did not match the certificate request');
  const [, subject, subjectKey] = request.items[0].items;
  const section = str(toArray(options).get('x509_extensions') ?? 'v3_ca');
  const extensions = stockExtensions(section, subjectKey, authority?.parts.key ?? subjectKey);
  if (!extensions)
    return failure(caller, `Error loading x509_extensions section ${section}: only openssl.cnf's own exist`);
  const now = Math.floor(Date.now() / 1000);
  const body = (algorithm: Buffer): Buffer =>
    der.sequence(
      der.tagged(Tag.field, der.integer(2)),
      der.integer(int(serial)),
      algorithm,
      (authority?.parts.subject ?? subject).whole,
      der.sequence(der.time(now), der.time(now + toInt(days) * 86400)),
      subject.whole,
      subjectKey.whole,
      der.tagged(Tag.field + 3, der.sequence(...extensions)),
    );
  return attempt(() => handleOf(new Certificate(signed(key, options, body)))) || failure(caller, 'Failed to sign it');
}

export function openssl_csr_export(csr: Value, output: Ref, _no_text: Value = true): boolean {
  const request = demanded('openssl_csr_export', csr);
  if (request) output.value = der.toPem(LABEL, request.whole);
  return request !== false;
}

export function openssl_csr_export_to_file(csr: Value, output_filename: Value, _no_text: Value = true): boolean {
  const request = demanded('openssl_csr_export_to_file', csr);
  return (
    request && writeAll('openssl_csr_export_to_file', output_filename, Buffer.from(der.toPem(LABEL, request.whole)))
  );
}

export function openssl_csr_get_subject(csr: Value, short_names: Value = true): PhpArray | false {
  const request = requestFrom(csr);
  return request && nameArray(request.items[0].items[1], bool(short_names));
}

export function openssl_csr_get_public_key(csr: Value, _short_names: Value = true): Mixed {
  const request = requestFrom(csr);
  return request && openssl_pkey_get_public(keyOf(request).export({ format: 'pem', type: 'spki' }));
}
