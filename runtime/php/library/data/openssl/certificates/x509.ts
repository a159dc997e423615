import { createHash, createPublicKey } from 'node:crypto';
import { PhpArray, Resource, arr, bool, deprecation, fromBytes, phpAtLeast, toInt } from '../../../../core.js';
import type { Mixed, Ref, Value } from '../../../../core.js';
import { readAll, writeAll } from '../../../system/streams/open.js';
import { failure } from '../../../text/arguments.js';
import { keyFrom } from '../keys.js';
import { digestNamed } from '../digest-names.js';
import { certificateFrom, certificatesIn, handleOf, type Certificate } from './certificate.js';
import { integerOf, oidOf, timeOf } from './der.js';
import { SIGNATURES } from './identifiers.js';
import { nameArray, nameHash, nameLine } from './names.js';
import { PURPOSES, authoritiesIn, isTrusted, serves } from './trust.js';

function demanded(caller: string, given: Value): Certificate | false {
  return certificateFrom(given) || failure(caller, 'X.509 Certificate cannot be retrieved');
}

export function openssl_x509_read(certificate: Value): Mixed {
  const found = demanded('openssl_x509_read', certificate);
  return found && handleOf(found);
}

export function openssl_x509_free(certificate: Value): void {
  if (phpAtLeast(8)) deprecation('Function openssl_x509_free() is deprecated');
  else if (certificate instanceof Resource) certificate.closed = true;
}

export function openssl_x509_export(certificate: Value, output: Ref, _no_text: Value = true): boolean {
  const found = demanded('openssl_x509_export', certificate);
  if (found) output.value = found.pem;
  return found !== false;
}

export function openssl_x509_export_to_file(
  certificate: Value,
  output_filename: Value,
  _no_text: Value = true,
): boolean {
  const found = demanded('openssl_x509_export_to_file', certificate);
  return found && writeAll('openssl_x509_export_to_file', output_filename, Buffer.from(found.pem));
}

/** @since 5.6 */
export function openssl_x509_fingerprint(
  certificate: Value,
  digest_algo: Value = 'sha1',
  binary: Value = false,
): string | false {
  const found = demanded('openssl_x509_fingerprint', certificate);
  const name = found && digestNamed('openssl_x509_fingerprint', digest_algo);
  if (!found || !name) return false;
  const digest = createHash(name).update(found.raw).digest();
  return bool(binary) ? fromBytes(digest) : digest.toString('hex');
}

export function openssl_x509_check_private_key(certificate: Value, private_key: Value): boolean {
  const [found, key] = [certificateFrom(certificate), keyFrom(private_key, 'private')];
  return (
    found &&
    key &&
    found.publicKey.asymmetricKeyType === key.asymmetricKeyType &&
    found.publicKey.equals(createPublicKey(key))
  );
}

/** @since 7.4 */
export function openssl_x509_verify(certificate: Value, public_key: Value): number {
  const [found, key] = [certificateFrom(certificate), keyFrom(public_key, 'public')];
  return found && key ? +found.verify(key) : -1;
}

export function openssl_x509_checkpurpose(
  certificate: Value,
  purpose: Value,
  ca_info: Value = null,
  untrusted_certificates_file: Value = null,
): number | boolean {
  const found = certificateFrom(certificate);
  const others =
    untrusted_certificates_file == null
      ? Buffer.alloc(0)
      : readAll('openssl_x509_checkpurpose', untrusted_certificates_file);
  if (!found || !others || !PURPOSES[toInt(purpose) - 1]) return -1;
  return isTrusted(found, toInt(purpose), authoritiesIn(ca_info), certificatesIn(others));
}

/** @limit An uncommon extension is given as its identifier and its bytes. */
export function openssl_x509_parse(certificate: Value, short_names: Value = true): PhpArray | false {
  const found = certificateFrom(certificate);
  if (!found) return false;
  const [{ subject, issuer, serial, from, to, algorithm }, isShort] = [found.parts, bool(short_names)];
  const number = integerOf(serial);
  const digits = (number < 0 ? -number : number).toString(16).toUpperCase();
  const [sign, hex] = [number < 0 ? '-' : '', number && digits.length % 2 ? `0${digits}` : digits];
  const kind = SIGNATURES.find(({ oid }) => oid === oidOf(algorithm.items[0]));
  const purposes = PURPOSES.map((names, at): [number, PhpArray] => [
    at + 1,
    arr([serves(found, at + 1, false), serves(found, at + 1, true), names[+!isShort]]),
  ]);
  return arr({
    name: nameLine(subject),
    subject: nameArray(subject, isShort),
    hash: nameHash(subject),
    issuer: nameArray(issuer, isShort),
    version: found.version,
    serialNumber: digits.length < 32 || (digits.length === 32 && digits < '8') ? String(number) : `${sign}0x${hex}`,
    serialNumberHex: sign + hex,
    validFrom: String(from.body),
    validTo: String(to.body),
    validFrom_time_t: timeOf(from),
    validTo_time_t: timeOf(to),
    signatureTypeSN: kind?.short ?? 'UNDEF',
    signatureTypeLN: kind?.long ?? 'undefined',
    signatureTypeNID: kind?.nid ?? 0,
    purposes: PhpArray.fromEntries(purposes),
    extensions: PhpArray.fromEntries(found.extensions.map(({ name, text }) => [name, text])),
  });
}

/** Debian's places. Connections made here trust the authorities that Node does. */
export function openssl_get_cert_locations(): PhpArray {
  const area = '/usr/lib/ssl';
  return arr({
    default_cert_file: `${area}/cert.pem`,
    default_cert_file_env: 'SSL_CERT_FILE',
    default_cert_dir: `${area}/certs`,
    default_cert_dir_env: 'SSL_CERT_DIR',
    default_private_dir: `${area}/private`,
    default_default_cert_area: area,
    ini_cafile: '',
    ini_capath: '',
  });
}
