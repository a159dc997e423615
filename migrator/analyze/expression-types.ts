// The type of each expression, left on its node.
import { calledName, isThis, textOf, type BinaryOperator, type Expr, type ExprOf } from '../parse/ast.js';
import { indexChain, operands } from '../parse/walk.js';
import { callType } from './call-types.js';
import { fork, join, type Flow } from './flow.js';
import { viewClass } from './framework-types.js';
import { bindClass } from './link.js';
import { literalForm } from './literal-arrays.js';
import { findProperty, outermost, supertypes } from './model.js';
import { usualColumn, usualElement } from './usual-values.js';
import { controllerMember, readProperty, storeProperty } from './property-types.js';
import {
  ARRAY,
  ARRAYS,
  BOOL,
  Kind,
  MIXED,
  NEVER,
  NULL,
  NULLISH,
  NUMBER,
  NUMERIC,
  OBJECT,
  OBJECTS,
  STRING,
  WIDE,
} from './types.js';
import { asValue, including, instanceOf, is, may, only, typeOf, union, unionOf, without, type Type } from './types.js';

/** What an array holds is never `undefined`. */
const ELEMENT = without(MIXED, Kind.undefined);
const CASTS: Readonly<Record<string, Type>> = {
  int: WIDE,
  float: NUMBER,
  string: STRING,
  bool: BOOL,
  array: ARRAY,
  object: OBJECT,
  unset: NULL,
};

function isSmallFactor(node: Expr): boolean {
  if (node.kind === 'cast') return node.to === 'float';
  return (
    node.kind === 'literal' &&
    typeof node.value === 'number' &&
    ((node.value > 0 && node.value <= 2 ** 20) || !Number.isInteger(node.value))
  );
}

function isConstant(node: Expr): boolean {
  return node.kind === 'binary'
    ? node.operator === '*' && isConstant(node.left) && isConstant(node.right)
    : node.kind === 'literal';
}

/** The product of the literal factors. */
function scaleOf(node: Expr): number {
  if (node.kind === 'binary' && node.operator === '*') return scaleOf(node.left) * scaleOf(node.right);
  return node.kind === 'literal' ? Math.abs(Number(node.value)) : 1;
}

/**
 * Whether JavaScript's operator gives PHP's answer. A product that can pass 2^53 does not: one of two unknown
 * factors, or one that feeds itself, as in a hash. Nor does one that could be the integer `-0`, or a sum that doubles.
 */
export function isNativeArithmetic(operator: string, left: Expr, right: Expr): boolean {
  if (!is(left.type ?? MIXED, Kind.number) || !is(right.type ?? MIXED, Kind.number)) return false;
  if ([left, right].some((side) => side.kind === 'literal' && Math.abs(side.value as number) >= 2 ** 52)) return false;
  if (operator === '+' && left.feedsItself && right.feedsItself) return false;
  if (operator === '*') {
    const scale = scaleOf(left) * scaleOf(right);
    if (isConstant(left) && isConstant(right)) return scale > 0 && scale < 2 ** 53;
    const chained = [left, right].some((side) => side.kind === 'binary' && side.operator === '*');
    return (
      !left.feedsItself &&
      !right.feedsItself &&
      (isSmallFactor(left) || isSmallFactor(right)) &&
      !(chained && scale > 2 ** 20)
    );
  }
  return (
    operator === '+' ||
    operator === '-' ||
    (operator === '/' && right.kind === 'literal' && (right.value as number) > 0)
  );
}

function arithmeticType(flow: Flow, operator: BinaryOperator | '.', left: Expr, right: Expr): Type {
  const [a, b] = [left.type!, right.type!];
  if (operator === '.') return STRING;
  if (a === NEVER || b === NEVER) return NEVER;
  if (isNativeArithmetic(operator, left, right)) return NUMBER;
  if (operator === '+' && may(a, ARRAYS) && may(b, ARRAYS))
    return is(a, ARRAYS) || is(b, ARRAYS) ? ARRAY : including(WIDE, Kind.array);
  if ('&|^'.includes(operator) && may(a, Kind.string) && may(b, Kind.string)) return including(WIDE, Kind.string);
  const byZero = (operator === '/' || operator === '%') && flow.program.php < 70000 && right.kind !== 'literal';
  if (operator === '%' && right.kind === 'literal' && typeof right.value === 'number') return NUMBER;
  return byZero ? including(WIDE, Kind.false) : WIDE;
}

