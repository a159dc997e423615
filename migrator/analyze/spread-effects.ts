// Carries waiting and printing from callees to their callers, until nothing changes.
import type { Expr } from '../parse/ast.js';
import type { Callee, Level, Unit } from './model.js';
import { addTo } from './program.js';

/** Code that one node runs. */
export interface Edge {
  callees: readonly Callee[];
  /** False where only some of the callees, or none, may be the one. */
  certain: boolean;
  /** The least level at which a callee makes the node wait. */
  from?: Level;
}

export interface Site {
  node: Expr;
  fact: 'waits' | 'iterationWaits' | 'textWaits';
  least: Level;
  edges: Edge[];
}

/** The most that any of one list of callees does. */
interface Summary {
  level: Level;
  prints: boolean;
  callers: Unit[];
}

export function printsItself({ unit, signature }: Callee): boolean {
  return unit?.prints ?? (signature!.prints || signature!.result[0] === 'never');
}

export function levelOf(callee: Callee & { iterated?: boolean }): Level {
  const { unit, signature } = callee;
  // Calling a generator runs none of it.
  if (unit) return unit.generator && !callee.iterated ? 0 : unit.level;
  return signature!.waits === 'promise' ? 3 : signature!.waits === 'maybe' ? 1 : 0;
}

/** Says whether that changed it. */
function include(summary: Summary, callee: Callee): boolean {
  const [level, prints] = [levelOf(callee), printsItself(callee)];
  if (level <= summary.level && (summary.prints || !prints)) return false;
  summary.level = Math.max(summary.level, level) as Level;
  summary.prints ||= prints;
  return true;
}

export function spreadEffects(sitesOf: ReadonlyMap<Unit, Site[]>): void {
  const summaries = new Map<readonly Callee[], Summary>();
  const memberships = new Map<Unit, [Summary, Callee][]>();

  function summaryOf(callees: readonly Callee[]): Summary {
    if (summaries.has(callees)) return summaries.get(callees)!;
    const summary: Summary = { level: 0, prints: false, callers: [] };
    for (const callee of callees) {
      include(summary, callee);
      if (callee.unit) addTo(memberships, callee.unit, [summary, callee]);
    }
    summaries.set(callees, summary);
    return summary;
  }

  function update(unit: Unit, { node, fact, least, edges }: Site): void {
    let [level, prints] = [least, false];
    for (const { callees, certain, from = 1 } of edges) {
      const summary = summaryOf(callees);
      if (summary.level >= from) level = Math.max(level, certain ? summary.level : Math.min(summary.level, 2)) as Level;
      prints ||= summary.prints;
    }
    node[fact] = level > 0;
    if (fact === 'waits') node.prints ||= level > 0 || prints;
    unit.level = Math.max(level, unit.level) as Level;
    unit.prints ||= Boolean(node.prints);
  }

  for (const [unit, sites] of sitesOf)
    for (const { edges } of sites) for (const { callees } of edges) summaryOf(callees).callers.push(unit);
  const queue = new Set(sitesOf.keys());
  for (const unit of queue) {
    queue.delete(unit);
    for (const site of sitesOf.get(unit)!) update(unit, site);
    for (const [summary, callee] of memberships.get(unit) ?? [])
      if (include(summary, callee)) for (const caller of summary.callers) queue.add(caller);
  }
}
