import { isOptionalChain } from '../analyze/call-types.js';
import {
  descendants,
  findMethod,
  inherits,
  lineage,
  outermost,
  type CallNode,
  type Callee,
  type ClassModel,
} from '../analyze/model.js';
import { implementations, mayCall, notPublic } from '../analyze/resolve-calls.js';
import { Kind, is } from '../analyze/types.js';
import { isThis, type ExprOf } from '../parse/ast.js';
import { someExpr } from '../parse/walk.js';
import { narrowed, receiver } from './annotations.js';
import { argumentList, missingArguments } from './arguments.js';
import {
  calledClass,
  classObject,
  classValue,
  isImportable,
  noteClassUse,
  ownClass,
  scopeArgument,
} from './class-references.js';
import type { Context } from './context.js';
import { expression, nameValue } from './expressions.js';
import { intrinsic } from './intrinsics.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { failingAt, reportMissing } from './missing.js';
import { typeOf } from './operators.js';
import { objectOf, unlessNull } from './properties.js';

/** Whether the call's result is a `Ref`. The runtime unwraps the results of the calls that it makes. */
export function returnsReference({ call, kind }: CallNode): boolean {
  return kind !== 'new' && call?.key !== undefined && Boolean(call.targets[0]?.returnsRef);
}

function functionCall(context: Context, node: ExprOf<'call'>): Js {
  const { program, unit } = context;
  const { targets, key } = node.call!;
  const [target] = targets;
  const written = node.fallback ?? node.name;
  if (!target?.unit) program.countUse(written, target !== undefined);
  const missing = !target && reportMissing(context, 'unknown-function', node.line, written);
  if (key === undefined) {
    const lookup = context.helper(
      'functionNamed',
      ...[node.name, node.fallback].flatMap((name) => (name ? [js.value(name)] : [])),
    );
    const found = missing ? failingAt(context, node.line, lookup) : lookup;
    return targets.length || program.input.generated
      ? context.helper('invoke', found, ...argumentList(context, node, false))
      : js.call(found, ...argumentList(context, node, true));
  }
  const args = argumentList(context, node, true);
  const scopeAt = target.parameters.findIndex(({ name }) => name === 'scope');
  if (!target.unit && scopeAt >= args.length && unit.owner)
    args.push(...Array.from({ length: scopeAt - args.length }, () => js.UNDEFINED), ...scopeArgument(context));
  return js.call(context.imported(target.unit?.module ?? target.runtimeModule!, key), ...args);
}

function reportMissingMethod(context: Context, node: ExprOf<'methodCall' | 'staticCall'>): boolean {
  const { targets, magic, precision, absent, excused } = node.call!;
  const lacking =
    absent || (precision === 'exact' && !targets.length && !magic.length && context.unit.owner?.kind !== 'trait');
  return (
    typeof node.name === 'string' &&
    !excused &&
    Boolean(lacking) &&
    reportMissing(context, 'unknown-method', node.line, node.name)
  );
}

/** The call of a method that was not found on `receiver`, an object or a class. */
function missingMethodCall(context: Context, node: ExprOf<'methodCall' | 'staticCall'>, holder: Js): Js {
  const prelude: Js[] = [];
  const pair = js.array([context.stable(holder, prelude, 'object'), nameValue(context, node.name)]);
  const method = failingAt(context, node.line, context.helper('toFunction', pair));
  return js.sequence(...prelude, context.helper('invoke', method, ...argumentList(context, node, false)));
}

function methodCall(context: Context, node: ExprOf<'methodCall'>): Js {
  const { key, targets } = node.call!;
  const optional = isOptionalChain(node);
  const object = objectOf(context, node.object);
  if (reportMissingMethod(context, node) && key === undefined && !optional)
    return missingMethodCall(context, node, object);
  if (key === undefined) {
    const allPublic =
      !context.program.input.generated &&
      typeof node.name === 'string' &&
      notPublic(targets).every((target) => !mayCall(target, context.unit.owner));
    const scope =
      isThis(node.object) && !context.unit.owner
        ? [context.helper('classOf', object)]
        : allPublic
          ? []
          : scopeArgument(context);
    const byName = (held: Js): Js =>
      context.helper(
        scope.length ? 'callFrom' : 'call',
        ...scope,
        held,
        nameValue(context, node.name),
        ...argumentList(context, node, false),
      );
    return optional ? unlessNull(context, object, byName) : byName(object);
  }
  const holder = targets[0]?.isStatic
    ? js.cast(context.helper('classOf', object), context.typeName('Mixed'))
    : receiver(context, node.object, object, optional);
  return js.call(js.member(holder, key, optional), ...argumentList(context, node, true));
}