function binaryType(flow: Flow, node: ExprOf<'binary'>): Type {
  const { operator, left, right } = node;
  if (operator === '&&' || operator === '||') {
    flow.state = join(...flow.branch(node));
    return BOOL;
  }
  if (operator === '??') {
    const present = without(quietType(flow, left), NULLISH);
    const skipped = fork(flow.state);
    const fallback = expressionType(flow, right);
    flow.state = join(skipped, flow.state);
    return union(present, fallback);
  }
  expressionType(flow, left);
  expressionType(flow, right);
  if (operator === '<=>') return NUMBER;
  return /^(?:[!=]==?|[<>]=?|xor)$/.test(operator) ? BOOL : arithmeticType(flow, operator, left, right);
}

function variableType(flow: Flow, node: ExprOf<'variable'>, quiet: boolean): Type {
  const { unit, program } = flow;
  const variable = flow.variableOf(node);
  if (!variable) {
    const rebindable = unit.kind === 'closure' && program.rebindsClosures;
    const view = node.name === 'this' && unit.kind === 'file' ? viewClass(program, unit.module) : undefined;
    if (view) return instanceOf(view);
    if (node.name === 'this')
      return unit.owner && unit.owner.kind !== 'trait' && !rebindable ? instanceOf(unit.owner) : OBJECT;
    return MIXED;
  }
  const type = flow.state.types[variable.index];
  const unset = may(type, Kind.unset);
  variable.readUnset ||= unset;
  node.checked =
    unset &&
    !quiet &&
    program.strictWarnings &&
    !variable.boxed &&
    !(unit.dynamicScope && unit.kind === 'file' && !unit.module.path.includes('Views/'));
  if (node.checked) flow.state.types[variable.index] = asValue(type);
  node.whole =
    !variable.writtenUntil &&
    variable.origin === 'parameter' &&
    /^\??int$/.test(unit.fn.parameters[variable.index].type ?? '');
  node.maybeUnset = unset || flow.isOpaque(variable);
  return flow.isOpaque(variable) ? MIXED : asValue(type);
}

/** The type of an expression under `isset`, `empty`, `??` or `@`, where what is missing gives no warning. */
function quietType(flow: Flow, node: Expr): Type {
  if (node.kind === 'variable') return (node.type = variableType(flow, node, true));
  if (node.kind === 'property') {
    const receiver = quietType(flow, node.object);
    const initialized =
      typeof node.name === 'string' &&
      receiver.classes.every((cls) => findProperty(cls, node.name as string)?.decl?.initial);
    return (node.type = including(
      propertyType(flow, node, receiver),
      initialized || flow.inference.trusting ? 0 : Kind.undefined,
    ));
  }
  if (node.kind !== 'index') return expressionType(flow, node);
  quietType(flow, node.base);
  if (node.key) expressionType(flow, node.key);
  return (node.type = ELEMENT);
}

function propertyType(flow: Flow, node: ExprOf<'property'>, receiver: Type): Type {
  if (typeof node.name !== 'string') {
    expressionType(flow, node.name);
    return MIXED;
  }
  const column = flow.inference.trusting ? usualColumn(receiver) : undefined;
  if (column) return column;
  const inView = isThis(node.object) && outermost(flow.unit).kind === 'file' && flow.program.framework === 'classic';
  return inView ? (controllerMember(flow.program, node.name) ?? MIXED) : readProperty(flow, receiver, node.name);
}

/** The object that a property is written to, which before PHP 8 is made if there is none. */
function receiverType(flow: Flow, { object, name }: ExprOf<'property'>): Type {
  const type = quietType(flow, object);
  if (typeof name !== 'string') expressionType(flow, name);
  if (flow.program.php >= 80000 || !may(type, NULLISH | Kind.false | Kind.string)) return type;
  if (flow.inference.trusting && may(type, OBJECTS)) return type;
  const made = union(without(type, NULLISH | Kind.false), instanceOf(flow.program.builtins.classes.get('stdclass')!));
  const variable = flow.variableOf(object);
  if (variable) flow.set(variable, is(made, ~Kind.object) ? made : only(made, OBJECTS));
  else if (object.kind === 'property' && typeof object.name === 'string')
    storeProperty(flow, receiverType(flow, object), object.name, OBJECT);
  else if (object.kind === 'index') mutateType(flow, object, true);
  return made;
}

