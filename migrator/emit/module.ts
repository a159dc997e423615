// One PHP file as one ES module: what it declares is exported, and its top-level code is the default export.
import type { ClassModel, SourceModule, Unit } from '../analyze/model.js';
import type { Program } from '../analyze/program.js';
import type { Notes, Stmt } from '../parse/ast.js';
import { finding, type Finding } from '../report/finding.js';
import { classStatement } from './classes.js';
import { Context, type ModuleOutput } from './context.js';
import { functionOf, reflectedTypes } from './functions.js';
import { Imports } from './imports.js';
import * as js from './js.js';
import type { Statement } from './js.js';
import { printStatements } from './print.js';
import { asTsDoc } from './tsdoc.js';

function paragraph(notes?: Notes): Notes {
  return { ...notes, before: (notes?.before ?? []).map(asTsDoc), blankBefore: true };
}

class ModuleBuilder {
  readonly output: ModuleOutput;
  readonly body: Statement[] = [];
  readonly #emitted: Set<ClassModel | Unit> = new Set();

  constructor(
    program: Program,
    readonly module: SourceModule,
  ) {
    this.output = { program, imports: new Imports(program, module), hoisted: [] };
  }

  #add(statement: Statement, notes?: Notes): void {
    this.body.push(...this.output.hoisted.splice(0), { ...statement, notes: paragraph(notes) });
  }

  #function(unit: Unit, notes?: Notes): void {
    if (this.#emitted.has(unit)) return;
    this.#emitted.add(unit);
    const { key } = unit.callee;
    const { namespace } = this.module;
    const context = new Context(this.output, unit);
    this.#add({ is: 'function', name: key, fn: functionOf(context) }, notes);
    const described = reflectedTypes(context);
    if (unit.fn.name !== (namespace ? `${namespace}\\` : '') + key) described.push(['name', js.value(unit.fn.name)]);
    if (described.length)
      this.body.push(...js.run(context.helper('describeFunction', js.code(key), js.object(described))));
  }

  /** A class comes after whatever it inherits from in the same file. */
  #class(cls: ClassModel | undefined, notes: ReadonlyMap<object, Notes | undefined>): void {
    if (cls?.module !== this.module || this.#emitted.has(cls)) return;
    this.#emitted.add(cls);
    for (const above of [cls.parent, ...cls.interfaces, ...cls.traits]) this.#class(above, notes);
    this.#add(classStatement(this.output, cls), notes.get(cls.decl!));
  }

  build(): void {
    const { main, classes, functions, namespace } = this.module;
    if (namespace)
      this.#add({ is: 'declare', exported: true, target: js.code('namespace'), value: js.value(namespace) });
    const isDeclaration = ({ kind }: Stmt): boolean => kind === 'function' || kind === 'class';
    const hasCode = main.body.some((one) => !isDeclaration(one) && one.kind !== 'nothing');
    const notes = new Map(main.body.flatMap((one) => (one.kind === 'class' ? [[one.decl, one.notes] as const] : [])));
    const code: Stmt[] = [];
    for (const statement of main.body) {
      if (statement.kind === 'function')
        this.#function(
          functions.find(({ fn }) => fn === statement.fn)!,
          statement.notes,
        );
      else if (statement.kind === 'class')
        this.#class(
          classes.find(({ decl }) => decl === statement.decl),
          notes,
        );
      else if (statement.kind === 'nothing' && !code.length) this.body.push({ is: 'nothing', notes: statement.notes });
      else if (hasCode) code.push(statement);
    }
    for (const unit of functions) this.#function(unit);
    for (const cls of classes) this.#class(cls, notes);
    const later = [
      ...functions.filter(({ conditional }) => conditional).map(({ callee }) => callee.key),
      ...classes.filter(({ conditional }) => conditional).map(({ exportName }) => exportName!),
    ];
    if (later.length)
      this.#add({
        is: 'declare',
        exported: true,
        target: js.code('declaredLater'),
        value: js.array(later.map(js.code)),
      });
    main.body = code;
    if (hasCode) this.#add({ is: 'function', fn: functionOf(new Context(this.output, main)) });
  }

  /** A module that says, when it is included, why its file was not converted. */
  buildFailure({ code, file, line, message }: Finding): void {
    const context = new Context(this.output, this.module.main);
    const failure = context.helper(
      'unconverted',
      js.value(code),
      js.value(line ? `${file}:${line}` : file),
      js.value(message),
    );
    // Other modules may import what it declares.
    for (const { callee } of this.module.functions)
      this.#add({ is: 'function', name: callee.key, fn: { params: [], body: js.run(failure) } });
    for (const cls of this.module.classes)
      this.#add({
        is: 'class',
        name: cls.exportName!,
        abstract: false,
        parent: context.helper('missingClass', js.value(cls.name)),
        members: [],
      });
    this.#add({ is: 'function', fn: { params: [], body: js.run(failure) } });
  }

  print(): string {
    const code = printStatements(this.body);
    const exportsSomething = this.body.some(({ is }) => is !== 'nothing');
    return `${this.output.imports.print()}\n${code}\n${exportsSomething ? '' : 'export {};\n'}`;
  }
}

export function emitModule(program: Program, module: SourceModule): string {
  const builder = new ModuleBuilder(program, module);
  try {
    if (module.failure) builder.buildFailure(module.failure);
    else builder.build();
    return builder.print();
  } catch (error) {
    if (module.failure) throw error;
    module.failure =
      error instanceof RangeError
        ? finding('nested-too-deep', module.path, 0)
        : finding('converter-fault', module.path, 0, (error as Error).stack?.split('\n', 3).join(' '));
    program.findings.push(module.failure);
    return emitModule(program, module);
  }
}
