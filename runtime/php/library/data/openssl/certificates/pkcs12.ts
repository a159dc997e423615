// Key stores: a certificate, its key and its chain behind one password.
import {
  createHmac,
  createPrivateKey,
  hash,
  pbkdf2Sync,
  randomBytes,
  timingSafeEqual,
  type KeyObject,
} from 'node:crypto';
import { PhpArray, fromBytes, isArray, str, toArray, toBytes, type Ref, type Value } from '../../../../core.js';
import { writeAll } from '../../../system/streams/open.js';
import { failure } from '../../../text/arguments.js';
import { attempt } from '../errors.js';
import { keyFrom } from '../keys.js';
import { BLOCK_CIPHERS, forge, transform } from './block-ciphers.js';
import { Certificate, certificateFrom } from './certificate.js';
import * as der from './der.js';
import { Tag, type Node } from './der.js';
import { DIGESTS, PKCS, digestWithId } from './identifiers.js';

const [DATA, PBES2] = [`${PKCS}.7.1`, `${PKCS}.5.13`];
const [KEY_BAG, SHROUDED_BAG, CERTIFICATE_BAG] = [1, 2, 3].map((arc) => `${PKCS}.12.10.1.${arc}`);
/** The older schemes, each with its place among the ciphers. */
const OLD_SCHEMES = new Map([
  [`${PKCS}.12.1.3`, 4],
  [`${PKCS}.12.1.5`, 1],
  [`${PKCS}.12.1.6`, 0],
]);
const HMACS = ['sha1', 'sha224', 'sha256', 'sha384', 'sha512'];
const ROUNDS = 2048;
const Derived = { key: 1, iv: 2, mac: 3 } as const;

/** The format's own way from a password to bytes. A `null` password is not an empty one. */
function derive(
  password: string | null,
  salt: Buffer,
  use: number,
  rounds: number,
  size: number,
  digest: string = 'sha1',
): Buffer {
  const { pkcs12, util, md } = forge();
  const bytes = util.createBuffer(salt.toString('latin1'));
  const derived = pkcs12.generateKey(password, bytes, use, rounds, size, md[digest as 'sha1'].create());
  return Buffer.from(derived.getBytes(), 'latin1');
}

function macOf(contents: Buffer, password: string | null, salt: Buffer, rounds: number, digest: string): Buffer {
  const key = derive(password, salt, Derived.mac, rounds, hash(digest, '', 'buffer').length, digest);
  return createHmac(digest, key).update(contents).digest();
}

function decrypt({ items: [id, { items: parameters }] }: Node, data: Buffer, password: string | null): Buffer {
  if (der.oidOf(id) !== PBES2) {
    const cipher = BLOCK_CIPHERS[OLD_SCHEMES.get(der.oidOf(id))!];
    const bytes = (use: number, size: number): Buffer =>
      derive(password, parameters[0].body, use, Number(der.integerOf(parameters[1])), size);
    return transform(cipher, 'decrypt', bytes(Derived.key, cipher.keyLength), bytes(Derived.iv, cipher.ivLength), data);
  }
  const [[salt, rounds, ...more], [cipherId, iv]] = [parameters[0].items[1].items, parameters[1].items];
  const cipher = BLOCK_CIPHERS.find(({ oid }) => oid === der.oidOf(cipherId))!;
  const mixer = more.find(({ tag }) => tag === Tag.sequence);
  const digest = HMACS[mixer ? mixer.items[0].body.at(-1)! - 7 : 0];
  const key = pbkdf2Sync(toBytes(password ?? ''), salt.body, Number(der.integerOf(rounds)), cipher.keyLength, digest);
  return transform(cipher, 'decrypt', key, iv.body, data);
}

function bagsOf(store: Node, given: string): [bags: Node[], password: string | null] {
  const [, safe, check] = store.items;
  const contents = der.octetsOf(safe.items[1].items[0]);
  const opens = (password: string | null): boolean => {
    const [
      {
        items: [algorithm, mac],
      },
      salt,
      rounds,
    ] = check.items;
    const digest = digestWithId(der.oidOf(algorithm.items[0]));
    return timingSafeEqual(
      mac.body,
      macOf(contents, password, salt.body, rounds ? Number(der.integerOf(rounds)) : 1, digest),
    );
  };
  const password = check ? (given ? [given] : ['', null]).find(opens) : given;
  if (password === undefined) throw new Error('mac verify failure');
  const bags = der.parse(contents).items.flatMap(
    ({
      items: [
        type,
        {
          items: [content],
        },
      ],
    }) => {
      if (der.oidOf(type) === DATA) return der.parse(der.octetsOf(content)).items;
      const [, scheme, encrypted] = content.items[1].items;
      return der.parse(decrypt(scheme, der.octetsOf(encrypted), password)).items;
    },
  );
  return [bags, password];
}

