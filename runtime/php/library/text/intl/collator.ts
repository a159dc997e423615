import { PhpArray, compare, create, float, str, toInt, wholeNumber, type InPlace, type Value } from '../../../core.js';
import { languageTag, localeOf } from './locale-ids.js';

export class Collator {
  static readonly DEFAULT_VALUE: number = -1;
  static readonly PRIMARY: number = 0;
  static readonly SECONDARY: number = 1;
  static readonly TERTIARY: number = 2;
  static readonly DEFAULT_STRENGTH: number = 2;
  static readonly QUATERNARY: number = 3;
  static readonly IDENTICAL: number = 15;
  static readonly OFF: number = 16;
  static readonly ON: number = 17;
  static readonly SHIFTED: number = 20;
  static readonly NON_IGNORABLE: number = 21;
  static readonly LOWER_FIRST: number = 24;
  static readonly UPPER_FIRST: number = 25;
  static readonly FRENCH_COLLATION: number = 0;
  static readonly ALTERNATE_HANDLING: number = 1;
  static readonly CASE_FIRST: number = 2;
  static readonly CASE_LEVEL: number = 3;
  static readonly NORMALIZATION_MODE: number = 4;
  static readonly STRENGTH: number = 5;
  static readonly HIRAGANA_QUATERNARY_MODE: number = 6;
  static readonly NUMERIC_COLLATION: number = 7;
  static readonly SORT_REGULAR: number = 0;
  static readonly SORT_STRING: number = 1;
  static readonly SORT_NUMERIC: number = 2;

  #tag: string = '';
  readonly #attributes: Map<number, number> = new Map();
  #collator: Intl.Collator | undefined;

  __construct(locale: Value): void {
    this.#tag = languageTag(localeOf(locale));
  }

  static create(locale: Value): Collator {
    return create(Collator, locale);
  }

  /** Orders two texts as this locale's dictionaries do: -1, 0 or 1. */
  compare(string1: Value, string2: Value): number {
    const is = (attribute: number, value: number): boolean => this.getAttribute(attribute) === value;
    this.#collator ??= new Intl.Collator(this.#tag, {
      sensitivity:
        ([is(Collator.CASE_LEVEL, Collator.ON) ? 'case' : 'base', 'accent'] as const)[this.getStrength()] ?? 'variant',
      numeric: is(Collator.NUMERIC_COLLATION, Collator.ON),
      ignorePunctuation: is(Collator.ALTERNATE_HANDLING, Collator.SHIFTED),
      caseFirst: is(Collator.CASE_FIRST, Collator.UPPER_FIRST) ? 'upper' : undefined,
    });
    return this.#collator.compare(str(string1), str(string2));
  }

  #sorted(array: PhpArray, flags: Value): [Value, Value][] {
    const isText = (value: Value): boolean => typeof value === 'string' && wholeNumber(value) === undefined;
    return array.entries().toSorted(([, a], [, b]) => {
      if (toInt(flags) === Collator.SORT_NUMERIC) return float(a) - float(b);
      return toInt(flags) === Collator.SORT_STRING || isText(a) || isText(b) ? this.compare(a, b) : compare(a, b);
    });
  }

  sort(array: InPlace, flags: Value = 0): boolean {
    return Boolean(array.assign(PhpArray.list(this.#sorted(array, flags).map(([, value]) => value))));
  }

  asort(array: InPlace, flags: Value = 0): boolean {
    return Boolean(array.assign(PhpArray.fromEntries(this.#sorted(array, flags))));
  }

  sortWithSortKeys(array: InPlace): boolean {
    return this.sort(array, Collator.SORT_STRING);
  }

  getAttribute(attribute: Value): number {
    const usual = { [Collator.STRENGTH]: Collator.TERTIARY, [Collator.ALTERNATE_HANDLING]: Collator.NON_IGNORABLE };
    return this.#attributes.get(toInt(attribute)) ?? usual[toInt(attribute)] ?? Collator.OFF;
  }

  setAttribute(attribute: Value, value: Value): boolean {
    this.#attributes.set(toInt(attribute), toInt(value));
    this.#collator = undefined;
    return true;
  }

  getStrength(): number {
    return this.getAttribute(Collator.STRENGTH);
  }

  setStrength(strength: Value): boolean {
    return this.setAttribute(Collator.STRENGTH, strength);
  }
}

export function collator_create(locale: Value): Collator {
  return Collator.create(locale);
}

export function collator_compare(object: Collator, string1: Value, string2: Value): number {
  return object.compare(string1, string2);
}

export function collator_sort(object: Collator, array: InPlace, flags: Value = 0): boolean {
  return object.sort(array, flags);
}

export function collator_asort(object: Collator, array: InPlace, flags: Value = 0): boolean {
  return object.asort(array, flags);
}
