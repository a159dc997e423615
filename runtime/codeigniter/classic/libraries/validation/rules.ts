// The rules that `Form_validation` and the older `Validation` have in common.
import { bool, byteLength, eq, internalBase, isArray, PhpArray, asArray, same, str } from '../../../../php/core.js';
import { float, peek, superglobals, toArray, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { FILTER_VALIDATE_EMAIL, array_merge, filter_var, is_numeric } from '../../../../php/library/index.js';
import { mb_strlen, stripslashes, trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { asciiAddress } from '../../../mail/address.js';

const OLD_EMAIL = /^[a-z0-9+_-]+(?:\.[a-z0-9+_-]+)*@(?:[a-z0-9-]+\.)+[a-z]{2,6}\n?$/i;
const FORM_ENTITIES: Readonly<Record<string, string>> = { "'": '&#39;', '"': '&quot;', '<': '&lt;', '>': '&gt;' };

/** The older rules end in PCRE's `$`, which lets a final line feed through; those of 3.x use `ctype_*`. */
function consistsOf(value: Value, pattern: RegExp): boolean {
  return pattern.test(flags().validationRules === '3.0' ? str(value) : withoutLastNewline(value));
}

export function withoutLastNewline(value: Value): string {
  return str(value).replace(/\n$/, '');
}

/** The length to compare with `limit`, or NaN, which fails every comparison, when the limit is no number. */
function lengthAgainst(value: Value, limit: Value): number {
  const rules = flags().validationRules;
  if (rules === '3.0' || rules === '1.4' ? !is_numeric(limit) : /\D/.test(str(limit))) return NaN;
  return ['1.4', '1.5', '1.6'].includes(rules) ? byteLength(str(value)) : toInt(mb_strlen(str(value)));
}

export function withScheme(address: Value): string {
  const url = str(address);
  if (url === '' || url === 'http://') return '';
  return /^https?:\/\//.test(url) ? url : `http://${url}`;
}

export function withoutPhpTags(text: Value): string {
  return str(text).replaceAll('<?', '&lt;?').replaceAll('?>', '?&gt;');
}

export class CommonRules {
  static readonly [internalBase]: boolean = true;

  CI: Mixed = null;
  _error_array: PhpArray = new PhpArray();
  _error_messages: PhpArray = new PhpArray();
  _error_prefix: string = '<p>';
  _error_suffix: string = '</p>';
  _safe_form_data: boolean = false;

  /** Sets the message of one rule, or of several. */
  set_message(lang: Value, val: Value = ''): this {
    this._error_messages = array_merge(this._error_messages, isArray(lang) ? lang : new PhpArray().set(lang, val));
    return this;
  }

  /** Sets the markup around each message. */
  set_error_delimiters(prefix: Value = '<p>', suffix: Value = '</p>'): this {
    this._error_prefix = str(prefix);
    this._error_suffix = str(suffix);
    return this;
  }

  required(value: Value): boolean {
    return isArray(value) ? bool(value) : trim(str(value)) !== '';
  }

  matches(value: Value, field: Value): boolean {
    const other = peek(superglobals._POST, field);
    return other !== null && same(value, other);
  }

  min_length(value: Value, val: Value): boolean {
    return lengthAgainst(value, val) >= float(val);
  }

  max_length(value: Value, val: Value): boolean {
    return lengthAgainst(value, val) <= float(val);
  }

  exact_length(value: Value, val: Value): boolean {
    return lengthAgainst(value, val) === toInt(val);
  }

  valid_email(value: Value): boolean {
    if (flags().validationRules !== '3.0') return OLD_EMAIL.test(str(value));
    return bool(filter_var(asciiAddress(str(value)), FILTER_VALIDATE_EMAIL));
  }

  valid_emails(value: Value): boolean {
    const addresses = str(value)
      .split(',')
      .map((address) => trim(address));
    if (addresses.length === 1) return this.valid_email(addresses[0]);
    return addresses.every((address) => address === '' || this.valid_email(address) !== false);
  }

  valid_ip(ip: Value, which: Value = ''): boolean {
    return this.CI.input.valid_ip(ip, which);
  }

  alpha(value: Value): boolean {
    return consistsOf(value, flags().validationRules === '1.4' ? /^[a-z-]+$/i : /^[a-z]+$/i);
  }

  alpha_numeric(value: Value): boolean {
    return consistsOf(value, flags().validationRules === '1.4' ? /^[a-z0-9-]+$/i : /^[a-z0-9]+$/i);
  }

  alpha_dash(value: Value): boolean {
    return /^[\w-]+$/.test(withoutLastNewline(value));
  }

  numeric(value: Value): boolean {
    const rules = flags().validationRules;
    if (rules === '1.4') return /^\d+$/.test(str(value));
    if (rules === '1.5') return /^[\d.\\]+$/.test(str(value));
    return /^[-+]?(?:\d+|\d*\.\d+)$/.test(withoutLastNewline(value));
  }

  is_numeric(value: Value): boolean {
    return is_numeric(value);
  }

  integer(value: Value): boolean {
    return /^[-+]?\d+$/.test(withoutLastNewline(value));
  }

  is_natural(value: Value): boolean {
    return consistsOf(value, /^\d+$/);
  }

  is_natural_no_zero(value: Value): boolean {
    return consistsOf(value, /^\d+$/) && !eq(value, 0);
  }

  valid_base64(value: Value): boolean {
    const text = str(value);
    if (flags().validationRules !== '3.0') return !/[^a-zA-Z0-9/+=]/.test(text);
    return Buffer.from(text, 'base64').toString('base64') === text;
  }

  /** Escapes a value for a form field, but only once validation has failed. */
  prep_for_form(data: Value = ''): Mixed {
    if (!this._safe_form_data) return data;
    if (isArray(data)) {
      return PhpArray.fromEntries(
        asArray(data)
          .entries()
          .map(([key, item]) => [key, this.prep_for_form(item)]),
      );
    }
    return stripslashes(str(data)).replace(/['"<>]/g, (character: string) => FORM_ENTITIES[character]);
  }
}

/** Every message, each between the delimiters and on a line of its own. */
export function listErrors(errors: Value, prefix: string, suffix: string): string {
  const messages = toArray(errors)
    .values()
    .filter((message) => message !== '');
  return messages.map((message) => `${prefix}${str(message)}${suffix}\n`).join('');
}
