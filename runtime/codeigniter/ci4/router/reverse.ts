import { notice, phpAtLeast, raise, str, warning, type Value } from '../../../php/core.js';
import { preg_match } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { RouterException } from '../exceptions/http.js';
import { configOf } from '../wiring/factories.js';
import { listOf, stripStart } from '../wiring/reading.js';
import { request } from '../wiring/services.js';
import type { Route } from './definitions.js';

/** The path of a route with these values for its placeholders. One more value is the locale. */
export function pathOf(route: Route, values: readonly Value[], placeholders: ReadonlyMap<string, string>): string {
  const { reverseRouteTakesLocale } = flags();
  let used = 0;
  let path = (reverseRouteTakesLocale ? route.from : route.key).replace(/\([^)]+\)/g, (placeholder) => {
    const value = values[used++];
    if (value == null && reverseRouteTakesLocale)
      raise(FrameworkInvalidArgumentException, `Missing argument for "${placeholder}" in route "${route.from}".`);
    if (used > values.length)
      (phpAtLeast(8) ? warning : notice)(`Undefined ${phpAtLeast(8) ? 'array key' : 'offset:'} ${used - 1}`);
    const pattern = placeholders.get(placeholder.slice(2, -1)) ?? placeholder;
    if (!preg_match(`#^${pattern}$#u`, str(value))) throw RouterException.forInvalidParameterType();
    return str(value);
  });
  if (path.includes('{locale}')) {
    const supported = reverseRouteTakesLocale && listOf(configOf('App').supportedLocales).includes(values[used]);
    path = path.replaceAll('{locale}', () => (supported ? str(values[used]) : request().getLocale()));
  }
  return `/${stripStart(path, '/')}`;
}
