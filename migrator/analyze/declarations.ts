// Finds a file's functions, classes and closures.
import {
  calledName,
  shortName,
  type ClassDecl,
  type Expr,
  type FunctionDecl,
  type MemberDecl,
  type ParsedFile,
  type Stmt,
} from '../parse/ast.js';
import { eachExpr, eachStmt, headers } from '../parse/walk.js';
import { bodiesOf } from './bodies.js';
import { newClass } from './builtins.js';
import { safeName } from './identifiers.js';
import type { Callee, ClassModel, SourceModule, Unit } from './model.js';
import { addTo, type Program } from './program.js';
import { Cell } from './types.js';

function isNull(node: Expr): boolean {
  return node.kind === 'literal' && node.value === null;
}

function newUnit(kind: Unit['kind'], module: SourceModule, fn: FunctionDecl, owner?: ClassModel, parent?: Unit): Unit {
  const parameters = fn.parameters.map(({ name, byRef, variadic, initial }) => ({
    name,
    passing: byRef ? ('ref' as const) : ('value' as const),
    optional: variadic || initial !== undefined,
    variadic,
    hasDefault: initial !== undefined && !isNull(initial),
    callback: false,
  }));
  const callee: Callee = { name: fn.name, key: fn.name, parameters, returnsRef: fn.returnsRef };
  const unit: Unit = {
    kind,
    module,
    fn,
    body: fn.body ?? [],
    nodes: [],
    owner,
    parent,
    callee,
    isStatic: parent?.isStatic ?? false,
    conditional: false,
    variables: new Map(),
    dynamicScope: false,
    generator: false,
    usesArguments: false,
    usesThis: false,
    hasGoto: false,
    result: new Cell(),
    captures: new Map(),
    level: 0,
    prints: false,
    mode: 'sync',
    mustNotWait: false,
  };
  callee.unit = unit;
  module.units.push(unit);
  return unit;
}

class Collector {
  readonly #exportNames: Set<string> = new Set(['namespace', 'declaredLater']);

  constructor(
    readonly program: Program,
    readonly module: SourceModule,
  ) {}

  scan(unit: Unit): void {
    const direct = new Set<Stmt>(unit.kind === 'file' ? unit.body : []);
    for (const { initial } of unit.fn.parameters) if (initial) this.#expression(initial, unit);
    eachStmt(unit.body, (statement) => {
      if (statement.kind === 'function') this.#function(statement.fn, !direct.has(statement));
      else if (statement.kind === 'class') this.#class(statement.decl, !direct.has(statement));
      for (const header of headers(statement)) this.#expression(header, unit);
    });
  }

