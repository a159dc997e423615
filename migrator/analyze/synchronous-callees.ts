// Code that the runtime calls where it cannot wait. It is run in steps, so that it answers at once unless it meets I/O.
import { calledName, type Expr } from '../parse/ast.js';
import { eachExpr, eachStmt } from '../parse/walk.js';
import { inherits, type Callee, type Unit } from './model.js';
import type { Program } from './program.js';
import { callbackTargets } from './resolve-calls.js';
import { MIXED, OBJECTS, may } from './types.js';

/** `new LimitIterator(…)` and its kin. */
function wrapsIterator(node: Expr): boolean {
  return (
    node.kind === 'new' &&
    Boolean(node.binding?.candidates.some((cls) => inherits(cls, 'OuterIterator', 'AppendIterator')))
  );
}

/** `iterators` are the app's own methods of `Iterator` and `IteratorAggregate`. */
export function calledSynchronously(program: Program, unit: Unit, iterators: readonly Callee[]): Callee[] {
  const found: Callee[] = [];
  const addClosures = (root: Expr): void => eachExpr(root, (node) => node.unit && found.push(node.unit.callee));
  for (const node of unit.nodes) {
    const values = node.kind === 'call' || node.kind === 'new' ? node.args.map(({ value }) => value) : [];
    if (!values.length) continue;
    const name = calledName(node);
    // An error handler's exception has to reach the line that warned, and nothing that flushes a buffer waits.
    if (name === 'set_error_handler' || name === 'ob_start')
      found.push(...(callbackTargets(program, values[0], unit) ?? []));
    else if (name?.startsWith('filter_')) values.forEach(addClosures);
    else if (wrapsIterator(node)) {
      values.forEach(addClosures);
      // A generator has no steps: it waits or it never does. One that is wrapped could only throw if it did.
      found.push(...(values[0].call?.targets ?? []).filter((one) => one.unit?.generator && one.unit.level === 1));
      if (may(values[0].type ?? MIXED, OBJECTS)) found.push(...iterators.filter((one) => !one.unit!.generator));
    }
  }
  if (!unit.level) return found;
  const addCalls = (initial: Expr | undefined): void =>
    initial && eachExpr(initial, ({ call }) => found.push(...(call?.targets ?? [])));
  for (const { initial } of unit.fn.parameters) addCalls(initial);
  eachStmt(unit.body, (statement) => statement.kind === 'static' && addCalls(statement.initial));
  return found;
}
