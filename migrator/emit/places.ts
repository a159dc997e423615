// The things that can be assigned to: variables, properties and static properties.
import { SUPERGLOBALS, findMethod, type Variable } from '../analyze/model.js';
import { Kind, NULLISH, OBJECTS, is, may } from '../analyze/types.js';
import { isThis, type Expr, type ExprOf } from '../parse/ast.js';
import { indexChain, isPlace } from '../parse/walk.js';
import { receiver } from './annotations.js';
import { callExpression, returnsReference } from './calls.js';
import { classObject, classValue, scopeArgument } from './class-references.js';
import type { Context } from './context.js';
import { expression, nameValue } from './expressions.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { typeOf } from './operators.js';
import { objectOf } from './properties.js';

export interface Place {
  /** The place itself, where JavaScript can assign to it. */
  target?: Js;
  /** What `open` gives is not the array that the place holds, so it must be put back. */
  hooked?: boolean;
  read(): Js;
  write(value: Js): Js;
  /** `read` and `write` for changing the array that it holds. */
  open(): Js;
  close(value: Js): Js;
  reference(): Js;
  bind(reference: Js): Js;
  unset(): Js;
}

function assignable(target: Js, rest: Pick<Place, 'reference' | 'bind' | 'unset'>): Place {
  const read = (): Js => target;
  const write = (value: Js): Js => js.assign(target, value);
  return { target, read, write, open: read, close: write, ...rest };
}

/** A member of an object or a scope. `target` is how code spells it. */
function memberPlace(context: Context, holder: () => Js, key: Js, target: Js): Place {
  return assignable(target, {
    reference: () => context.helper('memberRef', holder(), key),
    bind: (reference) => context.helper('bindMember', holder(), key, reference),
    unset: () => context.helper('unbindMember', holder(), key),
  });
}

export function variablePlace(context: Context, variable: Variable): Place {
  if (context.unit.dynamicScope)
    return memberPlace(context, () => context.scope, js.value(variable.name), js.member(context.scope, variable.name));
  const own = js.name(context.binding(variable));
  const bind = (reference: Js): Js => js.assign(own, context.helper('rebind', own, reference));
  if (variable.boxed)
    return assignable(js.member(own, 'value'), {
      reference: () => own,
      bind,
      unset: () => bind(context.helper('ref')),
    });
  return assignable(own, {
    reference: () => context.helper('ref', own),
    bind: (reference) => js.assign(own, js.member(reference, 'value')),
    unset: () => js.assign(own, js.UNDEFINED),
  });
}

/** Any value, as a place that nothing else sees. */
function scratchPlace(context: Context, value: Js): Place {
  const ignore = (other: Js = js.NULL): Js => other;
  return {
    read: () => value,
    open: () => context.helper('copyOf', value),
    write: ignore,
    close: ignore,
    bind: ignore,
    unset: ignore,
    reference: () => context.helper('ref', context.helper('copyOf', value)),
  };
}

/** The object that a property is written on. Before PHP 8 one is made where there is none. */
function writtenObject(context: Context, node: Expr, prelude: Js[]): Js {
  if (context.program.php >= 80000 || !may(typeOf(node), NULLISH | Kind.false) || isThis(node) || !isPlace(node))
    return objectOf(context, node);
  if (node.kind === 'property')
    return context.helper(
      'objectProp',
      writtenObject(context, node.object, prelude),
      nameValue(context, node.name),
      ...scopeArgument(context),
    );
  const { root, keys } = indexChain(node);
  const place = placeOf(context, root, prelude);
  if (!keys.length) {
    prelude.push(place.write(context.helper('objectFor', place.read())));
    return place.read();
  }
  if (may(typeOf(root), NULLISH) && !place.hooked && isPlace(root))
    prelude.push(place.write(context.helper('container', place.read())));
  return context.helper('objectAt', place.read(), ...keyValues(context, keys));
}

export function keyValues(context: Context, keys: (Expr | undefined)[]): Js[] {
  return keys.map((key) => (key ? expression(context, key) : context.imported('language', 'NEXT')));
}