  #expression(root: Expr, unit: Unit): void {
    eachExpr(root, (node) => {
      unit.nodes.push(node);
      if (node.kind === 'closure') this.scan((node.unit = newUnit('closure', this.module, node.fn, unit.owner, unit)));
      else if (node.kind === 'new' && node.anonymous) node.model = this.#class(node.anonymous, true);
    });
  }

  #exportName(phpName: string): string {
    const base = safeName(shortName(phpName));
    let name = base;
    for (let count = 2; this.#exportNames.has(name); count++) name = `${base}_${count}`;
    this.#exportNames.add(name);
    return name;
  }

  #function(fn: FunctionDecl, conditional: boolean): void {
    const unit = newUnit('function', this.module, fn);
    unit.conditional = conditional;
    unit.callee.key = this.#exportName(fn.name);
    this.module.functions.push(unit);
    addTo(this.program.functions, fn.name.toLowerCase(), unit);
    this.scan(unit);
  }

  #class(decl: ClassDecl, conditional: boolean): ClassModel {
    const cls = newClass(decl.name || `${decl.parent ?? 'class'}@anonymous`, decl.kind);
    const exportName = this.#exportName(decl.name || `Anonymous${shortName(decl.parent ?? decl.interfaces[0] ?? '')}`);
    Object.assign(cls, { decl, module: this.module, conditional, exportName });
    this.module.classes.push(cls);
    if (decl.name) addTo(this.program.classes, decl.name.toLowerCase(), cls);
    this.#addOldStyleConstructor(decl);
    for (const member of decl.members) this.#member(cls, member);
    return cls;
  }

  /** Before PHP 8 a method named like its class is the constructor. It stays a method, and `__construct` calls it. */
  #addOldStyleConstructor(decl: ClassDecl): void {
    if (this.program.php >= 80000 || decl.kind !== 'class') return;
    const named = (name: string): MemberDecl | undefined =>
      decl.members.find((one) => one.kind === 'method' && one.name.toLowerCase() === name);
    const old = named(decl.name.toLowerCase());
    if (old?.kind !== 'method' || old.isStatic || named('__construct')) return;
    const { line } = old;
    const parameters = old.fn.parameters.map((one) => structuredClone({ ...one, type: undefined }));
    const counts =
      old.fn.body !== undefined && bodiesOf(old.fn.body)[0].nodes.some((node) => calledName(node)?.startsWith('func_'));
    const all: Expr = { kind: 'call', name: 'func_get_args', args: [], line };
    const args = counts
      ? [{ value: all, spread: true }]
      : parameters.map(({ name, variadic }) => ({
          value: { kind: 'variable', name, line } as Expr,
          spread: variadic,
        }));
    const body: Stmt[] = [
      { kind: 'expression', value: { kind: 'staticCall', cls: 'self', name: old.name, args, line }, line },
    ];
    const fn = { name: '__construct', parameters, returnsRef: false, body, uses: [], line };
    decl.members.splice(decl.members.indexOf(old), 0, {
      kind: 'method',
      name: fn.name,
      visibility: old.visibility,
      isStatic: false,
      fn,
      line,
    });
  }

  #member(owner: ClassModel, member: MemberDecl): void {
    const { name, visibility } = member;
    if (member.kind === 'method') {
      const unit = newUnit('method', this.module, member.fn, owner);
      unit.isStatic = member.isStatic;
      owner.methods.set(
        name.toLowerCase(),
        Object.assign(unit.callee, { owner, visibility, isStatic: member.isStatic, abstract: !member.fn.body }),
      );
      this.scan(unit);
    } else if (member.kind === 'property') {
      (member.isStatic ? owner.statics : owner.properties).set(name, {
        name,
        key: name,
        owner,
        visibility,
        decl: member,
      });
    } else owner.constants.set(name, { key: name, decl: member });
  }

  /** The first values of a class's members, gathered as the body of a method that is never emitted. */
  addInitializers(cls: ClassModel): void {
    const values = cls.decl!.members.flatMap((one) => (one.kind === 'method' ? one.attributes : one.initial) ?? []);
    const body = [...values, ...cls.decl!.attributes].map((value): Stmt => ({
      kind: 'expression',
      value,
      line: value.line,
    }));
    const unit = newUnit(
      'method',
      this.module,
      { name: '', parameters: [], returnsRef: false, body, uses: [], line: cls.decl!.line },
      cls,
    );
    unit.isStatic = unit.mustNotWait = true;
    cls.initializers = unit;
    this.scan(unit);
  }
}

export function declareModule(program: Program, path: string, parsed: ParsedFile, library: boolean): SourceModule {
  const module = {
    path,
    library,
    strictTypes: parsed.strictTypes,
    units: [],
    functions: [],
    classes: [],
    namespace: '',
    hasEffects: false,
    includedByName: false,
  } as unknown as SourceModule;
  module.main = newUnit('file', module, {
    name: '',
    parameters: [],
    returnsRef: false,
    body: parsed.body,
    uses: [],
    line: 1,
  });
  const collector = new Collector(program, module);
  collector.scan(module.main);
  for (const cls of module.classes) collector.addInitializers(cls);
  const names = [...module.classes.map(({ decl }) => decl!.name), ...module.functions.map(({ fn }) => fn.name)].filter(
    Boolean,
  );
  const namespaces = new Set(names.map((name) => name.slice(0, Math.max(0, name.lastIndexOf('\\')))));
  if (namespaces.size === 1) [module.namespace] = namespaces;
  module.hasEffects = parsed.body.some(hasEffect);
  program.modules.push(module);
  return module;
}

function hasEffect(statement: Stmt): boolean {
  if (statement.kind === 'expression') return statement.value.kind !== 'include';
  if (statement.kind === 'if') return [...statement.body, ...(statement.otherwise ?? [])].some(hasEffect);
  return statement.kind !== 'function' && statement.kind !== 'class' && statement.kind !== 'nothing';
}
