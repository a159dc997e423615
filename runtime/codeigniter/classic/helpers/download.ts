import {
  asArray,
  byteLength,
  exit,
  isArray,
  outputBuffers,
  quietly,
  str,
  takeBuffer,
  write,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { file_get_contents, header, is_file } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { serverText } from '../core/common.js';
import { get_mimes } from '../core/settings.js';
import { omitted } from './arguments.js';

function typeOf(extension: string | undefined): string {
  const known = extension === undefined ? null : get_mimes().get(extension);
  return str(isArray(known) ? asArray(known).get(0) : (known ?? 'application/octet-stream'));
}

function cacheHeaders(): string[] {
  if (flags().downloadType === 'onRequest') return ['Cache-Control: private, no-transform, no-store, must-revalidate'];
  if (!serverText('HTTP_USER_AGENT').includes('MSIE')) return ['Pragma: no-cache'];
  return ['Cache-Control: must-revalidate, post-check=0, pre-check=0', 'Pragma: public'];
}

/**
 * Sends `data` as a file to save and ends the request. From 3.0 `null` data sends the file at `filename`.
 * @prints
 */
export function force_download(filename: Value = '', data: Value = '', set_mime: Value = false): Mixed {
  const { downloadType, downloadExits } = flags();
  const modern = downloadType === 'onRequest';
  const refused = modern ? null : false;
  if (omitted(filename) || omitted(data)) return refused;
  const contents = data === null ? is_file(filename) && quietly(() => file_get_contents(filename)) : str(data);
  let name = data === null ? str(filename).split('/').at(-1)! : str(filename);
  const extension = /\.([^.]*)$/.exec(name)?.[1];
  if (contents === false || (modern ? set_mime === true && !extension : extension === undefined)) return refused;
  // Early Android only saves a file whose extension is in capitals.
  if (modern && extension && /Android\s(?:1|2\.[01])/.test(serverText('HTTP_USER_AGENT'))) {
    name = name.slice(0, -extension.length) + extension.toUpperCase();
  }
  if (modern && outputBuffers().length) takeBuffer();
  const type = typeOf(!modern || set_mime === true ? extension : undefined);
  header(`Content-Type: ${downloadType === 'quoted' ? `"${type}"` : type}`);
  header(`Content-Disposition: attachment; filename="${name}"`);
  for (const line of [
    'Expires: 0',
    'Content-Transfer-Encoding: binary',
    `Content-Length: ${byteLength(contents)}`,
    ...cacheHeaders(),
  ])
    header(line);
  write(contents);
  return downloadExits ? exit() : null;
}
