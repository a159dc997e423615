import { canBeEmpty } from './analysis.js';
import type { CharSet } from './char-set.js';
import { ASCII_WORD } from './named-sets.js';
import { descendants, type Node, type Repeat, type Syntax } from './syntax.js';

export interface Translation {
  source: string;
  /** JavaScript's number for each of PCRE's groups. They differ where an atomic group took one. */
  groups: number[];
}

function pointSource(point: number): string {
  if (point > 255) return `\\u{${point.toString(16)}}`;
  return /\w/.test(String.fromCharCode(point))
    ? String.fromCharCode(point)
    : `\\x${point.toString(16).padStart(2, '0')}`;
}

export function setSource(set: CharSet, unicode: boolean): string {
  const most = unicode ? 0x10ffff : 255;
  if (set.length === 2 && set[0] === set[1] && set[0] <= most) return pointSource(set[0]);
  // V8 is quickest at `[^x]`.
  if (set.length === 4 && set[0] === 0 && set[1] + 2 === set[2] && set[2] <= most && set[3] >= most)
    return `[^${pointSource(set[1] + 1)}]`;
  let source = '';
  for (let at = 0; at < set.length && set[at] <= most; at += 2) {
    source += pointSource(set[at]) + (set[at + 1] > set[at] ? `-${pointSource(Math.min(set[at + 1], most))}` : '');
  }
  return `[${source}]`;
}

/** Whether a node can match at one place in at most one way. */
export function isDetermined(node: Node): boolean {
  return node.type === 'sequence'
    ? node.items.every(isDetermined)
    : node.type !== 'alternatives' && node.type !== 'repeat';
}

/** A greedy, unbounded repeat of something short, which is to be written twice. */
function isPlainRun(node: Node): node is Repeat {
  if (node.type !== 'repeat' || node.lazy || node.max !== Infinity || !isDetermined(node.body)) return false;
  const parts = descendants(node.body);
  const runs = parts.filter(({ type }) => type === 'atomic').length;
  return parts.length < 100 && runs < 3 && !canBeEmpty(node.body) && parts.every(({ type }) => type !== 'capture');
}

/** A pattern that `suitsRegExp`, in JavaScript's syntax. It needs no flag but `u`. */
export function toRegExp({ root, unicode }: Syntax): Translation {
  const groups = [0];
  let count = 0;

  const repeated = ({ body, min, max, lazy }: Repeat): string => {
    const source = write(body);
    // `(a*)?` must be able to capture the empty string.
    if (min === 0 && max === 1 && canBeEmpty(body)) return lazy ? `(?:|${source})` : `(?:${source}|)`;
    return `${body.type === 'set' ? source : `(?:${source})`}{${min},${max === Infinity ? '' : max}}${lazy ? '?' : ''}`;
  };

  const write = (node: Node): string => {
    switch (node.type) {
      case 'set':
        return setSource(node.set, unicode);
      case 'sequence':
        return node.items.map(write).join('');
      case 'alternatives':
        return `(?:${node.items.map(write).join('|')})`;
      case 'capture':
        groups[node.index] = ++count;
        return `(${write(node.body)})`;
      case 'atomic': {
        // x*+ → x*(?!x), which spares going over the text again to compare it.
        if (isPlainRun(node.body)) return `${repeated(node.body)}(?!${write(node.body.body)})`;
        // (?>x) → (?=(x))\1, since nothing backtracks into a lookahead.
        const number = ++count;
        return `(?=(${write(node.body)}))(?:\\${number})`;
      }
      case 'look':
        return `(?${node.behind ? '<' : ''}${node.negative ? '!' : '='}${write(node.body)})`;
      case 'repeat':
        return repeated(node);
      case 'backreference':
        return `(?:\\${groups[node.groups[0]]})`;
      case 'boundary': {
        if (node.word === ASCII_WORD) return node.negative ? '\\B' : '\\b';
        const word = unicode ? '[\\p{L}\\p{N}_]' : setSource(node.word, false);
        const [afterWord, afterOther] = node.negative ? '=!' : '!=';
        return `(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`;
      }
      default:
        return node.type === 'start' ? '^' : node.type === 'end' ? '$' : '(?!)';
    }
  };

  return { source: write(root), groups };
}
