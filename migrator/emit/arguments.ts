import { needsNamesAtRunTime, slotOf } from '../analyze/argument-names.js';
import { isWhole, runtimeSpelling, satisfies } from '../analyze/declared-types.js';
import { findMethod, lineage, parameterAt, unitName, type CallNode } from '../analyze/model.js';
import { keepsArguments } from '../analyze/ownership.js';
import { remembered } from '../analyze/remembered.js';
import { Kind, may } from '../analyze/types.js';
import { passing, spreadsReferences } from '../analyze/variables.js';
import { isThis, textOf, type Expr } from '../parse/ast.js';
import { isPlace } from '../parse/walk.js';
import { spreadSource } from './arrays.js';
import { calledClass, ownClass } from './class-references.js';
import type { Context } from './context.js';
import { expression, handedOn } from './expressions.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { typeOf } from './operators.js';
import { inPlace, reference } from './references.js';

/** Whether a callable is written so that it may mean `self`, `parent`, `static`, or a class's method on `$this`. */
function mayBeRelative({ unit }: Context, node: Expr): boolean {
  const [first, second] =
    node.kind === 'array' ? node.items.map(({ value }) => value) : node.kind === 'concat' ? node.parts : [node];
  if (!unit.owner || !first) return false;
  const [written, inText] = textOf(first)?.split('::') ?? [];
  if (/^(?:self|parent|static)$/i.test(written ?? '')) return node.kind === 'array' || inText !== undefined;
  if (unit.isStatic || (node.kind === 'literal' && inText === undefined)) return false;
  const named = [...lineage(unit.owner)].some(({ name }) => name.toLowerCase() === written?.toLowerCase());
  const own =
    first.kind === 'magic' ||
    (first.kind === 'classConstant' && first.name === 'class') ||
    (first.kind === 'call' && first.name.startsWith('get_'));
  const method = findMethod(unit.owner, inText || (textOf(second)?.replace('::', '') ?? ''));
  return (named || own) && (method ? !method.isStatic : named);
}

/** `'parent::run'` → `relativeTo(this, Own, 'parent::run')` */
export function relativeCallable(context: Context, node: Expr, value: Js): Js {
  if (!mayBeRelative(context, node)) return value;
  return context.helper(
    'relativeTo',
    context.unit.isStatic ? calledClass(context) : context.self(),
    ownClass(context),
    value,
  );
}

function valueArgument(context: Context, node: CallNode, position: number, direct: boolean): Js {
  const { value: given, name } = node.args[position];
  const { targets, precision } = node.call!;
  let value = keepsArguments(node) ? handedOn(context, given) : expression(context, given);
  const calledBack = remembered(targets, `callback ${name ?? position} ${position}`, () =>
    targets.some(
      (target) => parameterAt(target, position, name)?.callback || (!position && target.name === 'is_callable'),
    ),
  );
  if (calledBack) value = relativeCallable(context, given, value);
  // JavaScript would give the default to an `undefined`; PHP gives it only to an argument that is left out.
  const defaulted = remembered(targets, `default ${name ?? position}`, () =>
    targets.some((target) => parameterAt(target, position, name)?.hasDefault),
  );
  if (direct && defaulted && may(typeOf(given), Kind.undefined)) value = js.binary(value, '??', js.NULL);
  const callee = precision === 'exact' && targets.length === 1 ? targets[0].unit : undefined;
  const declared = context.unit.module.strictTypes && !name ? callee?.fn.parameters[position]?.type : undefined;
  const proven =
    !declared ||
    !/\b(?:int|float|string|bool)\b/.test(declared) ||
    satisfies(context.program, typeOf(given), declared, callee!, isWhole(given));
  if (proven) return value;
  const subject = `${unitName(callee!)}(): Argument #${position + 1} ($${callee!.fn.parameters[position].name})`;
  return context.helper(
    'exactly',
    value,
    js.value(runtimeSpelling(declared, callee!)),
    ...(context.program.catchesTypeErrors ? [js.value(subject)] : []),
  );
}

