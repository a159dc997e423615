import { complement, single, union, withAllCases, type CharSet } from './char-set.js';
import { escapeSet, posixSet, propertySet } from './named-sets.js';
import { PatternError } from './syntax.js';

export interface Dialect {
  /** `/u`: the pattern and subject are UTF-8, and classes follow Unicode. */
  unicode: boolean;
  /** An escaped letter with no meaning is an error, and not the letter. */
  strictEscapes: boolean;
  /** PCRE2 refuses `[\w-.]`; the older library takes the hyphen as it is. */
  strictRanges: boolean;
  /** Before PCRE2 nothing backtracks into a group that was called. */
  atomicCalls?: boolean;
  /** From PCRE2 10.43: a lookbehind of up to 255 characters may vary in length, and `{,3}` is a quantifier. */
  recent?: boolean;
}

const CONTROLS: Readonly<Record<string, number>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };

/** Reads the parts of a pattern that stand for one character. */
export class CharacterReader {
  protected at: number = 0;
  /** Whether `\w` and its kin follow Unicode. */
  protected properties: boolean;

  constructor(
    protected readonly source: string,
    protected readonly dialect: Dialect,
  ) {
    this.properties = dialect.unicode;
  }

  protected fail(message: string, offset: number = this.at): never {
    throw new PatternError(message, offset);
  }

  protected eat(text: string): boolean {
    if (!this.source.startsWith(text, this.at)) return false;
    this.at += text.length;
    return true;
  }

  /** Consumes a match of a sticky expression. */
  protected take(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at;
    const match = sticky.exec(this.source);
    if (match) this.at = sticky.lastIndex;
    return match;
  }

  protected nextPoint(): number {
    const point = this.source.codePointAt(this.at)!;
    this.at += point > 0xffff ? 2 : 1;
    return point;
  }

  /** After a backslash: the character or the set that it stands for. */
  protected escaped(): number | CharSet {
    if (this.at >= this.source.length) this.fail('\\ at end of pattern');
    const number = this.take(/([0-7]{1,3})|o\{([0-7]+)\}|x\{([\da-fA-F]+)\}|x([\da-fA-F]{0,2})/y);
    if (number) {
      const octal = number[1] ?? number[2];
      const point = octal ? parseInt(octal, 8) : parseInt(number[3] ?? number[4], 16) || 0;
      if (point > (this.dialect.unicode ? 0x10ffff : 255))
        this.fail('character code point value in \\x{} or \\o{} is too large', this.at - 1);
      if (point >= 0xd800 && point <= 0xdfff)
        this.fail('disallowed Unicode code point (>= 0xd800 && <= 0xdfff)', this.at - 1);
      return point;
    }
    const property = this.take(/([pP])(?:\{(\^?)([^}]*)\}|([^]))/y);
    if (property) {
      const set = propertySet(property[3] ?? property[4]) ?? this.fail('unknown property after \\P or \\p');
      return (property[1] === 'P') === !property[2] ? complement(set) : set;
    }
    const control = this.take(/c([ -~])/y);
    if (control) return control[1].toUpperCase().charCodeAt(0) ^ 64;
    const letter = this.source[this.at];
    const point = this.nextPoint();
    if (!/[a-z]/i.test(letter)) return point;
    const known = CONTROLS[letter] ?? escapeSet(letter, this.properties);
    if (known) return known;
    if ('FLlNUu'.includes(letter) && (this.dialect.strictEscapes || !this.dialect.strictRanges)) {
      this.fail('PCRE2 does not support \\F, \\L, \\l, \\N{name}, \\U, or \\u');
    }
    return this.dialect.strictEscapes ? this.fail('unrecognized character follows \\', this.at - 1) : point;
  }

  /** After `[`: the class up to its `]`. */
  protected characterClass(caseless: boolean): CharSet {
    const negated = this.eat('^');
    const [letters, named]: CharSet[][] = [[], []];
    let quoting = false;
    const member = (): number | CharSet => {
      if (this.at >= this.source.length) this.fail('missing terminating ] for character class');
      if (quoting) return this.nextPoint();
      const posix = this.take(/\[:(\^?)([a-z]+):\]/y);
      if (!posix) return this.eat('\\b') ? 8 : this.eat('\\') ? this.escaped() : this.nextPoint();
      const name = caseless && !this.properties && /^(?:upper|lower)$/.test(posix[2]) ? 'alpha' : posix[2];
      const set = posixSet(name, this.properties) ?? this.fail('unknown POSIX class name');
      return posix[1] ? complement(set) : set;
    };
    const skipQuoteMarks = (): void => {
      for (let mark; (mark = this.take(quoting ? /\\E/y : /\\[QE]/y));) quoting = mark[0] === '\\Q';
    };
    skipQuoteMarks();
    do {
      const first = member();
      skipQuoteMarks();
      const isRange = !quoting && this.source[this.at] === '-' && this.source[this.at + 1] !== ']';
      if (typeof first !== 'number') {
        if (isRange && this.dialect.strictRanges) this.fail('invalid range in character class');
        named.push(first);
      } else if (isRange) {
        this.at++;
        skipQuoteMarks();
        const last = member();
        if (typeof last !== 'number') {
          if (this.dialect.strictRanges) this.fail('invalid range in character class');
          letters.push(single(first), single(45));
          named.push(last);
        } else
          letters.push(last < first ? this.fail('range out of order in character class', this.at - 1) : [first, last]);
        skipQuoteMarks();
      } else letters.push(single(first));
    } while (quoting || !this.eat(']'));
    const set = union([caseless ? withAllCases(union(letters), this.dialect.unicode) : union(letters), ...named]);
    return negated ? complement(set) : set;
  }
}
