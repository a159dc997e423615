import { ARRAYS, Kind, OBJECTS, is, may } from '../analyze/types.js';
import { calledName, type Expr, type Stmt, type StmtOf } from '../parse/ast.js';
import { eachExprIn } from '../parse/walk.js';
import { hasFinally } from '../parse/walk.js';
import { annotation, isDynamic, narrowed, shown } from './annotations.js';
import { assignTo, assignedValue } from './assignments.js';
import { scopeArgument } from './class-references.js';
import type { Context, Loop } from './context.js';
import { expression } from './expressions.js';
import * as js from './js.js';
import type { Binding, Js, Statement } from './js.js';
import { condition, isWord, typeOf } from './operators.js';
import { bindTo, inPlace } from './references.js';
import { block, declaration, statementList } from './statements.js';

function within<T>(context: Context, loop: Omit<Loop, 'label'>, build: (label: Binding) => T): T {
  context.loops.push({ ...loop, label: { name: '' } });
  const built = build(context.loops.at(-1)!.label);
  context.loops.pop();
  return built;
}

/** A length that is only compared with a small number is taken to be of a short string. */
function measuredIn(loop: Stmt): Set<string> {
  const measured = new Set<string>();
  const ofShort = new Set<Expr>();
  eachExprIn([loop], (node) => {
    if (
      node.kind === 'binary' &&
      /^[<>=!]/.test(node.operator) &&
      node.right.kind === 'literal' &&
      Number(node.right.value) < 1024
    )
      ofShort.add(node.left);
    const subject = node.kind === 'call' && calledName(node) === 'strlen' ? node.args[0]?.value : undefined;
    if (subject?.kind === 'variable' && !ofShort.has(node)) measured.add(subject.name);
  });
  return measured;
}

function loopBody(context: Context, loop: Extract<Stmt, { body: Stmt[] }>): { body: Statement[]; label: Binding } {
  const measured = measuredIn(loop);
  return within(context, { isSwitch: false, measured }, (label) => ({ body: block(context, loop.body), label }));
}

export function whileLoop(context: Context, node: StmtOf<'while' | 'doWhile'>): Statement {
  return {
    is: node.kind === 'while' ? 'while' : 'do',
    test: condition(context, node.test),
    ...loopBody(context, node),
  };
}

export function forLoop(context: Context, node: StmtOf<'for'>): Statement {
  const effects = (parts: Expr[]): Js[] => parts.map((part) => expression(context, part, false));
  const all = (parts: Js[]): Js | undefined => (parts.length ? js.sequence(...parts) : undefined);
  const [counter] = context.placement.declaredBy.get(node) ?? [];
  const [first] = node.init;
  const init =
    counter && 'target' in first && 'value' in first
      ? declaration(context, counter, assignedValue(context, first.target, first.value), first.value)
      : all(effects(node.init));
  const test = all([
    ...effects(node.tests.slice(0, -1)),
    ...node.tests.slice(-1).map((last) => condition(context, last)),
  ]);
  return { is: 'for', init, test, step: all(effects(node.steps)), ...loopBody(context, node) };
}

function source(context: Context, { subject, key, byRef, body }: StmtOf<'foreach'>, paired: string | undefined): Js {
  const type = typeOf(subject);
  const ownKind =
    may(type, OBJECTS) &&
    (subject.kind === 'variable' && subject.name === 'this' ? true : type.classes.includes(context.unit.owner!));
  const scope = ownKind ? scopeArgument(context) : [];
  if (byRef) return context.helper('references', inPlace(context, subject), ...scope);
  const cleansUp =
    subject.call?.targets.every(({ unit }) => unit?.generator) &&
    subject.call.targets.some(({ unit }) => hasFinally(unit!.body));
  const value = cleansUp ? context.helper('usedOnce', expression(context, subject)) : expression(context, subject);
  if (paired) return context.helper(paired, value, ...scope);
  // The methods read the whole array at once, which a loop that takes only the first item must not pay for.
  const takesFirst = ['break', 'return'].includes(body.at(-1)?.kind ?? '');
  if (is(type, Kind.array) && !takesFirst)
    return js.method(narrowed(context, subject, value, ARRAYS), key ? 'entries' : 'values');
  return value.is === 'array' && !key ? value : context.helper(key ? 'entries' : 'values', value, ...scope);
}

