import { EVERYTHING, complement, ranges, single, withAllCases, type CharSet } from './char-set.js';
import { grapheme } from './grapheme.js';
import { VERTICAL, escapeSet } from './named-sets.js';
import { CharacterReader, type Dialect } from './reader.js';
import {
  ahead,
  atomic,
  behind,
  either,
  oneOf,
  repeat,
  sequence,
  widthsOf,
  type Condition,
  type GroupReference,
  type Look,
  type Node,
  type Syntax,
} from './syntax.js';

const MAX_DEPTH = 250;
const START: Node = { type: 'start' };
const END: Node = { type: 'end' };
const CRLF = sequence(oneOf(single(13)), oneOf(single(10)));
const CR_OR_LF = ranges('\n\n\r\r');
const NEWLINES: Readonly<Record<string, CharSet>> = {
  LF: single(10),
  CR: single(13),
  ANYCRLF: CR_OR_LF,
  ANY: VERTICAL,
};
const VERBS: Readonly<Record<string, Node>> = {
  F: { type: 'fail' },
  FAIL: { type: 'fail' },
  ACCEPT: { type: 'accept' },
  COMMIT: { type: 'commit' },
  PRUNE: { type: 'prune' },
  SKIP: { type: 'skip' },
  THEN: { type: 'then' },
};
/** The groups that have names as well as signs: `(*pla:` is `(?=`. */
const GROUPS_IN_WORDS: Readonly<Record<string, string>> = {
  pla: '=',
  positive_lookahead: '=',
  nla: '!',
  negative_lookahead: '!',
  plb: '<=',
  positive_lookbehind: '<=',
  nlb: '<!',
  negative_lookbehind: '<!',
};
/** Comments, empty quotes, and callouts, for which PHP sets no function. */
const IGNORED = /\(\?#[^)]*\)|\\E|\\Q\\E|\(\?C(?:\d*|\{[^}]*\}|([`'"^%#$]).*?\1)\)/y;
const SIMPLE_ESCAPES: Readonly<Record<string, Node>> = {
  A: START,
  z: END,
  G: { type: 'searchStart' },
  K: { type: 'keep' },
  C: oneOf(EVERYTHING),
};

class Parser extends CharacterReader {
  /** The option letters in force. */
  private options: string = '';
  private groupCount: number = 0;
  private depth: number = 0;
  private newline: CharSet = NEWLINES.LF;
  /** `(*CRLF)`: only the pair ends a line. */
  private onlyPairs: boolean = false;
  private lineBreak: CharSet = VERTICAL;
  private readonly names: (string | undefined)[] = [];
  private readonly references: [reference: GroupReference, offset: number][] = [];

  parse(options: string): Syntax {
    this.options = options;
    const settings = /\(\*(UTF8?|UCP|LF|CR|CRLF|ANYCRLF|ANY|BSR_\w+|NO_\w+|LIMIT_\w+=\d+)\)/y;
    for (let setting; (setting = this.take(settings)?.[1]);) {
      this.newline = NEWLINES[setting] ?? this.newline;
      if (setting === 'CRLF' || setting in NEWLINES) this.onlyPairs = setting === 'CRLF';
      if (setting === 'UCP') this.properties = true;
      if (setting === 'BSR_ANYCRLF') this.lineBreak = CR_OR_LF;
    }
    const root = either(...this.alternatives());
    if (this.at < this.source.length) this.fail('unmatched closing parenthesis');
    for (const [reference, offset] of this.references) {
      const { target } = reference;
      if (typeof target === 'string')
        reference.groups = this.names.flatMap((name, index) => (name === target ? [index] : []));
      else if (target >= 0 && target <= this.groupCount) reference.groups = [target];
      if (!reference.groups.length) this.fail('reference to non-existent subpattern', offset);
    }
    return { root, groupCount: this.groupCount, names: this.names, unicode: this.dialect.unicode };
  }

  private has(option: string): boolean {
    return this.options.includes(option);
  }

  /** With `sharedNumbers`, as in `(?|…)`, each branch numbers its groups from the same start. */
  private alternatives(sharedNumbers: boolean = false): Node[] {
    const [found, first]: [Node[], number] = [[], this.groupCount];
    let most = first;
    do {
      if (sharedNumbers) this.groupCount = first;
      found.push(this.branch());
      most = Math.max(most, this.groupCount);
    } while (this.eat('|'));
    this.groupCount = most;
    return found;
  }

  private skipIgnored(): void {
    while (this.take(IGNORED) ?? (this.has('x') && this.take(/[\t-\r \x85]+|#[^\n]*/y)));
  }

  private branch(): Node {
    const items: Node[] = [];
    for (this.skipIgnored(); this.at < this.source.length && !'|)'.includes(this.source[this.at]); this.skipIgnored()) {
      if (this.take(/[*+?]|\{\d+,?\d*\}/y)) this.fail('quantifier does not follow a repeatable item', this.at - 1);
      const isAnchor = /^(?:[$^]|\\[AZzbBGK])/.test(this.source.slice(this.at, this.at + 2));
      const quoted = this.take(/\\Q([^]*?)(?:\\E|$)/y);
      const atoms = quoted
        ? Array.from(quoted[1], (character) => this.literal(character.codePointAt(0)!))
        : this.atom();
      const last = atoms.pop();
      if (last) items.push(...atoms, isAnchor ? last : this.quantified(last));
    }
    return items.length === 1 ? items[0] : { type: 'sequence', items };
  }

  private quantified(body: Node): Node {
    this.skipIgnored();
    const match = this.take(
      this.dialect.recent ? /([*+?])|\{ *(\d+|(?=, *\d)) *(,?) *(\d*) *\}/y : /([*+?])|\{(\d+)(,?)(\d*)\}/y,
    );
    if (!match) return body;
    const [, sign, least, comma, most] = match;
    const min = sign ? +(sign === '+') : +least;
    const max = sign ? (sign === '?' ? 1 : Infinity) : comma ? +(most || Infinity) : min;
    if (min > 65535 || (max > 65535 && most)) this.fail('number too big in {} quantifier', this.at - 1);
    if (max < min) this.fail('numbers out of order in {} quantifier');
    this.skipIgnored();
    return this.eat('+') ? atomic(repeat(body, min, max)) : repeat(body, min, max, this.eat('?') !== this.has('U'));
  }

  private literal(point: number): Node {
    return oneOf(this.has('i') ? withAllCases(single(point), this.dialect.unicode) : single(point));
  }

  /** Nothing, for a setting such as `(?i)`. */
  private atom(): Node[] {
    if (this.eat('(')) return this.parenthesis();
    if (this.eat('\\')) return [this.escape()];
    if (this.eat('[[:<:]]')) return [this.boundary(false), ahead(oneOf(escapeSet('w', this.properties)!))];
    if (this.eat('[[:>:]]')) return [this.boundary(false), behind(oneOf(escapeSet('w', this.properties)!))];
    if (this.take(/(?=\[:\^?[a-z]+:\])/y)) this.fail('POSIX named classes are supported only within a class');
    if (this.eat('[')) return [oneOf(this.characterClass(this.has('i')))];
    if (this.eat('.')) return [this.has('s') ? oneOf(EVERYTHING) : this.notNewline()];
    if (this.eat('^'))
      return [this.has('m') ? either(START, sequence(behind(this.lineEnd()), ahead(END, true))) : START];
    if (!this.eat('$')) return [this.literal(this.nextPoint())];
    return [this.has('m') ? ahead(either(this.lineEnd(), END)) : this.has('D') ? END : this.finalNewline()];
  }

  private lineEnd(): Node {
    return this.onlyPairs ? CRLF : oneOf(this.newline);
  }

  private notNewline(): Node {
    return this.onlyPairs ? sequence(ahead(CRLF, true), oneOf(EVERYTHING)) : oneOf(complement(this.newline));
  }

  private call(text: string): Node {
    const call = this.refer({ type: 'call' } as const, text);
    return this.dialect.atomicCalls ? atomic(call) : call;
  }

  private finalNewline(): Node {
    const newline = this.newline.length > 2 ? either(CRLF, this.lineEnd()) : this.lineEnd();
    return ahead(sequence(repeat(newline, 0, 1), END));
  }

  private boundary(negative: boolean): Node {
    return { type: 'boundary', word: escapeSet('w', this.properties)!, negative };
  }

  /** A group by name, by number, or counted from here as `-1` or `+1`. */
  private refer<T extends object>(node: T, text: string): T & GroupReference {
    const relative = text[0] === '-' ? this.groupCount + 1 : text[0] === '+' ? this.groupCount : 0;
    const reference = { ...node, target: /^[+-]?\d/.test(text) ? relative + Number(text) : text, groups: [] };
    this.references.push([reference, this.at - 1]);
    return reference;
  }

  private backreference(text: string): Node {
    if (Number(text) === 0 || Number(text) < -this.groupCount) this.fail('reference to non-existent subpattern');
    return this.refer({ type: 'backreference', caseless: this.has('i') } as const, text);
  }

  private escape(): Node {
    const digits = this.take(/[1-9]\d*/y)?.[0];
    if (digits && (+digits < 10 || digits[0] > '7' || +digits <= this.groupCount)) return this.backreference(digits);
    this.at -= digits?.length ?? 0;
    const reference = this.take(/g(-?\d+)|[gk]\{(-?\w+)\}|k[<'](\w+)[>']/y);
    if (reference) return this.backreference(reference[1] ?? reference[2] ?? reference[3]);
    const call = this.take(/g[<']([+-]?\w+)[>']/y);
    if (call) return this.call(call[1]);
    const letter = this.take(/[AzGKCZbBNRX]/y)?.[0];
    if (letter === 'b' || letter === 'B') return this.boundary(letter === 'B');
    if (letter === 'Z') return this.finalNewline();
    if (letter === 'N') return this.notNewline();
    if (letter === 'R') return atomic(either(CRLF, oneOf(this.lineBreak)));
    if (letter === 'X') return grapheme(CRLF);
    if (letter) return SIMPLE_ESCAPES[letter];
    const found = this.escaped();
    return typeof found === 'number' ? this.literal(found) : oneOf(found);
  }

  /** The branches up to the closing parenthesis. Options that are set inside end there. */
  private inside(options: string = this.options, sharedNumbers: boolean = false): Node[] {
    if (++this.depth > MAX_DEPTH) this.fail('parentheses are too deeply nested');
    const outer = this.options;
    this.options = options;
    const found = this.alternatives(sharedNumbers);
    if (!this.eat(')')) this.fail('missing closing parenthesis');
    this.options = outer;
    this.depth--;
    return found;
  }

  private capture(name?: string): Node {
    const index = ++this.groupCount;
    if (name && /^\d/.test(name)) this.fail('subpattern name must start with a non-digit', this.at - name.length - 1);
    if (name && this.names[index] !== name && this.names.includes(name) && !this.has('J')) {
      this.fail('two named subpatterns have the same name (PCRE2_DUPNAMES not set)');
    }
    if (name) this.names[index] = name;
    return { type: 'capture', index, body: either(...this.inside()) };
  }

  private look(): Look | undefined {
    const [start, match] = [
      this.at,
      this.take(/\?(<?[=!])|\*([pn]l[ab]|(?:positive|negative)_look(?:ahead|behind)):/y),
    ];
    if (!match) return undefined;
    const [sign, found] = [match[1] ?? GROUPS_IN_WORDS[match[2]], this.inside()];
    const varies = ([least, most]: [number, number]): boolean =>
      least !== most && !(this.dialect.recent && most <= 255);
    if (sign[0] === '<' && found.map(widthsOf).some(varies))
      this.fail('lookbehind assertion is not fixed length', start - 1);
    return (sign[0] === '<' ? behind : ahead)(either(...found), sign.endsWith('!'));
  }

  private parenthesis(): Node[] {
    const verb = this.take(/\*([A-Z]*)(?::([^)]*))?\)/y);
    if (verb && verb[2] && (verb[1] || 'MARK') === 'MARK') return [{ type: 'mark', name: verb[2] }];
    if (verb?.[2] && verb[1] === 'SKIP') return [{ type: 'skipTo', name: verb[2] }];
    if (verb) {
      const action = VERBS[verb[1]] ?? this.fail('(*VERB) not recognized or malformed', this.at - 1);
      return verb[2] ? [{ type: 'mark', name: verb[2] }, action] : [action];
    }
    if (this.eat('*atomic:')) return [atomic(either(...this.inside()))];
    const look = this.look();
    if (look) return [look];
    if (this.source[this.at] !== '?') return [this.has('n') ? either(...this.inside()) : this.capture()];
    const name = this.take(/\?(?:P?<(\w+)>|'(\w+)')/y);
    if (name) return [this.capture(name[1] ?? name[2])];
    if (this.eat('?>')) return [atomic(either(...this.inside()))];
    if (this.eat('?|')) return [either(...this.inside(this.options, true))];
    if (this.eat('?(')) return [this.conditional()];
    const reference = this.take(/\?P=(\w+)\)/y);
    if (reference) return [this.backreference(reference[1])];
    const call = this.take(/\?(?:R|([+-]?\d+)|(?:&|P>)(\w+))\)/y);
    if (call) return [this.call(call[1] ?? call[2] ?? '0')];
    const setting =
      this.take(/\?(\^?)([imnsxJUX]*)-?([imnsxJUX]*)([:)])/y) ??
      this.fail('unrecognized character after (? or (?-', this.at + 1);
    const [, reset, on, off, ending] = setting;
    const kept = reset ? this.options.replace(/[imnsx]/g, '') : this.options;
    const options = [...new Set(kept + on)].filter((option) => !off.includes(option)).join('');
    if (ending === ':') return [either(...this.inside(options))];
    this.options = options;
    return [];
  }

  private condition(): Condition {
    if (this.eat('DEFINE)')) return { type: 'fail' };
    const recursion = this.take(/R(?:&(\w+)|(\d*))\)/y);
    if (recursion) return this.refer({ type: 'recursing' } as const, recursion[1] ?? (recursion[2] || '0'));
    const group = this.take(/[<']?([+-]?\w+)[>']?\)/y);
    if (group) return this.refer({ type: 'captured' } as const, group[1]);
    return this.look() ?? this.fail('assertion expected after (?( or (?(?C)');
  }

  private conditional(): Node {
    const condition = this.condition();
    const [yes, no = sequence(), ...more] = this.inside();
    if (more.length) this.fail('conditional subpattern contains more than two branches');
    return { type: 'conditional', condition, yes, no };
  }
}

/** Reads a PCRE pattern, or throws a `PatternError`. `options` are letters, as after PHP's delimiter. */
export function parsePattern(source: string, options: string, dialect: Dialect): Syntax {
  return new Parser(source, dialect).parse(options);
}
