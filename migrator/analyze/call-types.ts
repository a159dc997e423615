// What a call returns, and what it does to its arguments.
import { calledName, isThis, type Expr } from '../parse/ast.js';
import { isPlace } from '../parse/walk.js';
import { declaredType } from './declared-types.js';
import { assignType, expressionType, mutateType } from './expression-types.js';
import { fork, join, type Flow } from './flow.js';
import { factoryType, serviceMethod } from './framework-types.js';
import { parameterAt, type CallNode, type Callee } from './model.js';
import { remembered } from './remembered.js';
import { resolveCall } from './resolve-calls.js';
import { ARRAY, ARRAYS, Kind, MIXED, NEVER, NULLISH, NUMBER, OBJECT, OBJECTS, SCALARS } from './types.js';
import { including, instanceOf, is, may, only, unionOf, without, type Type } from './types.js';
import { noteArguments } from './usual-types.js';
import { usualResult } from './usual-values.js';
import { passing } from './variables.js';

/** Functions that the emitter writes itself, because they look at their caller. */
export const INTRINSICS: ReadonlyMap<string, Type> = new Map([
  ['func_get_args', ARRAY],
  ['func_get_arg', MIXED],
  ['func_num_args', NUMBER],
  ['extract', NUMBER],
  ['compact', ARRAY],
  ['get_defined_vars', ARRAY],
]);

/** The framework's lookups, which give `null` and never `undefined` for what is absent. */
const LOOKUPS = /^(?:get(?:Var|Get|Post)?|post|r?segment|userdata|flashdata|item|config_item|line)$/;

/** Before PHP 8 a built-in function answers an argument of the wrong type with `null`, which its signature leaves out. */
function mayBeRefused(result: Type, node: CallNode): boolean {
  if (!may(result, Kind.string | Kind.array)) return false;
  const sure = (type: Type): boolean =>
    is(type, ARRAYS) ||
    is(type, Kind.closure) ||
    is(type, may(result, Kind.array) ? SCALARS & ~NULLISH & ~Kind.false : SCALARS);
  return !node.args.every(({ value }) => value.kind === 'literal' || value.type === NEVER || sure(value.type!));
}

function resultOf(flow: Flow, callee: Callee, node: CallNode, receiver: Type): Type {
  const { program, inference } = flow;
  const { unit, signature } = callee;
  if (unit) {
    if (unit.generator) return instanceOf(program.builtins.classes.get('generator')!);
    if (callee.returnsRef || callee.overriddenUnseen) return MIXED;
    const { returnType } = unit.fn;
    if (returnType)
      return returnType === 'static' && receiver.classes.length ? receiver : declaredType(program, returnType, unit);
    return callee.abstract ? NEVER : inference.read(unit.result, flow.unit);
  }
  const first = node.args[0]?.value;
  const service = serviceMethod(program, callee, first);
  if (service) return resultOf(flow, service, node, MIXED);
  if (inference.trusting) {
    const shown = signature!.result.filter((atom) => atom !== 'failure');
    return (
      factoryType(program, callee, first) ??
      usualResult(program, callee, node, receiver) ??
      program.builtins.type(shown, receiver)
    );
  }
  const declared = factoryType(program, callee, first) ?? program.builtins.type(signature!.result, receiver);
  const type =
    may(declared, Kind.object) && (callee.runtimeModule === 'library' || LOOKUPS.test(callee.name))
      ? without(declared, Kind.undefined)
      : declared;
  return callee.runtimeModule === 'library' && program.php < 80000 && mayBeRefused(type, node)
    ? including(type, Kind.null)
    : type;
}

/** What a method's name alone suggests: the app's only method of that name, or a query result's. */
function soleMeaning(targets: readonly Callee[]): Callee | undefined {
  return targets.length === 1
    ? targets[0]
    : remembered(targets, 'of a result', () =>
        targets.find(({ unit, name }) => !unit && /^(?:get)?(?:result|row|num_rows)/i.test(name)),
      );
}

function neverReturns({ unit, signature }: Callee): boolean {
  return unit ? unit.fn.returnType === 'never' : signature!.result.join() === 'never';
}

function visitArguments(flow: Flow, node: CallNode, quietType: (flow: Flow, node: Expr) => Type): void {
  for (const [position, { value, spread }] of node.args.entries()) {
    const way = spread || !isPlace(value) || isThis(value) ? 'value' : passing(flow.program, node, position);
    if (way === 'value') expressionType(flow, value);
    else quietType(flow, value);
    if (way === 'ref' && value.kind === 'index') mutateType(flow, value, true);
    else if (
      way === 'ref' &&
      node.call!.targets.every((target) => parameterAt(target, position)?.passing !== 'inPlace')
    )
      assignType(flow, value, MIXED);
  }
}

export function callType(flow: Flow, node: CallNode, quietType: (flow: Flow, node: Expr) => Type): Type {
  const { program, unit, inference } = flow;
  const subject =
    node.kind === 'methodCall'
      ? node.object
      : node.kind === 'invoke'
        ? node.callee
        : 'cls' in node
          ? node.cls
          : undefined;
  const subjectType = typeof subject === 'object' ? expressionType(flow, subject) : MIXED;
  if ('name' in node && typeof node.name === 'object') expressionType(flow, node.name);
  const call = (node.call = resolveCall(program, node, unit, subjectType));
  const skipped = node.kind === 'methodCall' && node.nullsafe ? fork(flow.state) : undefined;
  visitArguments(flow, node, quietType);
  if (inference.trusting) noteArguments(flow, node);
  if (skipped) flow.state = join(skipped, flow.state);
  if (node.kind === 'new')
    return node.binding?.candidates.length ? unionOf(node.binding.candidates.map(instanceOf)) : OBJECT;
  if (INTRINSICS.has(calledName(node) ?? '')) return INTRINSICS.get(calledName(node)!)!;
  if (node.kind === 'methodCall' && !may(subjectType, OBJECTS)) return inference.undecidedType(unit);
  const guessed = inference.trusting && call.precision === 'name' ? soleMeaning(call.targets) : undefined;
  if (guessed) return resultOf(flow, guessed, node, MIXED);
  if (call.precision !== 'exact' || call.magic.length || !call.targets.length) return MIXED;
  if (call.targets.every(neverReturns) && node.kind === 'call') flow.state.reachable = false;
  const receiver =
    node.kind === 'methodCall'
      ? only(subjectType, OBJECTS)
      : node.kind === 'staticCall' && unit.owner && node.cls === 'parent'
        ? instanceOf(unit.owner)
        : MIXED;
  const results = call.targets.map((target) => resultOf(flow, target, node, receiver));
  const type = call.targets.every(({ abstract, unit: declared }) => abstract && declared && !declared.fn.returnType)
    ? MIXED
    : unionOf(results);
  return node.kind === 'methodCall' && (node.nullsafe || isOptionalChain(node.object)) && may(subjectType, NULLISH)
    ? including(type, Kind.undefined)
    : without(type, Kind.unset);
}

export function isOptionalChain(node: Expr): boolean {
  if (node.kind === 'index') return isOptionalChain(node.base);
  return (
    (node.kind === 'property' || node.kind === 'methodCall') && (Boolean(node.nullsafe) || isOptionalChain(node.object))
  );
}
