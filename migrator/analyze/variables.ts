// What each unit does with its variables and with properties: which it writes into, and which it shares by reference.
import { calledName, isThis, textOf, type Expr, type ExprOf, type Stmt } from '../parse/ast.js';
import { blocks, headers, indexChain, isLoop, isPlace, operands } from '../parse/walk.js';
import { frameworkVariable } from './framework-types.js';
import {
  descendants,
  isLocalName,
  parameterAt,
  supertypes,
  type CallNode,
  type CalleeParameter,
  type ClassModel,
  type PropertyUse,
  type Unit,
  type Variable,
} from './model.js';
import type { Program } from './program.js';
import { remembered } from './remembered.js';
import { resolveCall } from './resolve-calls.js';
import { Cell, MIXED, NEVER, instanceOf } from './types.js';
import { isOwnCode } from './usual-types.js';

export function namesVariablesAtRunTime(node: Expr): boolean {
  if ((node.kind === 'variableVariable' && !node.global) || (node.kind === 'closure' && node.fn.sharesScope))
    return true;
  const name = calledName(node);
  if (name === 'parse_str' && node.kind === 'call') return node.args.length === 1;
  return name === 'extract' || name === 'compact' || name === 'get_defined_vars';
}

/** Shared by the classes of a family, from the highest that declares or mentions the property. */
export function propertyUse(cls: ClassModel, name: string): PropertyUse | undefined {
  const home = supertypes(cls).findLast(
    (one) => one.decl && one.kind !== 'trait' && (one.properties.has(name) || one.mentioned.has(name)),
  );
  if (home && !home.uses.has(name))
    home.uses.set(name, { cell: new Cell(), assigned: false, mutated: false, unpredictable: false });
  return home?.uses.get(name);
}

/** How an argument is passed, if any target takes it by reference. */
export function passing(program: Program, node: CallNode, position: number): 'value' | 'ref' | 'inPlace' {
  const { targets, precision } = node.call!;
  if (node.args[position].inPlace) return 'inPlace';
  if (precision === 'unknown') {
    const kind = node.kind === 'new' ? 'constructors' : node.kind === 'invoke' ? 'functions' : 'methods';
    return node.kind !== 'call' && (node.referencePositions ?? program.dynamicRefs[kind]).has(position)
      ? 'ref'
      : 'value';
  }
  const { name } = node.args[position];
  return remembered(targets, `passing ${name ?? position}`, () => {
    const ways = targets.map((target) => parameterAt(target, position, name)?.passing);
    return ways.includes('ref') ? 'ref' : ways.includes('inPlace') ? 'inPlace' : 'value';
  });
}

/** Whether `...$list` at this position gives elements to parameters of the app that take references. */
export function spreadsReferences({ call }: CallNode, position: number): boolean {
  const takes = ({ passing: way, variadic }: CalleeParameter, at: number): boolean =>
    way === 'ref' && (at >= position || variadic);
  return call!.targets.length > 0 && call!.targets.every(({ parameters }) => parameters.some(takes));
}

type Change = 'assign' | 'mutate' | 'reference' | 'unset';

class Scanner {
  #order: number = 0;
  /** Changes inside the outermost open loop, which count as lasting until its end. */
  #inLoop: (() => void)[] | undefined;

  constructor(
    readonly program: Program,
    readonly unit: Unit,
  ) {}

