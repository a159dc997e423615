// An app's public controller methods, and the findings that each can reach. Nothing is run.
import { inherits, outermost, sources, type ClassModel, type Unit } from '../analyze/model.js';
import { addTo, type Program } from '../analyze/program.js';
import { shortName, textOf } from '../parse/ast.js';
import { callersOf } from '../report/reachability.js';
import { findingKey } from '../report/ranking.js';
import { parameterPattern } from './route.js';

export interface Page {
  /** The controller's file. */
  file: string;
  /** Its full name. */
  controller: string;
  method: string;
  /** Of the method, or 0 if it is inherited from another file. */
  line: number;
  /** As a URL pattern. */
  parameters: string;
  /** The `findingKey` of each one, notes aside. */
  findings: string[];
}

/** What runs for every page of a controller. */
const ALWAYS_RUN = /^(?:__construct|__destruct|_remap|_output|initController)$/i;

function isController(cls: ClassModel): boolean {
  const named = cls.module !== undefined && /(?:^|\/)controllers\//i.test(cls.module.path);
  const based = inherits(cls, 'CI_Controller', 'Controller', 'MX_Controller', 'CodeIgniter\\Controller');
  const isFiles = cls.module?.path.toLowerCase().endsWith(`/${shortName(cls.name).toLowerCase()}.php`);
  return (
    cls.kind === 'class' &&
    !cls.decl?.abstract &&
    (named ? Boolean(isFiles) || based : based && cls.name.includes('\\'))
  );
}

/** Views, models, libraries and helpers are loaded by name, which the call graph does not show. */
function addLoaders(program: Program, callers: Map<Unit, Unit[]>): void {
  const byName = new Map<string, Unit[]>();
  for (const { path, main, classes } of program.modules) {
    const name = /(?:^|\/)(?:views|models|libraries|helpers)\/(.+?)(?:_helper)?\.php$/i.exec(path)?.[1].toLowerCase();
    const constructors = classes.flatMap((cls) => cls.methods.get('__construct')?.unit ?? []);
    for (const unit of name ? [main, ...constructors] : []) addTo(byName, name!, unit);
  }
  for (const unit of program.units) {
    for (const node of unit.nodes) {
      if (node.kind !== 'call' && node.kind !== 'methodCall') continue;
      if (
        typeof node.name !== 'string' ||
        !/(?:^|\\)(?:view|parse|extend|include|model|library|helper)$/i.test(node.name)
      )
        continue;
      const name = textOf(node.args[0]?.value)
        ?.replace(/^\/|\.php$/g, '')
        .toLowerCase();
      for (const loaded of byName.get(name ?? '') ?? []) addTo(callers, loaded, outermost(unit));
    }
  }
}

export function pagesOf(program: Program): Page[] {
  const pages: Page[] = [];
  const entries = new Map<Unit, Page[]>();
  for (const cls of program.userClasses.filter(isController)) {
    const methods = new Map(
      sources(cls)
        .toReversed()
        .flatMap((link) => [...link.methods]),
    );
    const isConstructor = (name: string): boolean =>
      sources(cls).some((link) => link.name.toLowerCase() === name.toLowerCase()) && program.major < 4;
    const shared = sources(cls).flatMap((link) => [
      link.module?.main,
      ...[...link.methods.values()].map(({ name, unit }) =>
        ALWAYS_RUN.test(name) || isConstructor(name) ? unit : undefined,
      ),
    ]);
    for (const { name, unit, visibility, parameters } of methods.values()) {
      const hidden = (name[0] === '_' && name !== '_remap') || name === 'initController' || isConstructor(name);
      if (!unit || visibility !== 'public' || hidden) continue;
      const page = {
        file: cls.module!.path,
        controller: cls.name,
        method: name,
        line: unit.module === cls.module ? unit.fn.line : 0,
        parameters: parameterPattern(parameters),
        findings: [],
      };
      pages.push(page);
      for (const entry of [unit, ...shared]) if (entry) addTo(entries, entry, page);
    }
  }
  const pressing = program.findings.filter(({ severity, reachable }) => severity !== 'note' && reachable);
  if (!pressing.length) return pages;

  const callers = callersOf(program);
  addLoaders(program, callers);
  const mains = new Map(program.modules.map(({ path, main }) => [path, main]));
  const byUnit = new Map<Unit, string[]>();
  for (const one of pressing)
    addTo(byUnit, outermost(program.findingUnits.get(one) ?? mains.get(one.file)!), findingKey(one));
  for (const [start, keys] of byUnit) {
    const seen = new Set([start]);
    for (const unit of seen) for (const caller of callers.get(unit) ?? []) seen.add(caller);
    for (const page of new Set([...seen].flatMap((unit) => entries.get(unit) ?? []))) page.findings.push(...keys);
  }
  return pages;
}
