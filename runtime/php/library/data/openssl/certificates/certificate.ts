import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Resource, absolutePath, isArray, phpAtLeast, str, toBytes, type Mixed, type Value } from '../../../../core.js';
import { attempt } from '../errors.js';
import { rememberKey } from '../keys.js';
import * as der from './der.js';
import type { Node } from './der.js';
import { printExtension, type ExtensionName, type Printed } from './extensions.js';

/** @since 8.0 */
export class OpenSSLCertificate {}

/** Node's certificate, with the fields that it does not show. */
export class Certificate extends X509Certificate {
  readonly version: number;
  readonly parts: Record<'serial' | 'algorithm' | 'issuer' | 'from' | 'to' | 'subject' | 'key', Node>;
  readonly extensions: Printed[];

  constructor(bytes: Buffer) {
    super(bytes);
    const [body] = der.parse(this.raw).items;
    const version = der.field(body, 0);
    const [serial, algorithm, issuer, validity, subject, key] = body.items.slice(version ? 1 : 0);
    this.version = version ? Number(der.integerOf(version.items[0])) : 0;
    this.parts = { serial, algorithm, issuer, from: validity.items[0], to: validity.items[1], subject, key };
    this.extensions = der.field(body, 3)?.items[0].items.map(printExtension) ?? [];
  }

  get pem(): string {
    return der.toPem('CERTIFICATE', this.raw);
  }

  /** How a message names its signer or its recipient. */
  get issuerAndSerial(): Buffer {
    return der.sequence(this.parts.issuer.whole, this.parts.serial.whole);
  }

  extension(name: ExtensionName): Printed | undefined {
    return this.extensions.find((one) => one.name === name);
  }
}

const certificates = new WeakMap<object, Certificate>();

export function handleOf(certificate: Certificate): Mixed {
  const handle = phpAtLeast(8) ? new OpenSSLCertificate() : new Resource('OpenSSL X.509');
  certificates.set(handle, certificate);
  rememberKey(handle, certificate.publicKey);
  return handle;
}

/** PEM text, or the file that `file://` names. */
export function pemFrom(given: Value): Buffer {
  const text = str(given);
  return text.startsWith('file://') ? readFileSync(absolutePath(text.slice(7))) : toBytes(text);
}

export function certificatesIn(text: Buffer): Certificate[] {
  return der.fromPem('CERTIFICATE', text).map((bytes) => new Certificate(bytes));
}

export function certificateFrom(given: Value): Certificate | false {
  if (typeof given !== 'string') return !isArray(given) && (certificates.get(given as object) ?? false);
  return attempt(() => new Certificate(der.fromPem('CERTIFICATE', pemFrom(given))[0]));
}