export function assignType(flow: Flow, target: Expr, type: Type): void {
  const variable = flow.variableOf(target);
  if (variable) flow.set(variable, type);
  else if (target.kind === 'list') {
    for (const item of flow.program.php < 70000 ? target.items.toReversed() : target.items) {
      if (item?.key) expressionType(flow, item.key);
      if (item) assignType(flow, item.value, ELEMENT);
    }
  } else if (target.kind === 'index') mutateType(flow, target, true);
  else if (target.kind === 'property') {
    const receiver = receiverType(flow, target);
    if (typeof target.name === 'string') storeProperty(flow, receiver, target.name, type);
  } else if (target.kind !== 'variable') expressionType(flow, target);
}

/** A write into an array. `creates` says that one is made from nothing. */
export function mutateType(flow: Flow, target: Expr, creates: boolean): void {
  const { root, keys } = indexChain(target);
  const before = quietType(flow, root);
  for (const key of keys) if (key) expressionType(flow, key);
  if (!creates) return;
  // `$rows[0]->name = …` may make the array, but leaves one that is there in the form it has.
  const kept = without(before, NULLISH | Kind.false | (flow.variableOf(root)?.mutated === false ? 0 : Kind.literal));
  const after = may(before, NULLISH | Kind.false | Kind.string | ARRAYS) ? including(kept, Kind.array) : kept;
  const variable = flow.variableOf(root);
  if (variable) flow.set(variable, after);
  else if (root.kind === 'property' && typeof root.name === 'string')
    storeProperty(flow, receiverType(flow, root), root.name, ARRAY);
}

function compoundType(flow: Flow, { operator, target, value }: ExprOf<'compound'>): Type {
  const given = expressionType(flow, value);
  const old = operator === '??' ? quietType(flow, target) : expressionType(flow, target);
  target.feedsItself = true;
  const result =
    operator === '??' ? union(without(old, NULLISH), given) : arithmeticType(flow, operator, target, value);
  assignType(flow, target, result);
  return result;
}

function classConstantType(flow: Flow, node: ExprOf<'classConstant'>): Type {
  if (node.name === 'class') return STRING;
  const [cls] = node.binding?.candidates.length === 1 && node.cls !== 'static' ? node.binding.candidates : [];
  const constant =
    cls &&
    supertypes(cls)
      .find((one) => one.constants.has(node.name))
      ?.constants.get(node.name);
  if (constant?.decl?.kind === 'case') return instanceOf(cls);
  const initial = constant?.decl?.initial;
  return constant?.type ?? (initial?.kind === 'literal' ? expressionType(flow, initial) : MIXED);
}

function choiceType(flow: Flow, node: ExprOf<'ternary'>): Type {
  const [held, failed] = flow.branch(node.test);
  flow.state = held;
  const first = node.ifTrue ? expressionType(flow, node.ifTrue) : without(node.test.type!, NULLISH | Kind.false);
  const afterFirst = flow.state;
  flow.state = failed;
  const second = expressionType(flow, node.ifFalse);
  flow.state = join(afterFirst, flow.state);
  return union(first, second);
}

function matchType(flow: Flow, node: ExprOf<'match'>): Type {
  for (const test of [node.subject, ...node.arms.flatMap(({ tests }) => tests ?? [])]) expressionType(flow, test);
  const entry = flow.state;
  const arms = node.arms.map(({ value }) => {
    flow.state = fork(entry);
    return { type: expressionType(flow, value), state: flow.state };
  });
  flow.state = arms.length ? join(...arms.map(({ state }) => state)) : entry;
  return unionOf(arms.map(({ type }) => type));
}

function literalType({ value }: ExprOf<'literal'>): Type {
  if (value === null) return NULL;
  if (typeof value === 'boolean') return typeOf(value ? Kind.true : Kind.false);
  return typeof value === 'string' ? STRING : typeof value === 'number' ? NUMBER : WIDE;
}

function constantType({ program, inference, unit }: Flow, { name, fallback }: ExprOf<'constant'>): Type {
  const cell = program.constants.get(name) ?? program.constants.get(fallback ?? '');
  const builtin = program.builtins.constants.get(fallback ?? name)?.type;
  if (builtin && !(fallback && program.constants.has(name)))
    return (fallback ?? name).startsWith('PHP_INT_M') ? WIDE : builtin;
  // A constant that is not defined yet is its own name before PHP 8, so only text is trusted.
  return cell && is(including(inference.read(cell, unit), Kind.string), Kind.string) ? STRING : MIXED;
}

