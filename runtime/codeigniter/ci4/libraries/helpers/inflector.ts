import { str, toInt, type Value } from '../../../../php/core.js';
import { lcfirst, preg_replace, strtolower, trim, ucwords } from '../../../../php/library/index.js';
import { pluralOf, singularOf } from '../../../classic/helpers/inflections.js';
import { textArgument } from '../../wiring/arguments.js';
import { overridable } from '../../wiring/classes.js';

const UNCOUNTABLE = new Set(
  `advice bravery butter chaos clarity coal courage cowardice curiosity education equipment evidence fish fun furniture
  greed help homework honesty information insurance jewelry knowledge livestock love luck marketing meta money mud news
  patriotism racism rice satisfaction scenery series sexism silence species spelling sugar water weather wisdom work`.split(
    /\s+/,
  ),
);

/** Whether an English noun has a plural. */
export function is_pluralizable(word: Value): boolean {
  return !UNCOUNTABLE.has(strtolower(word));
}

export function singular(string: Value): string {
  return overridable(is_pluralizable)(textArgument(string)) ? singularOf(str(string)) : str(string);
}

export function plural(string: Value): string {
  return overridable(is_pluralizable)(textArgument(string)) ? pluralOf(str(string)) : str(string);
}

/** `3 dogs` */
export function counted(count: Value, string: Value): string {
  return `${toInt(count)} ${overridable(toInt(count) === 1 ? singular : plural)(string)}`;
}

/** `my_dog spot` → `myDogSpot` */
export function camelize(string: Value): string {
  return lcfirst(pascalize(string));
}

/** `my_dog spot` → `MyDogSpot` */
export function pascalize(string: Value): string {
  return ucwords(textArgument(string).replace(/[\t-\r _]+/g, ' ')).replaceAll(' ', '');
}

/** `myDogSpot` → `my_dog_spot` */
export function decamelize(string: Value): string {
  return strtolower(trim(string).replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[^_])(?=[A-Z][a-z])/g, '_'));
}

/** `My dog` → `My_dog` */
export function underscore(string: Value): string {
  return trim(textArgument(string)).replace(/[\t-\r ]+/g, '_');
}

/** `my_dog` → `My Dog` */
export function humanize(string: Value, separator: Value = '_'): string {
  return ucwords(preg_replace(`/[${str(separator)}]+/`, ' ', trim(textArgument(string))));
}

export function dasherize(string: Value): string {
  return str(string).replaceAll('_', '-');
}

/** `st`, `nd`, `rd` or `th`. */
export function ordinal(integer: Value): string {
  const lastTwo = toInt(integer) % 100;
  return (lastTwo < 11 || lastTwo > 13 ? [undefined, 'st', 'nd', 'rd'][lastTwo % 10] : undefined) ?? 'th';
}

export function ordinalize(integer: Value): string {
  return toInt(integer) + ordinal(integer);
}