export function foreachLoop(context: Context, node: StmtOf<'foreach'>): Statement {
  const declared = context.placement.declaredBy.get(node) ?? [];
  const opening: Statement[] = [];
  const receive = (target: Expr, hint: string, byRef: boolean): Js => {
    const variable = declared.find(({ name }) => target.kind === 'variable' && target.name === name);
    const own = js.name(variable ? context.binding(variable) : context.fresh(hint));
    if (!variable)
      opening.push(...js.run(byRef ? bindTo(context, target, own) : assignTo(context, target, own, hint === 'key')));
    else if (variable.mutated && !byRef && hint !== 'key')
      opening.push(...js.run(js.assign(own, context.helper('copyOf', own))));
    return own;
  };
  const awaits = Boolean(node.subject.iterationWaits) && context.waiting === 'await';
  const aliased =
    node.value.kind === 'variable' &&
    context.unit.variables.get(node.value.name)?.rebound &&
    context.unit.variables.get(node.value.name)!.boxed;
  const paired = awaits ? 'awaitedEntries' : aliased ? 'liveEntries' : undefined;
  const from = source(context, node, paired);
  const item = declared.find(({ name }) => node.value.kind === 'variable' && node.value.name === name);
  if (from.is === 'call' && item && !node.byRef && !paired && !isDynamic(shown(item)))
    from.typeArgument = annotation(context, shown(item));
  const value = receive(node.value, 'item', node.byRef);
  const key = node.key && receive(node.key, 'key', false);
  const { body, label } = loopBody(context, node);
  const target = key || node.byRef || paired ? js.array([key ?? js.code(''), value]) : value;
  return { is: 'forOf', target, source: from, awaits, body: [...opening, ...body], label };
}

export function switchStatement(context: Context, { subject, cases }: StmtOf<'switch'>): Statement[] {
  const tests = cases.flatMap(({ test }) => test ?? []);
  const type = typeOf(subject);
  const prelude: Js[] = [];
  let value = expression(context, subject);
  let caseValue = (test: Expr): Js => expression(context, test);
  const strict =
    (is(type, Kind.string) && tests.every(isWord)) ||
    [Kind.number | Kind.wide, Kind.true | Kind.false].some((kinds) =>
      [subject, ...tests].every((one) => is(typeOf(one), kinds)),
    );
  if (!strict && tests.every(({ kind }) => kind === 'literal'))
    value = context.helper('looseCase', value, ...tests.map(caseValue));
  else if (!strict) {
    const held = context.stable(value, prelude, 'subject');
    caseValue = (test: Expr): Js => context.helper('eq', held, expression(context, test));
    value = js.value(true);
  }
  // JavaScript allows one `default`; PHP 5 took the last.
  const kept = cases.filter((one) => one.test || one === cases.findLast(({ test }) => !test));
  const built = within(context, { isSwitch: true }, (label): Statement => ({
    is: 'switch',
    subject: value,
    label,
    cases: kept.map(({ test, body, notes }) => ({ test: test && caseValue(test), body: block(context, body), notes })),
  }));
  return [...prelude.flatMap(js.run), built];
}

function jumpTo(context: Context, keyword: 'break' | 'continue', loop: Loop): Statement {
  const nearest = keyword === 'break' ? context.loops.at(-1) : context.loops.findLast(({ isSwitch }) => !isSwitch);
  if (loop !== nearest || loop.labels) loop.label.name ||= context.fresh('outer').name;
  return {
    is: 'jump',
    keyword,
    value: loop.label.name && (loop !== nearest || loop.labels) ? js.name(loop.label) : undefined,
  };
}

/** In PHP a `switch` counts as a loop, and `continue` leaves it. */
export function breakOrContinue(context: Context, { kind, levels, line }: StmtOf<'break' | 'continue'>): Statement[] {
  const loop = context.loops.filter(({ labels }) => !labels).at(-levels);
  return loop
    ? [jumpTo(context, loop.isSwitch ? 'break' : kind, loop)]
    : js.run(context.blocked('unsupported-syntax', line, `"${kind}" outside a loop`));
}

/** A block with labels runs as a `switch` on the label to go to, inside a loop. */
export function labelledBlock(context: Context, body: Stmt[]): Statement[] {
  const variable = context.temporary('label');
  const sections: { name: string; body: Stmt[] }[] = [{ name: '', body: [] }];
  for (const statement of body) {
    if (statement.kind === 'label') sections.push({ name: statement.label, body: [] });
    else sections.at(-1)!.body.push(statement);
  }
  return within(
    context,
    { isSwitch: false, labels: { names: sections.map(({ name }) => name), variable } },
    (label): Statement[] => {
      const cases = sections.map((section) => ({
        test: js.value(section.name),
        body: statementList(context, section.body),
      }));
      return [
        {
          is: 'for',
          init: js.assign(variable, js.value('')),
          label,
          body: [
            { is: 'switch', subject: variable, cases },
            { is: 'jump', keyword: 'break' },
          ],
        },
      ];
    },
  );
}

export function goTo(context: Context, { label, line }: StmtOf<'goto'>): Statement[] {
  const loop = context.loops.findLast(({ labels }) => labels?.names.includes(label));
  if (!loop) return js.run(context.blocked('unsupported-syntax', line, 'a goto into a try or catch block'));
  return [...js.run(js.assign(loop.labels!.variable, js.value(label))), jumpTo(context, 'continue', loop)];
}
