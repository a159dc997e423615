// `class B extends A` fails to load if A's module imports B's. Where imports could form such a cycle,
// the parent's module looks its way out up at run time instead.
import { eachExprIn, eachStmt } from '../parse/walk.js';
import { classesNamed } from './link.js';
import type { SourceModule } from './model.js';
import type { Program } from './program.js';

function inheritedModules({ classes }: SourceModule): SourceModule[] {
  return classes.flatMap((cls) => [cls.parent, ...cls.interfaces, ...cls.traits].flatMap((above) => above?.module ?? []));
}

function usedModules(program: Program, module: SourceModule): Set<SourceModule> {
  const used = new Set(inheritedModules(module));
  for (const { body } of module.units) {
    eachExprIn(body, (node) => {
      const home = node.kind === 'call' ? node.call?.targets[0]?.unit?.module : node.binding?.candidates[0]?.module;
      if (home) used.add(home);
    });
    eachStmt(body, (statement) => {
      const names = statement.kind === 'try' ? statement.catches.flatMap(({ types }) => types) : [];
      for (const cls of names.flatMap((name) => classesNamed(program, name, module))) if (cls.module) used.add(cls.module);
    });
  }
  return used;
}

/** Modules in the order that a depth-first walk leaves them. */
function finishOrder(starts: Iterable<SourceModule>, edges: Map<SourceModule, Set<SourceModule>>, seen: Set<SourceModule>): SourceModule[] {
  const order: SourceModule[] = [];
  const stack: [SourceModule | undefined, Iterator<SourceModule>][] = [[undefined, starts[Symbol.iterator]()]];
  while (stack.length) {
    const [module, rest] = stack.at(-1)!;
    const { done, value } = rest.next();
    if (done) {
      stack.pop();
      if (module) order.push(module);
    } else if (!seen.has(value)) {
      seen.add(value);
      stack.push([value, edges.get(value)!.values()]);
    }
  }
  return order;
}

export function breakImportCycles(program: Program): void {
  const edges = new Map(program.modules.map((module) => [module, usedModules(program, module)]));
  const reversed = new Map(program.modules.map((module) => [module, new Set<SourceModule>()]));
  for (const [module, used] of edges) for (const one of used) reversed.get(one)!.add(module);
  const placed = new Set<SourceModule>();
  for (const start of finishOrder(program.modules, edges, new Set()).reverse()) {
    const cycle = new Set(finishOrder([start], reversed, placed));
    for (const module of cycle) {
      for (const parent of inheritedModules(module)) {
        if (parent === module || !cycle.has(parent)) continue;
        const above = inheritedModules(parent);
        for (const used of edges.get(parent)!) if (used !== parent && cycle.has(used) && !above.includes(used)) parent.lateImports.add(used);
      }
    }
  }
}
