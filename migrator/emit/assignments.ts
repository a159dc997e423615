import { isWhole, runtimeSpelling, satisfies } from '../analyze/declared-types.js';
import { isNativeArithmetic } from '../analyze/expression-types.js';
import { findProperty, sources } from '../analyze/model.js';
import { isFresh, isOwned } from '../analyze/ownership.js';
import { listedVariables } from '../analyze/placement.js';
import { ARRAYS, Kind, NULLISH, is, may } from '../analyze/types.js';
import { isOwnCode } from '../analyze/usual-types.js';
import { isThis, literal, type Expr, type ExprOf } from '../parse/ast.js';
import { indexChain } from '../parse/walk.js';
import { narrowed } from './annotations.js';
import { builtOnce, ownArray } from './arrays.js';
import type { Context } from './context.js';
import { expression, handedOn } from './expressions.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { calculation, condition, typeOf } from './operators.js';
import { keyValues, placeOf, type Place } from './places.js';
import { joined } from './text.js';

/** A value on its way into a place. One that `owns` its array takes a copy, unless nothing else has it. */
export function stored(context: Context, node: Expr, owns: boolean): Js {
  if (!owns || !may(typeOf(node), ARRAYS)) return handedOn(context, node);
  if (node.kind === 'array') return ownArray(context, node);
  if (node.kind === 'ternary' && node.ifTrue)
    return js.conditional(
      condition(context, node.test),
      stored(context, node.ifTrue, true),
      stored(context, node.ifFalse, true),
    );
  return isFresh(node) ? expression(context, node) : context.helper('copyOf', expression(context, node));
}

/** The last argument of a check, in an app that catches its error: what has the type, as in `f(): Return value`. */
export function subjectOf({ program, unit }: Context, what: string): Js[] {
  if (!program.catchesTypeErrors || !isOwnCode(unit)) return [];
  const owner = unit.kind === 'method' ? `${unit.owner!.name}::` : '';
  return [js.value(what.includes('::') ? what : `${owner}${unit.fn.name || '{closure}'}(): ${what}`)];
}

/** `value`, checked against a declared type unless the type of `node` proves it. */
export function typeChecked(context: Context, node: Expr, value: Js, written: string, what: string): Js {
  const { program, unit } = context;
  if (satisfies(program, typeOf(node), written, unit, isWhole(node))) return value;
  return context.helper(
    unit.module.strictTypes ? 'exactly' : 'coerce',
    value,
    js.value(runtimeSpelling(written, unit)),
    ...subjectOf(context, what),
  );
}

/** The type that a write to a property must check itself. Of a static one, only a scalar type is checked. */
function declaredTypeOf({ unit }: Context, target: Expr): string | undefined {
  if (target.kind === 'property') {
    const cls = isThis(target.object) ? unit.owner : typeOf(target.object).classes[0];
    return cls && target.access?.key ? findProperty(cls, target.name as string)?.decl?.type : undefined;
  }
  if (target.kind !== 'staticProperty' || typeof target.name !== 'string') return undefined;
  const declared = sources(target.binding?.candidates[0]).find(({ statics }) => statics.has(target.name as string));
  const type = declared?.statics.get(target.name)!.decl?.type;
  return /^\??(?:int|float|string|bool)$/.test(type ?? '') ? type : undefined;
}

/** `Class::$name` */
function propertyTitle({ unit }: Context, target: Expr): string {
  const name = 'name' in target ? String(target.name) : '';
  const cls =
    target.kind === 'property' ? (typeOf(target.object).classes[0] ?? unit.owner) : target.binding?.candidates[0];
  return `${(findProperty(cls!, name)?.owner ?? cls!).name}::$${name}`;
}

/** The right side of `target = value`. */
export function assignedValue(context: Context, target: Expr, node: Expr): Js {
  const { program, unit } = context;
  const owns = isOwned(program, unit, target);
  const shared =
    target.kind === 'variable' && unit.dynamicScope ? builtOnce(context, node, `${target.name}Data`) : undefined;
  if (shared) return js.method(shared, 'copy');
  // Other code reads properties and a file's variables, and expects a PhpArray there.
  const visible =
    node.kind === 'array' &&
    (target.kind === 'property' || (target.kind === 'variable' && unit.kind === 'file' && unit.dynamicScope));
  const value = stored(
    context,
    node,
    owns ||
      visible ||
      (target.kind === 'property' && may(typeOf(node), Kind.literal) && !may(typeOf(node), Kind.object)),
  );
  const declared = declaredTypeOf(context, target);
  const plainNull =
    program.strictWarnings &&
    target.kind === 'variable' &&
    node.kind !== 'variable' &&
    may(typeOf(node), Kind.undefined) &&
    !may(typeOf(node), Kind.object);
  const compacted =
    target.kind === 'variable' && unit.variables.get(target.name)?.compacted && may(typeOf(node), Kind.undefined);
  return declared
    ? typeChecked(context, node, value, declared, propertyTitle(context, target))
    : plainNull || compacted
      ? js.binary(value, '??', js.NULL)
      : value;
}

