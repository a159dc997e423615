import { fromBinary, isAscii, notText, str, type Value } from '../../../core.js';
import { bytesOf, onText, refuse } from '../arguments.js';
import { byteMask } from './trim.js';

/** Lower case in the C locale, where only A to Z change. */
export function asciiLower(text: string): string {
  return isAscii(text) ? text.toLowerCase() : text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

export function asciiUpper(text: string): string {
  return isAscii(text) ? text.toUpperCase() : text.replace(/[a-z]+/g, (run) => run.toUpperCase());
}

export function strtolower(string: Value): string {
  return onText('strtolower', string, asciiLower);
}

export function strtoupper(string: Value): string {
  return onText('strtoupper', string, asciiUpper);
}

export function ucfirst(string: Value): string {
  return onText('ucfirst', string, (text) => asciiUpper(text.charAt(0)) + text.slice(1));
}

export function lcfirst(string: Value): string {
  return onText('lcfirst', string, (text) => asciiLower(text.charAt(0)) + text.slice(1));
}

export function ucwords(string: Value, separators: Value = ' \t\r\n\f\v'): string {
  if (notText(string) || notText(separators)) return refuse('ucwords', 'ss', { string, separators });
  const mask = byteMask(bytesOf(separators));
  let result = '';
  let startsWord = true;
  for (const byte of bytesOf(string)) {
    const shown: string = startsWord && byte >= 'a' && byte <= 'z' ? byte.toUpperCase() : byte;
    result += shown;
    startsWord = mask[shown.charCodeAt(0)] === 1;
  }
  return fromBinary(result);
}

export function str_rot13(string: Value): string {
  return str(string).replace(/[a-z]/gi, (letter) =>
    String.fromCharCode(letter.charCodeAt(0) + (letter.toLowerCase() < 'n' ? 13 : -13)),
  );
}
