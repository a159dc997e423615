// A page minifier asks at each run of spaces which tag comes next: `(?>\s{2,})(?=[^<]*+(?:<(?!pre)[^<]*+)*+…)`.
// That reads on through the page for every match. Such a run ends in the same place from wherever in it it starts,
// so the answer is worked out once for each stretch.
import type { Match } from './matcher.js';
import { sequence, type Node, type Syntax } from './syntax.js';
import { isDetermined, toRegExp } from './to-regexp.js';

function itemsOf(node: Node): Node[] {
  return node.type === 'sequence' ? node.items.flatMap(itemsOf) : [node];
}

/** The `x` of `x*+`, or with `min` 1 of `x++`. */
function runOf(node: Node | undefined, min: number): Node | undefined {
  const loop = node?.type === 'atomic' ? node.body : undefined;
  return loop?.type === 'repeat' && !loop.lazy && loop.min === min && loop.max === Infinity ? loop.body : undefined;
}

/** One character, with any conditions on what is around it. */
function isStep([first, ...conditions]: Node[]): boolean {
  return first?.type === 'set' && conditions.every(({ type }) => type === 'look');
}

/** How many of these make up a run that takes each character for what stands there: `a*+(?:ba*+)*+` or `(?:a++|b)*+`. */
function runLength(items: Node[]): number {
  const [first, second] = [runOf(items[0], 0), runOf(items[1], 0)];
  if (first?.type === 'alternatives') return +first.items.every((one) => isStep(itemsOf(runOf(one, 1) ?? one)));
  if (first?.type !== 'set' || !second) return 0;
  const steps = itemsOf(second);
  const again = runOf(steps.pop(), 0);
  return again?.type === 'set' && `${again.set}` === `${first.set}` && isStep(steps) ? 2 : 0;
}

export class Outlook {
  #stretch: { text: string; from: number; to: number; holds: boolean } | undefined;

  private constructor(
    private readonly head: RegExp,
    private readonly run: RegExp,
    private readonly rest: RegExp,
    private readonly negative: boolean,
  ) {}

  /** For a pattern of that kind, which `suitsRegExp`. */
  static of(syntax: Syntax): Outlook | undefined {
    const head = itemsOf(syntax.root);
    const look = head.pop();
    if (syntax.unicode || syntax.groupCount || look?.type !== 'look' || look.behind) return undefined;
    const ahead = itemsOf(look.body);
    const run = ahead.splice(0, runLength(ahead));
    if (!run.length || !head.length || !head.every(isDetermined)) return undefined;
    const compiled = (items: Node[], flag: string): RegExp =>
      new RegExp(toRegExp({ ...syntax, root: sequence(...items) }).source, flag);
    return new Outlook(compiled(head, 'g'), compiled(run, 'y'), compiled(ahead, 'y'), look.negative);
  }

  find(text: string, from: number): Match | undefined {
    const { head } = this;
    head.lastIndex = from;
    for (let found = head.exec(text); found; found = head.exec(text)) {
      const [start, end] = [found.index, head.lastIndex];
      if (this.#holdsAt(text, end)) return { start, end, texts: [found[0]], starts: [start], mark: undefined };
      head.lastIndex = start + 1;
    }
    return (this.#stretch = undefined);
  }

  #holdsAt(text: string, at: number): boolean {
    const known = this.#stretch;
    if (known && at >= known.from && at <= known.to && known.text === text) return known.holds;
    this.run.lastIndex = at;
    this.run.test(text);
    const to = (this.rest.lastIndex = this.run.lastIndex);
    const holds = this.rest.test(text) !== this.negative;
    this.#stretch = { text, from: at, to, holds };
    return holds;
  }
}
