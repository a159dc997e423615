import { declaredType, runtimeSpelling } from '../analyze/declared-types.js';
import { frameworkVariable, viewClass } from '../analyze/framework-types.js';
import { safeName } from '../analyze/identifiers.js';
import { outermost, type Variable } from '../analyze/model.js';
import { ARRAYS, Kind, MIXED, including, may } from '../analyze/types.js';
import type { Parameter } from '../parse/ast.js';
import { hasFinally } from '../parse/walk.js';
import { annotation, resultAnnotation, shown } from './annotations.js';
import { stored, subjectOf } from './assignments.js';
import type { Context } from './context.js';
import * as js from './js.js';
import type { Fn, Js, Param, Statement } from './js.js';
import { block, declaration } from './statements.js';

/** Gives a variable the value, or the `Ref`, that it starts with. */
function start(context: Context, variable: Variable, value: Js, isRef: boolean): Statement[] {
  if (context.unit.dynamicScope) {
    return js.run(
      isRef
        ? context.helper('bindMember', context.scope, js.value(variable.name), value)
        : js.assign(js.member(context.scope, variable.name), context.helper('copyOf', value)),
    );
  }
  const own =
    !isRef && (variable.mutated || variable.boxed) && may(variable.type, ARRAYS) && value.is !== 'call'
      ? context.helper('copyOf', value)
      : value;
  return [declaration(context, variable, variable.boxed && !isRef ? context.helper('ref', own) : own)];
}

function parameterType(context: Context, parameter: Parameter, variable: Variable, direct: boolean): string {
  const { program, unit } = context;
  if (parameter.byRef) return context.typeName('Ref');
  const declared =
    parameter.type && parameter.type !== 'mixed' ? declaredType(program, parameter.type, unit) : undefined;
  if (!direct) return annotation(context, declared ?? MIXED);
  // Callers may pass an array in any form, though the function makes it a `PhpArray`.
  const held =
    variable.mutated && may(shown(variable), Kind.array) ? including(shown(variable), Kind.literal) : shown(variable);
  return annotation(context, declared && !variable.writtenUntil ? declared : held);
}

function parameterOf(context: Context, parameter: Parameter, prologue: Statement[]): Param {
  const { unit } = context;
  const { byRef, variadic, type } = parameter;
  const variable = unit.variables.get(parameter.name)!;
  const direct = !unit.dynamicScope && !variadic && variable.boxed === byRef;
  const target = js.name(
    direct ? context.binding(variable) : context.local(safeName(parameter.name) + (unit.dynamicScope ? '' : '_')),
  );
  const subject = `Argument #${variable.index + 1}${variadic ? '' : ` ($${parameter.name})`}`;
  const checked = (value: Js): Js =>
    context.helper('coerce', value, js.value(runtimeSpelling(type!, unit)), ...subjectOf(context, subject));
  if (byRef && !variadic && unit.fn.body && /^\??(?:int|float|string|bool)$/.test(type ?? ''))
    prologue.push(...js.run(js.assign(js.member(target, 'value'), checked(js.member(target, 'value')))));
  if (type && type !== 'mixed' && !byRef && !variadic && !parameter.proven && unit.fn.body)
    prologue.push(...js.run(js.assign(target, checked(target))));
  if (type && type !== 'mixed' && variadic && !byRef && unit.fn.body) {
    const item = js.code('item');
    prologue.push(
      ...js.run(
        js.assign(
          target,
          js.method(target, 'map', { is: 'arrow', fn: { params: [{ target: item }], body: checked(item) } }),
        ),
      ),
    );
  }
  if (!direct)
    prologue.push(
      ...start(
        context,
        variable,
        variadic
          ? context.helper('variadic', target)
          : variable.boxed && !byRef
            ? context.helper('copyOf', target)
            : target,
        byRef && !variadic,
      ),
    );
  else if (variable.mutated && !byRef && may(variable.type, ARRAYS))
    prologue.push(...js.run(js.assign(target, context.helper('copyOf', target))));
  const initial = parameter.initial && stored(context, parameter.initial, byRef);
  const written = parameterType(context, parameter, variable, direct);
  if (variadic) return { target, type: written.includes(' ') ? `(${written})[]` : `${written}[]`, rest: true };
  return { target, type: written, initial: initial && byRef ? context.helper('ref', initial) : initial };
}

/** A file takes its includer's variables: as one object if it shares them, and otherwise by name. */
function fileParameters(context: Context, prologue: Statement[]): Param[] {
  const { unit } = context;
  if (unit.dynamicScope) return [{ target: context.scope, type: context.typeName('Scope') }];
  const given = [...unit.variables.values()].filter(
    (one) => one.readUnset || one.boxed || frameworkVariable(context.program, unit, one),
  );
  const items = given.map((variable) => {
    const target = js.name(variable.boxed ? context.fresh(safeName(variable.name)) : context.binding(variable));
    if (variable.boxed) prologue.push(...start(context, variable, target, false));
    return { key: variable.name, value: target };
  });
  const typed = given.length === 1 && frameworkVariable(context.program, unit, given[0]);
  return items.length
    ? [
        {
          target: { is: 'object', items },
          type: typed ? `{ ${given[0].name}: ${annotation(context, typed)} }` : context.typeName('Scope'),
        },
      ]
    : [];
}

