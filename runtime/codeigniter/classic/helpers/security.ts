import { str, type Mixed, type Value } from '../../../php/core.js';
import { hash, hash_algos, str_replace } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { get_instance } from '../core/registry.js';
import { rewrite } from '../core/rewriting.js';

/** Takes the means of cross-site scripting out of text. */
export function xss_clean(text: Value, is_image: Value = false): Mixed {
  const controller = get_instance();
  return (flags().securityClass ? controller.security : controller.input).xss_clean(text, is_image);
}

/** A file name without the characters that could leave its folder. */
export function sanitize_filename(filename: Value): string {
  return get_instance().security.sanitize_filename(filename);
}

/** A digest in hexadecimal. An unknown `type` means MD5. */
export function do_hash(text: Value, type: Value = 'sha1'): string {
  const known = flags().helperStrictEmpty ? hash_algos().values().includes(str(type).toLowerCase()) : type === 'sha1';
  return str(hash(known ? type : 'md5', str(text)));
}

/** `do_hash` under its name in 1.x. */
export function dohash(text: Value, type: Value = 'sha1'): string {
  return do_hash(text, type);
}

/** Replaces each image tag with its URL. */
export function strip_image_tags(text: Value): string {
  if (flags().helperStrictEmpty) return get_instance().security.strip_image_tags(text);
  const start = String.raw`#<img\s+.*?src\s*=\s*`;
  return rewrite(rewrite(str(text), `${start}["'](.+?)["'].*?>#`, '$1'), `${start}(.+?).*?>#`, '$1');
}

export function encode_php_tags(text: Value): Mixed {
  return str_replace(['<?', '?>'], ['&lt;?', '?&gt;'], text);
}
