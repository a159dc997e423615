import { canonical, str, toInt, wrongValue, type Value } from '../../../core.js';

const FORMS = new Map([
  [4, 'NFD'],
  [8, 'NFKD'],
  [16, 'NFC'],
  [32, 'NFKC'],
  [48, 'NFKC'],
]);

export class Normalizer {
  static readonly FORM_D: number = 4;
  static readonly NFD: number = 4;
  static readonly FORM_KD: number = 8;
  static readonly NFKD: number = 8;
  static readonly FORM_C: number = 16;
  static readonly NFC: number = 16;
  static readonly FORM_KC: number = 32;
  static readonly NFKC: number = 32;
  static readonly FORM_KC_CF: number = 48;
  static readonly NFKC_CF: number = 48;

  /** The text in a Unicode normal form, or `false` if it is not UTF-8. */
  static normalize(string: Value, form: Value = 16): string | false {
    const [text, name] = [canonical(str(string)), FORMS.get(toInt(form))];
    if (!name) return wrongValue('Normalizer::normalize', 2, 'form', 'must be a a valid normalization form');
    if (!text.isWellFormed()) return false;
    return toInt(form) === Normalizer.FORM_KC_CF
      ? text.normalize(name).toUpperCase().toLowerCase()
      : text.normalize(name);
  }

  static isNormalized(string: Value, form: Value = 16): boolean {
    return Normalizer.normalize(string, form) === str(string);
  }
}

export function normalizer_normalize(string: Value, form: Value = 16): string | false {
  return Normalizer.normalize(string, form);
}

export function normalizer_is_normalized(string: Value, form: Value = 16): boolean {
  return Normalizer.isNormalized(string, form);
}
