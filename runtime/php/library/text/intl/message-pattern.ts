// ICU's message patterns: `{count, plural, one {# file} other {# files}}`.
import { U_PATTERN_SYNTAX_ERROR, U_UNMATCHED_BRACES } from './errors.js';

export interface Placeholder {
  name: string;
  /** Empty for a plain `{name}`. */
  type: string;
  style: string;
  offset: number;
  cases: [selector: string, message: Message][];
}

/** Text, placeholders, and `null` for a plural's `#`. */
export type Message = (string | Placeholder | null)[];

export class MessageError extends Error {
  constructor(readonly code: number) {
    super('The message pattern is not valid');
  }
}

const MAX_DEPTH = 64;
const TYPES = [
  '',
  'number',
  'date',
  'time',
  'spellout',
  'ordinal',
  'duration',
  'plural',
  'selectordinal',
  'select',
  'choice',
];

export function parseMessage(pattern: string): Message {
  let at = 0;
  const take = (sticky: RegExp): RegExpExecArray | null => {
    sticky.lastIndex = at;
    const match = sticky.exec(pattern);
    if (match) at = sticky.lastIndex;
    return match;
  };
  const need = (sticky: RegExp): RegExpExecArray => {
    const match = take(sticky);
    if (match) return match;
    throw new MessageError(at < pattern.length ? U_PATTERN_SYNTAX_ERROR : U_UNMATCHED_BRACES);
  };

  const placeholder = (depth: number): Placeholder => {
    const [, name, spelled = ''] = need(/\s*([^\s!-/:-@[-^`{-~]+)\s*(?:,\s*([a-zA-Z]+)\s*)?(?=[,}])/y);
    const found: Placeholder = { name, type: spelled.toLowerCase(), style: '', offset: 0, cases: [] };
    if (!TYPES.includes(found.type) || depth > MAX_DEPTH) throw new MessageError(U_PATTERN_SYNTAX_ERROR);
    if (found.type === 'choice') {
      for (let limit; (limit = take(/[,|]\s*([-+\d.∞]+\s*[#<≤])/y));)
        found.cases.push([limit[1], message(depth + 1, '|')]);
    } else if (/plural|select/.test(found.type)) {
      found.offset = +(need(/,\s*(?:offset:\s*(\d+))?/y)[1] ?? 0);
      for (let selector; (selector = take(/\s*(=[-\d.]+|[^\s{}]+)\s*\{/y)); need(/\}/y)) {
        found.cases.push([selector[1], message(depth + 1, found.type === 'select' ? '' : '#')]);
      }
      if (!found.cases.some(([selector]) => selector === 'other')) throw new MessageError(U_PATTERN_SYNTAX_ERROR);
    } else if (found.type) found.style = take(/,((?:'[^']*'|[^{}'])*)/y)?.[1] ?? '';
    need(/\s*\}/y);
    return found;
  };

  /** An apostrophe quotes only before a brace, or before the `special` character of the enclosing placeholder. */
  const message = (depth: number, special: '' | '#' | '|'): Message => {
    const parts: Message = [];
    while (at < pattern.length) {
      const character = pattern[at];
      if ((character === '}' && depth) || (character === '|' && special === '|')) break;
      const quoted = character === "'" && `{}${special}`.includes(pattern[at + 1] ?? ' ') && take(/'((?:[^']|'')*)'?/y);
      if (quoted) parts.push(quoted[1].replaceAll("''", "'"));
      else if (take(/\{/y)) parts.push(placeholder(depth));
      else if (special === '#' && take(/#/y)) parts.push(null);
      else parts.push(need(/''|[^][^'{}#|]*/y)[0].replace("''", "'"));
    }
    return parts;
  };

  return message(0, '');
}
