// The xpath package scans a node set for each node that it adds, and a node's siblings for each comparison.
import { createRequire } from 'node:module';
import type { Mixed } from '../../../core.js';

/** Up to this many nodes, the package's own ways are as quick. */
const FEW = 32;

let loaded: Mixed;

/** The position of each step from the root down to a node. Attributes come before children. */
function pathOf(node: Mixed, positions: Map<Mixed, number>): number[] {
  const path = [];
  for (let step = node, parent; (parent = step.parentNode ?? step.ownerElement); step = parent) {
    if (!positions.has(step)) {
      const parts = Array.from(parent.attributes ?? []);
      for (let child = parent.firstChild; child; child = child.nextSibling) parts.push(child);
      parts.forEach((part, position) => positions.set(part, position));
    }
    path.push(positions.get(step) ?? -1);
  }
  return path.reverse();
}

function inDocumentOrder(nodes: Mixed[]): Mixed[] {
  const positions = new Map<Mixed, number>();
  const placed = nodes.map((node) => ({ node, path: pathOf(node, positions) }));
  placed.sort(({ path: a }, { path: b }) => {
    const at = a.findIndex((position, depth) => position !== b[depth]);
    return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
  });
  return placed.map(({ node }) => node);
}

function speedUp(prototype: Mixed): void {
  const { add, toArray } = prototype;
  const members = new WeakMap<Mixed[], Set<Mixed>>();
  prototype.add = function (this: Mixed, node: Mixed): void {
    if (this.size < FEW) return add.call(this, node);
    if (!members.has(this.nodes)) members.set(this.nodes, new Set(this.nodes));
    if (members.get(this.nodes)!.add(node).size === this.size) return;
    this.tree = null;
    this.size = this.nodes.push(node);
  };
  prototype.toArray = function (this: Mixed): Mixed[] {
    return this.size < FEW ? toArray.call(this) : inDocumentOrder(this.nodes);
  };
}

export function xpathPackage(): Mixed {
  if (!loaded) speedUp((loaded = createRequire(import.meta.url)('xpath')).XNodeSet.prototype);
  return loaded;
}
