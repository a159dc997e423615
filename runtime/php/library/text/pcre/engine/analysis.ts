// Decides whether JavaScript's engine can run a pattern with PCRE's results, and in bounded time.
import { EVERYTHING, overlap, ranges, union, type CharSet } from './char-set.js';
import { children, descendants, type Capture, type Node, type Syntax } from './syntax.js';

/** Loops that compete for the same text cost a power of its length. Past this many, the backtrack limit is needed. */
const MOST_COMPETING_LOOPS = 3;
const LETTERS = union([ranges('AZaz'), [0x80, 0x10ffff]]);

export function canBeEmpty(node: Node): boolean {
  switch (node.type) {
    case 'set':
      return false;
    case 'sequence':
    case 'capture':
    case 'atomic':
      return children(node).every(canBeEmpty);
    case 'alternatives':
      return node.items.some(canBeEmpty);
    case 'repeat':
      return node.min === 0 || canBeEmpty(node.body);
    default:
      return true;
  }
}

/** The characters that a match of `node`, followed by one of `follow`, may start with. */
export function firstSet(node: Node, follow: CharSet): CharSet {
  switch (node.type) {
    case 'set':
      return node.set;
    case 'sequence': {
      const solid = node.items.findIndex((item) => !canBeEmpty(item));
      return node.items.slice(0, solid + 1 || undefined).reduceRight((after, item) => firstSet(item, after), follow);
    }
    case 'alternatives':
      return union(node.items.map((item) => firstSet(item, follow)));
    case 'capture':
    case 'atomic':
      return firstSet(node.body, follow);
    case 'repeat':
      return node.min ? firstSet(node.body, follow) : union([firstSet(node.body, follow), follow]);
    case 'backreference':
    case 'call':
    case 'conditional':
    case 'accept':
      return EVERYTHING;
    default:
      return follow;
  }
}

/** How many of a node's choices the next character does not settle. `loopsOnly` leaves out the bounded ones. */
function openChoices(node: Node, follow: CharSet, loopsOnly: boolean): number {
  switch (node.type) {
    case 'sequence': {
      let [count, after] = [0, follow];
      for (const item of node.items.toReversed()) {
        count += openChoices(item, after, loopsOnly);
        after = firstSet(item, after);
      }
      return count;
    }
    case 'alternatives': {
      let [most, seen]: [number, CharSet] = [0, []];
      for (const item of node.items) {
        const first = loopsOnly ? [] : firstSet(item, follow);
        most = Math.max(most, +overlap(seen, first), openChoices(item, follow, loopsOnly));
        seen = union([seen, first]);
      }
      return most;
    }
    case 'capture':
      return openChoices(node.body, follow, loopsOnly);
    case 'repeat': {
      const first = firstSet(node.body, []);
      const open = node.max - node.min > (loopsOnly ? 8 : 0) && overlap(first, follow);
      return +open + openChoices(node.body, node.max > 1 ? union([first, follow]) : follow, loopsOnly);
    }
    default:
      return 0;
  }
}

/** The groups that are certain to be set by a match of `node`. */
function alwaysCaptured(node: Node): Capture[] {
  const optional =
    node.type === 'alternatives' || (node.type === 'repeat' && !node.min) || (node.type === 'look' && node.negative);
  return optional ? [] : [...(node.type === 'capture' ? [node] : []), ...children(node).flatMap(alwaysCaptured)];
}

const capturesIn = (node: Node): Capture[] => descendants(node).filter((each) => each.type === 'capture');

/** `known` are the groups that are certainly set on the way here. */
function runsNatively(node: Node, known: readonly Capture[]): boolean {
  switch (node.type) {
    case 'sequence': {
      const before = [...known];
      return node.items.every((item) => runsNatively(item, before) && before.push(...alwaysCaptured(item)) >= 0);
    }
    case 'repeat': {
      const { body } = node;
      // JavaScript refuses an empty round, and forgets at each round what the one before captured.
      if (node.max > 1 && body.type !== 'set') {
        if (canBeEmpty(body) || capturesIn(body).length > alwaysCaptured(body).length) return false;
        if (openChoices(body, firstSet(body, []), false)) return false;
      }
      return runsNatively(body, known);
    }
    case 'backreference': {
      // In JavaScript a reference to an unset group matches, and letter case cannot be ignored for one part alone.
      const group = node.groups.length === 1 && known.find(({ index }) => index === node.groups[0]);
      if (!group) return false;
      return (
        !node.caseless ||
        !descendants(group).some(
          (each) => each.type === 'backreference' || (each.type === 'set' && overlap(each.set, LETTERS)),
        )
      );
    }
    case 'look':
      // JavaScript matches a lookbehind from right to left.
      if (node.behind && descendants(node).some(({ type }) => type === 'atomic' || type === 'capture')) return false;
      return runsNatively(node.body, known);
    case 'alternatives':
    case 'capture':
    case 'atomic':
      return children(node).every((child) => runsNatively(child, known));
    default:
      return ['set', 'boundary', 'start', 'end', 'fail'].includes(node.type);
  }
}

export function suitsRegExp({ root, groupCount }: Syntax): boolean {
  if (capturesIn(root).length !== groupCount || !runsNatively(root, [])) return false;
  const scopes = descendants(root).flatMap((node) =>
    node.type === 'look' || node.type === 'atomic' ? [node.body] : [],
  );
  return [root, ...scopes].every((scope) => openChoices(scope, [], true) <= MOST_COMPETING_LOOPS);
}

/** Whether every match has to begin with this anchor. */
export function beginsWith(node: Node, anchor: 'start' | 'searchStart'): boolean {
  if (node.type === 'alternatives') return node.items.every((item) => beginsWith(item, anchor));
  if (node.type !== 'sequence' && node.type !== 'capture' && node.type !== 'atomic') return node.type === anchor;
  return children(node).length > 0 && beginsWith(children(node)[0], anchor);
}
