import { readFileSync } from 'node:fs';
import type { TlsSettings } from './connection.js';

export interface TlsOptions {
  key?: Buffer;
  cert?: Buffer;
  ca?: Buffer;
  ciphers?: string;
  rejectUnauthorized: boolean;
}

export function tlsOptions({ key, cert, ca, ciphers, verify }: TlsSettings): TlsOptions {
  const read = (path?: string): Buffer | undefined => (path ? readFileSync(path) : undefined);
  return { key: read(key), cert: read(cert), ca: read(ca), ciphers: ciphers || undefined, rejectUnauthorized: verify };
}
