import { PhpArray, bool, describe, float, get, str, type Mixed, type Value } from '../../../php/core.js';
import { HTTPException } from '../exceptions/http.js';
import { configOf } from '../wiring/factories.js';
import { memoized } from '../../../memo.js';
import { listOf } from '../wiring/reading.js';
import type { IncomingRequest } from './incoming-request.js';

interface Accepted {
  value: string;
  q: number;
  params: Map<string, string>;
}

function stars({ value }: Accepted): number {
  return value.split('*').length;
}

/** The values of an Accept header, most wanted first. */
const acceptedIn: (header: string) => readonly Accepted[] = memoized((header) =>
  header
    .split(',')
    .map((one) => {
      const [value, ...pairs] = one.split(';');
      const params = new Map(
        pairs.flatMap((pair) => {
          const found = /^(.+?)=(["']?)(.*?)\2?$/.exec(pair);
          return found ? [[found[1].trim(), found[3].trim()] as const] : [];
        }),
      );
      const q = float(params.get('q') ?? 1);
      params.delete('q');
      return { value: value.trim(), q, params };
    })
    .sort((a, b) => b.q - a.q || stars(a) - stars(b) || b.params.size - a.params.size),
);

const language = (locale: string): string => locale.split(/(?<=.)-/)[0].toLowerCase();
const sameLanguage = (wanted: string, offered: string): boolean => language(wanted) === language(offered);

function sameType(wanted: string, offered: string): boolean {
  const [[type, subtype], [offeredType, offeredSubtype]] = [wanted.split('/'), offered.split('/')];
  return type === offeredType && (subtype === '*' || subtype === offeredSubtype);
}

function offersIn(supported: Value): readonly string[] {
  if (!bool(supported)) throw HTTPException.forEmptySupportedNegotiations();
  return listOf(supported);
}

function bestOf(
  offers: readonly string[],
  header: string,
  near?: (wanted: string, offered: string) => boolean,
): string | undefined {
  for (const { value, q, params } of header ? acceptedIn(header) : []) {
    if (q === 0) continue;
    if (value === '*' || value === '*/*') return offers[0];
    const found = offers.find((offer) => {
      const [offered] = acceptedIn(offer);
      if (offered.value !== value) return near?.(value, offered.value);
      return (
        offered.params.size === params.size && [...params].every(([name, one]) => offered.params.get(name) === one)
      );
    });
    if (found !== undefined) return found;
  }
  return undefined;
}

function bestLocale(offers: readonly string[], header: string): string | undefined {
  const wanted = acceptedIn(header)
    .filter(({ q }) => q !== 0)
    .map(({ value }) => value);
  const exact = wanted.find((value) => value === '*' || offers.includes(value));
  if (exact) return exact === '*' ? offers[0] : exact;
  return wanted
    .map((value) => value.split('-')[0])
    .map((broad) => (offers.includes(broad) ? broad : offers.find((offer) => offer.startsWith(`${broad}-`))))
    .find(Boolean);
}

/** Chooses among what the app supports by the request's Accept headers. */
export class Negotiate {
  protected request!: IncomingRequest;

  __construct(request: Mixed = null): void {
    this.request = request;
  }

  setRequest(request: IncomingRequest): this {
    this.request = request;
    return this;
  }

  media(supported: Value, strictMatch: Value = false): string {
    const offers = offersIn(supported);
    return bestOf(offers, this.request.getHeaderLine('accept'), sameType) ?? (bool(strictMatch) ? '' : offers[0]);
  }

  charset(supported: Value): string {
    return bestOf(offersIn(supported), this.request.getHeaderLine('accept-charset')) ?? 'utf-8';
  }

  encoding(supported: Value = []): string {
    const offers = [...listOf(supported), 'identity'];
    return bestOf(offers, this.request.getHeaderLine('accept-encoding')) ?? offers[0];
  }

  language(supported: Value): string {
    const [offers, header] = [offersIn(supported), this.request.getHeaderLine('accept-language')];
    return (
      (bool(configOf('Feature')?.strictLocaleNegotiation)
        ? bestLocale(offers, header)
        : bestOf(offers, header, sameLanguage)) ?? offers[0]
    );
  }

  parseHeader(header: Value): PhpArray {
    return PhpArray.list(
      acceptedIn(str(header)).map(({ value, q, params }) => ({ value, q, params: PhpArray.fromEntries(params) })),
    );
  }

  matchTypes(acceptable: Value, supported: Value): boolean {
    return sameType(get(acceptable, 'value'), get(supported, 'value'));
  }

  matchLocales(acceptable: Value, supported: Value): boolean {
    return sameLanguage(get(acceptable, 'value'), get(supported, 'value'));
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Negotiate' });
  }
}
