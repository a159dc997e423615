// When a function returns, PHP frees its arrays, and what was bound to their elements is a plain value again. That is
// how a tree that was linked through an index by id can then be copied safely.
import { calledName, type Expr } from '../parse/ast.js';
import { eachStmt, indexChain } from '../parse/walk.js';
import type { Unit } from './model.js';
import type { Program } from './program.js';

const KEEPS_NOTHING = /^(?:count|sizeof|array_key_exists|array_keys|array_pop|is_array)$/;

function markLenders(unit: Unit): void {
  const lenders: Expr[] = [];
  /** The uses of a variable that hand its array to nothing else. */
  const contained = new Set<Expr>();
  for (const node of unit.nodes) {
    if (node.kind === 'assignRef' && node.binds)
      lenders.push(...[node.target, node.value].filter(({ kind }) => kind === 'index'));
    if (node.kind === 'index') contained.add(node.base);
    else if (node.kind === 'assign' && node.value.kind === 'array') contained.add(node.target);
    else if (node.kind === 'call' && KEEPS_NOTHING.test(calledName(node)!))
      for (const { value } of node.args) contained.add(value);
  }
  if (!lenders.length) return;
  eachStmt(unit.body, (statement) => {
    if (statement.kind !== 'foreach') return;
    contained.add(statement.subject);
    if (statement.byRef) lenders.push(statement.subject);
  });
  const escaping = new Set(
    unit.nodes.flatMap((node) =>
      node.kind === 'variable' && !contained.has(node) ? [node.name] : [...(node.unit?.captures.keys() ?? [])],
    ),
  );
  for (const { root } of lenders.map(indexChain)) {
    const variable = root.kind === 'variable' ? unit.variables.get(root.name) : undefined;
    if (variable && !variable.boxed && variable.origin !== 'captured' && !escaping.has(variable.name))
      variable.holdsReference = true;
  }
}

export function findLentElements({ units }: Program): void {
  for (const unit of units) if (unit.kind !== 'file' && !unit.dynamicScope) markLenders(unit);
}
