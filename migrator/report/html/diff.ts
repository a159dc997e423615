// Two answers as a short diff. A minified page is one line, so long lines are cut at their tags.
import { diffArrays, type ChangeObject } from 'diff';

export interface DiffRow {
  side: 'old' | 'new' | 'same' | 'gap';
  /** The middle is what differs. */
  text: [before: string, middle: string, after: string];
}

const CONTEXT = 2;
const MOST_ROWS = 80;
const MOST_EDITS = 1000;
const LONG_LINE = 200;
const SHOWN = 160;

function piecesOf(text: string): string[] {
  return text
    .split(/(?<=\n)/)
    .flatMap((line) => (line.length > LONG_LINE ? line.split(/(?=<[a-z])|(?<=,)(?=["{])/i) : line));
}

/** What cannot be seen is spelled out where it is the difference. */
function visible(text: string): string {
  const blanks = /\S/.test(text) ? text : text.replaceAll(' ', '·').replaceAll('\t', '→');
  return blanks
    .replace(/\n/g, '↵')
    .replace(/[\udc80-\udcff]/gu, (byte) => `\\x${(byte.charCodeAt(0) & 0xff).toString(16)}`)
    .replace(/[\r\xa0\u200b\ufeff]/g, (one) => (one === '\r' ? '\\r' : `\\u{${one.charCodeAt(0).toString(16)}}`));
}

function row(side: DiffRow['side'], before: string, middle: string = '', after: string = ''): DiffRow {
  const head = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most)}…` : text);
  const start = before.length > SHOWN ? `…${before.slice(-SHOWN)}` : before;
  return {
    side,
    text: [start.replace(/\r?\n$/, ''), visible(head(middle, SHOWN * 3)), head(after, SHOWN).replace(/\r?\n$/, '')],
  };
}

/** `text` with what it does not share with `other` as its middle. */
function marked(side: 'old' | 'new', text: string, other: string | undefined): DiffRow {
  if (other === undefined) return /\S/.test(text) ? row(side, '', text.replace(/\r?\n$/, '')) : row(side, '', text);
  const most = Math.min(text.length, other.length);
  let [start, end] = [0, 0];
  while (start < most && text[start] === other[start]) start++;
  while (start + end < most && text.at(-1 - end) === other.at(-1 - end)) end++;
  return row(side, text.slice(0, start), text.slice(start, text.length - end), text.slice(text.length - end));
}

/** Pages with little in common are shown from where they part. */
function changesBetween(old: string[], fresh: string[]): Omit<ChangeObject<string[]>, 'count'>[] {
  const shared = Math.max(
    0,
    old.findIndex((piece, at) => piece !== fresh[at]),
  );
  return (
    diffArrays(old, fresh, { maxEditLength: MOST_EDITS }) ?? [
      { value: old.slice(0, shared), added: false, removed: false },
      { value: old.slice(shared), added: false, removed: true },
      { value: fresh.slice(shared), added: true, removed: false },
    ]
  );
}

export function diffOf(old: string, fresh: string): DiffRow[] {
  const changes = changesBetween(old ? piecesOf(old) : [], fresh ? piecesOf(fresh) : []);
  const gap = (count: number): DiffRow[] => (count > 0 ? [row('gap', `${count} more`)] : []);
  const rows = changes.flatMap(({ value, added, removed }, at) => {
    if (added || removed) {
      const neighbour = changes[added ? at - 1 : at + 1];
      const others = neighbour?.added || neighbour?.removed ? neighbour.value : [];
      const shown = value.slice(0, MOST_ROWS / 4);
      return [
        ...shown.map((piece, index) => marked(added ? 'new' : 'old', piece, others[index])),
        ...gap(value.length - shown.length),
      ];
    }
    const first = at > 0 ? value.slice(0, CONTEXT) : [];
    const last = at < changes.length - 1 ? value.slice(first.length).slice(-CONTEXT) : [];
    const same = (piece: string): DiffRow => row('same', '', '', piece);
    return [...first.map(same), ...gap(value.length - first.length - last.length), ...last.map(same)];
  });
  return rows.length > MOST_ROWS ? [...rows.slice(0, MOST_ROWS), row('gap', 'and further differences')] : rows;
}