  scan(): void {
    const { unit } = this;
    unit.variables = new Map();
    for (const { name, byRef } of unit.fn.parameters)
      Object.assign(this.#variable(name), { origin: 'parameter', boxed: byRef });
    for (const { name, byRef } of unit.fn.uses)
      Object.assign(this.#variable(name), { origin: 'captured', boxed: byRef });
    this.#block(unit.body);
    for (const variable of unit.variables.values()) {
      if (unit.hasGoto)
        Object.assign(variable, { writtenUntil: Infinity, mutatedUntil: variable.mutated ? Infinity : 0 });
      if (unit.fn.arrow && variable.origin === 'local') variable.origin = 'captured';
    }
  }

  #variable(name: string): Variable {
    const { variables, kind } = this.unit;
    if (!variables.has(name)) {
      const origin = kind === 'file' ? 'scope' : 'local';
      variables.set(name, {
        name,
        index: variables.size,
        origin,
        mutated: false,
        boxed: false,
        holdsReference: false,
        mutatedUntil: 0,
        writtenUntil: 0,
        type: NEVER,
        readUnset: false,
      });
    }
    return variables.get(name)!;
  }

  #block(body: Stmt[]): void {
    for (const statement of body) {
      const opensLoop = isLoop(statement) && !this.#inLoop;
      if (opensLoop) this.#inLoop = [];
      for (const header of headers(statement)) this.#visit(header);
      this.#statement(statement);
      for (const block of blocks(statement)) this.#block(block);
      if (!opensLoop) continue;
      this.#order++;
      for (const extend of this.#inLoop!) extend();
      this.#inLoop = undefined;
    }
  }

  #statement(node: Stmt): void {
    if (node.kind === 'goto') this.unit.hasGoto = true;
    else if (node.kind === 'unset') for (const target of node.targets) this.#change(target, 'unset');
    else if (node.kind === 'static') this.#change(node.variable, 'reference');
    else if (node.kind === 'try') for (const { variable } of node.catches) this.#change(variable, 'assign');
    else if (node.kind === 'return' && node.value && this.unit.fn.returnsRef && this.unit.callee.returnsRef)
      this.#change(node.value, 'reference');
    else if (node.kind === 'global') {
      for (const variable of node.variables) {
        this.program.globalNames.add(variable.kind === 'variable' ? variable.name : '*');
        this.#change(variable, 'reference');
      }
    } else if (node.kind === 'foreach') {
      this.#change(node.key, 'assign');
      this.#change(node.value, node.byRef ? 'reference' : 'assign');
      if (node.byRef) this.#change(node.subject, 'mutate');
      if (node.byRef) this.#rebind(node.value);
    }
  }

