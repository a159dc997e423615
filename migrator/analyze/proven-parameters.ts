// A declared parameter type needs no check where every caller is known and passes that type.
import { isThis, type Expr } from '../parse/ast.js';
import { isWhole, satisfies } from './declared-types.js';
import { supertypes, type Unit } from './model.js';
import type { Program } from './program.js';
import { remembered } from './remembered.js';
import { MIXED } from './types.js';
import { isPage } from './usual-types.js';

/** Whether only the calls that analysis saw can reach it. A name that is put together at run time is not seen. */
function isCalledOnlyByName(program: Program, unit: Unit): boolean {
  const name = unit.fn.name.toLowerCase();
  if (unit.kind === 'closure' || name.startsWith('__') || isPage(unit) || program.namesInStrings.has(name))
    return false;
  const hook = unit.owner && supertypes(unit.owner).some((cls) => !cls.decl && cls.methods.has(name));
  return !hook && (unit.kind === 'function' || unit.callee.visibility === 'private' || !/^(?:get|set)/.test(name));
}

function callsByComputedName({ owner, module }: Unit): boolean {
  const computes = (node: Expr): boolean =>
    node.call?.precision === 'unknown' ||
    (node.kind === 'array' && node.items.length === 2 && isThis(node.items[0].value));
  return module.units.some((unit) => unit.owner === owner && unit.nodes.some(computes));
}

export function proveParameters(program: Program): void {
  const called = new Set<Unit>();
  const doubted = new Set<object>();
  for (const { nodes } of program.units) {
    for (const node of nodes) {
      if (!('args' in node) || !node.call) continue;
      const typed = remembered(node.call.targets, 'typed', (targets) => {
        const units = targets.flatMap(({ unit }) => unit ?? []);
        for (const unit of units) called.add(unit);
        return units.filter(({ fn }) => fn.parameters.some(({ type }) => type));
      });
      for (const unit of typed) {
        const plain = node.args.every(({ spread, name }) => !spread && !name);
        for (const [position, parameter] of unit.fn.parameters.entries()) {
          const value = node.args[position]?.value;
          if (!parameter.type || doubted.has(parameter)) continue;
          if (
            !plain ||
            (value
              ? !satisfies(program, value.type ?? MIXED, parameter.type, unit, isWhole(value))
              : !parameter.initial)
          )
            doubted.add(parameter);
        }
      }
    }
  }
  for (const unit of program.units) {
    const known = called.has(unit) && isCalledOnlyByName(program, unit);
    // The framework calls its own hooks, such as `initController`, with the objects that they declare.
    const hook =
      unit.owner && supertypes(unit.owner).some((cls) => !cls.decl && cls.methods.has(unit.fn.name.toLowerCase()));
    for (const parameter of unit.fn.parameters) {
      // A check that converts is needed wherever a computed name could call. One that only throws is not.
      const converts = /\b(?:int|float|string|bool)\b/.test(parameter.type ?? '');
      const trusted = converts
        ? known && unit.callee.visibility === 'private' && !callsByComputedName(unit)
        : known || (hook && parameter.type?.includes('\\'));
      parameter.proven = trusted && !doubted.has(parameter);
    }
  }
}
