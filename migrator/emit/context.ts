import { safeName } from '../analyze/identifiers.js';
import type { ClassModel, SourceModule, Unit, Variable } from '../analyze/model.js';
import { placeVariables, type Placement } from '../analyze/placement.js';
import type { Program } from '../analyze/program.js';
import type { Expr } from '../parse/ast.js';
import type { FindingCode } from '../report/finding.js';
import type { ModuleName } from '../signatures/signature.js';
import type { Imports } from './imports.js';
import * as js from './js.js';
import type { Binding, Js, Param, Statement } from './js.js';

export interface ModuleOutput {
  program: Program;
  imports: Imports;
  /** Module-level declarations that the code being built needs before it. */
  hoisted: Statement[];
}

export interface Loop {
  label: Binding;
  isSwitch: boolean;
  /** The variables whose `strlen` it takes in each turn. */
  measured?: ReadonlySet<string>;
  /** The loop that stands for a block with `goto` labels. */
  labels?: { names: string[]; variable: Js };
}

/** The state of emitting one unit. */
export class Context {
  readonly program: Program;
  readonly placement: Placement;
  readonly loops: Loop[] = [];
  readonly temporaries: Binding[] = [];
  /** A closure's static variables, which each closure object has of its own. */
  readonly statics: { param: Param; value: Js }[] = [];
  readonly bindings: Map<Variable, Binding> = new Map();
  /** How a result that may be late is taken here. */
  waiting: 'await' | 'yield' | 'now';
  /** Inside a nested `function`, where `super` does not exist. */
  nested: boolean;
  /** The variables' object, if they live in one. */
  scope: Js = js.code('$');
  /** What `func_get_args` reads. */
  passed: Js = js.code('arguments');
  usesThis: boolean = false;
  /** How many `finally` blocks will run after the code being built. */
  finallies: number = 0;
  /** Operands that have been evaluated ahead of their turn. */
  readonly evaluated: Map<Expr, Js> = new Map();
  /** Shared with the closures inside. */
  readonly #names: { locals: Binding[]; outer: Set<string>; count: number };

  constructor(
    readonly output: ModuleOutput,
    readonly unit: Unit,
    readonly parent?: Context,
  ) {
    this.program = output.program;
    this.placement = placeVariables(this.program, unit);
    this.waiting = unit.mode === 'async' ? 'await' : unit.mode === 'steps' ? 'yield' : 'now';
    this.nested = Boolean(parent?.nested) || unit.mode === 'steps' || unit.generator;
    this.#names = parent ? parent.#names : { locals: [], outer: new Set(), count: 0 };
  }

  self(): Js {
    this.usesThis = true;
    this.parent?.self();
    return js.THIS;
  }

  /** A module-level name. A variable that would hide it is renamed. */
  outer(name: string): Js {
    this.#names.outer.add(name);
    return js.code(name);
  }

  imported(from: ModuleName | SourceModule, exported: string): Js {
    return this.outer(this.output.imports.add(from, exported, true));
  }

  importedClass(cls: ClassModel): Js {
    return this.outer(this.output.imports.addClass(cls, true));
  }

  /** A call to one of the runtime's language helpers. */
  helper(name: string, ...args: Js[]): Js {
    return js.call(this.imported('language', name), ...args);
  }

  typeName(name: string): string {
    return this.output.imports.add('language', name, false);
  }

  local(name: string): Binding {
    const binding = { name };
    this.#names.locals.push(binding);
    return binding;
  }

  binding(variable: Variable): Binding {
    if (!this.bindings.has(variable)) this.bindings.set(variable, this.local(safeName(variable.name)));
    return this.bindings.get(variable)!;
  }

  /** A name that no PHP variable can have. */
  fresh(hint: string): Binding {
    return { name: `${hint}$${++this.#names.count}` };
  }

  temporary(hint: string = 'value'): Js {
    this.temporaries.push(this.fresh(hint));
    return js.name(this.temporaries.at(-1)!);
  }

  /** `value` as something that can be read twice. What must run first goes to `prelude`. */
  stable(value: Js, prelude: Js[], hint?: string): Js {
    if (js.isSimple(value)) return value;
    const temporary = this.temporary(hint);
    prelude.push(js.assign(temporary, value));
    return temporary;
  }

  wait(value: Js, waits: boolean | undefined): Js {
    if (!waits) return value;
    return this.waiting === 'now' ? this.helper('now', value) : js.prefix(this.waiting, value);
  }

  /** Reports a line that cannot run, and gives the code that stands in its place. */
  blocked(code: FindingCode, line: number, subject?: string): Js {
    const { file, message } = this.program.report(code, this.unit, line, subject);
    return this.helper('unconverted', js.value(code), js.value(`${file}:${line}`), js.value(message));
  }

  /** Call once the outermost unit is built. */
  renameLocals(): void {
    const { locals, outer } = this.#names;
    const taken = new Set([...outer, ...locals.map(({ name }) => name)]);
    const renamed = new Map<string, string>();
    for (const binding of locals) {
      if (!outer.has(binding.name)) continue;
      let name = renamed.get(binding.name) ?? binding.name;
      while (!renamed.has(binding.name) && taken.has(name)) name += '_';
      renamed.set(binding.name, name);
      binding.name = name;
    }
  }
}
