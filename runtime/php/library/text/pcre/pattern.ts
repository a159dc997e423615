// From PHP's `/source/modifiers` to a compiled pattern.
import { canonical, currentIfAny, fromBinary, iniValue, phpAtLeast, toBinary } from '../../../core.js';
import { failure } from '../arguments.js';
import { PREG_INTERNAL_ERROR } from './constants.js';
import { parsePattern } from './engine/parser.js';
import { Regex } from './engine/regex.js';
import { PatternError } from './engine/syntax.js';
import { lastError } from './search.js';

const CACHE_SIZE = 4096;
/** PCRE's compiled code counts far fewer steps than the matcher does for the same search. */
const STEPS_PER_BACKTRACK = 10;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

/** By PHP version, then by pattern. */
const caches = new Map<number | undefined, Map<string, Regex>>();

export function backtrackLimit(): number {
  return ((currentIfAny() && Number(iniValue('pcre.backtrack_limit'))) || 1_000_000) * STEPS_PER_BACKTRACK;
}

/** The source and the modifiers, or what is wrong with the delimiters. */
export function splitPattern(pattern: string): [source: string, modifiers: string] | string {
  const text = pattern.replace(/^[\t-\r ]+/, '');
  if (!text) return 'Empty regular expression';
  if (text.includes('\0') && !phpAtLeast(8, 2))
    return phpAtLeast(8) ? 'NUL is not a valid modifier' : 'Null byte in regex';
  const opener = text[0];
  // The delimiter is one byte, so the rest of a longer character would be read as a modifier.
  if (toBinary(opener).length > 1) return `Unknown modifier '${fromBinary(toBinary(text)[1])}'`;
  if (/[a-z\d\\\0]/i.test(opener)) {
    return `Delimiter must not be alphanumeric${phpAtLeast(8, 2) ? ', backslash, or NUL' : ' or backslash'}`;
  }
  const closer = CLOSERS[opener] ?? opener;
  for (let at = 1, depth = 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === closer && --depth === 0) return [text.slice(1, at), text.slice(at + 1)];
    else if (text[at] === opener) depth++;
  }
  return `No ending ${closer === opener ? '' : 'matching '}delimiter '${closer}' found`;
}

/** The compiled pattern, or PHP's complaint about it. */
export function compilePattern(pattern: string, translate: boolean = true): Regex | string {
  const parts = splitPattern(pattern);
  if (typeof parts === 'string') return parts;
  const [source, modifiers] = parts;
  const known = `imsxADSUXuJ \n\r${phpAtLeast(8, 2) ? 'n' : phpAtLeast(7) ? '' : 'e'}`;
  const unknown = [...modifiers].find((modifier) => !known.includes(modifier));
  if (unknown) return `Unknown modifier '${unknown}'`;
  const unicode = modifiers.includes('u') || /^(?:\(\*\w+\))*\(\*UTF8?\)/.test(source);
  const text = unicode ? canonical(source) : toBinary(source);
  if (!text.isWellFormed()) return 'Compilation failed: UTF-8 error: invalid byte at offset 0';
  const dialect = {
    unicode,
    strictEscapes: phpAtLeast(8) || modifiers.includes('X'),
    strictRanges: phpAtLeast(7, 3),
    atomicCalls: !phpAtLeast(7, 3),
    recent: phpAtLeast(8, 4),
  };
  try {
    return new Regex(parsePattern(text, modifiers, dialect), modifiers.includes('A'), backtrackLimit, translate);
  } catch (error) {
    if (error instanceof PatternError) return `Compilation failed: ${error.message}`;
    throw error;
  }
}

/** The pattern from the cache, or `undefined` after a warning in the name of the function. */
export function patternFor(name: string, pattern: string): Regex | undefined {
  const version = currentIfAny()?.program.versionId;
  let cache = caches.get(version);
  const cached = cache?.get(pattern);
  if (cached) return cached;
  const regex = compilePattern(pattern);
  if (typeof regex === 'string') {
    lastError().code = PREG_INTERNAL_ERROR;
    failure(name, regex);
    return undefined;
  }
  if (!cache || cache.size >= CACHE_SIZE) caches.set(version, (cache = new Map()));
  cache.set(pattern, regex);
  return regex;
}