  #visit(node: Expr): void {
    for (const operand of operands(node)) this.#visit(operand);
    node.order = ++this.#order;
    const { unit, program } = this;
    unit.dynamicScope ||= namesVariablesAtRunTime(node);
    unit.usesThis ||=
      unit.kind === 'closure' && 'cls' in node && (node.cls === 'static' || (node.cls === 'self' && !unit.owner));
    unit.usesCalledClass ||= node.kind === 'literal' && /^(?:self|static|parent)(?:::|$)/.test(textOf(node) ?? '');
    unit.usesCalledClass ||=
      'cls' in node &&
      (node.cls === 'static' || (node.kind === 'staticCall' && (node.cls === 'self' || node.cls === 'parent')));
    switch (node.kind) {
      case 'variable':
        if (isLocalName(node.name)) this.#variable(node.name);
        else if (node.name === 'this') unit.usesThis = true;
        else if (node.name === 'GLOBALS') program.globalNames.add('*');
        return;
      case 'variableVariable':
        if (node.global) program.globalNames.add(textOf(node.name) ?? '*');
        return;
      case 'assign':
      case 'compound':
      case 'step':
        return this.#change(node.target, 'assign');
      case 'fill':
        return this.#change(node.target, 'mutate');
      case 'assignRef':
        return this.#reference(node);
      case 'array':
        for (const item of node.items) if (item.byRef && !isThis(item.value)) this.#change(item.value, 'reference');
        return;
      case 'yield':
      case 'yieldFrom':
        if (node.kind === 'yield' && unit.fn.returnsRef) this.#change(node.value, 'reference');
        unit.generator = true;
        return;
      case 'include':
        unit.dynamicScope ||= node.included?.some(sharesVariables) ?? true;
        unit.usesThis = true;
        return;
      case 'closure':
        return this.#closure(node.unit!);
      default:
        if ('args' in node) this.#call(node);
    }
  }

  /** `$CI =& get_instance()` binds nothing: the function does not return a reference. */
  #reference(node: ExprOf<'assignRef'>): void {
    const { value } = node;
    const binds = isPlace(value)
      ? !isThis(value)
      : value.call?.precision === 'unknown' || value.call?.targets.some(({ returnsRef }) => returnsRef);
    node.binds = Boolean(binds) || this.#isBoxed(node.target);
    this.#change(node.target, node.binds ? 'reference' : 'assign');
    if (node.binds) this.#rebind(node.target);
    if (!binds) return;
    this.#change(value, 'reference');
    if (node.target.kind === 'variable' && isLocalName(node.target.name) && value.kind === 'index')
      this.#variable(node.target.name).holdsReference = true;
  }

  #rebind(node: Expr): void {
    if (node.kind === 'variable' && isLocalName(node.name)) this.#variable(node.name).rebound = true;
  }

  #isBoxed(node: Expr): boolean {
    return node.kind === 'variable' && Boolean(this.unit.variables.get(node.name)?.boxed);
  }

  #closure(inner: Unit): void {
    scanUnit(this.program, inner);
    this.unit.assumedReferences ||= inner.assumedReferences;
    this.unit.usesThis ||= inner.usesThis;
    this.unit.usesCalledClass ||= inner.usesCalledClass;
    for (const { name, origin, boxed } of inner.variables.values()) {
      if (origin !== 'captured') continue;
      const outer = this.#variable(name);
      outer.boxed ||= boxed && inner.fn.uses.some((use) => use.name === name && use.byRef);
      if (!inner.captures.has(name)) inner.captures.set(name, new Cell());
    }
  }

  #call(node: CallNode): void {
    const { unit, program } = this;
    const receiver =
      node.kind === 'methodCall' && isThis(node.object) && unit.owner && unit.owner.kind !== 'trait'
        ? instanceOf(unit.owner)
        : MIXED;
    node.call ??= resolveCall(program, node, unit, receiver);
    if (node.kind === 'staticCall') unit.usesThis = true;
    unit.usesArguments ||= /^func_(?:get_args?|num_args)$/.test(calledName(node) ?? '');
    for (const [position, { value, spread }] of node.args.entries()) {
      if (spread && spreadsReferences(node, position)) this.#change(value, 'mutate');
      const way = spread || isThis(value) ? 'value' : passing(program, node, position);
      unit.assumedReferences ||= way !== 'value' && node.call.precision === 'name';
      if (way !== 'value') this.#change(value, way === 'ref' ? 'reference' : 'mutate');
    }
  }

  #change(target: Expr | undefined, how: Change): void {
    if (target?.kind === 'list') {
      for (const item of target.items) this.#change(item?.value, 'assign');
    } else if (target?.kind === 'index') this.#change(indexChain(target).root, 'mutate');
    else if (target?.kind === 'property') this.#changeProperty(target, how);
    else if (target?.kind === 'variable' && isLocalName(target.name)) {
      const variable = this.#variable(target.name);
      variable.boxed ||= how === 'reference';
      variable.mutated ||= how === 'mutate';
      variable.rebound ||= how === 'unset';
      const mark = (): void => {
        variable.writtenUntil = this.#order + 1;
        if (how === 'mutate') variable.mutatedUntil = this.#order + 1;
      };
      mark();
      this.#inLoop?.push(mark);
    }
  }

  #changeProperty({ object, name }: ExprOf<'property'>, how: Change): void {
    const { owner } = this.unit;
    const own = isThis(object) && owner && owner.kind !== 'trait';
    // Before PHP 8, writing a property of nothing makes an object.
    const { root } = indexChain(object);
    if (this.program.php < 80000 && root.kind === 'variable' && how !== 'unset' && root !== object)
      this.#change(root, 'assign');
    if (typeof name !== 'string') {
      if (owner && isThis(object)) owner.writesAnyProperty = true;
      return;
    }
    const inPlace = how === 'mutate' || how === 'reference';
    if (inPlace) this.program.mutatedProperties.add(name);
    if (inPlace && !own) this.program.mutatedFromOutside.add(name);
    const use = own ? propertyUse(owner, name) : undefined;
    if (!use) return;
    use.assigned ||= how === 'assign';
    use.mutated ||= inPlace;
    use.unpredictable ||= how === 'reference' || how === 'unset';
  }
}

/** Whether a file's top-level code can see or change its includer's variables. */
function sharesVariables({ main }: { main: Unit }): boolean {
  let shares = false;
  main.nodes.forEach((node) => {
    shares ||=
      (node.kind === 'variable' && (isLocalName(node.name) || isThis(node))) ||
      ('cls' in node && (node.cls === 'self' || node.cls === 'static')) ||
      namesVariablesAtRunTime(node) ||
      (node.kind === 'include' && !node.included);
  });
  return shares;
}

function scanUnit(program: Program, unit: Unit): void {
  unit.dynamicScope = Boolean(unit.fn.sharesScope);
  new Scanner(program, unit).scan();
}

function referencePositions(cls: ClassModel): Set<number> {
  const methods = [cls, ...descendants(cls)]
    .flatMap(supertypes)
    .flatMap((one) => (one.decl ? [...one.methods.values()] : []));
  return new Set(
    methods.flatMap(({ parameters }) => parameters.flatMap((one, at) => (one.passing === 'ref' ? [at] : []))),
  );
}