function propertyPlace(context: Context, node: ExprOf<'property'>, prelude: Js[], { once, creates }: PlaceUse): Place {
  const { access, object: subject } = node;
  const keep = (value: Js, hint: string): Js => (once ? value : context.stable(value, prelude, hint));
  const object = keep(
    creates === false ? objectOf(context, subject) : writtenObject(context, subject, prelude),
    'object',
  );
  const name = keep(nameValue(context, node.name), 'name');
  const byName = (helper: string, ...args: Js[]): Js =>
    context.helper(helper, object, name, ...args, ...scopeArgument(context, node.name));
  const throughRuntime = {
    open: (): Js => byName('writableProp'),
    close: (value: Js): Js => byName('rewriteProp', value),
    unset: (): Js => byName('unsetProp'),
  };
  if (access?.key === undefined || node.waits) {
    return {
      ...throughRuntime,
      hooked: true,
      read: () => context.wait(byName('prop'), node.waits),
      write: (value) => context.wait(byName('setProp', value), node.waits),
      reference: () => context.helper('propertyRef', object, name),
      bind: (reference) => context.helper('bindProperty', object, name, reference),
    };
  }
  const made = context.program.php < 80000 && !is(typeOf(subject), OBJECTS);
  const holder = made && object.is !== 'name' ? object : receiver(context, subject, object, false);
  const plain = memberPlace(context, () => object, js.value(access.key), js.member(holder, access.key));
  const { classes } = typeOf(subject);
  const hooked =
    access.magic &&
    (classes.length
      ? classes.some((cls) => findMethod(cls, '__get'))
      : context.program.methods.get('__set')?.some(({ unit }) => unit));
  if (hooked)
    return { ...plain, ...throughRuntime, hooked: true, reference: () => context.helper('propertyRef', object, name) };
  // An object of unknown class may be one of PHP's own that has `__unset`.
  return access.magic && !classes.length ? { ...plain, unset: throughRuntime.unset } : plain;
}

function staticPlace(context: Context, node: ExprOf<'staticProperty'>, prelude: Js[]): Place {
  const name = context.stable(nameValue(context, node.name), prelude, 'name');
  const key: string | Js =
    typeof node.name === 'string'
      ? `$${node.name}`
      : { is: 'template', tag: context.imported('language', 'text'), parts: ['$', name] };
  const holder =
    typeof key === 'string'
      ? classObject(context, node)
      : js.cast(classValue(context, node), context.typeName('Mixed'));
  return assignable(js.member(holder, key), {
    reference: () => context.helper('staticRef', classValue(context, node), name),
    bind: (reference) => context.helper('bindStatic', classValue(context, node), name, reference),
    unset: () => context.blocked('unsupported-syntax', node.line, 'unsetting a static property'),
  });
}

/** The object that holds a variable with a computed name, which may be a superglobal's if the app spells one in a string. */
export function holderOf(context: Context, scope: Js, name: Js): Js {
  const spelled = [...SUPERGLOBALS].some((one) => context.program.namesInStrings.has(one.toLowerCase()));
  return spelled ? context.helper('holderOf', scope, name) : scope;
}

export interface PlaceUse {
  /** The place is used one time only, so its parts need no temporaries. */
  once?: boolean;
  /** False where a missing object is not made. */
  creates?: boolean;
}

/** What must be evaluated first goes to `prelude`. */
export function placeOf(context: Context, node: Expr, prelude: Js[], use: PlaceUse = {}): Place {
  const variable = node.kind === 'variable' ? context.unit.variables.get(node.name) : undefined;
  if (variable) return variablePlace(context, variable);
  if (node.kind === 'property') return propertyPlace(context, node, prelude, use);
  if (node.kind === 'staticProperty') return staticPlace(context, node, prelude);
  if (node.kind === 'variable' && SUPERGLOBALS.has(node.name)) {
    const target = js.member(context.imported('language', '$_'), node.name.slice(1));
    return {
      ...memberPlace(
        context,
        () => context.helper('superglobalHolder', js.value(node.name)),
        js.value(node.name),
        target,
      ),
      unset: () => js.assign(target, js.UNDEFINED),
    };
  }
  if ('args' in node && returnsReference(node)) {
    const held = context.stable(callExpression(context, node), prelude, 'reference');
    return assignable(js.member(held, 'value'), {
      reference: () => held,
      bind: (other) => other,
      unset: () => js.NULL,
    });
  }
  if (node.kind !== 'variableVariable') return scratchPlace(context, expression(context, node));
  const variables = node.global ? context.helper('globals') : context.scope;
  const spelled = expression(context, node.name);
  const key = context.stable(
    is(typeOf(node.name), Kind.string) ? spelled : context.helper('str', spelled),
    prelude,
    'name',
  );
  const scope = key.is === 'value' ? variables : holderOf(context, variables, key);
  const place = memberPlace(context, () => scope, key, js.member(scope, key.is === 'value' ? String(key.value) : key));
  return node.global ? place : { ...place, open: () => context.helper('copyOf', place.read()), hooked: true };
}
