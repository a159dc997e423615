import { createRequire } from 'node:module';
import { toBytes } from '../../../core.js';

interface Bcrypt {
  hashSync(password: Buffer, setting: string): string;
  hash(password: Buffer, setting: string): Promise<string>;
}

export const BCRYPT_SETTING: RegExp = /^\$2[abxy]\$(?:0[4-9]|[12]\d|3[01])\$[./A-Za-z\d]{22}/;

let loaded: Bcrypt | undefined;

function engine(): Bcrypt {
  return (loaded ??= createRequire(import.meta.url)('bcrypt'));
}

/** A password as C reads it: up to the first NUL. */
export function passwordBytes(password: string): Buffer {
  return toBytes(password.split('\0', 1)[0]);
}

// `$2y$` is PHP's name for what the package calls `$2b$`.
export function bcrypt(password: string, setting: string): string {
  return (
    setting.slice(0, 4) +
    engine()
      .hashSync(passwordBytes(password), `$2b$${setting.slice(4, 29)}`)
      .slice(4)
  );
}

/** `bcrypt` on another thread, so that other requests go on. */
export async function bcryptAside(password: string, setting: string): Promise<string> {
  return setting.slice(0, 4) + (await engine().hash(passwordBytes(password), `$2b$${setting.slice(4, 29)}`)).slice(4);
}
