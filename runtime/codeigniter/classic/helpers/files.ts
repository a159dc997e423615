// Which helper files each release has, and which functions they declare.
import type { PhpModule } from '../../../php/core.js';
import { compareVersions, type Flags } from '../../versions.js';
import * as array from './array.js';
import * as cookie from './cookie.js';
import * as date from './date.js';
import * as directory from './directory.js';
import * as download from './download.js';
import * as email from './email.js';
import * as file from './file.js';
import * as form from './form.js';
import * as html from './html.js';
import * as inflector from './inflector.js';
import * as language from './language.js';
import * as number from './number.js';
import * as path from './path.js';
import * as security from './security.js';
import * as string from './string.js';
import * as text from './text.js';
import * as url from './url.js';
import * as xml from './xml.js';
import * as urlLinks from './url-links.js';

const HELPERS: Readonly<Record<string, object>> = {
  array,
  cookie,
  date,
  directory,
  download,
  email,
  file,
  form,
  html,
  inflector,
  language,
  number,
  path,
  security,
  string,
  text,
  url: { ...url, ...urlLinks },
  xml,
};

/** The functions that came with each helper set, after the first. */
const ADDED = {
  '1.5': '_parse_attributes ul ol _list meta standard_date get_filenames force_download',
  '1.6': `form_reset form_button form_label form_fieldset form_fieldset_close _attributes_to_string img link_tag
    strip_slashes strip_quotes quotes_to_entities reduce_multiples get_dir_file_info get_file_info get_mime_by_extension
    symbolic_permissions octal_permissions lang byte_format set_realpath valid_email send_email`,
  '1.7': `current_url uri_string form_multiselect set_value set_select set_checkbox set_radio form_error validation_errors
    _parse_form_attributes _get_validation_object doctype`,
  '2.0': 'convert_accented_characters ellipsize elements sanitize_filename do_hash',
  '2.1': 'increment_string',
  '3.0': 'nice_date date_range',
  '3.1.10': 'word_is_countable',
};
/** The functions that each helper set no longer has. */
const REMOVED = {
  '1.5': 'parse_url_attributes',
  '1.7': 'parse_form_attributes',
  '2.0': 'dohash',
  '3.0': '_parse_attributes',
};

export function helperFiles({ helperSet }: Flags): Record<string, PhpModule> {
  const namesWhere = (table: Record<string, string>, reached: boolean): string[] =>
    Object.entries(table).flatMap(([set, names]) =>
      compareVersions(set, helperSet) <= 0 === reached ? names.split(/\s+/) : [],
    );
  const absent = new Set([...namesWhere(ADDED, false), ...namesWhere(REMOVED, true)]);
  const files = Object.entries(HELPERS).flatMap(([name, functions]) => {
    const present = Object.entries(functions).filter(([one]) => !absent.has(one));
    return present.length ? [[`helpers/${name}_helper.php`, Object.fromEntries(present)]] : [];
  });
  return Object.fromEntries(files);
}
