// Whether an uploaded file is allowed.
import { bool, eq, float, gt, internalBase, isArray, now, peek, quietly, str, toArray } from '../../../../php/core.js';
import { toBinary, type Mixed, type Value } from '../../../../php/core.js';
import { file_get_contents, getimagesize, is_dir, mime_content_type, realpath } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { configVariables } from '../config-file.js';
import { get_mimes, is_really_writable } from '../services.js';
import { xssFilter } from '../xss-filter.js';
import { UploadSettings } from './upload-settings.js';

const IMAGE_EXTENSIONS = ['gif', 'jpg', 'jpeg', 'jpe', 'png'];
const IMAGE_TYPE_NAMES: Readonly<Record<number, string>> = { 1: 'gif', 2: 'jpeg', 3: 'png' };
const MARKUP_IN_IMAGE = /<(?:a|body|head|html|img|plaintext|pre|script|table|title)[ \t-\r>]/i;

function imageSize(path: Value): Mixed {
  return now(quietly(() => getimagesize(path)));
}

export class UploadChecks extends UploadSettings {
  static override readonly [internalBase]: boolean = true;

  /** Whether the file's type is one of an image. It also gives that type its usual name. */
  is_image(): boolean {
    if (this.file_type === 'image/x-png') this.file_type = 'image/png';
    else if (/^image\/(?:jpg|jpe|pjpeg)$/.test(this.file_type)) this.file_type = 'image/jpeg';
    return (
      /^image\/(?:gif|jpeg|png)$/.test(this.file_type) || (this.file_type === 'image/webp' && flags().uploadKnowsWebp)
    );
  }

  is_allowed_filetype(ignore_mime: Value = false): boolean {
    if (this.allowed_types === '*') return true;
    if (!isArray(this.allowed_types) || !bool(this.allowed_types)) {
      this.set_error('upload_no_file_types', 'debug');
      return false;
    }
    const allowed: string[] = toArray(this.allowed_types).values();
    const hasTypeOf = (extension: string): boolean =>
      toArray(this.mimes_types(extension)).values().includes(this.file_type);
    const lacksImage = (extension: string): boolean =>
      (IMAGE_EXTENSIONS.includes(extension) || (extension === 'webp' && flags().uploadKnowsWebp)) &&
      !imageSize(this.file_temp);
    if (!flags().uploadChecksExtension) {
      // 1.7 gives up at the first image type in the list when the file is no image.
      const decisive = allowed.find((extension) => lacksImage(extension) || hasTypeOf(extension.toLowerCase()));
      return decisive !== undefined && !lacksImage(decisive);
    }
    const extension = this.file_ext.replace(/^\.+/, '').toLowerCase();
    return allowed.includes(extension) && !lacksImage(extension) && (ignore_mime === true || hasTypeOf(extension));
  }

  /** The type or types that config/mimes.php lists for an extension. */
  mimes_types(mime: Value): Mixed {
    if (flags().uploadFlattensDots) return peek(bool(this._mimes) ? this._mimes : get_mimes(), mime) ?? false;
    if (!bool(this.mimes)) this.mimes = toArray(configVariables('mimes', 'instead')?.mimes);
    return peek(this.mimes, mime) ?? false;
  }

  is_allowed_filesize(): boolean {
    if (eq(this.max_size, 0)) return true;
    return flags().uploadFlattensDots ? gt(this.max_size, this.file_size) : !gt(this.file_size, this.max_size);
  }

  is_allowed_dimensions(): boolean {
    if (!this.is_image()) return true;
    const size = imageSize(this.file_temp);
    const fits = (length: Value, least: Value, most: Value): boolean =>
      (float(most) <= 0 || float(length) <= float(most)) &&
      (!flags().uploadFlattensDots || float(length) >= float(least));
    return fits(peek(size, 0), this.min_width, this.max_width) && fits(peek(size, 1), this.min_height, this.max_height);
  }

  /** Whether the folder exists and can be written to. It also makes the path absolute. */
  validate_upload_path(): boolean {
    if (bool(this.upload_path)) this.upload_path = realpath(this.upload_path) || this.upload_path;
    const exists = bool(this.upload_path) && is_dir(this.upload_path);
    if (!exists || !is_really_writable(this.upload_path)) {
      this.set_error(exists ? 'upload_not_writable' : 'upload_no_filepath', 'error');
      return false;
    }
    if (!this.upload_path.endsWith('/')) this.upload_path += '/';
    return true;
  }

  set_image_properties(path: Value = ''): this {
    const size = this.is_image() && imageSize(path);
    if (!size) return this;
    [this.image_width, this.image_height, this.image_size_str] = [0, 1, 3].map((index) => peek(size, index));
    this.image_type = IMAGE_TYPE_NAMES[peek(size, 2)] ?? 'unknown';
    return this;
  }

  /** Whether the file is free of markup that a browser might run. */
  do_xss_clean(): Mixed {
    const contents = now(file_get_contents(this.file_temp));
    if (!contents) return false;
    if (imageSize(this.file_temp)) return !MARKUP_IN_IMAGE.test(toBinary(contents).slice(0, 256));
    return xssFilter().xss_clean(contents, true);
  }

  _file_mime_type(file: Value): void {
    this.file_type = str(quietly(() => mime_content_type(peek(file, 'tmp_name'))) || peek(file, 'type'));
  }
}
