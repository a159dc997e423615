// Signed and encrypted mail.
import { constants, hash, publicEncrypt, randomBytes, sign, verify, type KeyObject } from 'node:crypto';
import { PhpArray, isArray, phpAtLeast, str, toArray, toBytes, toInt, type Ref, type Value } from '../../../../core.js';
import { readAll, writeAll } from '../../../system/streams/open.js';
import { bytesOf, failure } from '../../../text/arguments.js';
import * as C from '../constants.js';
import { unwrapKey } from '../envelopes.js';
import { attempt } from '../errors.js';
import { keyFrom } from '../keys.js';
import { BLOCK_CIPHERS, transform } from './block-ciphers.js';
import { Certificate, certificateFrom, certificatesIn } from './certificate.js';
import * as der from './der.js';
import { Tag, type Node } from './der.js';
import { DIGESTS, PKCS, digestWithId, signatureAlgorithm } from './identifiers.js';
import { mailWithSignature, opaqueMail, readMail, splitHead, withLineEnds } from './smime.js';
import { authoritiesIn, isTrusted } from './trust.js';

const [DATA, SIGNED, ENVELOPED] = [1, 2, 3].map((arc) => `${PKCS}.7.${arc}`);
const [CONTENT_TYPE, MESSAGE_DIGEST, SIGNING_TIME] = [3, 4, 5].map((arc) => `${PKCS}.9.${arc}`);

function latin1(text: string): Buffer {
  return Buffer.from(text, 'latin1');
}

function rsa(): Buffer {
  return der.sequence(der.oid(`${PKCS}.1.1`), der.NULL);
}

function contentInfo(type: string, ...content: Buffer[]): Buffer {
  return der.sequence(der.oid(type), ...content.map((one) => der.tagged(Tag.field, one)));
}

function contentOf(caller: string, filename: Value, flags: number): Buffer | false {
  const bytes = readAll(caller, filename);
  if (!bytes || flags & C.PKCS7_BINARY) return bytes;
  return latin1(
    (flags & C.PKCS7_TEXT ? 'Content-Type: text/plain\r\n\r\n' : '') + withLineEnds(bytes.toString('latin1')),
  );
}

function writeMail(caller: string, filename: Value, headers: Value, mail: string): boolean {
  const lines = toArray(headers)
    .entries()
    .map(([name, value]) => `${typeof name === 'string' ? `${name}: ` : ''}${str(value)}\n`);
  return writeAll(caller, filename, latin1(bytesOf(lines.join('')) + mail));
}

function certificatesInFile(caller: string, filename: Value): Certificate[] | false {
  const bytes = filename == null ? Buffer.alloc(0) : readAll(caller, filename);
  return bytes && attempt(() => certificatesIn(bytes));
}

function signedData(content: Buffer, [signer, ...chain]: Certificate[], key: KeyObject, flags: number): Buffer {
  const digest = der.sequence(der.oid(DIGESTS.get('sha256')!), der.NULL);
  const values: [string, Buffer][] = [
    [CONTENT_TYPE, der.oid(DATA)],
    [SIGNING_TIME, der.time(Math.floor(Date.now() / 1000))],
    [MESSAGE_DIGEST, der.octets(hash('sha256', content, 'buffer'))],
  ];
  const attributes =
    flags & C.PKCS7_NOATTR ? [] : [der.set(...values.map(([id, value]) => der.sequence(der.oid(id), der.set(value))))];
  const signature = der.sequence(
    der.integer(1),
    signer.issuerAndSerial,
    digest,
    ...attributes.map((all) => der.tagged(Tag.field, der.parse(all).body)),
    key.asymmetricKeyType === 'rsa' ? rsa() : signatureAlgorithm(key.asymmetricKeyType, 'sha256'),
    der.octets(sign('sha256', attributes[0] ?? content, key)),
  );
  const carried = flags & C.PKCS7_NOCERTS ? [] : [der.tagged(Tag.field, ...[signer, ...chain].map(({ raw }) => raw))];
  const inner = contentInfo(DATA, ...(flags & C.PKCS7_DETACHED ? [] : [der.octets(content)]));
  return contentInfo(SIGNED, der.sequence(der.integer(1), der.set(digest), inner, ...carried, der.set(signature)));
}

