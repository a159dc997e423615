import { isUtf8 } from 'node:buffer';
import type { Notes } from './ast.js';

interface Comment {
  offset: number;
  value: string;
}

/** A comment in a legacy code page is read as Windows-1251 if its high bytes come in runs, as Cyrillic words do. */
function readable(binary: string): string {
  const bytes = Buffer.from(binary, 'latin1');
  const encoding = isUtf8(bytes) ? 'utf-8' : /[\xc0-\xff]{4}/.test(binary) ? 'windows-1251' : 'windows-1252';
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .trimEnd();
  const safe = text.replace(/@ts-/g, '@ ts-');
  if (safe.startsWith('/*')) return safe.endsWith('*/') && safe.length > 3 ? safe : `${safe} */`;
  return safe.replace(/^#/, '//').replaceAll('\n', ' ');
}

export function docOf(notes: Notes | undefined): string | undefined {
  return notes?.before.findLast((comment) => comment.startsWith('/*'));
}

/** Hands out a file's comments in source order, so that each is attached once and none is lost. */
export class Comments {
  readonly #source: string;
  readonly #all: Comment[];
  #next: number = 0;

  constructor(source: string, all: Comment[]) {
    this.#source = source;
    this.#all = [...new Map(all.map((comment) => [comment.offset, comment])).values()].sort(
      (a, b) => a.offset - b.offset,
    );
  }

  /** The comments that start before `offset`. An empty entry is a blank line. */
  before(offset: number): string[] {
    const taken: string[] = [];
    for (; this.#all[this.#next]?.offset < offset; this.#next++) {
      const comment = this.#all[this.#next];
      if (this.#followsBlankLine(comment.offset)) taken.push('');
      taken.push(readable(comment.value));
    }
    return taken;
  }

  /** Reads a node that spans `start` to `end`, and gives its notes: those above it, inside it and at the end of its line. */
  around<T>(start: number, end: number, read: () => T): [T, Notes | undefined] {
    const before = this.before(start);
    if (this.#followsBlankLine(start)) before.push('');
    const result = read();
    before.push(...this.before(end).filter(Boolean));
    const following = this.#all[this.#next];
    const sameLine =
      following && following.offset - end < 200 && /^[ \t,;]*$/.test(this.#source.slice(end, following.offset));
    const after = sameLine ? readable(this.#all[this.#next++].value) : undefined;
    const blankBefore = before[0] === '';
    return [
      result,
      before.length || after ? { before: blankBefore ? before.slice(1) : before, after, blankBefore } : undefined,
    ];
  }

  #followsBlankLine(offset: number): boolean {
    let lineEnds = 0;
    for (let at = offset - 1; at >= 0 && ' \t\r\n'.includes(this.#source[at]); at--)
      if (this.#source[at] === '\n') lineEnds++;
    return lineEnds > 1;
  }
}
