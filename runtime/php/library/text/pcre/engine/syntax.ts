// The tree of a pattern. Options are already applied: a caseless letter is a set, and `$` is a lookahead.
import type { CharSet } from './char-set.js';

/** Groups named by number or by name. `groups` is filled once the whole pattern is read. */
export interface GroupReference {
  target: number | string;
  groups: number[];
}

export type Condition = Look | ({ type: 'captured' | 'recursing' } & GroupReference) | { type: 'fail' };

export interface Look {
  type: 'look';
  behind: boolean;
  negative: boolean;
  body: Node;
}

export interface Repeat {
  type: 'repeat';
  body: Node;
  min: number;
  max: number;
  lazy: boolean;
}

export interface Capture {
  type: 'capture';
  index: number;
  body: Node;
}

export type Node =
  | { type: 'set'; set: CharSet }
  | { type: 'sequence' | 'alternatives'; items: Node[] }
  | { type: 'atomic'; body: Node }
  | { type: 'boundary'; word: CharSet; negative: boolean }
  | { type: 'start' | 'end' | 'searchStart' | 'keep' | 'fail' | 'accept' | 'commit' | 'prune' | 'skip' | 'then' }
  | { type: 'mark' | 'skipTo'; name: string }
  | ({ type: 'backreference'; caseless: boolean } & GroupReference)
  | ({ type: 'call' } & GroupReference)
  | { type: 'conditional'; condition: Condition; yes: Node; no: Node }
  | Capture
  | Look
  | Repeat;

export interface Syntax {
  root: Node;
  groupCount: number;
  /** By group number. */
  names: (string | undefined)[];
  unicode: boolean;
}

export class PatternError extends Error {
  constructor(message: string, offset: number) {
    super(`${message} at offset ${offset}`);
  }
}

export const oneOf = (set: CharSet): Node => ({ type: 'set', set });
export const sequence = (...items: Node[]): Node => (items.length === 1 ? items[0] : { type: 'sequence', items });
export const either = (...items: Node[]): Node => (items.length === 1 ? items[0] : { type: 'alternatives', items });
export const atomic = (body: Node): Node => ({ type: 'atomic', body });
export const repeat = (body: Node, min: number, max: number, lazy: boolean = false): Node => ({
  type: 'repeat',
  body,
  min,
  max,
  lazy,
});
export const ahead = (body: Node, negative: boolean = false): Look => ({ type: 'look', behind: false, negative, body });
export const behind = (body: Node, negative: boolean = false): Look => ({ type: 'look', behind: true, negative, body });

export function children(node: Node): Node[] {
  if ('items' in node) return node.items;
  if (node.type === 'conditional')
    return node.condition.type === 'look' ? [node.condition, node.yes, node.no] : [node.yes, node.no];
  return 'body' in node ? [node.body] : [];
}

export function descendants(node: Node): Node[] {
  const found = [node];
  for (const each of found) for (const child of children(each)) found.push(child);
  return found;
}

export function branches(node: Node): Node[] {
  return node.type === 'alternatives' ? node.items : [node];
}

/** The fewest and the most characters that a node can match. */
export function widthsOf(node: Node): [least: number, most: number] {
  switch (node.type) {
    case 'set':
      return [1, 1];
    case 'sequence':
      return node.items.map(widthsOf).reduce(([least, most], item) => [least + item[0], most + item[1]], [0, 0]);
    case 'alternatives':
    case 'conditional': {
      const widths = children(node)
        .slice(node.type === 'conditional' ? -2 : 0)
        .map(widthsOf);
      return [Math.min(...widths.map(([least]) => least)), Math.max(...widths.map(([, most]) => most))];
    }
    case 'capture':
    case 'atomic':
      return widthsOf(node.body);
    case 'repeat': {
      const [least, most] = widthsOf(node.body);
      return [least * node.min, most && node.max && most * node.max];
    }
    default:
      return [0, node.type === 'backreference' || node.type === 'call' ? Infinity : 0];
  }
}
