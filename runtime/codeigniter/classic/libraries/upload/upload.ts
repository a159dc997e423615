import { randomBytes } from 'node:crypto';
import { arr, bool, byteLength, eq, float, now, peek, quietly, str, superglobals } from '../../../../php/core.js';
import { drive, toArray, toInt, type MaybePromise, type Mixed, type Steps, type Value } from '../../../../php/core.js';
import { copy, file_exists, file_get_contents, file_put_contents } from '../../../../php/library/index.js';
import { is_uploaded_file, move_uploaded_file, round, substr } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { get_instance, get_mimes, logLoaded } from '../services.js';
import { xssFilter } from '../xss-filter.js';
import { UploadChecks } from './upload-checks.js';

type Refusal = readonly [key: string, logLevel: string];

const NO_FILE: Refusal = ['upload_no_file_selected', 'debug'];
const WRONG_TYPE: Refusal = ['upload_invalid_filetype', 'debug'];
const NOT_WRITTEN: Refusal = ['upload_unable_to_write_file', 'error'];

/** By PHP's `UPLOAD_ERR_*` code. */
const TRANSFER_ERRORS: Readonly<Record<number, Refusal>> = {
  1: ['upload_file_exceeds_limit', 'info'],
  2: ['upload_file_exceeds_form_limit', 'info'],
  3: ['upload_file_partial', 'debug'],
  6: ['upload_no_temp_directory', 'error'],
  7: NOT_WRITTEN,
  8: ['upload_stopped_by_extension', 'debug'],
};

/** Taken out of a name, in this order, before the security class did that. */
const UNSAFE_IN_NAME = String.raw`<!-- --> ' < > " & $ = ; ? / %20 %22 %3c %253c %3e %0e %28 %29 %2528 %26 %24 %3f %3b %3d \ `;

function splitExtension(name: string): [stem: string, extension: string] {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? [name, ''] : [name.slice(0, dot), name.slice(dot)];
}

function sentFile(field: string): Mixed {
  const file = peek(superglobals._FILES, field);
  if (file !== null || !flags().uploadFlattensDots || !field.includes('[')) return file;
  return peek(superglobals._FILES, ...field.replaceAll(']', '').split('['));
}

/** Checks an uploaded file and moves it into a folder. */
export class CI_Upload extends UploadChecks {
  __construct(config: Value = []): void {
    if (bool(config)) this.initialize(config, !flags().uploadFlattensDots);
    if (flags().uploadFlattensDots) this._mimes = toArray(get_mimes());
    logLoaded('Upload');
  }

  CI_Upload(config: Value = []): void {
    CI_Upload.prototype.__construct.call(this, config);
  }

  /** Stores the file of a form field. On false, `display_errors` says why. */
  do_upload(field: Value = 'userfile'): MaybePromise<boolean> {
    return drive(this.#upload(sentFile(str(field))));
  }

  *#upload(file: Mixed): Steps<boolean> {
    if (file === null) return this.#refuse(NO_FILE);
    if (!(yield this.validate_upload_path())) return false;
    const temporary = peek(file, 'tmp_name');
    if (!is_uploaded_file(temporary)) return this.#refuse(TRANSFER_ERRORS[toInt(peek(file, 'error'))] ?? NO_FILE);
    this.#describe(file);
    if (!this.is_allowed_filetype() || !this.#takeChosenName()) return this.#refuse(WRONG_TYPE);
    if (this.file_size > 0) this.file_size = round(this.file_size / 1024, 2);
    if (!this.is_allowed_filesize()) return this.#refuse(['upload_invalid_filesize', 'info']);
    if (!this.is_allowed_dimensions()) return this.#refuse(['upload_invalid_dimensions', 'info']);
    this.orig_name = this.file_name = this.#tidyName();
    if (flags().uploadFlattensDots || !bool(this.overwrite))
      this.file_name = this.set_filename(this.upload_path, this.file_name);
    if (this.file_name === false) return false;
    const cleansCopy = !flags().uploadChecksExtension;
    if (bool(this.xss_clean) && !cleansCopy && this.do_xss_clean() === false) return this.#refuse(NOT_WRITTEN);
    const target = this.upload_path + this.file_name;
    if (!(yield quietly(() => copy(temporary, target))) && !quietly(() => move_uploaded_file(temporary, target))) {
      return this.#refuse(['upload_destination_error', 'error']);
    }
    if (bool(this.xss_clean) && cleansCopy)
      now(file_put_contents(target, xssFilter().xss_clean(yield file_get_contents(target))));
    this.set_image_properties(target);
    return true;
  }

  #refuse([key, level]: Refusal): false {
    this.set_error(key, level);
    return false;
  }

