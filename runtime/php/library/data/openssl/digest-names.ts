import { getHashes } from 'node:crypto';
import { str, warning, type Value } from '../../../core.js';

const NUMBERED: Readonly<Record<number, string>> = {
  1: 'sha1',
  2: 'md5',
  6: 'sha224',
  7: 'sha256',
  8: 'sha384',
  9: 'sha512',
  10: 'ripemd160',
};

export function digestNamed(caller: string, given: Value): string | false {
  const wanted = typeof given === 'number' ? NUMBERED[given] : str(given).toLowerCase();
  const name = getHashes().find((known) => known.toLowerCase() === wanted);
  if (!name) warning(`${caller}(): Unknown digest algorithm`);
  return name ?? false;
}
