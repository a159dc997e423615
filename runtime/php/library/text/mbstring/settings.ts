import { PhpArray, phpAtLeast, str, toInt, type Mixed, type Value } from '../../../core.js';
import { outOfRange } from '../arguments.js';
import { encodingList, encodingOf, internalEncoding, settings } from './state.js';

const ENCODINGS = `HTML-ENTITIES 7bit 8bit UCS-4 UCS-4BE UCS-4LE UCS-2 UCS-2BE UCS-2LE UTF-32 UTF-32BE UTF-32LE UTF-16 UTF-16BE
UTF-16LE UTF-8 UTF-7 UTF7-IMAP ASCII EUC-JP SJIS eucJP-win CP932 SJIS-win GB18030 Windows-1252 Windows-1254 ISO-8859-1
ISO-8859-2 ISO-8859-3 ISO-8859-4 ISO-8859-5 ISO-8859-6 ISO-8859-7 ISO-8859-8 ISO-8859-9 ISO-8859-10 ISO-8859-13
ISO-8859-14 ISO-8859-15 ISO-8859-16 EUC-CN CP936 BIG-5 CP950 EUC-KR UHC Windows-1251 CP866 KOI8-R KOI8-U ArmSCII-8 CP850`;
const LANGUAGES: Readonly<Record<string, string>> = {
  neutral: 'neutral',
  uni: 'uni',
  en: 'English',
  de: 'German',
  ja: 'Japanese',
  ko: 'Korean',
  ru: 'Russian',
  tr: 'Turkish',
  ua: 'Ukrainian',
  hy: 'Armenian',
};

export function mb_list_encodings(): PhpArray {
  return PhpArray.list(ENCODINGS.split(/\s/));
}

export function mb_internal_encoding(encoding: Value = null): Mixed {
  if (encoding === null) return internalEncoding().name;
  const internal = encodingOf('mb_internal_encoding', 1, encoding);
  return internal && Boolean(Object.assign(settings(), { internal }));
}

export function mb_regex_encoding(encoding: Value = null): Mixed {
  if (encoding === null) return settings().regex.name;
  const regex = encodingOf('mb_regex_encoding', 1, encoding);
  return regex && Boolean(Object.assign(settings(), { regex }));
}

export function mb_http_output(encoding: Value = null): Mixed {
  if (encoding === null) return settings().httpOutput;
  const charset = encoding === 'pass' ? { name: 'pass' } : encodingOf('mb_http_output', 1, encoding);
  return charset && Boolean((settings().httpOutput = charset.name));
}

export function mb_language(language: Value = null): Mixed {
  if (language === null) return settings().language;
  const given = str(language).toLowerCase();
  const found = Object.entries(LANGUAGES).find(([code, name]) => given === code || given === name.toLowerCase());
  if (found) return Boolean((settings().language = found[1]));
  return outOfRange(
    'mb_language',
    1,
    'language',
    `must be a valid language, "${str(language)}" given`,
    `Unknown language "${str(language)}"`,
  );
}

export function mb_detect_order(encoding: Value = null): Mixed {
  if (encoding === null) return PhpArray.list(settings().detectOrder.map(({ name }) => name));
  const detectOrder = encodingList('mb_detect_order', 1, 'encoding', encoding);
  return detectOrder && Boolean(Object.assign(settings(), { detectOrder }));
}

export function mb_substitute_character(substitute_character: Value = null): Mixed {
  if (substitute_character === null) return settings().substitute;
  const mode = (['none', 'long', 'entity'] as const).find((each) => each === str(substitute_character).toLowerCase());
  const point = typeof substitute_character === 'string' && phpAtLeast(8) ? -1 : toInt(substitute_character);
  if (!mode && (point < 0 || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff))) {
    return outOfRange(
      'mb_substitute_character',
      1,
      'substitute_character',
      'must be "none", "long", "entity" or a valid codepoint',
      'Unknown character',
    );
  }
  settings().substitute = mode ?? point;
  return true;
}

/** Input is never converted on its way in, so no encoding was detected for it. */
export function mb_http_input(type: Value = null): Mixed {
  if (type === 'I') return PhpArray.list([internalEncoding().name]);
  return type === 'L' && internalEncoding().name;
}

const MIME_NAMES: Readonly<Record<string, string>> = {
  ASCII: 'US-ASCII',
  SJIS: 'Shift_JIS',
  'SJIS-win': 'Shift_JIS',
  'BIG-5': 'BIG5',
  'EUC-CN': 'CN-GB',
};

export function mb_preferred_mime_name(encoding: Value): string | false {
  const charset = encodingOf('mb_preferred_mime_name', 1, str(encoding));
  return charset && (MIME_NAMES[charset.name] ?? charset.name);
}
