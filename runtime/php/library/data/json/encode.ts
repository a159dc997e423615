import {
  JsonSerializable,
  PhpArray,
  Resource,
  canonical,
  current,
  formatFloat,
  hooksOf,
  isLiteralArray,
  visibleProperties,
} from '../../../core.js';
import { asArray, isAscii, isInteger, phpAtLeast, toInt, wholeNumber } from '../../../core.js';
import type { Eventual, Key, MaybePromise, Mixed, Value } from '../../../core.js';
import { exactFloat, isEnumCase, propertiesOf } from '../variables/inspection.js';
import * as Json from './constants.js';
import { DEEPEST, conclude } from './errors.js';

const ALWAYS_NEEDS_CARE = /[\0-\x1f"/\\\x80-\uffff]/;
const MAY_NEED_CARE = /[\0-\x1f"&'/<>\\\x80-\uffff]/;
const EACH_NEEDING_CARE = new RegExp(MAY_NEED_CARE, 'g');
const RAW_BYTE = /[\udc80-\udcff]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};
const HEX_FLAGS: Readonly<Record<string, number>> = {
  '<': Json.JSON_HEX_TAG,
  '>': Json.JSON_HEX_TAG,
  '&': Json.JSON_HEX_AMP,
  "'": Json.JSON_HEX_APOS,
  '"': Json.JSON_HEX_QUOT,
};

const ANY_HEX_FLAG = Json.JSON_HEX_TAG | Json.JSON_HEX_AMP | Json.JSON_HEX_APOS | Json.JSON_HEX_QUOT;
/** The rows of a list repeat their keys. */
const LABELS_KEPT = 64;
const SUSPECT_DEPTH = 8;

function escape(character: string, flags: number): string {
  const code = character.charCodeAt(0);
  if (code >= 0x80) {
    const endsLine = (code | 1) === 0x2029 && !(flags & Json.JSON_UNESCAPED_LINE_TERMINATORS) && phpAtLeast(7, 1);
    if (flags & Json.JSON_UNESCAPED_UNICODE && !endsLine) return character;
  } else if (character === '/') return flags & Json.JSON_UNESCAPED_SLASHES ? '/' : '\\/';
  else if (flags & HEX_FLAGS[character]) return `\\u00${code.toString(16).toUpperCase()}`;
  else if (code >= 0x20 || SHORT_ESCAPES[character]) return SHORT_ESCAPES[character] ?? character;
  return `\\u${code.toString(16).padStart(4, '0')}`;
}

/** Each method gives a promise only when a `jsonSerialize` did. */
class Encoder {
  error: number = 0;
  readonly #open: unknown[] = [];
  /** The key that was last written at each position of an object, and how. */
  readonly #labels: { key: Key; text: string }[] = [];

  constructor(
    private readonly flags: number,
    private readonly maxDepth: number,
  ) {}

  value(value: Mixed, depth: number): MaybePromise<string> {
    switch (typeof value) {
      case 'string': {
        const number = this.flags & Json.JSON_NUMERIC_CHECK ? wholeNumber(value) : undefined;
        return number !== undefined && Number.isFinite(Number(number))
          ? this.#number(number)
          : this.#text(value, 'null');
      }
      case 'number':
        return this.#number(value);
      case 'boolean':
      case 'bigint':
        return `${value}`;
    }
    if (value == null) return 'null';
    if (depth > DEEPEST) return this.#fail(Json.JSON_ERROR_DEPTH, 'null');
    if (value instanceof PhpArray || isLiteralArray(value)) return this.#array(asArray(value), depth);
    if (value instanceof Resource) return this.#fail(Json.JSON_ERROR_UNSUPPORTED_TYPE, 'null');
    return this.#guarded(value, () => this.#object(value, depth));
  }

  /** PHP 5 goes on after an error, and reports the last. */
  get #stopped(): boolean {
    return this.error !== 0 && !(this.flags & Json.JSON_PARTIAL_OUTPUT_ON_ERROR) && phpAtLeast(7);
  }

  #fail(error: number, instead: string): string {
    if (!this.#stopped) this.error = error;
    return instead;
  }

  #guarded(identity: unknown, work: () => MaybePromise<string>): MaybePromise<string> {
    if (this.#open.includes(identity)) return this.#fail(Json.JSON_ERROR_RECURSION, 'null');
    this.#open.push(identity);
    const close = (text: string): string => (this.#open.pop(), text);
    const text = work();
    return typeof text === 'string' ? close(text) : text.then(close);
  }

  #number(value: number): string {
    if (isInteger(value)) return `${value}`;
    if (!Number.isFinite(value)) return this.#fail(Json.JSON_ERROR_INF_OR_NAN, '0');
    return (phpAtLeast(7, 1) ? exactFloat(value) : formatFloat(value, current().precision)).toLowerCase();
  }

  #text(value: string, instead: string): string {
    const hex = this.flags & ANY_HEX_FLAG;
    if (!(hex ? MAY_NEED_CARE : ALWAYS_NEEDS_CARE).test(value)) return `"${value}"`;
    if (!hex && isAscii(value)) {
      const quoted = JSON.stringify(value);
      return this.flags & Json.JSON_UNESCAPED_SLASHES ? quoted : quoted.replaceAll('/', '\\/');
    }
    let text = canonical(value);
    if (!text.isWellFormed()) {
      if (this.flags & Json.JSON_INVALID_UTF8_IGNORE) text = text.replace(RAW_BYTE, '');
      else if (this.flags & Json.JSON_INVALID_UTF8_SUBSTITUTE) text = text.replace(RAW_BYTE, '\ufffd');
      else return this.#fail(Json.JSON_ERROR_UTF8, instead);
    }
    return `"${text.replace(EACH_NEEDING_CARE, (character) => escape(character, this.flags))}"`;
  }

  #array(array: PhpArray, depth: number): MaybePromise<string> {
    const isList = !(this.flags & Json.JSON_FORCE_OBJECT) && array.isList();
    const keys = isList ? null : array.keys();
    // An array can hold itself only through a reference. Looking for one costs time, so it waits until the nesting is suspect.
    return depth > SUSPECT_DEPTH ? this.#suspect(array, keys, depth) : this.#members(keys, array.values(), depth + 1);
  }

  #suspect(array: PhpArray, keys: Key[] | null, depth: number): MaybePromise<string> {
    const write = (): MaybePromise<string> => this.#members(keys, array.values(), depth + 1);
    const bound = array.keys().find((key) => array.boundRef(key) && array.borrow(key) instanceof PhpArray);
    return bound === undefined ? write() : this.#guarded(array.boundRef(bound), write);
  }

  /** A key with the comma before it, if it needs one, and the colon after. */
  #label(key: Key, position: number): string {
    const last = this.#labels[position];
    if (last?.key === key && !this.error) return last.text;
    const text = `${position ? ',' : ''}${this.#text(`${key}`, '""')}:`;
    if (position < LABELS_KEPT) this.#labels[position] = { key, text };
    return text;
  }

  #object(object: Mixed, depth: number): MaybePromise<string> {
    if (object instanceof JsonSerializable) {
      const write = (data: Mixed): MaybePromise<string> =>
        data === object ? this.#properties(object, depth) : this.value(data, depth);
      const data = object.jsonSerialize();
      return data instanceof Promise ? data.then(write) : write(data);
    }
    if (!isEnumCase(object)) return this.#properties(object, depth);
    return 'value' in object ? this.value(object.value, depth) : this.#fail(Json.JSON_ERROR_NON_BACKED_ENUM, '0');
  }

  #properties(object: object, depth: number): MaybePromise<string> {
    const properties = hooksOf(object) ? visibleProperties(object) : propertiesOf(object);
    const names = properties.keys().filter((key) => typeof key === 'number' || key[0] !== '\0');
    return this.#members(
      names,
      names.map((name) => properties.get(name)),
      depth + 1,
    );
  }

  #members(
    keys: Key[] | null,
    values: Mixed[],
    depth: number,
    from: number = 0,
    written: string = '',
  ): MaybePromise<string> {
    if (!values.length && depth > this.maxDepth) this.#fail(Json.JSON_ERROR_DEPTH, '');
    if (!values.length) return keys ? '{}' : '[]';
    const pretty = this.flags & Json.JSON_PRETTY_PRINT;
    const margin = pretty ? `\n${'    '.repeat(depth)}` : '';
    let text = written;
    for (let index = from; index < values.length && !this.#stopped; index++) {
      if (pretty) text += (index ? ',' : '') + margin + (keys ? `${this.#text(`${keys[index]}`, '""')}: ` : '');
      else text += keys ? this.#label(keys[index], index) : index ? ',' : '';
      const item = this.value(values[index], depth);
      if (typeof item !== 'string') return this.#resumed(item, keys, values, depth, index + 1, text);
      text += item;
    }
    if (depth > this.maxDepth) this.#fail(Json.JSON_ERROR_DEPTH, '');
    if (pretty) text += margin.slice(0, -4);
    return keys ? `{${text}}` : `[${text}]`;
  }

  async #resumed(
    item: Promise<string>,
    keys: Key[] | null,
    values: Mixed[],
    depth: number,
    from: number,
    written: string,
  ): Promise<string> {
    return this.#members(keys, values, depth, from, written + (await item));
  }
}

export function json_encode(value: Value, flags: Value = 0, depth: Value = 512): Eventual<string | false> {
  // Before PHP 5.5, what cannot be encoded becomes null.
  const options = toInt(flags) | (phpAtLeast(5, 5) ? 0 : Json.JSON_PARTIAL_OUTPUT_ON_ERROR);
  const partial = options & Json.JSON_PARTIAL_OUTPUT_ON_ERROR;
  const encoder = new Encoder(options, toInt(depth));
  const finish = (text: string): string | false => {
    conclude(encoder.error, partial ? 0 : options);
    return encoder.error && !partial ? false : text;
  };
  const text = encoder.value(value, 0);
  return typeof text === 'string' ? finish(text) : (text.then(finish) as Mixed);
}
