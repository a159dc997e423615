// PHP runs a destructor when the last reference goes. Nothing counts references here, but where one variable is
// provably the only one, its end is that moment. Every other object is destroyed when the request ends.
import { helperCall, isThis, type Expr, type Stmt } from '../parse/ast.js';
import { eachExprIn, eachStmt, replaceNode } from '../parse/walk.js';
import { classesNamed } from './link.js';
import { findMethod, isLocalName, supertypes, type Unit } from './model.js';
import type { Program } from './program.js';
import { namesVariablesAtRunTime } from './variables.js';

function receivers({ nodes }: Unit): Set<Expr> {
  return new Set(
    nodes.flatMap((node) => (node.kind === 'property' || node.kind === 'methodCall' ? [node.object] : [])),
  );
}

function handsOnThis(unit: Unit): boolean {
  const harmless = receivers(unit);
  return unit.nodes.some((node) => node.kind === 'closure' || (isThis(node) && !harmless.has(node)));
}

/** `new X` of a class that has a destructor and never gives `$this` away. */
function makesDestructible(program: Program, node: Expr, { module }: Unit): boolean {
  const classes = node.kind === 'new' && typeof node.cls === 'string' ? classesNamed(program, node.cls, module) : [];
  if (classes.length !== 1 || !findMethod(classes[0], '__destruct')?.unit) return false;
  return supertypes(classes[0]).every((cls) =>
    [...cls.methods.values()].every(({ unit }) => !unit || !handsOnThis(unit)),
  );
}

/** The variables that hold such objects, and are used for nothing but their members. */
function soleHolders(program: Program, unit: Unit): Set<string> {
  const harmless = receivers(unit);
  const holders = new Set<string>();
  eachStmt(unit.body, (statement) => {
    if (statement.kind === 'unset') for (const target of statement.targets) harmless.add(target);
    if (statement.kind !== 'expression' || statement.value.kind !== 'assign') return;
    const { target, value } = statement.value;
    const makes = makesDestructible(program, value, unit);
    if (makes || value.kind === 'literal') harmless.add(target);
    if (makes && target.kind === 'variable' && isLocalName(target.name)) holders.add(target.name);
  });
  for (const { name } of [...unit.fn.parameters, ...unit.fn.uses]) holders.delete(name);
  for (const node of unit.nodes) {
    if (node.kind === 'variable' && !harmless.has(node)) holders.delete(node.name);
    if (node.kind === 'closure') for (const { name } of node.fn.uses) holders.delete(name);
    if (
      namesVariablesAtRunTime(node) ||
      node.kind === 'include' ||
      node.kind === 'yield' ||
      (node.kind === 'closure' && node.fn.arrow)
    )
      holders.clear();
  }
  return holders;
}

function lower(program: Program, unit: Unit): void {
  const holders = soleHolders(program, unit);
  const held = (name: string, line: number): Expr => ({
    kind: 'silence',
    value: { kind: 'variable', name, line },
    line,
  });
  const destroy = (value: Expr): Stmt => ({
    kind: 'expression',
    value: helperCall('destroy', [value], value.line),
    line: value.line,
  });
  const statements: Stmt[] = [];
  eachStmt(unit.body, (statement) => statements.push(statement));
  for (const statement of statements) {
    const { line, notes } = statement;
    const [only] = statement.kind === 'unset' && statement.targets.length === 1 ? statement.targets : [];
    if (only?.kind === 'variable' && holders.has(only.name)) {
      const value = helperCall('replacing', [held(only.name, line), { kind: 'literal', value: null, line }], line);
      replaceNode<Stmt>(statement, {
        kind: 'expression',
        value: { kind: 'assign', target: only, value, line },
        line,
        notes,
      });
    } else if (statement.kind === 'expression') {
      const { value } = statement;
      if (makesDestructible(program, value, unit)) replaceNode<Stmt>(statement, { ...destroy(value), notes });
      else if (value.kind === 'assign' && value.target.kind === 'variable' && holders.has(value.target.name)) {
        value.value = helperCall('replacing', [held(value.target.name, line), value.value], line);
      }
    }
  }
  const { line } = unit.fn;
  if (holders.size && unit.kind !== 'file') {
    unit.body = [
      {
        kind: 'try',
        body: unit.body,
        catches: [],
        finally: [...holders].map((name) => destroy(held(name, line))),
        line,
      },
    ];
  }
  unit.nodes = [];
  eachExprIn(unit.body, (node) => unit.nodes.push(node));
}

export function placeDestructors(program: Program): void {
  if (!program.methods.get('__destruct')?.some(({ unit }) => unit)) return;
  const sharesGlobals = program.units.some(
    ({ nodes, body }) =>
      body.some(({ kind }) => kind === 'global') || nodes.some(({ kind }) => kind === 'variableVariable'),
  );
  for (const unit of program.units) {
    if (unit.kind === 'file' && (program.modules.length > 1 || sharesGlobals)) continue;
    if (unit.nodes.some((node) => makesDestructible(program, node, unit))) lower(program, unit);
  }
}
