// Which findings a request can reach, and from which pages.
import { outermost, unitName, type Unit } from '../analyze/model.js';
import { addTo, type Program } from '../analyze/program.js';
import { isPage } from '../analyze/usual-types.js';

/** A call that could be any of more methods than this says nothing about what is reached. */
const MOST_TARGETS = 12;
const MOST_PAGES = 20;

/** What the framework runs by itself, or by a name in a string. */
function isRoot(program: Program, unit: Unit): boolean {
  if (isPage(unit) || (!program.framework && unit.kind === 'file')) return true;
  if (unit.module.library) return false;
  if (unit.kind === 'file')
    return /(?:^|\/)(?:index\.php$|(?:views|config|hooks|controllers|core)\/)/i.test(unit.module.path);
  const named = program.namesInStrings.has(unit.fn.name.toLowerCase());
  return (
    named ||
    (unit.callee.name === '__construct' && program.namesInStrings.has(unit.owner!.name.toLowerCase())) ||
    /(?:^|\/)(?:core|hooks|Filters|controllers)\//i.test(unit.module.path)
  );
}

export function callersOf(program: Program): Map<Unit, Unit[]> {
  const callers = new Map<Unit, Unit[]>();
  for (const unit of program.units) {
    const reached = new Set<Unit | undefined>();
    unit.nodes.forEach((node) => {
      const targets = node.call?.targets ?? [];
      if (targets.length <= MOST_TARGETS || node.call!.precision === 'exact')
        for (const target of targets) reached.add(target.unit);
      for (const module of node.included ?? []) reached.add(module.main);
      for (const cls of node.binding?.candidates ?? []) reached.add(cls.module?.main);
    });
    for (const target of reached) if (target) addTo(callers, target, outermost(unit));
  }
  return callers;
}

export function markReachable(program: Program): void {
  const callers = callersOf(program);
  const known = new Map<Unit, { reachable: boolean; reachedFrom: string[] }>();
  const trace = (start: Unit): { reachable: boolean; reachedFrom: string[] } => {
    const seen = new Set([start]);
    const pages: string[] = [];
    let reachable = false;
    for (const unit of seen) {
      reachable ||= isRoot(program, unit);
      if (isPage(unit) && pages.push(unitName(unit)!) >= MOST_PAGES) break;
      for (const caller of callers.get(unit) ?? []) seen.add(caller);
    }
    return { reachable, reachedFrom: pages.sort() };
  };
  const mains = new Map(program.modules.map(({ path, main }) => [path, main]));
  for (const finding of program.findings) {
    const unit = outermost(program.findingUnits.get(finding) ?? mains.get(finding.file)!);
    if (!known.has(unit)) known.set(unit, trace(unit));
    Object.assign(finding, known.get(unit));
  }
}
