// Code in strings is converted ahead of time.
import { unconverted } from '../objects/exceptions.js';
import { canonical } from '../values/bytes.js';
import { str } from '../values/casts.js';
import { numberValue } from '../values/numbers.js';
import type { Mixed, PhpFunction, Value } from '../values/types.js';

/** The conversion of `code`, from a list of texts and their conversions. `where` is the PHP's file and line. */
export function precompiled(code: Value, where: string, ...textsAndFunctions: (string | PhpFunction)[]): Mixed {
  const at = textsAndFunctions.indexOf(canonical(str(code)));
  return at < 0
    ? unconverted('computed-code', where, 'This runs PHP that is put together at run time.')
    : textsAndFunctions[at + 1];
}

/** A group that a `/e` replacement holds inside quotes: only that kind of quote loses its backslash again. */
export function pastedInQuotes(groups: Mixed, index: number, quote: string): string {
  return str(groups[index]).replace(/\\([^])/g, (whole: string, next: string) => {
    if (next === quote || next === '\\') return next;
    return next === '0' && quote === '"' ? '\0' : whole;
  });
}

/** A group that a `/e` replacement holds as code. A number or a bare word is all that can be run. */
export function pastedAsCode(groups: Mixed, index: number): Mixed {
  const code = str(groups[index]).trim();
  if (/^-?(?:\d+\.?\d*|0x[\da-f]+)$/i.test(code)) return numberValue(code);
  return /^[a-z_]\w*$/i.test(code)
    ? code
    : unconverted('computed-code', 'preg_replace', 'A match was to be run as PHP.');
}
