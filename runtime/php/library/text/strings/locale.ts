// The locales are those of a server that has none installed: C, POSIX and C.UTF-8.
import { PhpArray, arr, asArray, float, isArray, perRequest, str, toInt, type Value } from '../../../core.js';
import { failure } from '../arguments.js';
import { fixed } from './decimals.js';
import { requestedLocales } from './locale-state.js';

export const LC_CTYPE: number = 0;
export const LC_NUMERIC: number = 1;
export const LC_TIME: number = 2;
export const LC_COLLATE: number = 3;
export const LC_MONETARY: number = 4;
export const LC_MESSAGES: number = 5;
export const LC_ALL: number = 6;
export const CHAR_MAX: number = 127;

const CATEGORIES = ['CTYPE', 'NUMERIC', 'TIME', 'COLLATE', 'MONETARY', 'MESSAGES'];
const GLIBC_CATEGORIES = [...CATEGORIES, 'PAPER', 'NAME', 'ADDRESS', 'TELEPHONE', 'MEASUREMENT', 'IDENTIFICATION'];

const chosen = perRequest(() => GLIBC_CATEGORIES.map(() => 'C'));

function describeLocale(category: number): string {
  const names = chosen();
  if (category !== LC_ALL) return names[category];
  if (names.every((name) => name === names[0])) return names[0];
  return names.map((name, index) => `LC_${GLIBC_CATEGORIES[index]}=${name}`).join(';');
}

export function setlocale(category: Value, locales: Value, ...rest: Value[]): string | false {
  const named = [...CATEGORIES, 'ALL'].indexOf(str(category).toUpperCase().replace('LC_', ''));
  const index = named < 0 ? toInt(category) : named;
  if (index < 0 || index > LC_ALL) return false;
  const wanted = [locales, ...rest].flatMap((item) => (isArray(item) ? asArray(item).values() : [item])).map(str);
  if (wanted[0] !== '0')
    for (const slot of index === LC_ALL ? CATEGORIES.keys() : [index]) requestedLocales()[slot] = wanted[0];
  for (const name of wanted) {
    if (name === '0') return describeLocale(index);
    const parts = name.includes('=') ? name.split(';').map((part) => part.split('=')[1] ?? '?') : [name];
    if (!parts.every((part) => /^(?:|POSIX|C|C\.(?:UTF|utf)-?8)$/.test(part))) continue;
    const names = chosen();
    for (const slot of index === LC_ALL ? names.keys() : [index]) {
      names[slot] = (parts[slot] ?? parts[0]).replace(/^(?:POSIX)?$/, 'C');
    }
    return describeLocale(index);
  }
  return false;
}

export function localeconv(): PhpArray {
  const result = arr({ decimal_point: '.' });
  const texts =
    'thousands_sep int_curr_symbol currency_symbol mon_decimal_point mon_thousands_sep positive_sign negative_sign';
  const numbers =
    'int_frac_digits frac_digits p_cs_precedes p_sep_by_space n_cs_precedes n_sep_by_space p_sign_posn n_sign_posn';
  for (const key of texts.split(' ')) result.set(key, '');
  for (const key of numbers.split(' ')) result.set(key, CHAR_MAX);
  return result.set('grouping', new PhpArray()).set('mon_grouping', new PhpArray());
}

const MONEY = /%(?:%|((?:=.|[\^+(!-])*)(\d*)(?:#(\d+))?(?:\.(\d+))?[in])/gs;

/** @until 7.4 */
export function money_format(format: Value, value: Value): string | false {
  const amount = float(value);
  let amounts = 0;
  const result = str(format).replace(
    MONEY,
    (whole, flags: string, width: string, left?: string, right: string = '2') => {
      if (whole === '%%') return '%';
      amounts++;
      const marks = flags.replace(/=./gs, '');
      const [units, fraction] = fixed(Math.abs(amount), +right).split('.');
      const digits = units.padStart(+(left ?? 0), /=(.)/s.exec(flags)?.[1]) + (fraction ? `.${fraction}` : '');
      const text = amount >= 0 ? (left ? ' ' : '') + digits : marks.includes('(') ? `(${digits})` : `-${digits}`;
      return marks.includes('-') ? text.padEnd(+width) : text.padStart(+width);
    },
  );
  return amounts > 1 ? failure('money_format', 'Only a single %i or %n token can be used') : result;
}
