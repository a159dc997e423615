// `$this->html .= $this->part()` reads its left side after the call in PHP, and before it in JavaScript.
// This finds the assignments where that can show.
import type { Expr } from '../parse/ast.js';
import { indexChain, someExpr } from '../parse/walk.js';
import { isLocalName, parameterAt, type Unit } from './model.js';
import { addTo, type Program } from './program.js';
import { callbackTargets } from './resolve-calls.js';
import { passing } from './variables.js';

/** Past this many callers, anything is taken to reach the write. */
const MOST_WRITERS = 500;

function storageName(target: Expr, unit: Unit, program: Program): string | undefined {
  const { root } = indexChain(target);
  if (root.kind === 'property' || root.kind === 'staticProperty')
    return typeof root.name === 'string' ? `->${root.name}` : undefined;
  if (root.kind !== 'variable') return undefined;
  const shared =
    !isLocalName(root.name) ||
    unit.variables.get(root.name)?.boxed ||
    (unit.kind === 'file' && program.globalNames.has(root.name));
  return shared ? root.name : undefined;
}

/** PHP reads a plain variable when the operator runs, so it sees what the other operand has done to it. */
function isChangedBy(program: Program, variable: Expr | undefined, other: Expr): boolean {
  if (variable?.kind !== 'variable') return false;
  const isIt = (node: Expr): boolean => node.kind === 'variable' && node.name === variable.name;
  return someExpr(other, (one) =>
    'target' in one
      ? isIt(one.target)
      : 'args' in one &&
        one.call?.precision === 'exact' &&
        one.args.some(({ value }, at) => isIt(value) && passing(program, one, at) === 'ref'),
  );
}

export function findOrderHazards(program: Program): void {
  const writers = new Map<string, Unit[]>();
  const callers = new Map<Unit, Unit[]>();
  const units = program.units;
  for (const unit of units) {
    unit.nodes.forEach((node) => {
      const name = 'target' in node ? storageName(node.target, unit, program) : undefined;
      if (name) addTo(writers, name, unit);
      if (node.call && node.call.targets.length < 20)
        for (const target of node.call.targets) if (target.unit) addTo(callers, target.unit, unit);
    });
  }
  // An app's own loader may bind every property of the controller by reference while it runs a view.
  const viewsRebind = units.some(
    ({ fn, nodes }) =>
      fn.name === '_ci_load' && nodes.some((node) => node.kind === 'assignRef' && node.value.kind === 'property'),
  );
  const reaching = new Map<string, Set<Unit>>();
  const writes = (unit: Unit, name: string): boolean => {
    if (!reaching.has(name)) {
      const found = new Set(writers.get(name));
      for (const one of found)
        if (found.size < MOST_WRITERS) for (const caller of callers.get(one) ?? []) found.add(caller);
      reaching.set(name, found);
    }
    return reaching.get(name)!.size >= MOST_WRITERS || reaching.get(name)!.has(unit);
  };
  for (const unit of units) {
    unit.nodes.forEach((node) => {
      const isChanged = (first: Expr, second: Expr): boolean => {
        const name =
          first.kind === 'variable' && isLocalName(first.name) && program.globalNames.has(first.name)
            ? storageName(first, unit, program)
            : undefined;
        const callsWriter = ({ call }: Expr): boolean =>
          call?.precision === 'exact' &&
          call.targets.some((target) => target.unit && writers.get(name!)?.includes(target.unit));
        return isChangedBy(program, first, second) || (name !== undefined && someExpr(second, callsWriter));
      };
      if (node.kind === 'concat' && node.parts.length > 1) node.valueFirst = isChanged(node.parts[0], node.parts[1]);
      else if (node.kind === 'binary' && !/^(?:&&|\|\||\?\?|xor)$/.test(node.operator))
        node.valueFirst = isChanged(node.left, node.right);
      if (node.kind !== 'compound' && !(node.kind === 'assign' && node.target.kind === 'index')) return;
      const { root, keys } = indexChain(node.target);
      const name = storageName(root, unit, program);
      const keyChanges =
        keys.some((key) => isChangedBy(program, key, node.value)) &&
        keys.every((key) => !key || key.kind === 'variable' || key.kind === 'literal');
      node.valueFirst =
        keyChanges ||
        someExpr(node.value, (one) => {
          const inner = 'target' in one ? indexChain(one.target).root : undefined;
          if (inner?.kind === 'variable' && root.kind === 'variable' && inner.name === root.name) return true;
          if (!name || !one.call) return false;
          if (viewsRebind && root.kind === 'property' && one.kind === 'methodCall' && one.name === 'view') return true;
          const handed =
            'args' in one &&
            root.kind === 'variable' &&
            one.args.some(({ value }) => value.kind === 'variable' && value.name === name);
          const callbacks =
            'args' in one
              ? one.args.filter((_, at) => one.call!.targets.some((target) => parameterAt(target, at)?.callback))
              : [];
          const reached = [
            ...one.call.targets,
            ...callbacks.flatMap(({ value }) => callbackTargets(program, value, unit) ?? []),
          ];
          return (
            one.call.precision === 'unknown' ||
            reached.some((target) => target.unit && (handed || writes(target.unit, name)))
          );
        });
    });
  }
}
