// Follows one unit's control flow, keeping the type of each variable at each point.
import { calledName, type Expr, type Stmt, type StmtOf } from '../parse/ast.js';
import { declaredType } from './declared-types.js';
import { assignType, expressionType, mutateType } from './expression-types.js';
import { frameworkVariable, givenByFramework } from './framework-types.js';
import type { Inference } from './inference.js';
import { classesNamed } from './link.js';
import type { Unit, Variable } from './model.js';
import type { Program } from './program.js';
import { storeProperty } from './property-types.js';
import { documentedResult } from './doc-types.js';
import { usualParameter } from './usual-types.js';
import { usualElement } from './usual-values.js';
import {
  ARRAY,
  ARRAYS,
  BOOLEAN,
  Kind,
  MIXED,
  NEVER,
  NULLISH,
  NUMERIC,
  OBJECT,
  OBJECTS,
  UNDEFINED,
  UNSET,
} from './types.js';
import { including, instanceOf, is, only, owned, typeOf, union, unionOf, without, type Type } from './types.js';

/** The variables' types, by index. */
export interface State {
  types: Type[];
  reachable: boolean;
}

const TYPE_TESTS: ReadonlyMap<string, number> = new Map([
  ['is_array', ARRAYS],
  ['is_string', Kind.string],
  ['is_bool', BOOLEAN],
  ['is_object', OBJECTS],
]);

export function fork({ types, reachable }: State): State {
  return { types: types.slice(), reachable };
}

export function join(...states: State[]): State {
  const live = states.filter(({ reachable }) => reachable);
  const [first, ...rest] = live.length ? live : states;
  const result = fork(first);
  for (const { types } of rest)
    for (let at = 0; at < types.length; at++) result.types[at] = union(result.types[at], types[at]);
  return result;
}

export class Flow {
  readonly program: Program;
  state: State = { types: [], reachable: true };
  readonly #loops: { breaks: State[]; continues: State[] }[] = [];
  /** Where each loop settled last, so that an inner loop does not start from nothing on each pass of the outer. */
  readonly #heads: Map<Stmt, State> = new Map();
  /** For each open `try`, every type that each variable has had inside it. */
  readonly #attempts: State[] = [];

  constructor(
    readonly inference: Inference,
    readonly unit: Unit,
  ) {
    this.program = inference.program;
  }

  run(): void {
    const { unit, program, inference } = this;
    for (const variable of unit.variables.values()) {
      Object.assign(variable, { type: NEVER, readUnset: unit.hasGoto });
      const parameter = unit.fn.parameters[variable.index];
      const given = frameworkVariable(program, unit, variable);
      if (given) this.set(variable, given);
      else if (variable.origin === 'local' || (variable.origin === 'scope' && !program.framework))
        this.state.types[variable.index] = UNSET;
      else if (variable.origin === 'scope') this.state.types[variable.index] = including(MIXED, Kind.unset);
      else if (variable.origin === 'captured')
        this.set(variable, inference.read(unit.captures.get(variable.name)!, unit));
      else this.set(variable, parameter.variadic ? ARRAY : this.#parameterType(variable.index));
    }
    this.block(unit.body);
    if (this.state.reachable) inference.widen(unit.result, UNDEFINED);
    if (unit.owner?.initializers !== unit) return;
    for (const { name, decl } of unit.owner.properties.values())
      storeProperty(
        this,
        instanceOf(unit.owner),
        name,
        decl!.initial ? owned(decl!.initial.type!) : inference.trusting ? NEVER : typeOf(Kind.null),
      );
  }

  #parameterType(position: number): Type {
    const { type, initial } = this.unit.fn.parameters[position];
    const initialType = initial && expressionType(this, initial);
    if (type && type !== 'mixed') return declaredType(this.program, type, this.unit);
    if (this.inference.trusting)
      return givenByFramework(this.program, this.unit, position) ?? usualParameter(this, position, initialType);
    return givenByFramework(this.program, this.unit, position) ?? (initial ? without(MIXED, Kind.undefined) : MIXED);
  }

  /** Whether nothing can be known of a variable, since other code can change it. */
  isOpaque(variable: Variable): boolean {
    return (
      variable.boxed ||
      (this.unit.dynamicScope && !frameworkVariable(this.program, this.unit, variable)) ||
      this.unit.hasGoto
    );
  }

  variableOf(node: Expr): Variable | undefined {
    return node.kind === 'variable' ? this.unit.variables.get(node.name) : undefined;
  }

