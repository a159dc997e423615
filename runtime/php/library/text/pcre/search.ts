import {
  PhpArray,
  canonical,
  fromBinary,
  perRequest,
  phpAtLeast,
  toBinary,
  rememberingLast,
  isWellFormed,
  type Value,
} from '../../../core.js';
import {
  PREG_BACKTRACK_LIMIT_ERROR,
  PREG_BAD_UTF8_ERROR,
  PREG_BAD_UTF8_OFFSET_ERROR,
  PREG_INTERNAL_ERROR,
  PREG_JIT_STACKLIMIT_ERROR,
  PREG_OFFSET_CAPTURE,
  PREG_RECURSION_LIMIT_ERROR,
  PREG_UNMATCHED_AS_NULL,
} from './constants.js';
import { LimitReached, type Match } from './engine/matcher.js';
import type { Regex } from './engine/regex.js';

export const lastError: () => { code: number } = perRequest(() => ({ code: 0 }));

/** Where the last search of a subject started. A scanner's next one starts a little further on. */
const lastStart = rememberingLast(() => ({ byte: 0, units: 0 }));

function unitsBefore(bytes: string, byte: number): number {
  const start = lastStart(bytes);
  const between = fromBinary(bytes.substring(start.byte, byte)).length;
  start.units += byte < start.byte ? -between : between;
  start.byte = byte;
  return start.units;
}

/** One pattern's walk over one subject. It turns PHP's bytes into the engine's units and back. */
export class Search {
  /** The subject as the engine sees it. */
  readonly text: string;
  failed: boolean = false;
  /** Whether the engine's text is not the subject's own spelling. */
  private readonly recoded: boolean;
  private from: number = 0;
  private last: Pick<Match, 'start' | 'end'> | undefined;
  /** The last position that was turned into bytes, so that a walk counts each stretch once. */
  private countedUnits: number = 0;
  private countedBytes: number = 0;

  constructor(
    readonly regex: Regex,
    subject: string,
    private readonly flags: number = 0,
    offset: number = 0,
  ) {
    this.text = regex.unicode ? canonical(subject) : toBinary(subject);
    this.recoded = !regex.unicode && this.text !== subject;
    if (offset) this.startAt(toBinary(subject), offset);
    if (regex.unicode && !this.failed && !isWellFormed(this.text) && !this.text.slice(this.from).isWellFormed())
      this.fail(PREG_BAD_UTF8_ERROR);
  }

  private startAt(bytes: string, offset: number): void {
    const byte = offset < 0 ? Math.max(0, bytes.length + offset) : offset;
    if (byte > bytes.length) return this.fail(PREG_INTERNAL_ERROR);
    const sameUnits = bytes.length === this.text.length;
    if (!sameUnits && (bytes.charCodeAt(byte) & 0xc0) === 0x80) return this.fail(PREG_BAD_UTF8_OFFSET_ERROR);
    this.from = this.countedUnits = sameUnits ? byte : unitsBefore(bytes, byte);
    this.countedBytes = byte;
  }

  private fail(code: number): void {
    this.failed = true;
    lastError().code = code;
  }

  /** The next match, or `undefined` at the end and once the search has `failed`. */
  next(): Match | undefined {
    if (this.failed) return undefined;
    const { regex, text, last } = this;
    const wantStarts = (this.flags & PREG_OFFSET_CAPTURE) !== 0;
    try {
      return (this.last = last ? regex.next(text, last, wantStarts) : regex.find(text, this.from, wantStarts));
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      const stackError = phpAtLeast(7) ? PREG_JIT_STACKLIMIT_ERROR : PREG_RECURSION_LIMIT_ERROR;
      this.fail(error.limit === 'backtrack' ? PREG_BACKTRACK_LIMIT_ERROR : stackError);
      return undefined;
    }
  }

  /** A piece of `text` as a PHP string. */
  decode(piece: string): string {
    return this.recoded ? fromBinary(piece) : piece;
  }

  byteOffset(position: number): number {
    if (!this.regex.unicode || position < 0) return position;
    const size = Buffer.byteLength(this.text.substring(this.countedUnits, position));
    this.countedBytes += position < this.countedUnits ? -size : size;
    this.countedUnits = position;
    return this.countedBytes;
  }

  /** One group as PHP reports it under this search's flags. */
  group({ texts, starts }: Match, index: number): Value {
    const text = texts[index];
    const value = text === undefined ? (this.flags & PREG_UNMATCHED_AS_NULL ? null : '') : this.decode(text);
    return this.flags & PREG_OFFSET_CAPTURE ? PhpArray.list([value, this.byteOffset(starts![index])]) : value;
  }

  /** A match as `preg_match` reports it. */
  groups(match: Match): PhpArray {
    const count =
      this.flags & PREG_UNMATCHED_AS_NULL && phpAtLeast(7, 4) ? this.regex.groupCount + 1 : usedGroups(match);
    const result = new PhpArray();
    for (let index = 0; index < count; index++) {
      const value = this.group(match, index);
      const name = this.regex.names[index];
      if (name) result.set(name, value);
      result.push(value);
    }
    return match.mark === undefined ? result : result.set('MARK', match.mark);
  }
}

/** The number of groups up to the last one that is set. */
export function usedGroups({ texts }: Match): number {
  let count = texts.length;
  while (texts[count - 1] === undefined) count--;
  return count;
}
