// The preferences of an upload, and what is known of the file.
import { PhpArray, classOf, copyOf, declaredMethod, defineProp, hasProp, internalBase } from '../../../../php/core.js';
import { bool, isArray, now, propertyName, str, toArray, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { rtrim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { loadLanguageAtOnce } from '../../core/at-once.js';
import { delimited, lineOrKey } from '../language/lines.js';
import { get_instance, log_message } from '../services.js';

function unknown(): '' | null {
  return flags().uploadFlattensDots ? null : '';
}

function limit(value: Value): number {
  return Math.max(toInt(value), 0);
}

export class UploadSettings {
  static readonly [internalBase]: boolean = true;

  max_size: Mixed = 0;
  max_width: Mixed = 0;
  max_height: Mixed = 0;
  min_width: Mixed = 0;
  min_height: Mixed = 0;
  max_filename: Mixed = 0;
  max_filename_increment: Mixed = 100;
  allowed_types: Mixed = '';
  file_temp: string = '';
  file_name: Mixed = '';
  orig_name: string = '';
  file_type: string = '';
  file_size: Mixed = unknown();
  file_ext: string = '';
  file_ext_tolower: Mixed = false;
  upload_path: string = '';
  overwrite: Mixed = false;
  encrypt_name: Mixed = false;
  $is_image: boolean = false;
  image_width: Mixed = unknown();
  image_height: Mixed = unknown();
  image_type: string = '';
  image_size_str: string = '';
  error_msg: PhpArray = new PhpArray();
  mimes: PhpArray = new PhpArray();
  remove_spaces: Mixed = true;
  detect_mime: Mixed = true;
  xss_clean: Mixed = false;
  mod_mime_fix: Mixed = true;
  temp_prefix: string = 'temp_file_';
  client_name: string = '';
  _file_name_override: Mixed = '';
  _mimes: PhpArray = new PhpArray();
  _CI: Mixed = get_instance();

  /** Sets preferences. Those that are not given go back to their defaults, unless `reset` is false. */
  initialize(config: Value = [], reset: Value = true): this {
    const given = toArray(config);
    if (reset === true) {
      const fresh = flags().uploadFlattensDots ? new (classOf(this) as Mixed)() : new UploadSettings();
      for (const [key, value] of Object.entries(fresh)) if (key[0] !== '_') defineProp(this, propertyName(key), value);
    }
    for (const [key, value] of given) {
      const name = str(key);
      if (name[0] === '_' || !hasProp(this, name) || (value === null && reset === true)) continue;
      const setter = declaredMethod(this, `set_${name}`);
      if (setter) now(setter.call(this, value));
      else defineProp(this, name, value);
    }
    this._file_name_override = this.file_name;
    return this;
  }

  set_upload_path(path: Value): this {
    this.upload_path = `${rtrim(str(path), '/')}/`;
    return this;
  }

  /** The limit in kilobytes; 0 for none. */
  set_max_filesize(n: Value): this {
    this.max_size = limit(n);
    return this;
  }

  set_max_size(n: Value): this {
    return this.set_max_filesize(n);
  }

  set_max_filename(n: Value): this {
    this.max_filename = limit(n);
    return this;
  }

  set_max_width(n: Value): this {
    this.max_width = limit(n);
    return this;
  }

  set_max_height(n: Value): this {
    this.max_height = limit(n);
    return this;
  }

  set_min_width(n: Value): this {
    this.min_width = limit(n);
    return this;
  }

  set_min_height(n: Value): this {
    this.min_height = limit(n);
    return this;
  }

  /** Takes `'gif|png'`, a list, or `'*'` for any. */
  set_allowed_types(types: Value): this {
    const asGiven = isArray(types) || (types === '*' && flags().uploadChecksExtension);
    this.allowed_types = copyOf(asGiven ? types : str(types).split('|'));
    return this;
  }

  set_xss_clean(flag: Value = false): this {
    this.xss_clean = flags().uploadFlattensDots ? flag === true : bool(flag);
    return this;
  }

  /** Adds a message, or several, by language key or as text. */
  set_error(msg: Value, log_level: Value = 'error'): this {
    loadLanguageAtOnce('upload');
    for (const message of toArray(msg).values().map(lineOrKey)) {
      this.error_msg.push(message);
      log_message(flags().uploadFlattensDots ? log_level : 'error', message);
    }
    return this;
  }

  /** Every message, each between `open` and `close`. */
  display_errors(open: Value = '<p>', close: Value = '</p>'): string {
    return delimited(this.error_msg, open, close);
  }
}