export function openssl_pkcs7_sign(
  input_filename: Value,
  output_filename: Value,
  certificate: Value,
  private_key: Value,
  headers: Value,
  flags: Value = 64,
  untrusted_certificates_filename: Value = null,
): boolean {
  const [caller, options] = ['openssl_pkcs7_sign', toInt(flags)];
  const [signer, key] = [certificateFrom(certificate), keyFrom(private_key, 'private')];
  if (!key) return failure(caller, 'Error getting private key');
  if (!signer) return failure(caller, 'X.509 Certificate cannot be retrieved');
  const [chain, content] = [
    certificatesInFile(caller, untrusted_certificates_filename),
    contentOf(caller, input_filename, options),
  ];
  if (!chain || !content) return false;
  const message = signer.checkPrivateKey(key) && attempt(() => signedData(content, [signer, ...chain], key, options));
  if (!message) return failure(caller, 'Error creating PKCS7 structure!');
  const mail =
    options & C.PKCS7_DETACHED
      ? mailWithSignature(content.toString('latin1'), message)
      : opaqueMail('signed-data', message);
  return writeMail(caller, output_filename, headers, mail);
}

function carriedBy(message: Node): Certificate[] {
  return (der.field(message.items[1].items[0], 0)?.items ?? []).map(({ whole }) => new Certificate(whole));
}

function isSignedBy(info: Node, { publicKey }: Certificate, content: Buffer): boolean {
  const [digest, attributes] = [digestWithId(der.oidOf(info.items[2].items[0])), der.field(info, 0)];
  const signature = info.items.find(({ tag }) => tag === Tag.octets)!.body;
  if (!attributes) return verify(digest, content, publicKey, signature);
  const stated = attributes.items.find(({ items }) => der.oidOf(items[0]) === MESSAGE_DIGEST)!.items[1].items[0].body;
  return (
    stated.equals(hash(digest, content, 'buffer')) &&
    verify(digest, der.tagged(Tag.set, attributes.body), publicKey, signature)
  );
}

export function openssl_pkcs7_verify(
  input_filename: Value,
  flags: Value,
  signers_certificates_filename: Value = null,
  ca_info: Value = null,
  untrusted_certificates_filename: Value = null,
  content: Value = null,
  output_filename: Value = null,
): number | boolean {
  const [caller, options] = ['openssl_pkcs7_verify', toInt(flags)];
  const [given, bytes] = [certificatesInFile(caller, untrusted_certificates_filename), readAll(caller, input_filename)];
  const mail = bytes && attempt(() => readMail(bytes.toString('latin1')));
  if (!given || !mail) return -1;
  const { message } = mail;
  const checked = attempt(() => {
    const [{ items }, carried] = [message.items[1].items[0], carriedBy(message)];
    const data = mail.content === undefined ? der.octetsOf(items[2].items[1].items[0]) : latin1(mail.content);
    const known = options & C.PKCS7_NOINTERN ? given : [...given, ...carried];
    const signers = items.at(-1)!.items.map((info) => {
      const signer = known.find((one) => one.issuerAndSerial.equals(info.items[1].whole));
      if (!signer || !(options & C.PKCS7_NOSIGS || isSignedBy(info, signer, data)))
        throw new Error('signature failure');
      const chain = options & C.PKCS7_NOCHAIN ? [] : carried;
      if (options & C.PKCS7_NOVERIFY || isTrusted(signer, C.X509_PURPOSE_SMIME_SIGN, authoritiesIn(ca_info), chain))
        return signer;
      throw new Error('certificate verify error');
    });
    const shown = options & C.PKCS7_TEXT ? latin1(splitHead(data.toString('latin1'))[1]) : data;
    return der.oidOf(message.items[0]) === SIGNED && signers.length > 0 && { signers, shown };
  });
  if (!checked) return false;
  const outputs: [Value, Buffer][] = [
    [signers_certificates_filename, latin1(checked.signers.map(({ pem }) => pem).join(''))],
    [content, checked.shown],
    [output_filename, latin1(der.toPem('PKCS7', message.whole))],
  ];
  return outputs.every(([filename, output]) => filename == null || writeAll(caller, filename, output)) || -1;
}

