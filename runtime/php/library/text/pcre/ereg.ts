// PHP 5's POSIX expressions, rewritten as PCRE patterns.
import { PhpArray, str, toInt, fromByte, byteLength, type Ref, type Value } from '../../../core.js';
import { failure } from '../arguments.js';
import { patternFor } from './pattern.js';
import { numbered, rewrite } from './rewrite.js';
import { Search } from './search.js';

const TOKEN = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\([^])|\(\?|[*+?][?+]+/g;

/** A backslash is an ordinary character in brackets, and outside them only quotes the next one. */
function toPcre(pattern: Value, caseless: boolean): string {
  const source = characterOrText(pattern).replace(TOKEN, (token, quoted?: string) => {
    if (quoted) return /[a-z\d]/i.test(quoted) ? quoted : token;
    // Neither `(?` nor a second quantifier is valid, so they are turned into something that PCRE refuses too.
    return token[0] === '[' ? token.replaceAll('\\', '\\\\') : '(*)';
  });
  return `\x01${source || '(*)'}\x01sD${caseless ? 'i' : ''}`;
}

function characterOrText(value: Value): string {
  return typeof value === 'string' ? value : fromByte(toInt(value) & 255);
}

function begin(name: string, pattern: Value, subject: Value, caseless: boolean): Search | undefined {
  const regex = patternFor(name, toPcre(typeof pattern === 'string' ? pattern : str(pattern), caseless));
  return regex && new Search(regex, str(subject).split('\0', 1)[0]);
}

function match(name: string, pattern: Value, string: Value, regs: Ref | undefined): number | false {
  const search = begin(name, pattern, string, name === 'eregi');
  const found = search?.next();
  if (!search || !found) return false;
  if (!regs) return 1;
  const texts = Array.from(found.texts, (text) => (text ? search.decode(text) : false));
  regs.value = PhpArray.list(texts);
  return byteLength(texts[0] || '') || 1;
}

/** @until 5.6 */
export function ereg(pattern: Value, string: Value, regs?: Ref): number | false {
  return match('ereg', pattern, string, regs);
}

/** @until 5.6 */
export function eregi(pattern: Value, string: Value, regs?: Ref): number | false {
  return match('eregi', pattern, string, regs);
}

function replaceAll(name: string, pattern: Value, replacement: Value, string: Value): string | false {
  const replace = numbered(characterOrText(replacement));
  return (
    rewrite([{ pattern: toPcre(pattern, name === 'eregi_replace'), replace }], str(string), { name, limit: -1 }) ??
    false
  );
}

/** @until 5.6 */
export function ereg_replace(pattern: Value, replacement: Value, string: Value): string | false {
  return replaceAll('ereg_replace', pattern, replacement, string);
}

/** @until 5.6 */
export function eregi_replace(pattern: Value, replacement: Value, string: Value): string | false {
  return replaceAll('eregi_replace', pattern, replacement, string);
}

function splitAll(name: string, pattern: Value, string: Value, limit: Value): PhpArray | false {
  const search = begin(name, pattern, string, name === 'spliti');
  if (!search) return false;
  const most = toInt(limit) === -1 ? Infinity : toInt(limit);
  const pieces = new PhpArray();
  let copied = 0;
  for (let found; pieces.size + 1 < most && (found = search.next()); copied = found.end) {
    if (found.end === copied) return failure(name, 'Invalid Regular Expression');
    pieces.push(search.decode(search.text.slice(copied, found.start)));
  }
  return pieces.push(search.decode(search.text.slice(copied)));
}

/** @until 5.6 */
export function split(pattern: Value, string: Value, limit: Value = -1): PhpArray | false {
  return splitAll('split', pattern, string, limit);
}

/** @until 5.6 */
export function spliti(pattern: Value, string: Value, limit: Value = -1): PhpArray | false {
  return splitAll('spliti', pattern, string, limit);
}

/** @until 5.6 */
export function sql_regcase(string: Value): string {
  return str(string).replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
}
