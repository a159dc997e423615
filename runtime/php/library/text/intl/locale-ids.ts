import { iniValue, perRequest, str, type Value } from '../../../core.js';

export interface LocaleParts {
  language: string;
  script: string;
  region: string;
  variants: string[];
  keywords: [name: string, value: string][];
}

export const defaultLocale: () => { id: string } = perRequest(() => ({
  id: iniValue('intl.default_locale') || 'en_US_POSIX',
}));

/** The locale that an argument names, or the default. */
export function localeOf(locale: Value): string {
  return str(locale) || defaultLocale().id;
}

/** Reads `sr_Latn_RS@currency=EUR`, `de-CH` or `en_US.UTF-8`. */
export function localeParts(id: string): LocaleParts {
  const [name, keywords = ''] = id.split('@');
  const [language, ...rest] = name.split('.')[0].split(/[-_]/);
  const script = /^[a-z]{4}$/i.test(rest[0] ?? '') ? rest.shift()! : '';
  const region = /^\w{2,3}$/.test(rest[0] ?? '') ? rest.shift()! : '';
  return {
    language: language.toLowerCase(),
    script: script.charAt(0).toUpperCase() + script.slice(1).toLowerCase(),
    region: region.toUpperCase(),
    variants: rest.filter(Boolean).map((variant) => variant.toUpperCase()),
    keywords: Array.from(keywords.matchAll(/(\w+)=([^;]+)/g), ([, key, value]) => [key.toLowerCase(), value]),
  };
}

/** Remembers what `make` gives, since Intl's objects are slow to build. Keys may come from a request, so it is bounded. */
export function remembered<A extends (string | number)[], T>(make: (...key: A) => T): (...key: A) => T {
  const made = new Map<string, T>();
  return (...key: A): T => {
    const name = key.join('\0');
    if (made.size >= 2048) made.clear();
    if (!made.has(name)) made.set(name, make(...key));
    return made.get(name)!;
  };
}

/** The tag under which Node knows a locale. An unknown one falls back to English, as ICU's does to the default. */
export const languageTag: (id: string) => string = remembered((id: string) => {
  const { language, script, region, keywords } = localeParts(id);
  const numbers = keywords.find(([key]) => key === 'numbers')?.[1];
  try {
    const tag = [language, script, region, numbers && `u-nu-${numbers}`].filter(Boolean).join('-');
    return Intl.NumberFormat.supportedLocalesOf(tag)[0] ?? 'en-US';
  } catch {
    return 'en-US';
  }
});
