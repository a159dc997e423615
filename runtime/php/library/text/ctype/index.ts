import { deprecation, isInteger, phpAtLeast, typeName, type Value } from '../../../core.js';

/** Whether no byte of the text is `foreign`. An integer from -128 to 255 is taken for a byte, and any other for its digits. */
function consistsOf(name: string, text: Value, foreign: RegExp): boolean {
  if (typeof text === 'string') return text !== '' && !foreign.test(text);
  if (phpAtLeast(8, 1))
    deprecation(`${name}(): Argument of type ${typeName(text)} will be interpreted as string in the future`);
  return isInteger(text) && !foreign.test(text >= -128 && text <= 255 ? String.fromCharCode(text & 255) : `${text}`);
}

export function ctype_alnum(text: Value): boolean {
  return consistsOf('ctype_alnum', text, /[^a-zA-Z0-9]/);
}

export function ctype_alpha(text: Value): boolean {
  return consistsOf('ctype_alpha', text, /[^a-zA-Z]/);
}

export function ctype_cntrl(text: Value): boolean {
  return consistsOf('ctype_cntrl', text, /[ -~\x80-\uffff]/);
}

export function ctype_digit(text: Value): boolean {
  return consistsOf('ctype_digit', text, /[^0-9]/);
}

export function ctype_graph(text: Value): boolean {
  return consistsOf('ctype_graph', text, /[^!-~]/);
}

export function ctype_lower(text: Value): boolean {
  return consistsOf('ctype_lower', text, /[^a-z]/);
}

export function ctype_print(text: Value): boolean {
  return consistsOf('ctype_print', text, /[^ -~]/);
}

export function ctype_punct(text: Value): boolean {
  return consistsOf('ctype_punct', text, /[^!-/:-@[-`{-~]/);
}

export function ctype_space(text: Value): boolean {
  return consistsOf('ctype_space', text, /[^\t-\r ]/);
}

export function ctype_upper(text: Value): boolean {
  return consistsOf('ctype_upper', text, /[^A-Z]/);
}

export function ctype_xdigit(text: Value): boolean {
  return consistsOf('ctype_xdigit', text, /[^0-9a-fA-F]/);
}
