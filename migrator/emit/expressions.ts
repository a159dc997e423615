import { posix } from 'node:path';
import { containsWait } from '../analyze/effects.js';
import { outermost } from '../analyze/model.js';
import { changesLater } from '../analyze/ownership.js';
import { Kind, NULLISH, is, may } from '../analyze/types.js';
import { isThis, shortName, type Expr, type ExprOf } from '../parse/ast.js';
import { indexChain, isPlace, someExpr } from '../parse/walk.js';
import { narrowed } from './annotations.js';
import { relativeCallable } from './arguments.js';
import { arrayLiteral } from './arrays.js';
import { assignment, compoundAssignment, fill, step } from './assignments.js';
import { callExpression, returnsReference } from './calls.js';
import { classConstant, instanceTest, ownClass } from './class-references.js';
import { closure } from './closures.js';
import type { Context } from './context.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { binary, boolean, match, ternary, typeOf, unary } from './operators.js';
import { keyValues, placeOf } from './places.js';
import { emptyOperand, issetProperty, property } from './properties.js';
import { reference, referenceAssignment } from './references.js';
import { joined, textOperand } from './text.js';

type Build = (context: Context, node: Expr) => Js;

export function nameValue(context: Context, name: string | Expr): Js {
  return typeof name === 'string' ? js.value(name) : expression(context, name);
}

/** A value that something else will keep: an array that its place goes on changing is copied. */
export function handedOn(context: Context, node: Expr, build: Build = expression): Js {
  const value = build(context, node);
  const source = node.kind === 'silence' ? node.value : 'target' in node ? node.target : node;
  const shared =
    'args' in node
      ? returnsReference(node)
      : changesLater(context.program, context.unit, source === node ? node : { ...source, type: node.type, order: 0 });
  return shared && may(typeOf(node), Kind.array) ? context.helper('copyOf', value) : value;
}

function read(context: Context, node: Expr): Js {
  const prelude: Js[] = [];
  const value = placeOf(context, node, prelude, { once: true }).read();
  return js.sequence(...prelude, value);
}

function variable(context: Context, node: ExprOf<'variable'>, quiet: boolean): Js {
  if (isThis(node)) return context.self();
  if (node.name === 'GLOBALS') return context.helper('get_defined_vars', context.helper('globals'));
  return node.checked && !quiet
    ? context.helper('assigned', read(context, node), js.value(node.name))
    : read(context, node);
}

/** `$a['k']` → `a.get('k')` on a known array, and otherwise `get(a, 'k')` */
function element(context: Context, node: Expr, quiet: boolean): Js {
  const { root, keys } = indexChain(node);
  const holder = quiet ? quietly(context, root) : expression(context, root);
  const type = typeOf(root);
  if (
    keys.length === 1 &&
    is(type, Kind.array | NULLISH) &&
    !may(type, NULLISH) &&
    (quiet || !context.program.reportsMissingKeys)
  ) {
    return js.method(narrowed(context, root, holder, Kind.array), 'get', ...keyValues(context, keys));
  }
  return context.helper(quiet ? 'peek' : 'get', holder, ...keyValues(context, keys));
}

/** An expression under `isset`, `empty` or `??`, where what is missing gives no warning. */
export function quietly(context: Context, node: Expr): Js {
  if (node.kind === 'variable') return variable(context, node, true);
  if (node.kind === 'property') return property(context, node, 'quiet');
  return node.kind === 'index' ? element(context, node, true) : expression(context, node);
}

function isset(context: Context, node: Expr): Js {
  if (node.kind === 'property') return issetProperty(context, node);
  const { isStatic, kind, fn } = context.unit;
  if (isThis(node) && (kind === 'file' || (kind === 'closure' && !fn.isStatic && context.program.rebindsClosures)))
    return context.helper('isBoundToObject', context.self());
  if (isThis(node) && (fn.isStatic || isStatic)) return js.value(false);
  const { root, keys } = indexChain(node);
  return keys.length
    ? context.helper('isset', quietly(context, root), ...keyValues(context, keys))
    : js.binary(quietly(context, root), '!=', js.NULL);
}

/** `@expression` */
function silenced(context: Context, node: Expr): Js {
  const onlyReads = isPlace(node) && !someExpr(node, (one) => 'args' in one || Boolean(one.access?.magic));
  if (onlyReads || someExpr(node, ({ kind }) => kind === 'yield')) return quietly(context, node);
  const waits = containsWait(node) && context.waiting !== 'now';
  if (!waits || context.waiting === 'await')
    return context.wait(
      context.helper('quietly', { is: 'arrow', fn: { params: [], async: waits, body: expression(context, node) } }),
      waits,
    );
  const steps: Js = {
    is: 'function',
    fn: { params: [], generator: true, body: [js.returning(expression(context, node))] },
  };
  return context.wait(context.helper('quietly', js.thunk(context.helper('stepwise', context.self(), steps))), true);
}

function constant(context: Context, { name, fallback }: ExprOf<'constant'>): Js {
  const { constants, builtins } = context.program;
  const chosen = fallback && !constants.has(name) ? fallback : name;
  const builtin = builtins.constants.get(chosen);
  return builtin && !(builtin.module !== 'library' && constants.has(chosen))
    ? context.imported(builtin.module, chosen)
    : js.member(context.imported('language', 'constants'), chosen);
}

