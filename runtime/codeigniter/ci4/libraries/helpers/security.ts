import { str, type Value } from '../../../../php/core.js';
import { preg_replace } from '../../../../php/library/index.js';
import { Security } from '../../security/security.js';

/** A file name without the characters that could leave its folder. */
export function sanitize_filename(filename: Value, relativePath: Value = false): string {
  return Security.prototype.sanitizeFilename(filename, relativePath);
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
