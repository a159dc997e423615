import { fromBinary, notText, phpAtLeast, type Value } from '../../../core.js';
import { bytesOf, onBytes, onText, refuse } from '../arguments.js';
import { byteMask } from './trim.js';

const CONTROLS = '\x07\b\t\n\v\f\r';
const CONTROL_LETTERS = 'abtnvfr';

export function addslashes(string: Value): string {
  return onText('addslashes', string, (text) =>
    text.replace(/['"\\\0]/g, (found) => (found === '\0' ? '\\0' : `\\${found}`)),
  );
}

export function stripslashes(string: Value): string {
  return onText('stripslashes', string, (text) =>
    text.replace(/\\(.?)/gs, (_, next: string) => (next === '0' ? '\0' : next)),
  );
}

export function addcslashes(string: Value, characters: Value): string {
  if (notText(string) || notText(characters)) return refuse('addcslashes', 'ss', { string, characters });
  const mask = byteMask(bytesOf(characters));
  let result = '';
  for (const byte of bytesOf(string)) {
    const code = byte.charCodeAt(0);
    if (!mask[code]) result += byte;
    else if (code >= 32 && code < 127) result += `\\${byte}`;
    else result += `\\${CONTROL_LETTERS[CONTROLS.indexOf(byte)] ?? code.toString(8).padStart(3, '0')}`;
  }
  return fromBinary(result);
}

export function stripcslashes(string: Value): string {
  return onBytes('stripcslashes', string, (bytes) =>
    bytes.replace(
      /\\(?:x([\da-fA-F]{1,2})|([0-7]{1,3})|(.))/gs,
      (_, hex?: string, octal?: string, other: string = '') =>
        other
          ? (CONTROLS[CONTROL_LETTERS.indexOf(other)] ?? other)
          : String.fromCharCode(parseInt(hex ?? octal!, hex ? 16 : 8) & 255),
    ),
  );
}

export function quotemeta(string: Value): string {
  if (string === '' && !phpAtLeast(8)) return false as never;
  return onText('quotemeta', string, (text) => text.replace(/[.\\+*?[^$()\]]/g, '\\$&'));
}
