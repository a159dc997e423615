// Finds the operands whose value comes back to them, as in a hash or a Fibonacci series, and so can grow past 2^53.
import type { Expr } from '../parse/ast.js';
import { addTo, type Program } from './program.js';

/** The variables that a calculation reads. A call's result is taken not to grow with its arguments. */
function variablesIn(node: Expr): string[] {
  if (node.kind === 'binary') return [...variablesIn(node.left), ...variablesIn(node.right)];
  if (node.kind === 'cast' || node.kind === 'unary') return variablesIn(node.value);
  return node.kind === 'variable' ? [node.name] : [];
}

function mark(node: Expr, fed: ReadonlySet<string>): boolean {
  if (node.kind === 'binary') return (node.feedsItself = [mark(node.left, fed), mark(node.right, fed)].includes(true));
  if (node.kind === 'cast' || node.kind === 'unary') return (node.feedsItself = mark(node.value, fed));
  return (node.feedsItself = node.kind === 'variable' && fed.has(node.name));
}

export function findFeedback({ units }: Program): void {
  for (const { nodes } of units) {
    const flowsInto = new Map<string, string[]>();
    const calculations: [string, Expr][] = [];
    for (const node of nodes) {
      if ((node.kind !== 'assign' && node.kind !== 'compound') || node.target.kind !== 'variable') continue;
      for (const name of variablesIn(node.value)) addTo(flowsInto, name, node.target.name);
      if (node.kind === 'compound' || node.value.kind === 'binary') calculations.push([node.target.name, node.value]);
    }
    const reached = new Map<string, Set<string>>();
    for (const [target, value] of calculations) {
      if (!reached.has(target)) {
        const fed = new Set([target]);
        for (const name of fed) for (const next of flowsInto.get(name) ?? []) fed.add(next);
        reached.set(target, fed);
      }
      mark(value, reached.get(target)!);
    }
  }
}
