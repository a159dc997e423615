import { beginsWith, suitsRegExp } from './analysis.js';
import { LimitReached, Matcher, following, type Match } from './matcher.js';
import { Outlook } from './outlook.js';
import type { Syntax } from './syntax.js';
import { toRegExp, type Translation } from './to-regexp.js';

/** A compiled pattern. Its subjects are one character per byte, or well-formed text if it is `unicode`. */
export class Regex {
  readonly unicode: boolean;
  readonly groupCount: number;
  readonly names: readonly (string | undefined)[];
  private readonly translation: Translation | undefined;
  private readonly renumbered: boolean;
  private readonly outlook: Outlook | undefined;
  private plain: RegExp | undefined;
  private withIndices: RegExp | undefined;
  private matcher: Matcher | undefined;

  /** `backtrackLimit` is read at each search. `translate` is turned off to test one engine against the other. */
  constructor(
    private readonly syntax: Syntax,
    private readonly anchored: boolean,
    private readonly backtrackLimit: () => number,
    translate: boolean = true,
  ) {
    ({ unicode: this.unicode, groupCount: this.groupCount, names: this.names } = syntax);
    const { root } = syntax;
    // `\G` in front is what a sticky RegExp does.
    const sticky = root.type === 'sequence' && root.items[0]?.type === 'searchStart';
    const rest: Syntax = sticky ? { ...syntax, root: { type: 'sequence', items: root.items.slice(1) } } : syntax;
    this.anchored ||= beginsWith(root, 'searchStart');
    if (translate && suitsRegExp(rest)) this.translation = toRegExp(rest);
    else this.matcher = new Matcher(syntax);
    if (this.translation && !this.anchored) this.outlook = Outlook.of(syntax);
    this.renumbered = this.translation?.source.includes('(?=(') ?? false;
  }

  /** Whether JavaScript's engine runs it. */
  get native(): boolean {
    return this.translation !== undefined;
  }

  /** The first match at or after `from`. It throws `LimitReached` if the search runs away. */
  find(text: string, from: number, wantStarts: boolean = false): Match | undefined {
    if (!this.translation) return this.matcher!.search(text, from, this.anchored, false, this.backtrackLimit());
    const regExp = wantStarts ? (this.withIndices ??= this.regExp('d')) : (this.plain ??= this.regExp(''));
    regExp.lastIndex = from;
    let found: RegExpExecArray | null;
    try {
      if (this.outlook) return this.outlook.find(text, from);
      found = regExp.exec(text);
    } catch {
      throw new LimitReached('stack');
    }
    if (!found) return undefined;
    const { index: start, indices } = found;
    // V8 also tries between the halves of a surrogate pair.
    if (this.unicode && (text.charCodeAt(start) & 0xfc00) === 0xdc00) return this.find(text, start + 1, wantStarts);
    const { groups } = this.translation;
    const texts = this.renumbered ? groups.map((group) => found[group]) : found;
    const starts = indices && groups.map((group) => indices[group]?.[0] ?? -1);
    return { start, end: regExp.lastIndex, texts, starts, mark: undefined };
  }

  /** The match after `last`. After an empty one, PHP first asks for a longer one at the same place. */
  next(text: string, last: Pick<Match, 'start' | 'end'>, wantStarts: boolean = false): Match | undefined {
    if (last.end > last.start) return this.find(text, last.end, wantStarts);
    if (last.end >= text.length) return undefined;
    const longer = (this.matcher ??= new Matcher(this.syntax)).search(
      text,
      last.end,
      true,
      true,
      this.backtrackLimit(),
    );
    return longer ?? this.find(text, following(text, last.end), wantStarts);
  }

  private regExp(flags: string): RegExp {
    return new RegExp(this.translation!.source, flags + (this.anchored ? 'y' : 'g') + (this.unicode ? 'u' : ''));
  }
}