/** `...$list` */
function spreadValues(context: Context, node: CallNode, position: number, direct: boolean): Js {
  const { value } = node.args[position];
  const { targets } = node.call!;
  if (spreadsReferences(node, position)) {
    const { parameters } = targets[0];
    const ways = parameters
      .slice(Math.min(position, parameters.length - 1))
      .map((one) => js.value(one.passing === 'ref'));
    return context.helper(
      'spreadReferences',
      inPlace(context, value),
      ...ways,
      ...(parameters.at(-1)!.variadic ? [] : [js.value(false)]),
    );
  }
  const takesNames = context.program.php >= 80000;
  if (takesNames && !direct) return context.helper('spreadNamed', spreadSource(context, value));
  const lone =
    takesNames &&
    targets.length === 1 &&
    targets[0].unit &&
    node.args.every((one, at) => at === position || !one.spread);
  const names = lone ? targets[0].parameters.filter(({ variadic }, at) => variadic || at >= position) : [];
  return context.helper(
    'spread',
    spreadSource(context, value),
    ...names.map(({ name, variadic }) => js.value(variadic ? '...' : name)),
  );
}

/** `direct` is false where the runtime makes the call, and fits each argument to its parameter. */
export function argumentList(context: Context, node: CallNode, direct: boolean): Js[] {
  const { targets } = node.call!;
  const placed: Js[] = [];
  const extra: Js[] = [];
  for (const [position, argument] of node.args.entries()) {
    const { value, name, spread } = argument;
    const way = spread ? 'value' : passing(context.program, node, position);
    let built: Js;
    if (spread) built = js.prefix('...', spreadValues(context, node, position, direct));
    else if (way === 'inPlace') built = inPlace(context, value);
    else
      built =
        way === 'ref' && (direct || (isPlace(value) && !isThis(value)))
          ? reference(context, value)
          : valueArgument(context, node, position, direct);
    const slot = name && (direct || !needsNamesAtRunTime(node)) ? slotOf(targets, name) : undefined;
    if (!name) placed.push(built);
    else if (slot !== undefined && slot >= 0) placed[slot] = built;
    else if (direct && targets[0]?.name === 'call_user_func')
      extra.push(context.helper('named', js.value(name), built));
    else if (!direct || (slot !== undefined && targets[0].unit && targets[0].parameters.at(-1)?.variadic))
      extra.push(context.helper('named', js.value(name), built));
    else
      placed.push(
        context.blocked(
          'unsupported-syntax',
          node.line,
          `the named argument "${name}" of a function that is not known here`,
        ),
      );
  }
  if (extra.length && direct) placed.length = Math.max(placed.length, targets[0].parameters.length - 1);
  return [
    ...Array.from(placed, (one) => one ?? (direct ? js.UNDEFINED : context.imported('language', 'OMITTED'))),
    ...extra,
  ];
}

/** From PHP 7.1, the error for a call that leaves out a required argument. */
export function missingArguments(context: Context, { call, args }: CallNode): Js | undefined {
  const { targets, precision, magic } = call!;
  if (
    context.program.php < 70100 ||
    precision !== 'exact' ||
    magic.length ||
    !targets.length ||
    args.some(({ spread, name }) => spread || name)
  )
    return undefined;
  const required = targets.map(({ unit, parameters }) =>
    unit ? parameters.findLastIndex(({ optional }) => !optional) + 1 : 0,
  );
  if (Math.min(...required) <= args.length) return undefined;
  const [{ owner, name, parameters }] = targets;
  const expected = `${required[0] === parameters.length ? 'exactly' : 'at least'} ${required[0]}`;
  return context.helper(
    'tooFewArguments',
    js.value(owner ? `${owner.name}::${name}` : name),
    js.value(args.length),
    js.value(expected),
  );
}