/** @since 7.2 */
export function openssl_pkcs7_read(data: Value, certificates: Ref): boolean {
  const found = attempt(() => carriedBy(der.parse(der.fromPem('PKCS7', toBytes(str(data)))[0])));
  if (found) certificates.value = PhpArray.list(found.map(({ pem }) => pem));
  return found !== false;
}

export function openssl_pkcs7_encrypt(
  input_filename: Value,
  output_filename: Value,
  certificate: Value,
  headers: Value,
  flags: Value = 0,
  cipher_algo: Value = null,
): boolean {
  const caller = 'openssl_pkcs7_encrypt';
  const cipher =
    BLOCK_CIPHERS[toInt(cipher_algo ?? (phpAtLeast(8, 1) ? C.OPENSSL_CIPHER_AES_128_CBC : C.OPENSSL_CIPHER_RC2_40))];
  const readers = (isArray(certificate) ? toArray(certificate).values() : [certificate]).map(certificateFrom);
  const content = contentOf(caller, input_filename, toInt(flags));
  if (!content || !readers.every((one) => one !== false)) return false;
  if (!cipher) return failure(caller, 'Failed to get cipher');
  const [key, iv] = [randomBytes(cipher.keyLength), randomBytes(cipher.ivLength)];
  const forReader = ({ issuerAndSerial, publicKey }: Certificate): Buffer =>
    der.sequence(
      der.integer(0),
      issuerAndSerial,
      rsa(),
      der.octets(publicEncrypt({ key: publicKey, padding: constants.RSA_PKCS1_PADDING }, key)),
    );
  const parameters = cipher.rc2Version ? der.sequence(der.integer(cipher.rc2Version), der.octets(iv)) : der.octets(iv);
  const hidden = der.tagged(0x80, transform(cipher, 'encrypt', key, iv, content));
  const inner = der.sequence(der.oid(DATA), der.sequence(der.oid(cipher.oid), parameters), hidden);
  const message = attempt(() =>
    contentInfo(ENVELOPED, der.sequence(der.integer(0), der.set(...readers.map(forReader)), inner)),
  );
  return message && writeMail(caller, output_filename, headers, opaqueMail('enveloped-data', message));
}

function opened(mail: Buffer, reader: Certificate, key: KeyObject): Buffer {
  const [, readers, inner] = readMail(mail.toString('latin1')).message.items[1].items[0].items;
  const wrapped = readers.items.find(({ items }) => items[1].whole.equals(reader.issuerAndSerial))!.items[3].body;
  const [id, parameters] = inner.items[1].items;
  const [version, iv = parameters] = parameters.items;
  const cipher = BLOCK_CIPHERS.find(
    (one) => one.oid === der.oidOf(id) && one.rc2Version === (version && Number(der.integerOf(version))),
  )!;
  return transform(cipher, 'decrypt', unwrapKey(wrapped, key, cipher.keyLength), iv.body, der.octetsOf(inner.items[2]));
}

export function openssl_pkcs7_decrypt(
  input_filename: Value,
  output_filename: Value,
  certificate: Value,
  private_key: Value = null,
): boolean {
  const caller = 'openssl_pkcs7_decrypt';
  const [reader, key] = [certificateFrom(certificate), keyFrom(private_key ?? certificate, 'private')];
  if (!reader) return failure(caller, 'X.509 Certificate cannot be retrieved');
  if (!key) return failure(caller, 'Unable to get private key');
  const mail = readAll(caller, input_filename);
  const content = mail && reader.checkPrivateKey(key) && attempt(() => opened(mail, reader, key));
  return content && writeAll(caller, output_filename, content);
}
