import { safeName } from '../analyze/identifiers.js';
import type { Variable } from '../analyze/model.js';
import type { ExprOf } from '../parse/ast.js';
import { Context } from './context.js';
import { functionOf, reflectedTypes } from './functions.js';
import * as js from './js.js';
import type { Js, Param } from './js.js';
import { variablePlace } from './places.js';

/**
 * JavaScript captures variables and PHP their values. Where one may change later, its value is passed in:
 * `function () use ($n) {…}` → `((n) => () => {…})(n)`
 */
export function closure(context: Context, node: ExprOf<'closure'>): Js {
  const unit = node.unit!;
  const inner = new Context(context.output, unit, context);
  const passed: { param: Param; value: Js }[] = [];
  const sources = new Map<Variable, Js>();
  for (const variable of unit.variables.values()) {
    if (variable.origin !== 'captured') continue;
    const outer = context.unit.variables.get(variable.name)!;
    const place = variablePlace(context, outer);
    const shared = unit.fn.uses.some(({ name, byRef }) => byRef && name === variable.name);
    const steady =
      !context.unit.dynamicScope && (shared ? !outer.rebound : !outer.boxed && outer.writtenUntil <= node.order!);
    const ownCopy = unit.dynamicScope || (shared ? variable.rebound : variable.boxed || variable.writtenUntil > 0);
    let binding = steady && !ownCopy ? context.binding(outer) : undefined;
    if (!binding) {
      binding = ownCopy ? context.fresh(safeName(variable.name)) : context.local(safeName(variable.name));
      const value = shared
        ? place.reference()
        : outer.mutated || outer.boxed
          ? context.helper('copyOf', place.read())
          : place.read();
      passed.push({ param: { target: js.name(binding), type: context.typeName(shared ? 'Ref' : 'Mixed') }, value });
    }
    if (ownCopy) sources.set(variable, js.name(binding));
    else inner.bindings.set(variable, binding);
  }
  const rebindable = context.program.rebindsClosures && unit.usesThis;
  inner.nested ||= rebindable || unit.usesArguments;
  const fn = functionOf(inner, sources);
  let made: Js = { is: 'arrow', fn };
  if (rebindable || unit.usesArguments) {
    made = context.helper('bindable', context.self(), {
      is: 'function',
      fn: { ...fn, params: [{ target: js.THIS, type: context.typeName('Mixed') }, ...fn.params] },
    });
  } else if (
    Array.isArray(fn.body) &&
    fn.body.length === 1 &&
    fn.body[0].is === 'jump' &&
    fn.body[0].keyword === 'return' &&
    !fn.body[0].notes
  )
    fn.body = fn.body[0].value ?? [];
  const positions = unit.fn.parameters.flatMap(({ byRef }, position) => (byRef ? [js.value(position)] : []));
  const names = unit.fn.parameters.map(({ name }) => js.object([['name', js.value(name)]]));
  const described = reflectedTypes(inner);
  if (context.program.namesArguments && !positions.length && names.length)
    described.push(['parameters', js.array(names)]);
  if (described.length) made = context.helper('describeFunction', made, js.object(described));
  passed.push(...inner.statics);
  if (positions.length) made = context.helper('byRef', js.array(positions), made);
  return passed.length
    ? js.call(
        { is: 'arrow', fn: { params: passed.map(({ param }) => param), body: made } },
        ...passed.map(({ value }) => value),
      )
    : made;
}