/** Notes each class's `$this->name`, and what a call by computed name may take by reference. */
export function surveyUses(program: Program): void {
  for (const [name, { parameters }] of program.builtins.functions) {
    // Words such as "end" and "next" stand in strings for other reasons.
    if (!/_|sort$/.test(name) || name === 'str_replace' || !program.namesInStrings.has(name)) continue;
    for (const [position, { passing: way }] of parameters.entries())
      if (way !== 'value') program.dynamicRefs.functions.add(position);
  }
  for (const unit of program.units) {
    unit.nodes.forEach((node) => {
      if (node.kind === 'property' && isThis(node.object) && typeof node.name === 'string')
        unit.owner?.mentioned.add(node.name);
      if (node.kind === 'methodCall' && isThis(node.object) && typeof node.name !== 'string' && unit.owner)
        node.referencePositions = referencePositions(unit.owner);
    });
    const name = unit.fn.name.toLowerCase();
    const nameable = unit.kind === 'closure' || program.namesInStrings.has(name) || isOwnCode(unit);
    const kind =
      name === '__construct' ? 'constructors' : unit.kind === 'method' && name !== '__invoke' ? 'methods' : 'functions';
    for (const [position, { byRef }] of unit.fn.parameters.entries())
      if (byRef && nameable && !unit.module.library) program.dynamicRefs[kind].add(position);
    if (unit.fn.returnsRef) unit.callee.returnsRef = returnsSharedStorage(unit) && !isCalledByRuntime(unit);
  }
}

function isCalledByRuntime({ owner, kind, fn, body }: Unit): boolean {
  const name = fn.name.toLowerCase();
  if (kind !== 'method' || name === 'offsetget') return false;
  // `&__get` matters where it lends out an element of the object's own data, and not where it forwards to another object.
  if (name === '__get') return !body.some((one) => one.kind === 'return' && one.value?.kind === 'index');
  return supertypes(owner!).some((cls) => !cls.decl && cls.methods.get(name)?.returnsRef === false);
}

/** `function &f()` that returns only a local variable, `$this` or a new value has nothing to share. */
function returnsSharedStorage(unit: Unit): boolean {
  const shared = new Set(unit.fn.parameters.filter(({ byRef }) => byRef).map(({ name }) => name));
  const returned: Expr[] = [];
  const visit = (body: Stmt[]): void => {
    for (const statement of body) {
      if (statement.kind === 'return' && statement.value) returned.push(indexChain(statement.value).root);
      const bound =
        statement.kind === 'global' ? statement.variables : statement.kind === 'static' ? [statement.variable] : [];
      if (statement.kind === 'expression' && statement.value.kind === 'assignRef') bound.push(statement.value.target);
      for (const one of bound) shared.add(one.kind === 'variable' ? one.name : (textOf(one) ?? ''));
      blocks(statement).forEach(visit);
    }
  };
  visit(unit.body);
  return returned.some((root) =>
    root.kind === 'variable' ? shared.has(root.name) || (!isLocalName(root.name) && !isThis(root)) : isPlace(root),
  );
}

/** A view's variables can be its own, unless other code reads what it leaves in them. */
function keepsVariablesToItself(program: Program, { module, variables }: Unit, viewsShare: boolean): boolean {
  if (!variables.size || [...variables.values()].every((one) => frameworkVariable(program, module.main, one)))
    return true;
  if (!program.framework)
    return (
      program.modules.length === 1 &&
      !program.input.generated &&
      !program.globalNames.size &&
      !program.methods.get('__destruct')?.some(({ unit }) => unit)
    );
  const writes = [...variables.values()].some((variable) => variable.writtenUntil);
  return /(?:^|\/)views\//i.test(module.path) && !(writes && (module.includedByName || viewsShare));
}

export function scanVariables(program: Program, units: Unit[]): void {
  for (const unit of units) if (unit.kind !== 'closure') scanUnit(program, unit);
  let viewsShare = false;
  for (const { main, path } of program.modules) {
    if (/(?:^|\/)views\//i.test(path))
      main.nodes.forEach(
        (node) => (viewsShare ||= node.kind === 'include' && !node.included?.every((one) => one.includedByName)),
      );
  }
  for (const { main } of program.modules) main.dynamicScope ||= !keepsVariablesToItself(program, main, viewsShare);
}
