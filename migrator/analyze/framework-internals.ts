// Finds subclasses that use or override a member of CodeIgniter 4 that the runtime's class lacks. Nothing would throw:
// the property would be null, and the method never called.
import { isThis, type Expr } from '../parse/ast.js';
import { ABSENT_MEMBERS } from './absent-members.js';
import { lineage, type ClassModel, type Unit } from './model.js';
import type { Program } from './program.js';

/** `$name` or `name()` in lower case, to its full name. */
function absentFrom(cls: ClassModel): Map<string, string> {
  const absent = new Map<string, string>();
  for (const { name, decl } of lineage(cls)) {
    if (decl || !name.startsWith('CodeIgniter\\')) continue;
    for (const member of ABSENT_MEMBERS[name.slice('CodeIgniter\\'.length)]?.split(/\s+/) ?? [])
      absent.set(member[0] === '$' ? member : member.toLowerCase(), `${name}::${member}`);
  }
  return absent;
}

function ownProperty(node: Expr): string | undefined {
  const own =
    (node.kind === 'property' && isThis(node.object)) ||
    (node.kind === 'staticProperty' && typeof node.cls === 'string' && /^(?:self|static|parent)$/i.test(node.cls));
  return own && typeof node.name === 'string' ? `$${node.name}` : undefined;
}

function checkClass(program: Program, cls: ClassModel, units: readonly Unit[]): void {
  const absent = absentFrom(cls);
  if (!absent.size) return;
  const note = (member: string, unit: Unit, line: number): void => {
    if (absent.has(member)) program.report('framework-internals', unit, line, absent.get(member));
    absent.delete(member);
  };
  for (const unit of units.filter(({ owner }) => owner === cls)) {
    if (unit.kind === 'method') note(`${unit.fn.name.toLowerCase()}()`, unit, unit.fn.line);
    for (const node of unit.nodes) note(ownProperty(node) ?? '', unit, node.line);
  }
  for (const { name, decl } of [...cls.properties.values(), ...cls.statics.values()])
    if (decl) note(`$${name}`, cls.module!.main, decl.line);
}

export function findInternalsInUse(program: Program): void {
  if (program.framework !== 'ci4') return;
  const system = `${program.input.framework!.layout.system}/`;
  for (const { path, classes, units } of program.modules)
    if (!path.startsWith(system)) for (const cls of classes) checkClass(program, cls, units);
}
