// PDO, mysqli and reflection write even private properties, so the types of those classes' properties are not known.
import { calledName, textOf, type Expr } from '../parse/ast.js';
import { classesNamed } from './link.js';
import type { Unit } from './model.js';
import type { Program } from './program.js';
import { isOwnCode } from './usual-types.js';

/** The argument that names the class which a call fills from a row. */
function filledClass(node: Expr): Expr | undefined {
  if (node.kind !== 'call' && node.kind !== 'methodCall') return undefined;
  const values = node.args.map(({ value }) => value);
  const isMode = (one: Expr | undefined): boolean =>
    one?.kind === 'binary'
      ? isMode(one.left) || isMode(one.right)
      : one?.kind === 'classConstant' && /^FETCH_(?:CLASS|INTO)$/.test(one.name);
  if (calledName(node)?.endsWith('_fetch_object')) return values[1];
  if (node.name === 'fetch_object' || node.name === 'fetchObject') return values[0];
  return values.some(isMode) ? values[values.findIndex(isMode) + 1] : undefined;
}

function setsByReflection({ nodes }: Unit): boolean {
  const calls = (name: string): boolean => nodes.some((node) => node.kind === 'methodCall' && node.name === name);
  return (
    calls('setValue') &&
    (calls('setAccessible') || nodes.some((node) => node.kind === 'new' && String(node.cls).startsWith('Reflection')))
  );
}

export function findOutsideWriters(program: Program): void {
  let anyClass = false;
  for (const unit of program.units.filter(isOwnCode)) {
    anyClass ||= setsByReflection(unit);
    for (const named of unit.nodes.flatMap((node) => filledClass(node) ?? [])) {
      const name = named.kind === 'classConstant' && typeof named.cls === 'string' ? named.cls : textOf(named);
      const classes = classesNamed(program, name?.replace(/^\\/, '') ?? '', unit.module);
      for (const cls of classes) cls.writesAnyProperty ||= cls.decl !== undefined;
      anyClass ||= !classes.length;
    }
  }
  if (anyClass) for (const cls of program.userClasses) cls.writesAnyProperty = true;
}
