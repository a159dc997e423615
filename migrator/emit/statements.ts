import { safeName } from '../analyze/identifiers.js';
import { descendants, type Variable } from '../analyze/model.js';
import { listedVariables } from '../analyze/placement.js';
import { BOOLEAN, Kind, NUMERIC, including, is, may } from '../analyze/types.js';
import { shortName, type Expr, type ExprOf, type Stmt, type StmtOf } from '../parse/ast.js';
import { indexChain, someExpr } from '../parse/walk.js';
import { annotation, isDynamic, needsAnnotation, shown } from './annotations.js';
import { builtOnce } from './arrays.js';
import { assignedValue, listPattern, stored, typeChecked, unpacked } from './assignments.js';
import { calledClass, ownClass } from './class-references.js';
import { Context } from './context.js';
import { tryStatement } from './exceptions.js';
import { expression, handedOn, nameValue } from './expressions.js';
import * as js from './js.js';
import type { Declaration, Js, Statement } from './js.js';
import { breakOrContinue, forLoop, foreachLoop, goTo, labelledBlock, switchStatement, whileLoop } from './loops.js';
import { condition, typeOf } from './operators.js';
import { holderOf, keyValues, placeOf } from './places.js';
import { bindTo, inPlace, reference } from './references.js';
import { output } from './text.js';

/** A boxed variable's `value` is its `Ref`. */
export function declaration(context: Context, variable: Variable, value?: Js, source?: Expr): Declaration {
  const target = js.name(context.binding(variable));
  if (variable.boxed) return { is: 'declare', target, value: value ?? context.helper('ref') };
  const type = variable.readUnset && !value ? including(shown(variable), Kind.undefined) : shown(variable);
  const inferred =
    value &&
    source?.type === type &&
    is(type, Kind.string | NUMERIC | BOOLEAN | Kind.array) &&
    !needsAnnotation(source);
  const annotated =
    source && !isDynamic(type) && !(source.kind === 'array' && value?.is === 'call') && needsAnnotation(source);
  if (inferred) return { is: 'declare', target, value };
  return { is: 'declare', target, value, type: () => annotation(context, type), annotated };
}

function expressionStatement(context: Context, node: StmtOf<'expression'>): Statement[] {
  const { value } = node;
  const [variable] = context.placement.declaredBy.get(node) ?? [];
  if (variable) {
    const { target, value: given } = value as ExprOf<'assign'>;
    const first = assignedValue(context, target, given);
    return [declaration(context, variable, variable.boxed ? context.helper('ref', first) : first, given)];
  }
  if (value.kind === 'throw') return [{ is: 'jump', keyword: 'throw', value: expression(context, value.value) }];
  const effect = expression(context, value, false);
  return effect.is === 'code' ? [] : js.run(effect);
}

function returnStatement(context: Context, { value }: StmtOf<'return'>): Statement {
  const { unit } = context;
  if (unit.callee.returnsRef) return js.returning(value ? reference(context, value) : context.helper('ref', js.NULL));
  // A file that says `return;` gives null, and one that runs to its end gives 1.
  if (!value) return js.returning(unit.kind === 'file' ? js.NULL : undefined);
  const variable = value.kind === 'variable' && !unit.dynamicScope ? unit.variables.get(value.name) : undefined;
  const result =
    builtOnce(context, value, 'data') ??
    (variable && !variable.boxed && !context.finallies ? expression(context, value) : handedOn(context, value));
  if (unit.kind === 'file' && may(typeOf(value), Kind.undefined)) return js.returning(js.binary(result, '??', js.NULL));
  return js.returning(
    unit.fn.returnType && !unit.generator
      ? typeChecked(context, value, result, unit.fn.returnType, 'Return value')
      : result,
  );
}

function unset(context: Context, target: Expr): Js {
  const prelude: Js[] = [];
  const { root, keys } = indexChain(target);
  if (keys.length) return context.helper('unset', inPlace(context, root), ...keyValues(context, keys));
  const removal = placeOf(context, root, prelude, { once: true, creates: false }).unset();
  return js.sequence(...prelude, removal);
}

/** The `Ref` that `global $name` or `static $name` gives to a variable. */
function sharedStorage(context: Context, node: StmtOf<'global' | 'static'>, variable: Expr): Js {
  const { unit, program, output: module } = context;
  if (node.kind === 'global') {
    const key = nameValue(context, (variable as ExprOf<'variable' | 'variableVariable'>).name);
    return context.helper(
      'memberRef',
      key.is === 'value' ? context.helper('globals') : holderOf(context, context.helper('globals'), key),
      key,
    );
  }
  const name = module.imports.reserve(safeName(`${shortName(unit.fn.name) || 'static'}_${node.variable.name}`));
  const outside = new Context(module, unit);
  outside.waiting = 'now';
  // From PHP 8.3 the first value may be any expression, so it is worked out where it stands.
  const late =
    node.initial &&
    someExpr(node.initial, (one) => one.kind === 'variable' || 'args' in one || ('cls' in one && one.cls === 'static'));
  const initial = node.initial && !late ? [js.thunk(stored(outside, node.initial, true))] : [];
  const { waiting } = context;
  context.waiting = 'now';
  const computed = late ? [js.thunk(stored(context, node.initial!, true))] : [];
  context.waiting = waiting;
  const storage = (cls?: Js): Js =>
    js.call(context.outer(name), ...(cls || late ? [cls ?? js.UNDEFINED] : []), ...computed);
  if (unit.kind === 'closure') {
    context.statics.push({ param: { target: js.code(name) }, value: context.helper('staticVariable', ...initial) });
    return storage();
  }
  module.hoisted.push({
    is: 'declare',
    target: js.code(name),
    value: context.helper('staticVariable', ...initial),
    notes: { before: [], blankBefore: true },
  });
  const perClass = program.php < 80100 && unit.kind === 'method' && descendants(unit.owner!).length > 0;
  return storage(perClass ? calledClass(context) : unit.owner?.kind === 'trait' ? ownClass(context) : undefined);
}

