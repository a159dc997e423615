import { includedFunction, now, type Mixed, type PhpFunction } from '../../../php/core.js';

/** The app's own function of the same name as `stock`, if it has declared one. */
export function replacementOf(stock: PhpFunction): PhpFunction | undefined {
  const declared = includedFunction(stock.name);
  return declared === stock ? undefined : declared;
}

/** What stock code reaches when it calls `stock` by name: `appVersion(site_url)('news')`. */
export function appVersion<T extends PhpFunction>(stock: T): T {
  const own = replacementOf(stock);
  return own ? (((...args: Mixed[]): Mixed => now(own(...args))) as T) : stock;
}
