import { bool, describe, exactly, internalBase, str, type Value } from '../../../../php/core.js';
import {
  FILTER_FLAG_IPV4,
  FILTER_FLAG_IPV6,
  FILTER_VALIDATE_EMAIL,
  FILTER_VALIDATE_IP,
  FILTER_VALIDATE_URL,
  JSON_ERROR_NONE,
  PHP_URL_SCHEME,
  base64_decode,
  base64_encode,
  date_parse_from_format,
  filter_var,
  inet_ntop,
  json_decode,
  json_last_error,
  parse_url,
  preg_match,
  strtotime,
  timezone_identifiers_list,
  trim,
} from '../../../../php/library/index.js';
import { asciiAddress } from '../../../mail/address.js';
import { flags } from '../../../versions.js';
import { listOf } from '../../wiring/reading.js';
import { RuleSet, isStrict, parameter, passes } from './rule-set.js';

const NUMBER = /^[-+]?(?:\d+|\d*\.\d+)$/;

const isUrl = (address: string): boolean => filter_var(address, FILTER_VALIDATE_URL) !== false;

function isBase64(given: string): boolean {
  const decoded = base64_decode(given, true);
  if (decoded === false && flags().base64RuleThrows)
    exactly(decoded, 'string', 'base64_encode(): Argument #1 ($string)');
  return decoded !== false && base64_encode(decoded) === given;
}

function isDate(given: string, format: string): boolean {
  if (!format) return strtotime(given) !== false;
  const parsed = date_parse_from_format(format, given);
  return parsed.get('warning_count') === 0 && parsed.get('error_count') === 0;
}

class TextRules extends RuleSet {
  static override readonly [internalBase]: boolean = true;

  alpha(value: Value = null): boolean {
    return passes(this, value, 'text', /^[a-z]+$/i);
  }

  alpha_space(value: Value = null): boolean {
    return passes(this, value, 'text', (given) => value === null || /^[a-z ]+$/i.test(given));
  }

  alpha_dash(value: Value = null): boolean {
    return passes(this, value, 'integer', /^[\w-]+$/);
  }

  alpha_numeric(value: Value = null): boolean {
    return passes(this, value, 'integer', /^[a-z\d]+$/i);
  }

  alpha_numeric_space(value: Value = null): boolean {
    return passes(this, value, 'integer', /^[a-z\d ]+$/i);
  }

  alpha_numeric_punct(value: Value): boolean {
    return passes(this, value, 'number', /^[\w ~!#$%&*+=|:.-]+$/);
  }

  string(value: Value = null): boolean {
    return typeof value === 'string';
  }

  decimal(value: Value = null): boolean {
    return passes(this, value, 'number', NUMBER);
  }

  numeric(value: Value = null): boolean {
    return passes(this, value, 'number', NUMBER);
  }

  hex(value: Value = null): boolean {
    return passes(this, value, 'integer', /^[\da-f]+$/i);
  }

  integer(value: Value = null): boolean {
    return passes(this, value, 'integer', /^[-+]?\d+$/);
  }

  is_natural(value: Value = null): boolean {
    return passes(this, value, 'integer', /^\d+$/);
  }

  is_natural_no_zero(value: Value = null): boolean {
    return passes(this, value, 'integer', /^(?!0$)\d+$/);
  }

  regex_match(value: Value, pattern: Value): boolean {
    const delimited = parameter(pattern).startsWith('/') ? pattern : `/${str(pattern)}/`;
    return passes(this, value, 'text', (given) => bool(preg_match(delimited, given)));
  }

  timezone(value: Value = null): boolean {
    return passes(this, value, 'text', (given) => listOf(timezone_identifiers_list()).includes(given));
  }

  valid_base64(value: Value = null): boolean {
    return value !== null && passes(this, value, 'text', isBase64);
  }

  valid_json(value: Value = null): boolean {
    return passes(this, value, 'text', (given) => json_decode(given) !== null || json_last_error() === JSON_ERROR_NONE);
  }

  valid_email(value: Value = null): boolean {
    return passes(this, value, 'text', (given) => bool(filter_var(asciiAddress(given), FILTER_VALIDATE_EMAIL)));
  }

  valid_emails(value: Value = null): boolean {
    return passes(this, value, 'text', (given) => given.split(',').every((address) => this.valid_email(trim(address))));
  }

  valid_ip(ip: Value = null, which: Value = null): boolean {
    const family = str(which).toLowerCase();
    const only = family === 'ipv4' ? FILTER_FLAG_IPV4 : family === 'ipv6' ? FILTER_FLAG_IPV6 : 0;
    const isAddress = (address: Value): boolean => filter_var(address, FILTER_VALIDATE_IP, only) !== false;
    return passes(
      this,
      ip,
      'text',
      (given) => isAddress(given) || (/[^ -~]/.test(given) && isAddress(inet_ntop(given))),
    );
  }

  valid_url(value: Value = null): boolean {
    return passes(this, value, 'text', (given) => {
      const [absolute, scheme, rest = given] = /^(?:([^:]*):)?\/\/(.+)$/.exec(given) ?? [];
      return (
        given !== '' &&
        (given !== '0' || !flags().urlRuleRefusesZero) &&
        (!absolute || scheme === 'http' || scheme === 'https') &&
        isUrl(`http://${rest}`)
      );
    });
  }

  valid_url_strict(value: Value = null, validSchemes: Value = null): boolean {
    const schemes = str(validSchemes ?? 'http,https')
      .toLowerCase()
      .split(',');
    return passes(
      this,
      value,
      'text',
      (given) => schemes.includes(str(parse_url(given, PHP_URL_SCHEME)).toLowerCase()) && isUrl(given),
    );
  }

  valid_date(value: Value = null, format: Value = null): boolean {
    return passes(this, value, 'text', (given) => given !== '' && isDate(given, str(format)));
  }
}

export class FormatRules extends TextRules {
  static {
    describe(this, { name: 'CodeIgniter\\Validation\\FormatRules' });
  }
}

export class StrictFormatRules extends TextRules {
  __construct(): void {}

  override get [isStrict](): boolean {
    return true;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Validation\\StrictRules\\FormatRules' });
  }
}
