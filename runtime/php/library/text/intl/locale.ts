import { PhpArray, bool, str, toArray, type Value } from '../../../core.js';
import { defaultLocale, languageTag, localeOf, localeParts } from './locale-ids.js';

function displayName(type: 'language' | 'region' | 'script', code: string, displayLocale: Value): string {
  try {
    return new Intl.DisplayNames(languageTag(localeOf(displayLocale)), { type }).of(code) ?? code;
  } catch {
    return code;
  }
}

const comparable = (id: Value): string => str(id).toLowerCase().replaceAll('-', '_');
const refines = (id: string, base: string): boolean => id.startsWith(base) && /^(?:[_@]|$)/.test(id.slice(base.length));

export class Locale {
  static readonly ACTUAL_LOCALE: number = 0;
  static readonly VALID_LOCALE: number = 1;
  static readonly DEFAULT_LOCALE: null = null;
  static readonly LANG_TAG: string = 'language';
  static readonly EXTLANG_TAG: string = 'extlang';
  static readonly SCRIPT_TAG: string = 'script';
  static readonly REGION_TAG: string = 'region';
  static readonly VARIANT_TAG: string = 'variant';
  static readonly GRANDFATHERED_LANG_TAG: string = 'grandfathered';
  static readonly PRIVATE_TAG: string = 'private';

  static getDefault(): string {
    return defaultLocale().id;
  }

  static setDefault(locale: Value): boolean {
    defaultLocale().id = str(locale) || 'en_US_POSIX';
    return true;
  }

  static getPrimaryLanguage(locale: Value): string {
    return localeParts(localeOf(locale)).language;
  }

  static getScript(locale: Value): string {
    return localeParts(localeOf(locale)).script;
  }

  static getRegion(locale: Value): string {
    return localeParts(localeOf(locale)).region;
  }

  static getAllVariants(locale: Value): PhpArray {
    return PhpArray.list(localeParts(localeOf(locale)).variants);
  }

  static getKeywords(locale: Value): PhpArray | null {
    const { keywords } = localeParts(localeOf(locale));
    return keywords.length ? PhpArray.fromEntries(keywords) : null;
  }

  static getDisplayLanguage(locale: Value, displayLocale: Value = null): string {
    return displayName('language', Locale.getPrimaryLanguage(locale), displayLocale);
  }

  static getDisplayScript(locale: Value, displayLocale: Value = null): string {
    return displayName('script', Locale.getScript(locale), displayLocale);
  }

  static getDisplayRegion(locale: Value, displayLocale: Value = null): string {
    return displayName('region', Locale.getRegion(locale), displayLocale);
  }

  static getDisplayName(locale: Value, displayLocale: Value = null): string {
    const details = [
      Locale.getDisplayScript(locale, displayLocale),
      Locale.getDisplayRegion(locale, displayLocale),
    ].filter(Boolean);
    return Locale.getDisplayLanguage(locale, displayLocale) + (details.length ? ` (${details.join(', ')})` : '');
  }

  static parseLocale(locale: Value): PhpArray {
    const { language, script, region, variants } = localeParts(localeOf(locale));
    const parts = PhpArray.fromEntries(Object.entries({ language, script, region }).filter(([, value]) => value));
    for (const [index, variant] of variants.entries()) parts.set(`variant${index}`, variant);
    return parts;
  }

  static composeLocale(subtags: Value): string | false {
    const parts = toArray(subtags);
    const keys = ['language', 'script', 'region', ...parts.keys().filter((key) => `${key}`.startsWith('variant'))];
    return parts.has('language') && keys.flatMap((key) => toArray(parts.get(key)).values()).join('_');
  }

  static canonicalize(locale: Value): string {
    const { language, script, region, variants, keywords } = localeParts(localeOf(locale));
    const suffix = keywords
      .map((pair) => pair.join('='))
      .toSorted()
      .join(';');
    return [language, script, region, ...variants].filter(Boolean).join('_') + (suffix && `@${suffix}`);
  }

  static filterMatches(languageTag: Value, locale: Value): boolean {
    return locale === '*' || refines(comparable(languageTag), comparable(localeOf(locale)));
  }

  /** The most specific of the tags that the locale is a form of. */
  static lookup(languageTag: Value, locale: Value, canonicalize: Value = false, defaultLocale: Value = null): string {
    const fitting = toArray(languageTag)
      .values()
      .map(str)
      .filter((tag) => refines(comparable(localeOf(locale)), comparable(tag)));
    const [best] = fitting.toSorted((a, b) => b.length - a.length);
    return best === undefined ? str(defaultLocale) : bool(canonicalize) ? comparable(best) : best;
  }

  /** The best known locale of an `Accept-Language` header. */
  static acceptFromHttp(header: Value): string | false {
    const wishes = Array.from(
      str(header).matchAll(/([a-z][\w-]*)\s*(?:;\s*q=([\d.]+))?/gi),
      ([, id, weight = '1']) => ({ id, weight: +weight }),
    );
    const known = ({ id }: { id: string }): boolean =>
      localeParts(languageTag(id)).language === localeParts(id).language;
    const best = wishes.toSorted((a, b) => b.weight - a.weight).find(known);
    return best ? Locale.canonicalize(best.id) : false;
  }
}

export function locale_get_default(): string {
  return Locale.getDefault();
}

export function locale_set_default(locale: Value): boolean {
  return Locale.setDefault(locale);
}

export function locale_get_primary_language(locale: Value): string {
  return Locale.getPrimaryLanguage(locale);
}

export function locale_get_region(locale: Value): string {
  return Locale.getRegion(locale);
}

export function locale_get_display_name(locale: Value, displayLocale: Value = null): string {
  return Locale.getDisplayName(locale, displayLocale);
}

export function locale_get_display_language(locale: Value, displayLocale: Value = null): string {
  return Locale.getDisplayLanguage(locale, displayLocale);
}

export function locale_get_display_region(locale: Value, displayLocale: Value = null): string {
  return Locale.getDisplayRegion(locale, displayLocale);
}

export function locale_canonicalize(locale: Value): string {
  return Locale.canonicalize(locale);
}

export function locale_parse(locale: Value): PhpArray {
  return Locale.parseLocale(locale);
}

export function locale_lookup(
  languageTag: Value,
  locale: Value,
  canonicalize: Value = false,
  defaultLocale: Value = null,
): string {
  return Locale.lookup(languageTag, locale, canonicalize, defaultLocale);
}

export function locale_accept_from_http(header: Value): string | false {
  return Locale.acceptFromHttp(header);
}
