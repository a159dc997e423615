import { isWhole, runtimeSpelling, satisfies } from '../analyze/declared-types.js';
import { parameterAt, type CallNode } from '../analyze/model.js';
import { keepsArguments } from '../analyze/ownership.js';
import { Kind, may } from '../analyze/types.js';
import { passing } from '../analyze/variables.js';
import { isThis, type Argument } from '../parse/ast.js';
import { isPlace } from '../parse/walk.js';
import type { Context } from './context.js';
import { expression, handedOn } from './expressions.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { typeOf } from './operators.js';
import { inPlace, reference } from './references.js';

function valueArgument(context: Context, node: CallNode, position: number, direct: boolean): Js {
  const { value: given, name } = node.args[position];
  const { targets, precision } = node.call!;
  let value = keepsArguments(node) ? handedOn(context, given) : expression(context, given);
  // JavaScript would give the default to an `undefined`; PHP gives it only to an argument that is left out.
  const defaulted = targets.some((target) => parameterAt(target, position, name)?.hasDefault);
  if (direct && defaulted && may(typeOf(given), Kind.undefined)) value = js.binary(value, '??', js.NULL);
  const callee = precision === 'exact' && targets.length === 1 ? targets[0].unit : undefined;
  const declared = context.unit.module.strictTypes && !name ? callee?.fn.parameters[position]?.type : undefined;
  const proven =
    !declared ||
    !/\b(?:int|float|string|bool)\b/.test(declared) ||
    satisfies(context.program, typeOf(given), declared, callee!, isWhole(given));
  return proven ? value : context.helper('exactly', value, js.value(runtimeSpelling(declared, callee!)));
}

function spreadArgument(context: Context, node: CallNode, { value }: Argument): Js {
  const [target] =
    context.program.php >= 80000 && node.args.length === 1 && node.call!.targets.length === 1 ? node.call!.targets : [];
  const names = target?.unit
    ? target.parameters.filter(({ variadic }) => !variadic).map(({ name }) => js.value(name))
    : [];
  return js.prefix('...', context.helper('spread', expression(context, value), ...names));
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
    if (spread) built = spreadArgument(context, node, argument);
    else if (way === 'inPlace') built = inPlace(context, value);
    else
      built =
        way === 'ref' && (direct || (isPlace(value) && !isThis(value)))
          ? reference(context, value)
          : valueArgument(context, node, position, direct);
    const slots = new Set(
      targets.map(({ parameters }) => parameters.findIndex((one) => one.name === name && !one.variadic)),
    );
    const [slot] = slots;
    if (!name) placed.push(built);
    else if (slots.size === 1 && slot >= 0) placed[slot] = built;
    else if (!direct || (slots.size === 1 && targets[0].unit && targets[0].parameters.at(-1)?.variadic))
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
