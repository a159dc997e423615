import { after, str, type MaybePromise, type Mixed, type Value } from '../../../../php/core.js';
import { preg_replace } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { Security } from '../../security/security.js';
import { service } from '../../wiring/services.js';

/** A file name without the characters that could leave its folder. */
export function sanitize_filename(filename: Value, relativePath: Value = false): MaybePromise<string> {
  const guard = flags().filenameHelperStartsCsrf ? service('security') : Security.prototype;
  return after(guard, (security: Mixed) => security.sanitizeFilename(filename, relativePath));
}

/** Replaces each image tag with its URL. */
export function strip_image_tags(subject: Value): string {
  const start = String.raw`#<img[\s/]+.*?src\s*=\s*`;
  return str(
    preg_replace(
      [String.raw`${start}(["'])([^\x01]+?)\1.*?>#i`, String.raw`${start}?(([^\s"'=<>\x60]+)).*?>#i`],
      '$2',
      subject,
    ),
  );
}

export function encode_php_tags(subject: Value): string {
  return str(subject).replaceAll('<?', '&lt;?').replaceAll('?>', '?&gt;');
}
