// Finds the lines where one of the stated differences from PHP can show.
import { calledName, textOf, type Expr } from '../parse/ast.js';
import type { Unit } from './model.js';
import type { Program } from './program.js';

const MAKES_FLOAT = /^(?:floor|ceil|round|floatval|doubleval|fmod|sqrt)$/;
const SHOWS_TYPE = /^(?:is_int|is_integer|is_long|gettype|get_debug_type|var_dump|var_export|serialize)$/;

/** Whether an expression is a float that can be whole. */
function isWholeFloat(node: Expr | undefined): boolean {
  if (node?.kind === 'literal') return Number.isInteger(node.value) && /^(?!0x).*[.e]/i.test(node.raw ?? '');
  if (node?.kind === 'binary')
    return '+-*/'.includes(node.operator) && (isWholeFloat(node.left) || isWholeFloat(node.right));
  return (
    node !== undefined && ((node.kind === 'cast' && node.to === 'float') || MAKES_FLOAT.test(calledName(node) ?? ''))
  );
}

function checkCall(program: Program, unit: Unit, node: Expr & { kind: 'call' }): void {
  const name = calledName(node)!;
  const values = node.args.map(({ value }) => value);
  if (/^is_(?:float|double|real)$/.test(name) || (SHOWS_TYPE.test(name) && values.some(isWholeFloat))) {
    program.report('float-identity', unit, node.line, `${name}()`);
  } else if (name === 'debug_backtrace') program.report('source-position', unit, node.line, `${name}()`);
  else if (
    name === 'setlocale' &&
    values[1] &&
    !(values[1].kind === 'literal' && /^(?:C|POSIX|0|null|)$/.test(String(values[1].value)))
  ) {
    program.report('locale', unit, node.line, textOf(values[1]) ?? 'that its argument names');
  }
}

export function findCaveats(program: Program): void {
  for (const unit of program.units) {
    // The framework's own files and error pages would fill every report with the same lines.
    if (unit.module.library || /(?:^|\/)errors\//.test(unit.module.path)) continue;
    for (const node of unit.nodes) {
      if (node.kind === 'call') checkCall(program, unit, node);
      else if (node.kind === 'methodCall' && (node.name === 'getLine' || node.name === 'getTrace') && !node.args.length)
        program.report('source-position', unit, node.line, `${node.name}()`);
      else if (
        node.kind === 'binary' &&
        /^[!=]==$/.test(node.operator) &&
        isWholeFloat(node.left) !== isWholeFloat(node.right)
      ) {
        program.report('float-identity', unit, node.line, node.operator);
      }
    }
  }
}