/** `pending` holds the variables to be declared just before it. Those that it can declare itself are taken out. */
function statement(context: Context, node: Stmt, pending: Set<Variable>): Statement[] {
  const { unit } = context;
  const take = (target: Expr): Variable | undefined =>
    [...pending].find((one) => target.kind === 'variable' && one.name === target.name && pending.delete(one));
  switch (node.kind) {
    case 'expression': {
      const { value } = node;
      const names = value.kind === 'assign' && value.target.kind === 'list' ? listedVariables(value.target) : undefined;
      const fresh =
        names?.length === pending.size &&
        [...pending].every(({ name, readUnset }) => names.includes(name) && !readUnset);
      const pattern = fresh && value.kind === 'assign' ? listPattern(context, value.target) : undefined;
      if (!pattern) return expressionStatement(context, node);
      pending.clear();
      const { target, value: source } = value as ExprOf<'assign'>;
      return [
        {
          is: 'declare',
          target: pattern,
          value: unpacked(context, target as ExprOf<'list'>, expression(context, source)),
        },
      ];
    }
    case 'if':
      return [
        {
          is: 'if',
          test: condition(context, node.test),
          body: block(context, node.body),
          otherwise: node.otherwise && block(context, node.otherwise),
        },
      ];
    case 'while':
    case 'doWhile':
      return [whileLoop(context, node)];
    case 'for':
      return [forLoop(context, node)];
    case 'foreach':
      return [foreachLoop(context, node)];
    case 'switch':
      return switchStatement(context, node);
    case 'break':
    case 'continue':
      return breakOrContinue(context, node);
    case 'goto':
      return goTo(context, node);
    case 'return':
      return [returnStatement(context, node)];
    case 'try':
      return [tryStatement(context, node)];
    case 'unset':
      return node.targets.flatMap((target) => js.run(unset(context, target)));
    case 'global':
    case 'static':
      return (node.kind === 'global' ? node.variables : [node.variable]).flatMap((target): Statement[] => {
        if (target.kind === 'variable' && !unit.variables.has(target.name)) return [];
        const [storage, variable] = [sharedStorage(context, node, target), take(target)];
        return variable ? [declaration(context, variable, storage)] : js.run(bindTo(context, target, storage));
      });
    case 'function': {
      const declared = unit.module.functions.find(({ fn }) => fn === node.fn)!;
      return js.run(
        context.helper(
          'declareFunction',
          context.outer(declared.callee.key),
          ...(declared.callee.key === node.fn.name ? [] : [js.value(node.fn.name)]),
        ),
      );
    }
    case 'class':
      return js.run(
        context.helper(
          'declareClass',
          context.importedClass(unit.module.classes.find(({ decl }) => decl === node.decl)!),
        ),
      );
    default:
      return [];
  }
}

function isOutput(node: Stmt | undefined): node is StmtOf<'echo' | 'html'> {
  return node?.kind === 'echo' || node?.kind === 'html';
}

export function statementList(context: Context, body: Stmt[]): Statement[] {
  const result: Statement[] = [];
  const { declaredBefore } = context.placement;
  for (let at = 0; at < body.length; at++) {
    const node = body[at];
    const run = isOutput(node) ? [node] : [];
    // Markup and what it echoes make one template; `echo` statements on lines of their own stay apart.
    const continues = (next: Stmt | undefined, last: Stmt): next is StmtOf<'echo' | 'html'> =>
      isOutput(next) &&
      !next.notes?.before.length &&
      !last.notes?.after &&
      (next.kind === 'html' || last.kind === 'html');
    for (let next = body[at + 1]; run.length && continues(next, body[at]); next = body[++at + 1]) run.push(next);
    const pending = new Set((run.length ? run : [node]).flatMap((one) => declaredBefore.get(one) ?? []));
    const built = run.length ? output(context, run) : statement(context, node, pending);
    built.unshift(...[...pending].map((variable) => declaration(context, variable)));
    if (!built.length) built.push({ is: 'nothing' });
    if (node.notes) built[0].notes = { ...node.notes, after: undefined };
    const after = body[at].notes?.after;
    if (after) built.at(-1)!.notes = { before: [], ...built.at(-1)!.notes, after };
    for (const one of built) result.push(one);
  }
  return result;
}

export function block(context: Context, body: Stmt[]): Statement[] {
  return body.some(({ kind }) => kind === 'label') ? labelledBlock(context, body) : statementList(context, body);
}