  #describe(file: Value): void {
    this.file_temp = peek(file, 'tmp_name');
    this.file_size = peek(file, 'size');
    if (!flags().uploadDetectsType) this.file_type = str(peek(file, 'type'));
    else if (this.detect_mime !== false) this._file_mime_type(file);
    this.file_type = str(this.file_type).split(';')[0].replace(/["\\]/g, '').toLowerCase();
    this.client_name = this.file_name = this._prep_filename(peek(file, 'name'));
    this.file_ext = this.get_extension(this.file_name);
  }

  /** Takes the `file_name` preference, and says whether its extension is allowed. */
  #takeChosenName(): boolean {
    const chosen = str(this._file_name_override);
    if (chosen === '') return true;
    if (!flags().uploadChecksExtension) {
      this.file_name = chosen + this.file_ext;
      return true;
    }
    this.file_name = this._prep_filename(chosen);
    if (chosen.includes('.')) this.file_ext = this.get_extension(chosen);
    else this.file_name += this.file_ext;
    return this.is_allowed_filetype(true);
  }

  #tidyName(): string {
    const strict = flags().uploadFlattensDots;
    let name = strict
      ? get_instance().security.sanitize_filename(this.file_name)
      : this.clean_file_name(this.file_name);
    if (float(this.max_filename) > 0) name = this.limit_filename_length(name, this.max_filename);
    if (strict ? this.remove_spaces === true : bool(this.remove_spaces)) name = name.replace(/[ \t-\r]+/g, '_');
    return bool(this.file_ext_tolower) && this.file_ext ? name.slice(0, -this.file_ext.length) + this.file_ext : name;
  }

  /** What is known of the stored file, or one item of that. */
  data(index: Value = null): Mixed {
    const { uploadFlattensDots, uploadChecksExtension } = flags();
    const name = str(this.file_name);
    const data = arr({
      file_name: this.file_name,
      file_type: this.file_type,
      file_path: this.upload_path,
      full_path: this.upload_path + name,
      raw_name: uploadFlattensDots ? name.slice(0, -this.file_ext.length) : name.replaceAll(this.file_ext, ''),
      orig_name: this.orig_name,
      ...(uploadChecksExtension && { client_name: this.client_name }),
      file_ext: this.file_ext,
      file_size: this.file_size,
      is_image: this.is_image(),
      image_width: this.image_width,
      image_height: this.image_height,
      image_type: this.image_type,
      image_size_str: this.image_size_str,
    });
    return uploadFlattensDots && bool(index) ? data.get(index) : data;
  }

  /** A name that is free in the folder: the given one, a numbered one, or with `encrypt_name` a random one. */
  set_filename(path: Value, filename: Value): string | false {
    const strict = flags().uploadFlattensDots;
    const random = strict ? this.encrypt_name === true : eq(this.encrypt_name, true);
    const name = random ? randomBytes(16).toString('hex') + this.file_ext : str(filename);
    if ((strict && this.overwrite === true) || !file_exists(str(path) + name)) return name;
    const stem = name.replaceAll(this.file_ext, '');
    for (let number = 1; number < float(this.max_filename_increment); number++) {
      if (!file_exists(str(path) + stem + number + this.file_ext)) return stem + number + this.file_ext;
    }
    return this.#refuse(['upload_bad_filename', 'debug']);
  }

  /** The extension with its dot. */
  get_extension(filename: Value): string {
    const [stem, extension] = splitExtension(str(filename));
    if (!flags().uploadFlattensDots) return extension || `.${stem}`;
    return bool(this.file_ext_tolower) ? extension.toLowerCase() : extension;
  }

  clean_file_name(filename: Value): string {
    if (flags().uploadSanitizesName) return get_instance().security.sanitize_filename(filename);
    return UNSAFE_IN_NAME.trim()
      .split(' ')
      .reduce((name, unsafe) => name.replaceAll(unsafe, ''), str(filename));
  }

  limit_filename_length(filename: Value, length: Value): string {
    if (byteLength(str(filename)) < float(length)) return str(filename);
    const [stem, extension] = splitExtension(str(filename));
    return str(substr(stem, 0, toInt(length) - byteLength(extension))) + extension;
  }

  /** Spoils inner extensions, since Apache would run `a.php.png` as PHP. */
  _prep_filename(filename: Value): string {
    const { uploadFlattensDots, uploadChecksExtension } = flags();
    if (this.allowed_types === '*' || this.mod_mime_fix === false) return str(filename);
    const [stem, extension] = splitExtension(str(filename));
    if (uploadFlattensDots) return stem.replaceAll('.', '_') + extension;
    const allowed = toArray(this.allowed_types).values();
    const isSafe = (part: string): boolean =>
      this.mimes_types(part) !== false && (!uploadChecksExtension || allowed.includes(part));
    const [first, ...inner] = stem.split('.');
    return [first, ...inner.map((part) => (isSafe(part.toLowerCase()) ? part : `${part}_`))].join('.') + extension;
  }
}