/** `self::f()` and `parent::f()` keep the class that the running method was called on. */
function forwardedStatic(context: Context, node: ExprOf<'staticCall'>, target: Callee, args: Js[]): Js {
  const { owner, isStatic } = context.unit;
  const inMethod = outermost(context.unit) !== owner!.initializers;
  if (node.cls === 'parent' && isStatic && inMethod && !context.nested)
    return js.method(js.code('super'), target.key, ...args);
  const named = js.member(classObject(context, node), target.key);
  const minds =
    inMethod && (target.unit?.usesCalledClass ?? true) && (node.cls === 'parent' || descendants(owner!).length > 0);
  return minds ? js.method(named, 'call', calledClass(context), ...args) : js.call(named, ...args);
}

/** `parent::f()`, `self::f()` and PHP 5's `Other::f()` on a method that is not static: `$this` goes along. */
function onOwnObject(context: Context, node: ExprOf<'staticCall'>, target: Callee, args: Js[]): Js {
  const { owner, isStatic } = context.unit;
  const [cls] = node.binding!.candidates;
  const related = [...lineage(owner)].includes(cls);
  const hasThis = owner && !isStatic && (related || context.program.php < 70000);
  if (hasThis && cls === owner.parent && !context.nested) return js.method(js.code('super'), target.key, ...args);
  if (
    hasThis &&
    (node.cls === 'static' ||
      (cls === owner && !owner.calledWithoutObject && implementations(owner, target.name).length === 1))
  )
    return js.method(context.self(), target.key, ...args);
  const method = js.member(js.member(classObject(context, node), 'prototype'), target.key);
  return js.method(method, 'call', hasThis ? context.self() : js.UNDEFINED, ...args);
}

/** The error for calling a private or protected method of the app from outside its class. */
function refusal(context: Context, targets: readonly Callee[]): Js | undefined {
  const { unit, program } = context;
  // An included file, and a closure that is bound again, run in a class that is not known here.
  const classKnown =
    !(outermost(unit).kind === 'file' && program.modules.length > 1) &&
    !(unit.kind === 'closure' && program.rebindsClosures);
  const [target] = targets;
  if (
    targets.length !== 1 ||
    !target.unit ||
    !classKnown ||
    mayCall(target, unit.owner) ||
    findMethod(target.owner, '__callStatic')
  )
    return undefined;
  const isConstructor = target.name === '__construct';
  const from =
    program.php >= 80000
      ? unit.owner
        ? `scope ${unit.owner.name}`
        : 'global scope'
      : isConstructor && !unit.owner
        ? 'invalid context'
        : `context '${unit.owner?.name ?? ''}'`;
  return context.helper(
    'inaccessible',
    js.value(
      `Call to ${target.visibility} ${isConstructor ? '' : 'method '}${target.owner!.name}::${target.name}() from ${from}`,
    ),
  );
}

function staticCall(context: Context, node: ExprOf<'staticCall'>): Js {
  const { cls } = node;
  const { key, targets, magic } = node.call!;
  const { owner, isStatic } = context.unit;
  const relative = cls === 'self' || cls === 'parent' || cls === 'static';
  if (cls === 'Closure' && (node.name === 'bind' || node.name === 'fromCallable'))
    return context.helper(node.name === 'bind' ? 'bindClosure' : 'toFunction', ...argumentList(context, node, false));
  const refused = magic.length ? undefined : refusal(context, targets);
  if (refused) return refused;
  if (key !== undefined) {
    const args = argumentList(context, node, true);
    if (!targets[0].isStatic) return onOwnObject(context, node, targets[0], args);
    return relative && cls !== 'static'
      ? forwardedStatic(context, node, targets[0], args)
      : js.method(classObject(context, node), key, ...args);
  }
  // A runtime class with nothing to set up has no constructor to call.
  if (cls === 'parent' && node.name === '__construct' && owner?.parent && !targets.length && !magic.length)
    return js.code('');
  if (reportMissingMethod(context, node) && cls !== 'static')
    return missingMethodCall(context, node, classValue(context, node));
  const rest = [nameValue(context, node.name), ...argumentList(context, node, false)];
  const related = magic.length > 0 && [...lineage(owner)].includes(node.binding?.candidates[0] as ClassModel);
  if ((relative || related) && (owner || context.unit.usesThis) && !isStatic)
    return context.helper(
      'callAs',
      context.self(),
      cls === 'self' ? ownClass(context) : classValue(context, node),
      ...rest,
    );
  if (relative && cls !== 'static')
    return context.helper('callAs', calledClass(context), classValue(context, node), ...rest);
  return context.helper(
    'callStatic',
    typeof cls === 'string' ? classValue(context, node) : expression(context, cls),
    ...rest,
  );
}