function read(bytes: Buffer, given: string): PhpArray {
  const [bags, password] = bagsOf(der.parse(bytes), given);
  const of = (type: string): Node[] =>
    bags.filter(({ items }) => der.oidOf(items[0]) === type).map(({ items }) => items[1].items[0]);
  const shrouded = of(SHROUDED_BAG).map(({ items }) => decrypt(items[0], der.octetsOf(items[1]), password));
  const [plain] = [...shrouded, ...of(KEY_BAG).map(({ whole }) => whole)];
  const key = plain && createPrivateKey({ key: plain, format: 'der', type: 'pkcs8' });
  const certificates = of(CERTIFICATE_BAG).map(({ items }) => new Certificate(der.octetsOf(items[1].items[0])));
  const own = key && certificates.find((one) => one.checkPrivateKey(key));
  const [found, others] = [new PhpArray(), certificates.filter((one) => one !== own)];
  if (own) found.set('cert', own.pem);
  if (key) found.set('pkey', key.export({ format: 'pem', type: 'pkcs8' }));
  return others.length ? found.set('extracerts', PhpArray.list(others.map(({ pem }) => pem))) : found;
}

export function openssl_pkcs12_read(pkcs12: Value, certificates: Ref, passphrase: Value): boolean {
  const found = attempt(() => read(toBytes(str(pkcs12)), str(passphrase)));
  if (found) certificates.value = found;
  return found !== false;
}

function wrapped(type: string, content: Buffer, ...attributes: Buffer[]): Buffer {
  return der.sequence(der.oid(type), der.tagged(Tag.field, content), ...attributes);
}

/** The key is under AES-256, as OpenSSL 3 has it. The certificates are not secret, and are left readable. */
function write([own, ...others]: Certificate[], key: KeyObject, password: string, name: Value): Buffer {
  const attribute = (arc: number, value: Buffer): Buffer => der.sequence(der.oid(`${PKCS}.9.${arc}`), der.set(value));
  const friendly = name == null ? [] : [attribute(20, der.tagged(Tag.bmp, Buffer.from(str(name), 'utf16le').swap16()))];
  const labels = der.set(attribute(21, der.octets(hash('sha1', own.raw, 'buffer'))), ...friendly);
  const bagOf = ({ raw }: Certificate, ...more: Buffer[]): Buffer =>
    wrapped(CERTIFICATE_BAG, wrapped(`${PKCS}.9.22.1`, der.octets(raw)), ...more);
  const shrouded = key.export({ format: 'der', type: 'pkcs8', cipher: 'aes-256-cbc', passphrase: toBytes(password) });
  const groups = [[bagOf(own, labels), ...others.map((one) => bagOf(one))], [wrapped(SHROUDED_BAG, shrouded, labels)]];
  const contents = der.sequence(...groups.map((bags) => wrapped(DATA, der.octets(der.sequence(...bags)))));
  const salt = randomBytes(8);
  const mac = der.sequence(
    der.sequence(der.oid(DIGESTS.get('sha256')!), der.NULL),
    der.octets(macOf(contents, password, salt, ROUNDS, 'sha256')),
  );
  return der.sequence(
    der.integer(3),
    wrapped(DATA, der.octets(contents)),
    der.sequence(mac, der.octets(salt), der.integer(ROUNDS)),
  );
}

function exported(
  caller: string,
  certificate: Value,
  privateKey: Value,
  passphrase: Value,
  options: Value,
): Buffer | false {
  const extra = toArray(options).get('extracerts');
  const chain = [certificate, ...(isArray(extra) ? toArray(extra).values() : extra ? [extra] : [])].map(
    certificateFrom,
  );
  const key = keyFrom(privateKey, 'private');
  if (!chain.every((one) => one !== false)) return failure(caller, 'X.509 Certificate cannot be retrieved');
  if (!key) return failure(caller, 'Cannot get private key from parameter 3');
  if (!chain[0].checkPrivateKey(key)) return failure(caller, 'Private key does not correspond to cert');
  return write(chain, key, str(passphrase), toArray(options).get('friendly_name'));
}

export function openssl_pkcs12_export(
  certificate: Value,
  output: Ref,
  private_key: Value,
  passphrase: Value,
  options: Value = null,
): boolean {
  const bytes = exported('openssl_pkcs12_export', certificate, private_key, passphrase, options);
  if (bytes) output.value = fromBytes(bytes);
  return bytes !== false;
}

export function openssl_pkcs12_export_to_file(
  certificate: Value,
  output_filename: Value,
  private_key: Value,
  passphrase: Value,
  options: Value = null,
): boolean {
  const bytes = exported('openssl_pkcs12_export_to_file', certificate, private_key, passphrase, options);
  return bytes && writeAll('openssl_pkcs12_export_to_file', output_filename, bytes);
}
