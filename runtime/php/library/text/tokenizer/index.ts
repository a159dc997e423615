import { PhpArray, str, toInt, type Value } from '../../../core.js';
import * as constants from './constants.js';
import { Lexer } from './lexer.js';

export * from './constants.js';
export * from './highlight.js';

const IDS: Readonly<Record<string, number>> = constants;

/** @limit Token numbers are those of PHP 8.2. */
export function token_get_all(code: Value): PhpArray {
  let line = 1;
  return PhpArray.list(
    new Lexer(str(code)).tokens.map(([name, text]) => {
      const token = name ? PhpArray.list([IDS[`T_${name}`], text, line]) : text;
      line += text.match(/\r\n?|\n/g)?.length ?? 0;
      return token;
    }),
  );
}

export function token_name(id: Value): string {
  return Object.keys(IDS).find((name) => name.startsWith('T_') && IDS[name] === toInt(id)) ?? 'UNKNOWN';
}