/** `$a['k'] = v` → `a.set('k', v)` on a known array, and otherwise `a = put(a, 'k', v)` */
function putElement(context: Context, root: Expr, place: Place, keys: Js[], appends: boolean, value: Js): Js {
  const type = typeOf(root);
  if (
    keys.length === 1 &&
    place.target &&
    !place.hooked &&
    is(type, Kind.array | NULLISH) &&
    may(type, Kind.array | NULLISH)
  ) {
    const array = may(type, NULLISH)
      ? js.assign(place.target, context.helper('arr'), '??=')
      : narrowed(context, root, place.target, Kind.array);
    return appends ? js.method(array, 'push', value) : js.method(array, 'set', keys[0], value);
  }
  const changed = context.helper(
    appends ? 'append' : 'put',
    place.open(),
    ...(appends ? keys.slice(0, -1) : keys),
    value,
  );
  return is(type, Kind.array) && !place.hooked ? changed : place.close(changed);
}

function destructure(context: Context, { items }: ExprOf<'list'>, source: Js): Js[] {
  const steps = items.flatMap((item, position) => {
    if (!item) return [];
    const key = item.key ? expression(context, item.key) : js.value(position);
    return [
      item.byRef
        ? context.blocked('unsupported-syntax', item.value.line, 'a reference in list()')
        : assignTo(context, item.value, context.helper('listItem', source, key)),
    ];
  });
  // PHP 5 assigns from right to left.
  return context.program.php < 70000 ? steps.reverse() : steps;
}

/** `[a, , b]`, if a `list()` can be assigned as JavaScript does it. */
export function listPattern(context: Context, target: Expr): Js | undefined {
  const { program, unit } = context;
  if (target.kind !== 'list' || !listedVariables(target)) return undefined;
  if (target.items.some((item) => item && isOwned(program, unit, item.value))) return undefined;
  return js.array(target.items.map((item) => (item ? placeOf(context, item.value, []).target! : js.code(''))));
}

export function unpacked(context: Context, { items }: ExprOf<'list'>, value: Js): Js {
  const count = items.findLastIndex(Boolean) + 1;
  const skipped = items.slice(0, count).flatMap((item, position) => (item ? [] : js.value(position)));
  return context.helper('unpacked', value, js.value(count), ...skipped);
}

/** Stores a value that is already built. `ready` says that it needs no copy. */
export function assignTo(context: Context, target: Expr, value: Js, ready: boolean = false): Js {
  const prelude: Js[] = [];
  if (target.kind === 'list') {
    const pattern = listPattern(context, target);
    if (pattern) return js.assign(pattern, unpacked(context, target, value));
    const source = context.temporary('list');
    return js.sequence(js.assign(source, value), ...destructure(context, target, source));
  }
  const { root, keys } = indexChain(target);
  const place = placeOf(context, root, prelude, { once: !keys.length });
  if (keys.length)
    return js.sequence(
      ...prelude,
      putElement(
        context,
        root,
        place,
        keyValues(context, keys.at(-1) ? keys : [...keys.slice(0, -1), literal(null, 0)]),
        !keys.at(-1),
        value,
      ),
    );
  const declared = ready ? undefined : declaredTypeOf(context, target);
  const fitted = declared ? context.helper('coerce', value, js.value(runtimeSpelling(declared, context.unit))) : value;
  return js.sequence(
    ...prelude,
    place.write(ready || !isOwned(context.program, context.unit, target) ? fitted : context.helper('copyOf', fitted)),
  );
}

export function assignment(context: Context, node: ExprOf<'assign' | 'assignRef'>, used: boolean): Js {
  const { target } = node;
  const compound = target.kind === 'index' || target.kind === 'list';
  const value = compound ? handedOn(context, node.value) : assignedValue(context, target, node.value);
  if (!compound || (!used && !node.valueFirst)) return assignTo(context, target, value, true);
  const prelude: Js[] = [];
  const held = context.stable(value, prelude);
  return js.sequence(...prelude, assignTo(context, target, held, true), ...(used ? [held] : []));
}

