// Finds the lines where one of the stated differences from PHP can show.
import { isFrameworkFile } from '../../discover/tree.js';
import { calledName, textOf, type Expr } from '../../parse/ast.js';
import { eachStmt } from '../../parse/walk.js';
import type { FindingCode } from '../../report/finding.js';
import { inherits, parameterAt, type Unit } from '../model.js';
import type { Program } from '../program.js';
import { isOwnCode } from '../usual-types.js';
import { callCaveat } from './calls.js';
import { constantCaveat } from './constants.js';
import { anonymousNameCaveat, expressionCaveat, statementCaveat } from './language.js';
import { unsupportedArgument } from './unsupported-arguments.js';

export type Caveat = readonly [code: FindingCode, subject: string];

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

function readsPosition(node: Expr): boolean {
  if (node.kind !== 'methodCall' || node.args.length) return false;
  const isThrowable = node.object.type?.classes.some((cls) => inherits(cls, 'Throwable', 'Exception', 'Error'));
  return (
    /^get(?:Line|Trace|TraceAsString)$/.test(String(node.name)) || (node.name === 'getFile' && Boolean(isThrowable))
  );
}

/** The differences that are worth a finding on every line that has them. */
function lineCaveat(node: Expr): Caveat | undefined {
  if (node.kind === 'binary' && /^[!=]==$/.test(node.operator) && isWholeFloat(node.left) !== isWholeFloat(node.right))
    return ['float-identity', node.operator];
  if (node.kind === 'methodCall' && readsPosition(node)) return ['source-position', `${node.name}()`];
  if (node.kind !== 'call') return undefined;
  const name = calledName(node)!;
  const values = node.args.map(({ value }) => value);
  if (/^is_(?:float|double|real)$/.test(name) || (SHOWS_TYPE.test(name) && values.some(isWholeFloat)))
    return ['float-identity', `${name}()`];
  if (/^debug_(?:print_)?backtrace$/.test(name)) return ['source-position', `${name}()`];
  const plainLocale =
    !values[1] || (values[1].kind === 'literal' && /^(?:C|POSIX|0|null|)$/.test(String(values[1].value)));
  return name === 'setlocale' && !plainLocale ? ['locale', textOf(values[1]) ?? 'that its argument names'] : undefined;
}

function markUnsupported(node: Expr): void {
  const [target] = node.call?.targets ?? [];
  if (node.kind !== 'call' || target?.runtimeModule !== 'library') return;
  for (const [position, { name, value }] of node.args.entries())
    node.unsupported ??= unsupportedArgument(target.name, parameterAt(target, position, name)?.name ?? '', value);
}

/** Where one finding of a kind is enough: a file of the app's own, or the whole of a library that it bundles. */
function placeOf(unit: Unit): string {
  const { path } = unit.module;
  return isOwnCode(unit)
    ? path
    : (/^.*?(?:vendor\/[^/]+|third_party|libraries|helpers|plugins)\/[^/]+/i.exec(path)?.[0] ?? path);
}

export function findCaveats(program: Program): void {
  const layout = program.input.framework?.layout;
  for (const unit of program.units) {
    unit.nodes.forEach(markUnsupported);
    const { path, library } = unit.module;
    // The framework's own files and error pages would fill every report with the same lines.
    if ((library && layout && isFrameworkFile(path, layout)) || /(?:^|\/)errors\//.test(path)) continue;
    const place = placeOf(unit);
    const note = (caveat: Caveat | undefined, line: number): void =>
      caveat && program.reportOnce(place, caveat[0], unit, line, caveat[1]);
    eachStmt(unit.body, (statement) => note(statementCaveat(unit, statement), statement.line));
    for (const node of unit.nodes) {
      if (node.unsupported) continue;
      const always = lineCaveat(node);
      if (always && isOwnCode(unit)) program.report(always[0], unit, node.line, always[1]);
      else
        note(
          always ??
            ('args' in node
              ? (anonymousNameCaveat(node) ?? callCaveat(program, unit, node))
              : (constantCaveat(program, node) ?? expressionCaveat(program, unit, node))),
          node.line,
        );
    }
  }
}
