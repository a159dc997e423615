import { isIP } from 'node:net';
import { bool, str, type Value } from '../../../php/core.js';
import { is_dir, realpath, rtrim } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { show_error } from '../core/errors.js';

/** A path with its links and dots resolved, and a slash at the end of a folder. */
export function set_realpath(path: Value, check_existance: Value = false): string {
  const { realpathOfFiles } = flags();
  const given = str(path);
  const isAddress = realpathOfFiles ? isIP(given) > 0 : /^\d{1,3}(?:\.\d{1,3}){3}/.test(given);
  if (isAddress || /^(?:https?:\/\/|php:\/\/|www\.|ftp)/i.test(given)) {
    show_error('The path you submitted must be a local server path, not a URL');
  }
  const real = realpath(given);
  const resolved = !realpathOfFiles || is_dir(real || given) ? `${rtrim(real || given, '/')}/` : real || given;
  if (bool(check_existance) && (realpathOfFiles ? !real : !is_dir(resolved)))
    show_error(`Not a valid path: ${resolved}`);
  return resolved;
}