  set(variable: Variable, type: Type): void {
    const stored = variable.mutated ? owned(type) : type;
    this.state.types[variable.index] = stored;
    variable.type = this.isOpaque(variable) ? MIXED : union(variable.type, stored);
    for (const { types } of this.#attempts) types[variable.index] = union(types[variable.index], stored);
  }

  block(body: Stmt[]): void {
    for (const statement of body) this.#statement(statement);
  }

  /** Evaluates a test, and gives the states in which it held and did not. */
  branch(test: Expr): [State, State] {
    if (test.kind === 'unary' && test.operator === '!') {
      test.type = typeOf(BOOLEAN);
      return this.branch(test.value).reverse() as [State, State];
    }
    if (test.kind === 'binary' && (test.operator === '&&' || test.operator === '||')) {
      test.type = typeOf(BOOLEAN);
      const [leftHeld, leftFailed] = this.branch(test.left);
      this.state = test.operator === '&&' ? leftHeld : leftFailed;
      const [held, failed] = this.branch(test.right);
      return test.operator === '&&' ? [held, join(leftFailed, failed)] : [join(leftHeld, held), failed];
    }
    expressionType(this, test);
    const [held, failed] = [this.state, fork(this.state)];
    if (test.kind === 'literal' && test.value === true) failed.reachable = false;
    this.#narrow(test, held, failed);
    return [held, failed];
  }

  #narrow(test: Expr, held: State, failed: State): void {
    const refine = (subject: Expr, state: State, change: (type: Type) => Type): void => {
      const variable = this.variableOf(subject.kind === 'assign' ? subject.target : subject);
      const narrower = variable && change(state.types[variable.index]);
      // A test that cannot pass leaves its branch with the types it had, since that code is still emitted.
      if (narrower && narrower !== NEVER) state.types[variable.index] = narrower;
    };
    const truthy = (type: Type): Type => without(type, NULLISH | Kind.false);
    if (test.kind === 'isset') refine(test.value, held, (type) => without(type, NULLISH));
    else if (test.kind === 'empty') refine(test.value, failed, truthy);
    else if (test.kind === 'instanceof') {
      const classes = test.binding?.candidates ?? [];
      refine(test.value, held, (type) =>
        classes.length === 1 && !type.classes.length ? instanceOf(classes[0]) : only(type, OBJECTS),
      );
    } else if (test.kind === 'binary' && /^[!=]==?$/.test(test.operator)) {
      const [subject, other] = test.left.kind === 'literal' ? [test.right, test.left] : [test.left, test.right];
      if (other.kind !== 'literal' || (other.value !== null && other.value !== false)) return;
      const excluded = test.operator.length === 2 ? NULLISH | Kind.false : other.value === null ? NULLISH : Kind.false;
      refine(subject, test.operator[0] === '=' ? failed : held, (type) => without(type, excluded));
    } else if (test.kind === 'call' && TYPE_TESTS.has(calledName(test)!) && test.args.length === 1) {
      const kinds = TYPE_TESTS.get(calledName(test)!)!;
      const { value } = test.args[0];
      refine(value, held, (type) =>
        this.variableOf(value.kind === 'assign' ? value.target : value)!.mutated
          ? owned(only(type, kinds))
          : only(type, kinds),
      );
      refine(value, failed, (type) => (type.kinds & Kind.object ? type : without(type, kinds)));
    } else refine(test, held, truthy);
  }