function resultType(context: Context): string | undefined {
  const { unit, program } = context;
  if (unit.generator) return context.output.imports.add('library', 'PhpGenerator', false);
  if (unit.kind === 'closure' || unit.kind === 'file') return undefined;
  const { returnType } = unit.fn;
  const type = returnType ? declaredType(program, returnType, unit) : unit.fn.body ? shown(unit.result) : MIXED;
  const written = unit.callee.returnsRef ? context.typeName('Ref') : resultAnnotation(context, type);
  return unit.mode === 'async' ? `Promise<${written}>` : written;
}

function thisType(context: Context): string {
  const { program, unit, output } = context;
  const view = viewClass(program, unit.module);
  if (view) return output.imports.addClass(view, false);
  return program.framework === 'classic' && /(?:^|\/)views\//.test(unit.module.path)
    ? output.imports.add('classic', 'View', false)
    : context.typeName('Mixed');
}

/** Variables that are declared at the top whatever mentions them, and the release of the references that they hold. */
function topLevelVariables(context: Context, body: Statement[]): Statement[] {
  const { unit } = context;
  const locals = unit.dynamicScope ? [] : [...unit.variables.values()].filter(({ origin }) => origin === 'local');
  const holding = locals.filter(({ holdsReference }) => holdsReference);
  const declarations = (unit.hasGoto ? locals : holding).map((variable) => declaration(context, variable));
  const lenders = unit.dynamicScope
    ? []
    : [...unit.variables.values()].filter((one) => one.holdsReference && !one.boxed);
  const release = (helper: string, variables: Variable[]): Statement[] =>
    variables.length
      ? js.run(context.helper(helper, ...variables.map((variable) => js.name(context.binding(variable)))))
      : [];
  const last = [
    ...release(
      'release',
      holding.filter(({ boxed }) => boxed),
    ),
    ...release('releaseElements', lenders),
  ];
  return [...declarations, ...(last.length ? [{ is: 'try' as const, body, finally: last }] : body)];
}

/** What `describeFunction` must add for an app that asks reflection for parameters' types. */
export function reflectedTypes({ program, unit }: Context): [string, Js][] {
  const types = unit.fn.parameters.map(({ type }) => type ?? null);
  const needed = program.reflectsTypes && (unit.kind === 'closure' ? types.some(Boolean) : types.length > 0);
  return needed ? [['types', js.array(types.map(js.value))]] : [];
}

/** `captured` gives a closure the first values of the variables that it changes. */
export function functionOf(context: Context, captured: Map<Variable, Js> = new Map()): Fn {
  const { unit } = context;
  const prologue: Statement[] = [];
  if (unit.dynamicScope && unit.kind !== 'file' && !unit.fn.sharesScope)
    prologue.push({ is: 'declare', target: context.scope, value: context.helper('newScope') });
  for (const [variable, value] of captured)
    prologue.push(
      ...start(
        context,
        variable,
        value,
        unit.fn.uses.some(({ name, byRef }) => byRef && name === variable.name),
      ),
    );
  const waiting = context.waiting;
  context.waiting = 'now';
  const params =
    unit.kind === 'file'
      ? fileParameters(context, prologue)
      : unit.fn.parameters.map((one) => parameterOf(context, one, prologue));
  context.waiting = waiting;
  if (!unit.fn.body)
    return {
      // PHP allows a default before a parameter that has none, where TypeScript allows no `?`.
      params: params.map((one, at) => ({
        ...one,
        initial: undefined,
        optional: !one.rest && params.slice(at).every(({ initial, rest }) => initial || rest),
      })),
      result: resultType(context),
    };
  if (unit.usesArguments && !params.at(-1)?.rest)
    params.push({ target: js.code('_extra'), type: `${context.typeName('Mixed')}[]`, rest: true });
  const wrapped = unit.generator || unit.mode === 'steps';
  if (unit.usesArguments && wrapped)
    prologue.push({
      is: 'declare',
      target: (context.passed = js.name(context.fresh('passed'))),
      value: js.code('arguments'),
    });
  let body = topLevelVariables(context, block(context, unit.body));
  body.unshift(
    ...context.temporaries.map((binding): Statement => ({
      is: 'declare',
      target: js.name(binding),
      type: () => context.typeName('Mixed'),
    })),
  );
  if (wrapped) {
    const inner: Js = { is: 'function', fn: { params: [], generator: true, async: unit.mode === 'async', body } };
    const self = outermost(unit).kind === 'function' ? js.NULL : context.self();
    const result = context.helper(
      unit.generator ? (hasFinally(unit.body) ? 'generatorWithCleanup' : 'generator') : 'stepwise',
      self,
      inner,
    );
    const where = unit.level === 3 ? [js.value(`${unit.module.path}:${unit.fn.line}: ${unit.fn.name}()`)] : [];
    body = [js.returning(unit.mustNotWait && !unit.generator ? context.helper('now', result, ...where) : result)];
  }
  if (context.usesThis && (unit.kind === 'file' || unit.kind === 'function'))
    params.unshift({ target: js.THIS, type: thisType(context) });
  const fn = {
    params,
    body: [...prologue, ...body],
    async: unit.mode === 'async' && !unit.generator,
    result: resultType(context),
  };
  if (!context.parent) context.renameLocals();
  return fn;
}
