// JSON.parse would reorder integer keys and round large integers.
import {
  PhpArray,
  bool,
  canonical,
  defineProp,
  fromBig,
  fromByte,
  notText,
  phpAtLeast,
  stdClass,
  str,
} from '../../../core.js';
import { toInt, wholeNumber, wrongType, wrongValue, type Mixed, type Value } from '../../../core.js';
import * as Json from './constants.js';
import { DEEPEST, conclude } from './errors.js';

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;
const PLAIN_TEXT = /[^"\\\0-\x1f\udc80-\udcff]*/uy;
const ESCAPE = /\\(?:["\\/bfnrt]|u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|u[\da-fA-F]{4})/y;

class Malformed {
  constructor(readonly error: number) {}
}

/** PHP 5 writes half a pair as if it were a character. */
function loneSurrogate(code: number): string {
  if (phpAtLeast(7)) throw new Malformed(Json.JSON_ERROR_UTF16);
  return [0xed, 0x80 | ((code >> 6) & 63), 0x80 | (code & 63)].map(fromByte).join('');
}

class Decoder {
  #at: number = 0;

  constructor(
    private readonly source: string,
    private readonly flags: number,
    private readonly maxDepth: number,
  ) {}

  document(): Mixed {
    const value = this.#value(0);
    return this.#peek() === undefined ? value : this.#unexpected();
  }

  #peek(): string | undefined {
    let next = this.source[this.#at];
    while (next === ' ' || next === '\n' || next === '\r' || next === '\t') next = this.source[++this.#at];
    return next;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.source);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #unexpected(): never {
    const next = this.source.codePointAt(this.#at) ?? 0x20;
    if (next === 0x22) this.#text();
    if (next >= 0xdc80 && next <= 0xdcff) throw new Malformed(Json.JSON_ERROR_UTF8);
    throw new Malformed(next < 0x20 ? Json.JSON_ERROR_CTRL_CHAR : Json.JSON_ERROR_SYNTAX);
  }

  #value(depth: number): Mixed {
    const next = this.#peek();
    if (next === '"') return this.#text();
    if (next === '[' || next === '{') return this.#compound(next === '[' ? ']' : '}', depth + 1);
    const number = this.#take(NUMBER);
    if (number) {
      const value = Number(number[0]);
      if (number[1] || number[2] || Number.isSafeInteger(value)) return value;
      const exact = number[0].length > 20 ? value : fromBig(BigInt(number[0]));
      return typeof exact === 'number' && this.flags & Json.JSON_BIGINT_AS_STRING ? number[0] : exact;
    }
    const word = this.#take(WORD)?.[0] ?? this.#unexpected();
    return word === 'null' ? null : word === 'true';
  }

  #text(): string {
    const start = ++this.#at;
    // Most strings are short and have no escapes, and a loop finds their end sooner than a pattern.
    let end = start;
    let code = this.source.charCodeAt(end);
    while (code >= 0x20 && code < 0xd800 && code !== 0x22 && code !== 0x5c) code = this.source.charCodeAt(++end);
    let text = this.source.slice(start, end);
    this.#at = code === 0x22 ? end + 1 : end;
    if (code === 0x22) return text;
    for (;;) {
      text += this.#take(PLAIN_TEXT)![0];
      const next = this.source[this.#at];
      if (next === '\\') {
        const escape = this.#take(ESCAPE);
        if (!escape) throw new Malformed(Json.JSON_ERROR_SYNTAX);
        const character: string = escape[0] === '\\/' ? '/' : JSON.parse(`"${escape[0]}"`);
        text += character.isWellFormed() ? character : loneSurrogate(character.charCodeAt(0));
        continue;
      }
      this.#at++;
      if (next === '"') return text;
      if (next === undefined || next < ' ')
        throw new Malformed(phpAtLeast(7) ? Json.JSON_ERROR_CTRL_CHAR : Json.JSON_ERROR_SYNTAX);
      if (this.flags & Json.JSON_INVALID_UTF8_SUBSTITUTE) text += '\ufffd';
      else if (!(this.flags & Json.JSON_INVALID_UTF8_IGNORE)) throw new Malformed(Json.JSON_ERROR_UTF8);
    }
  }

  #closes(closer: string): boolean {
    const next = this.#peek();
    if (next !== ']' && next !== '}') return false;
    if (next !== closer) throw new Malformed(Json.JSON_ERROR_STATE_MISMATCH);
    this.#at++;
    return true;
  }

  #expect(mark: string): void {
    if (this.#peek() !== mark) this.#unexpected();
    this.#at++;
  }

  #compound(closer: string, depth: number): PhpArray | stdClass {
    if (depth >= this.maxDepth) throw new Malformed(Json.JSON_ERROR_DEPTH);
    this.#at++;
    const made = closer === ']' || this.flags & Json.JSON_OBJECT_AS_ARRAY ? new PhpArray() : new stdClass();
    for (let first = true; !this.#closes(closer); first = false) {
      if (!first) this.#expect(',');
      if (closer === ']') made.push(this.#value(depth));
      else this.#member(made, depth);
    }
    return made;
  }

  #member(holder: PhpArray | stdClass, depth: number): void {
    const name = this.#peek() === '"' ? this.#text() : this.#unexpected();
    this.#expect(':');
    const value = this.#value(depth);
    if (holder instanceof PhpArray) holder.set(name, value);
    else if (name[0] === '\0') throw new Malformed(Json.JSON_ERROR_INVALID_PROPERTY_NAME);
    else defineProp(holder, name || (phpAtLeast(7, 1) ? '' : '_empty_'), value);
  }
}

function decode(source: string, depth: number, flags: number): { value: Mixed; error: number } {
  // PHP 5 takes empty text, and any numeric text, as a document.
  const lenient = phpAtLeast(7) || source.length > 15 ? undefined : source === '' ? null : wholeNumber(source);
  if (lenient !== undefined) return { value: lenient, error: 0 };
  try {
    return { value: new Decoder(canonical(source), flags, Math.min(depth, DEEPEST)).document(), error: 0 };
  } catch (failure) {
    if (failure instanceof Malformed) return { value: null, error: failure.error };
    throw failure;
  }
}

export function json_decode(json: Value, associative: Value = null, depth: Value = 512, flags: Value = 0): Mixed {
  if (notText(json)) return wrongType('json_decode', 1, 'json', 'string', json);
  if (toInt(depth) < 1) return wrongValue('json_decode', 3, 'depth', 'must be greater than 0') || null;
  const options = associative == null ? toInt(flags) : (toInt(flags) & ~Json.JSON_OBJECT_AS_ARRAY) | +bool(associative);
  const { value, error } = decode(str(json), toInt(depth), options);
  conclude(error, options);
  return value;
}

/** @since 8.3 */
export function json_validate(json: Value, depth: Value = 512, flags: Value = 0): boolean {
  if (toInt(depth) < 1) return wrongValue('json_validate', 2, 'depth', 'must be greater than 0');
  const { error } = decode(str(json), toInt(depth), toInt(flags) | Json.JSON_OBJECT_AS_ARRAY);
  conclude(error, 0);
  return !error;
}