  /** Runs `pass` until the state at the loop's head is stable. It returns the state in which the loop ends normally. */
  #loop(node: Stmt, pass: (body: (statements: Stmt[]) => void) => State): void {
    const earlier = this.#heads.get(node);
    for (let head = earlier && this.state.reachable ? join(earlier, this.state) : fork(this.state); ;) {
      const jumps = { breaks: [] as State[], continues: [] as State[] };
      this.state = fork(head);
      const ended = pass((statements) => {
        this.#loops.push(jumps);
        this.block(statements);
        this.#loops.pop();
        this.state = join(this.state, ...jumps.continues);
      });
      const next = head.reachable ? join(head, this.state) : head;
      if (next.types.every((type, at) => type === head.types[at])) {
        this.#heads.set(node, head);
        this.state = join(ended, ...jumps.breaks);
        return;
      }
      head = next;
    }
  }

  #test(test: Expr | undefined): State {
    if (!test) return { ...fork(this.state), reachable: false };
    const [held, failed] = this.branch(test);
    this.state = held;
    return failed;
  }

  #foreach(node: StmtOf<'foreach'>): void {
    const subject = expressionType(this, node.subject);
    if (node.byRef) mutateType(this, node.subject, false);
    this.#loop(node, (body) => {
      const ended = fork(this.state);
      assignType(
        this,
        node.value,
        (this.inference.trusting && usualElement(subject)) || without(MIXED, Kind.undefined),
      );
      if (node.key)
        assignType(
          this,
          node.key,
          this.inference.trusting || is(subject, ARRAYS | NULLISH | BOOLEAN | NUMERIC)
            ? typeOf(Kind.number | Kind.string)
            : without(MIXED, Kind.undefined),
        );
      body(node.body);
      return ended;
    });
  }

  #switch(node: StmtOf<'switch'>): void {
    expressionType(this, node.subject);
    for (const { test } of node.cases) if (test) expressionType(this, test);
    const entry = fork(this.state);
    const breaks: State[] = [];
    this.#loops.push({ breaks, continues: breaks });
    for (const { body } of node.cases) {
      this.state = join(entry, this.state);
      this.block(body);
    }
    this.#loops.pop();
    this.state = join(this.state, ...breaks, ...(node.cases.every(({ test }) => test) ? [entry] : []));
  }

  #try(node: StmtOf<'try'>): void {
    const anywhere = fork(this.state);
    this.#attempts.push(anywhere);
    this.block(node.body);
    const ends = [this.state];
    for (const { types, variable, body } of node.catches) {
      this.state = fork(anywhere);
      const classes = types.map((name) => classesNamed(this.program, name, this.unit.module));
      if (variable)
        assignType(
          this,
          variable,
          classes.every(({ length }) => length === 1) ? unionOf(classes.flat().map(instanceOf)) : OBJECT,
        );
      this.block(body);
      ends.push(this.state);
    }
    this.#attempts.pop();
    this.state = join(...ends);
    if (!node.finally) return;
    const { reachable } = this.state;
    this.state = join(anywhere, this.state);
    this.block(node.finally);
    this.state.reachable &&= reachable;
  }

  #resultType(type: Type): Type {
    return (
      (this.inference.trusting && type.kinds & Kind.object ? documentedResult(this.program, this.unit) : undefined) ??
      type
    );
  }

  #statement(node: Stmt): void {
    const evaluate = (value: Expr): Type => expressionType(this, value);
    switch (node.kind) {
      case 'expression':
        return void evaluate(node.value);
      case 'echo':
        return node.values.forEach(evaluate);
      case 'if': {
        const failed = this.#test(node.test);
        this.block(node.body);
        const afterBody = this.state;
        this.state = failed;
        this.block(node.otherwise ?? []);
        this.state = join(afterBody, this.state);
        return;
      }
      case 'while':
        return this.#loop(node, (body) => {
          const ended = this.#test(node.test);
          body(node.body);
          return ended;
        });
      case 'doWhile':
        return this.#loop(node, (body) => {
          body(node.body);
          return this.#test(node.test);
        });
      case 'for':
        node.init.forEach(evaluate);
        return this.#loop(node, (body) => {
          node.tests.slice(0, -1).forEach(evaluate);
          const ended = this.#test(node.tests.at(-1));
          body(node.body);
          node.steps.forEach(evaluate);
          return ended;
        });
      case 'foreach':
        return this.#foreach(node);
      case 'switch':
        return this.#switch(node);
      case 'try':
        return this.#try(node);
      case 'break':
      case 'continue':
        this.#loops.at(-node.levels)?.[node.kind === 'break' ? 'breaks' : 'continues'].push(fork(this.state));
        this.state.reachable = false;
        return;
      case 'return':
        this.inference.widen(this.unit.result, this.#resultType(node.value ? evaluate(node.value) : UNDEFINED));
        this.state.reachable = false;
        return;
      case 'label':
        this.state.reachable = true;
        return;
      case 'unset':
        for (const target of node.targets) {
          if (target.kind === 'index') mutateType(this, target, false);
          else assignType(this, target, UNSET);
        }
        return;
      case 'global':
        return node.variables.forEach((variable) => assignType(this, variable, MIXED));
      case 'static':
        if (node.initial) evaluate(node.initial);
        return assignType(this, node.variable, MIXED);
      default:
    }
  }
}