/** PHP loads the class before it reads the arguments, which may name what its file defines: `new Pdf(PDF_UNIT)`. */
function readsAppConstants({ program }: Context, { args }: ExprOf<'new'>): boolean {
  return args.some(({ value }) =>
    someExpr(value, (one) => one.kind === 'constant' && !program.builtins.constants.has(one.fallback ?? one.name)),
  );
}

function construction(context: Context, node: ExprOf<'new'>): Js {
  const { cls, binding, model } = node;
  const args = argumentList(context, node, false);
  if (typeof cls !== 'string') return context.helper('createNamed', expression(context, cls), ...args);
  if (binding!.via === 'autoload' && node.waits && binding!.candidates.length && !readsAppConstants(context, node)) {
    noteClassUse(context, cls, binding!, node.line);
    return context.helper('createNamed', js.value(cls), ...args);
  }
  const refused = binding!.candidates.length === 1 ? refusal(context, node.call!.targets) : undefined;
  if (refused) return refused;
  const value = model ? context.importedClass(model) : classValue(context, node);
  const [made] = binding!.candidates;
  const inert =
    cls !== 'static' &&
    isImportable(binding) &&
    made.kind === 'class' &&
    !made.decl?.abstract &&
    !node.call!.targets.length &&
    !args.length;
  return inert && !implementations(made, '__destruct').length
    ? { is: 'call', callee: value, args, construct: true }
    : context.helper('create', value, ...args);
}

function invocation(context: Context, node: ExprOf<'invoke'>): Js {
  const callee = expression(context, node.callee);
  const plain =
    is(typeOf(node.callee), Kind.closure) &&
    !context.program.dynamicRefs.functions.size &&
    node.args.every(({ name, spread }) => !name && !(spread && context.program.php >= 80000)) &&
    node.args.every(({ value }) => !(typeOf(value).kinds & Kind.undefined));
  return plain
    ? js.call(narrowed(context, node.callee, callee, Kind.closure), ...argumentList(context, node, true))
    : context.helper('invoke', callee, ...argumentList(context, node, false));
}

function helperCall(context: Context, node: ExprOf<'helper'>): Js {
  const name = node.name === 'computedCode' && !context.unit.module.runsGenerated ? 'precompiled' : node.name;
  if (name === 'precompiled') {
    const texts = node.args.length / 2 - 1;
    context.program.report(texts ? 'partly-computed-code' : 'computed-code', context.unit, node.line, String(texts));
  }
  return context.helper(name, ...argumentList(context, node, true));
}

/** The call, awaited if need be. Its result is a `Ref` if `returnsReference`. */
export function callExpression(context: Context, node: CallNode): Js {
  if (node.unsupported) return context.blocked('unsupported-argument', node.line, node.unsupported);
  const special = node.kind === 'call' ? intrinsic(context, node) : undefined;
  const refused = special ?? missingArguments(context, node);
  if (refused) return refused;
  const visitors = {
    call: functionCall,
    methodCall,
    staticCall,
    new: construction,
    invoke: invocation,
    helper: helperCall,
  };
  const result = context.wait(
    (visitors[node.kind] as (context: Context, node: CallNode) => Js)(context, node),
    node.waits,
  );
  if (
    !context.program.readsPositions ||
    !node.binding?.candidates.some((cls) => node.kind === 'new' && inherits(cls, 'Exception', 'Error'))
  )
    return result;
  return context.helper(
    'located',
    result,
    context.helper('appPath', js.value(context.unit.module.path)),
    js.value(node.line),
  );
}