function magicConstant(context: Context, { name, line }: ExprOf<'magic'>): Js {
  const { unit } = context;
  const { owner, module } = unit;
  const inFunction = unit.kind === 'closure' ? `${module.namespace && `${module.namespace}\\`}{closure}` : unit.fn.name;
  switch (name) {
    case '__FILE__':
      return context.helper('appPath', js.value(module.path));
    case '__DIR__':
      return context.helper('appPath', ...(module.path.includes('/') ? [js.value(posix.dirname(module.path))] : []));
    case '__WHERE__':
      return js.value(`${module.path}:${line}`);
    case '__CLASS__':
      return owner?.kind === 'trait' ? context.helper('className', ownClass(context)) : js.value(owner?.name ?? '');
    case '__TRAIT__':
      return js.value(owner?.kind === 'trait' ? owner.name : '');
    default:
      return js.value(
        name === '__METHOD__' && unit.kind === 'method'
          ? `${owner!.name}::${inFunction}`
          : unit.kind === 'method'
            ? shortName(inFunction)
            : inFunction,
      );
  }
}

function cast(context: Context, { to, value }: ExprOf<'cast'>): Js {
  if (to === 'bool') return boolean(context, value);
  if (to === 'unset') return js.sequence(expression(context, value), js.NULL);
  const operand = to === 'string' ? textOperand(context, value) : expression(context, value);
  if (is(typeOf(value), to === 'string' ? Kind.string : to === 'float' ? Kind.number : 0)) return operand;
  return context.helper(
    { int: 'int', float: 'float', string: 'str', array: 'toArray', object: 'toObject' }[to],
    operand,
  );
}

function include(context: Context, node: ExprOf<'include'>): Js {
  const { unit } = context;
  const { kind } = outermost(unit);
  const site: [string, Js][] = unit.dynamicScope ? [['scope', context.scope]] : [];
  if (unit.dynamicScope && kind !== 'function') site.push(['self', context.self()]);
  const [start] = node.path.kind === 'concat' ? node.path.parts : [node.path];
  const absolute = start.kind === 'magic' || (start.kind === 'constant' && start.name.endsWith('PATH'));
  if (!absolute) site.push(['from', magicConstant(context, { kind: 'magic', name: '__FILE__', line: node.line })]);
  if (unit.module.runsGenerated && node.construct !== 'evaluate') site.push(['generated', js.value(true)]);
  const helper = node.construct === 'require' ? 'require_file' : node.construct;
  return context.wait(
    context.helper(helper, expression(context, node.path), ...(site.length ? [js.object(site)] : [])),
    node.waits,
  );
}

function yielded(context: Context, { key, value }: ExprOf<'yield'>): Js {
  const item = value ? (context.unit.fn.returnsRef ? reference : handedOn)(context, value) : js.NULL;
  return js.prefix('yield', key ? context.helper('keyed', expression(context, key), item) : item);
}

/** `used` is false where only its effect matters. */
export function expression(context: Context, node: Expr, used: boolean = true): Js {
  if (context.evaluated.has(node)) return context.evaluated.get(node)!;
  const early = node.kind === 'binary' ? node.right : node.kind === 'concat' ? node.parts[1] : undefined;
  if (node.valueFirst && early && !context.evaluated.has(early)) {
    const held = context.temporary();
    const first = js.assign(held, expression(context, early));
    context.evaluated.set(early, held);
    return js.sequence(first, expression(context, node));
  }
  switch (node.kind) {
    case 'literal': {
      const value: Js = { is: 'value', value: node.value, raw: node.raw };
      return typeof node.value === 'bigint' ? js.cast(value, context.typeName('Mixed')) : value;
    }
    case 'concat':
      return joined(context, node);
    case 'variable':
      return variable(context, node, false);
    case 'variableVariable':
    case 'staticProperty':
      return read(context, node);
    case 'constant':
      return constant(context, node);
    case 'magic':
      return magicConstant(context, node);
    case 'array':
      return arrayLiteral(context, node);
    case 'index':
      return element(context, node, false);
    case 'property':
      return property(context, node, 'value');
    case 'classConstant':
      return classConstant(context, node);
    case 'firstClass':
      return context.helper('toFunction', relativeCallable(context, node.callable, expression(context, node.callable)));
    case 'clone':
      return context.wait(context.helper('clone', expression(context, node.value)), node.waits);
    case 'closure':
      return closure(context, node);
    case 'assign':
      return assignment(context, node, used);
    case 'assignRef':
      return referenceAssignment(context, node, used);
    case 'compound':
      return compoundAssignment(context, node, used);
    case 'step':
      return step(context, node, used);
    case 'fill':
      return fill(context, node);
    case 'binary':
      return binary(context, node);
    case 'unary':
      return unary(context, node);
    case 'cast':
      return cast(context, node);
    case 'ternary':
      return ternary(context, node);
    case 'match':
      return match(context, node);
    case 'instanceof':
      return instanceTest(context, node);
    case 'isset':
      return isset(context, node.value);
    case 'empty':
      return context.helper('empty', emptyOperand(context, node.value));
    case 'silence':
      return silenced(context, node.value);
    case 'print':
    case 'exit':
      return context.helper(node.kind, ...(node.value ? [expression(context, node.value)] : []));
    case 'throw':
      return context.helper('thrown', expression(context, node.value));
    case 'include':
      return include(context, node);
    case 'yield':
      return yielded(context, node);
    case 'yieldFrom':
      return js.prefix(
        'yield*',
        context.helper(
          node.value.iterationWaits && context.waiting === 'await' ? 'awaitedDelegate' : 'delegate',
          expression(context, node.value),
        ),
      );
    case 'list':
    case 'eval':
      return context.blocked('unsupported-syntax', node.line, `${node.kind}() in this place`);
    default: {
      const result = callExpression(context, node);
      return used && returnsReference(node) ? js.member(result, 'value') : result;
    }
  }
}
