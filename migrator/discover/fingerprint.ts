// Tells a stock framework file from one that the user added or edited.
import { hash } from 'node:crypto';
import { FINGERPRINTS, FINGERPRINTED_RELEASES } from './stock-fingerprints.js';

/** Strings, which are kept whole, or comments and white space, which are dropped. */
const TOKEN = /('[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*")|\/\*[^]*?\*\/|(?:\/\/|#)[^\n]*|\s+/g;

/** Of a path inside the system folder, or of `codeOf` a file. `stock-fingerprints.ts` holds both kinds. */
export function fingerprint(text: string): string {
  return hash('sha1', text, 'base64url').slice(0, 6);
}

/** A file without its comments, layout and line ends, which editors and version control change. */
export function codeOf(bytes: Buffer): string {
  const text = bytes
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/\r\n?/g, '\n');
  return text.replace(TOKEN, (_: string, literal?: string) => literal?.replace(/\s+/g, '') ?? '').replace(/\?>$/, '');
}

const known = new Set(FINGERPRINTS.split(/\s/));

export function hasFingerprints(release: string): boolean {
  return FINGERPRINTED_RELEASES.split(/\s/).includes(release);
}

export function originOf(path: string, bytes: Buffer): 'stock' | 'edited' | 'added' {
  if (known.has(fingerprint(codeOf(bytes)))) return 'stock';
  return known.has(fingerprint(path)) ? 'edited' : 'added';
}