function compute(flow: Flow, node: Expr): Type {
  const { inference, program, unit } = flow;
  if ('cls' in node && typeof node.cls === 'string' && node.kind !== 'new')
    node.binding ??= bindClass(program, node.cls, unit);
  switch (node.kind) {
    case 'literal':
      return literalType(node);
    case 'variable':
      return variableType(flow, node, false);
    case 'constant':
      return constantType(flow, node);
    case 'binary':
      return binaryType(flow, node);
    case 'ternary':
      return choiceType(flow, node);
    case 'match':
      return matchType(flow, node);
    case 'property':
      return propertyType(flow, node, expressionType(flow, node.object));
    case 'isset':
    case 'empty':
      quietType(flow, node.value);
      return BOOL;
    case 'silence':
      return quietType(flow, node.value);
    case 'assign':
    case 'assignRef': {
      const type = node.binds ? quietType(flow, node.value) : expressionType(flow, node.value);
      if (node.binds && node.value.kind === 'index') mutateType(flow, node.value, true);
      assignType(flow, node.target, node.binds ? MIXED : type);
      return node.binds || flow.variableOf(node.target)?.mutated
        ? union(type, may(type, ARRAYS) ? ARRAY : NEVER)
        : type;
    }
    case 'compound':
      return compoundType(flow, node);
    case 'fill':
      expressionType(flow, node.entries);
      mutateType(flow, node.target, true);
      return NULL;
    case 'step': {
      const old = expressionType(flow, node.target);
      const counted = is(old, NUMERIC | NULLISH)
        ? including(
            node.operator === '++' ? without(old, NULLISH) : including(old, may(old, NULLISH) ? Kind.null : 0),
            Kind.number,
          )
        : old === NEVER
          ? NEVER
          : including(old, NUMERIC);
      assignType(flow, node.target, counted);
      return node.prefix ? counted : old;
    }
    case 'closure':
      for (const [name, cell] of node.unit!.captures) {
        const variable: ExprOf<'variable'> = { kind: 'variable', name, line: node.line };
        inference.widen(cell, variableType(flow, variable, true));
      }
      return typeOf(Kind.closure);
    case 'array':
      for (const { key, value, byRef } of node.table ? [] : node.items) {
        if (key) expressionType(flow, key);
        if (byRef || node.compact) quietType(flow, value);
        else expressionType(flow, value);
        if (byRef && value.kind === 'index') mutateType(flow, value, true);
        if (node.compact && value.maybeUnset && flow.variableOf(value)) flow.variableOf(value)!.compacted = true;
      }
      return literalForm(node) && !(node.compact && node.items.some(({ value }) => value.maybeUnset))
        ? typeOf(Kind.literal)
        : ARRAY;
    default:
  }
  if ('args' in node) {
    const type = callType(flow, node, quietType);
    const defined =
      calledName(node) === 'define' ? program.constants.get(textOf(node.args[0]?.value) ?? '') : undefined;
    if (defined && !inference.trusting) inference.widen(defined, node.args[1]?.value.type ?? MIXED);
    return type;
  }
  const [first] = operands(node).map((operand) => expressionType(flow, operand));
  switch (node.kind) {
    case 'concat':
    case 'magic':
      return STRING;
    case 'index':
      return is(first, Kind.string) ? STRING : (inference.trusting && usualElement(first)) || ELEMENT;
    case 'classConstant':
      return classConstantType(flow, node);
    case 'cast':
      return node.to === 'object' && is(first, ARRAYS)
        ? instanceOf(program.builtins.classes.get('stdclass')!)
        : CASTS[node.to];
    case 'unary':
      if (node.operator === '!') return BOOL;
      if (node.operator === '~') return may(first, Kind.string) ? including(WIDE, Kind.string) : WIDE;
      return is(first, Kind.number) || first === NEVER ? first : WIDE;
    case 'instanceof':
      return BOOL;
    case 'clone':
      return only(first, OBJECTS);
    case 'firstClass':
      return typeOf(Kind.closure);
    case 'print':
      return NUMBER;
    case 'exit':
    case 'throw':
      flow.state.reachable = false;
      return NEVER;
    default:
      return MIXED;
  }
}

export function expressionType(flow: Flow, node: Expr): Type {
  return (node.type = compute(flow, node));
}
