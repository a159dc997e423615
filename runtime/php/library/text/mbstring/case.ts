import { notText, phpAtLeast, toInt, type Value } from '../../../core.js';
import { outOfRange, refuse } from '../arguments.js';
import { decoded, encoded, encodingOf } from './state.js';

export const MB_CASE_UPPER: number = 0;
export const MB_CASE_LOWER: number = 1;
export const MB_CASE_TITLE: number = 2;
export const MB_CASE_FOLD: number = 3;
export const MB_CASE_UPPER_SIMPLE: number = 4;
export const MB_CASE_LOWER_SIMPLE: number = 5;
export const MB_CASE_TITLE_SIMPLE: number = 6;
export const MB_CASE_FOLD_SIMPLE: number = 7;

type Mapping = (text: string) => string;

const upper: Mapping = (text) => text.toUpperCase();
/** The final sigma came with PHP 8.3. */
const lower: Mapping = (text) => (phpAtLeast(8, 3) ? text : text.replaceAll('Σ', 'σ')).toLowerCase();
const fold: Mapping = (text) => text.replace(/[^ı]+/g, (run) => run.toUpperCase().toLowerCase().replaceAll('ς', 'σ'));
const title: Mapping = (character) => {
  const [first, ...rest] = upper(character);
  return 'ǅǅǅǈǈǈǋǋǋǲǲǲ'['ǄǅǆǇǈǉǊǋǌǱǲǳ'.indexOf(character)] ?? first + rest.join('').toLowerCase();
};

/** The mapping without the characters that it would turn into several. */
function simple(mapping: Mapping): Mapping {
  return (text) =>
    text.replace(/[\0-\x7f]+|./gsu, (part) => {
      const mapped = mapping(part);
      return mapped.length === part.length ? mapped : part === 'İ' && mapping === lower ? 'i' : part;
    });
}

export const simpleFold: Mapping = simple(fold);

function titled(first: Mapping, others: Mapping): Mapping {
  return (text) => {
    const word = phpAtLeast(7, 3)
      ? /(\p{Cased})([\p{Cased}\p{Case_Ignorable}]*)/gu
      : /([\p{Cased}\p{M}\p{Cf}\p{Lm}\p{Sk}\p{Po}])([\p{Cased}\p{M}\p{Cf}\p{Lm}\p{Sk}\p{Po}]*)/gu;
    return text.replace(word, (_, head: string, tail: string) => first(head) + others(tail));
  };
}

const MODES: readonly Mapping[] = [
  upper,
  lower,
  titled(title, lower),
  fold,
  simple(upper),
  simple(lower),
  titled(simple(title), simple(lower)),
  simpleFold,
];

function mapped(name: string, position: number, string: Value, encoding: Value, mapping: Mapping): string {
  if (notText(string)) return refuse(name, 's', { string });
  const charset = encodingOf(name, position, encoding);
  return charset ? encoded(charset, mapping(decoded(charset, string))) : (charset as never);
}

/** Before PHP 7.3 every mapping is the simple one. */
const modeOf = (mode: number): Mapping => MODES[phpAtLeast(7, 3) ? mode : mode | 4];

export function mb_strtoupper(string: Value, encoding: Value = null): string {
  return mapped('mb_strtoupper', 2, string, encoding, modeOf(MB_CASE_UPPER));
}

export function mb_strtolower(string: Value, encoding: Value = null): string {
  return mapped('mb_strtolower', 2, string, encoding, modeOf(MB_CASE_LOWER));
}

export function mb_convert_case(string: Value, mode: Value, encoding: Value = null): string {
  const mapping = modeOf(toInt(mode));
  if (!mapping)
    return outOfRange('mb_convert_case', 2, 'mode', 'must be one of the MB_CASE_* constants', 'Invalid case mode');
  return mapped('mb_convert_case', 3, string, encoding, mapping);
}

/** @since 8.4 */
export function mb_ucfirst(string: Value, encoding: Value = null): string {
  return mapped('mb_ucfirst', 2, string, encoding, (text) => text.replace(/^./su, title));
}

/** @since 8.4 */
export function mb_lcfirst(string: Value, encoding: Value = null): string {
  return mapped('mb_lcfirst', 2, string, encoding, (text) => text.replace(/^./su, lower));
}