/** A place or an element, read and then written. */
function readAndWrite(
  context: Context,
  target: Expr,
  prelude: Js[],
  quiet: boolean,
): Pick<Place, 'read' | 'write' | 'target'> {
  const { root, keys } = indexChain(target);
  const place = placeOf(context, root, prelude);
  if (!keys.length) return target.checked && !quiet ? { ...place, read: () => expression(context, target) } : place;
  const held = keyValues(context, keys).map((key) => context.stable(key, prelude, 'key'));
  return {
    read: () => context.helper(quiet ? 'peek' : 'get', place.hooked ? place.open() : place.read(), ...held),
    write: (value) => putElement(context, root, place, held, !keys.at(-1), value),
  };
}

function finish(context: Context, place: Pick<Place, 'write' | 'target'>, prelude: Js[], value: Js, used: boolean): Js {
  if (!used || place.target) return js.sequence(...prelude, place.write(value));
  const held = context.stable(value, prelude);
  return js.sequence(...prelude, place.write(held), held);
}

/** Whether this is a variable that grows in a loop which also takes its `strlen`. */
function isMeasuredInLoop({ loops }: Context, target: Expr): boolean {
  return target.kind === 'variable' && loops.some(({ measured }) => measured?.has(target.name));
}

export function compoundAssignment(context: Context, node: ExprOf<'compound'>, used: boolean): Js {
  const { operator, target, value } = node;
  const prelude: Js[] = [];
  const early =
    node.valueFirst && operator !== '??'
      ? context.stable(operator === '.' ? joined(context, value) : expression(context, value), prelude)
      : undefined;
  const place = readAndWrite(context, target, prelude, operator === '??');
  if (operator === '??') {
    const fallback = target.kind === 'index' ? handedOn(context, value) : assignedValue(context, target, value);
    if (place.target && !target.access?.magic) return js.sequence(...prelude, js.assign(place.target, fallback, '??='));
    const present =
      target.kind === 'property'
        ? expression(context, { kind: 'silence', value: target, line: node.line })
        : place.read();
    return js.sequence(...prelude, js.binary(present, '??', finish(context, place, [], fallback, true)));
  }
  if (operator === '.') {
    if (isMeasuredInLoop(context, target)) {
      const text = is(typeOf(target), Kind.string) ? place.read() : context.helper('str', place.read());
      const more = early ? context.helper('str', early) : joined(context, value);
      return finish(context, place, prelude, context.helper('appended', text, more), used);
    }
    if (place.target && is(typeOf(target), Kind.string))
      return js.sequence(...prelude, js.assign(place.target, early ?? joined(context, value), '+='));
    const whole: Js = early
      ? { is: 'template', tag: context.imported('language', 'text'), parts: [place.read(), early] }
      : joined(context, value, place.read());
    return finish(context, place, prelude, whole, used);
  }
  const right = early ?? expression(context, value);
  if (place.target && isNativeArithmetic(operator, target, value))
    return js.sequence(...prelude, js.assign(place.target, right, `${operator}=`));
  return finish(context, place, prelude, calculation(context, operator, target, value, place.read(), right), used);
}

/** `++` and `--` */
export function step(context: Context, { operator, prefix, target }: ExprOf<'step'>, used: boolean): Js {
  const prelude: Js[] = [];
  const place = readAndWrite(context, target, prelude, false);
  if (place.target && is(typeOf(target), Kind.number)) {
    for (const binding of js.bindingsOf(place.target)) binding.reassigned = true;
    return js.sequence(...prelude, { is: prefix && used ? 'prefix' : 'postfix', operator, operand: place.target });
  }
  const helper = operator === '++' ? 'inc' : 'dec';
  if (prefix || !used) return finish(context, place, prelude, context.helper(helper, place.read()), used);
  const old = context.temporary('old');
  return js.sequence(...prelude, js.assign(old, place.read()), place.write(context.helper(helper, old)), old);
}

export function fill(context: Context, { target, entries }: ExprOf<'fill'>): Js {
  const place = placeOf(context, target, []);
  const items =
    builtOnce(context, entries, target.kind === 'variable' ? target.name : 'entries') ?? expression(context, entries);
  return place.write(context.helper('fill', place.read(), items));
}
