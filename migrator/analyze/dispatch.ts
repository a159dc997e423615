// Decides which calls and properties can be plain JavaScript members, and which are reached by name at run time.
import { isThis, type Expr, type ExprOf } from '../parse/ast.js';
import { eachStmt, indexChain } from '../parse/walk.js';
import { needsNamesAtRunTime } from './argument-names.js';
import { plainPropertyKey, seesLoadedMembers, needsPrefix } from './member-keys.js';
import {
  descendants,
  findMethod,
  findProperty,
  inherits,
  lineage,
  outermost,
  parameterAt,
  supertypes,
} from './model.js';
import type { CallNode, Callee, ClassModel, Property, PropertyFacts, Unit } from './model.js';
import type { Program } from './program.js';
import { runtimeProperty } from './property-types.js';
import { remembered } from './remembered.js';
import { mayCall, notPublic } from './resolve-calls.js';
import { ARRAYS, Kind, MIXED, NEVER, NULLISH, OBJECTS, is, may } from './types.js';
import { propertyUse } from './variables.js';

/** Members of strings and of `PhpArray`, which a property read on a value that is no object must not find. */
const VALUE_MEMBERS = new Set([
  ...Object.getOwnPropertyNames(String.prototype),
  ...Object.getOwnPropertyNames(Array.prototype),
  ...'size get set has push delete borrow writable ref bind assign copy seek slots names index used holes shared owner cursor append find read named filled separate'.split(
    ' ',
  ),
]);

/** A declared type that a write must convert to. */
export function isGuarded({ decl }: Property): boolean {
  return Boolean(
    decl &&
    (decl.readonly ||
      decl.writers ||
      decl.checked ||
      /(?:^|[?|])(?:int|float|string|bool)(?:$|\|)/.test(decl.type ?? '')),
  );
}

function hasOwnMagic(program: Program, cls: ClassModel): boolean {
  return Boolean(findMethod(cls, '__set') ?? (seesLoadedMembers(program, cls) ? undefined : findMethod(cls, '__get')));
}

function answersAnyName(cls: ClassModel): boolean {
  return Boolean(findMethod(cls, '__get') ?? findMethod(cls, '__call'));
}

function usesSimpleXml({ units }: Program): boolean {
  let found = false;
  for (const { nodes } of units) {
    nodes.forEach((node) => {
      const name = node.kind === 'call' ? node.name : node.kind === 'new' ? node.cls : undefined;
      found ||= typeof name === 'string' && /simplexml/i.test(name);
    });
  }
  return found;
}

class Dispatch {
  /** Property names that need the runtime when the receiver's class is unknown. */
  readonly #special: Set<string> = new Set();
  readonly #guarded: Set<string> = new Set();
  readonly #runtimeArrays: Set<string> = new Set();
  /** Names read as plain members of something that may have `__call`. */
  readonly #readAsProperty: Set<string> = new Set();

  constructor(readonly program: Program) {
    for (const cls of [...program.userClasses, ...program.builtins.allClasses]) {
      if (inherits(cls, 'CI_Loader')) continue;
      const magic = [cls, ...descendants(cls)].some((one) => hasOwnMagic(program, one));
      for (const property of cls.properties.values()) {
        if (property.key !== property.name || (magic && property.visibility !== 'public'))
          this.#special.add(property.name);
        if (property.decl?.checked && !property.decl.initial) this.#special.add(property.name);
        if (isGuarded(property) && property.visibility === 'public') this.#guarded.add(property.name);
        if (property.runtimeType && may(property.runtimeType, Kind.array) && property.visibility === 'public')
          this.#runtimeArrays.add(property.name);
      }
      for (const name of cls.mentioned) if (plainPropertyKey(cls, name) !== name) this.#special.add(name);
    }
    // A child element may be named like one of SimpleXMLElement's methods.
    if (usesSimpleXml(program)) {
      for (const name of ['attributes', 'children', 'count', 'xpath']) this.#special.add(name);
    }
  }

  property(node: ExprOf<'property'>, unit: Unit, written: boolean): PropertyFacts {
    const { name } = node;
    if (typeof name !== 'string' || this.program.input.generated) return { owned: false, declared: false, magic: true };
    const { program } = this;
    const type = node.object.type ?? MIXED;
    const trait = isThis(node.object) && unit.owner?.kind === 'trait' ? [unit.owner] : undefined;
    const each = (trait ?? type.classes).map((cls) => this.#onClass(cls, name, unit, written));
    let facts: PropertyFacts;
    if (each.length) {
      const key = each.every((one) => one.key === each[0].key) ? each[0].key : undefined;
      facts = {
        key,
        owned: each.some((one) => one.owned),
        declared: each.every((one) => one.declared),
        magic: each.some((one) => one.magic),
      };
    } else {
      const own = unit.owner?.properties.get(name);
      const inView = isThis(node.object) && outermost(unit).kind === 'file' && program.framework === 'classic';
      const plain =
        !this.#special.has(name) &&
        !needsPrefix(name) &&
        !(written && this.#guarded.has(name)) &&
        (written || !is(type, ARRAYS)) &&
        (written || !VALUE_MEMBERS.has(name) || !may(type, Kind.string | Kind.array));
      const key = inView
        ? plainPropertyKey(program.builtins.classes.get('ci_loader'), name)
        : isThis(node.object) && own
          ? own.key
          : plain
            ? name
            : undefined;
      facts = {
        key,
        owned: program.mutatedProperties.has(name) || this.#runtimeArrays.has(name),
        declared: inView,
        magic: true,
      };
    }
    if (!written && !facts.declared && program.strictWarnings && !isThis(node.object)) facts.key = undefined;
    if (facts.key && facts.magic && !written) this.#readAsProperty.add(name);
    return facts;
  }

  #onClass(cls: ClassModel, name: string, { owner, fn }: Unit, written: boolean): PropertyFacts {
    const { program } = this;
    const own = owner?.properties.get(name);
    const property =
      own?.visibility === 'private' && [...lineage(cls)].includes(owner!) ? own : findProperty(cls, name);
    const forwarded = !property?.decl && seesLoadedMembers(program, cls);
    const magic =
      (!property || forwarded) &&
      (answersAnyName(cls) || remembered(descendants(cls), 'magic', (all) => all.some(answersAnyName)));
    const use = propertyUse(cls, name);
    const inRuntime = runtimeProperty(cls, name)?.runtimeType;
    const sharedWithTraits = supertypes(cls).some(({ kind }) => kind === 'trait');
    const mutated =
      use && !sharedWithTraits
        ? use.mutated || program.mutatedFromOutside.has(name)
        : program.mutatedProperties.has(name);
    const owned = mutated || Boolean(inRuntime && may(inRuntime, Kind.array));
    const inside =
      owner !== undefined &&
      (owner.kind === 'trait' ||
        supertypes(owner).some((link) => link.kind !== 'interface' && supertypes(cls).includes(link)));
    const hidden =
      property && property.visibility !== 'public' && !inside && !(cls.decl === undefined && !findMethod(cls, '__get'));
    const uninitialized =
      (!inside || (property?.decl?.checked && !written)) && property?.decl?.type && !property.decl.initial;
    const initializes = fn.name === '__construct' || (fn.name === '__clone' && program.php >= 80300);
    const refusable =
      (property?.decl?.readonly && !initializes) || (property?.decl?.writers && property.owner !== owner);
    const guarded = written && property && (inside ? refusable : isGuarded(property));
    const elsewhere = !property && !inside && this.#special.has(name) && cls.children.length > 0;
    const key =
      hidden || guarded || uninitialized || elsewhere ? undefined : (property?.key ?? plainPropertyKey(cls, name));
    return {
      key,
      owned,
      declared: Boolean(property) || (cls.decl !== undefined && supertypes(cls).some((one) => one.mentioned.has(name))),
      magic: magic || Boolean(hidden),
    };
  }

  call(node: CallNode, unit: Unit): void {
    const call = node.call;
    if (!call || !('name' in node) || typeof node.name !== 'string') return;
    const { magic, precision, absent } = call;
    for (const { owner, isStatic } of node.kind === 'staticCall' && precision === 'exact' ? call.targets : [])
      if (!isStatic && owner?.decl && (unit.isStatic || ![...lineage(unit.owner)].includes(owner)))
        owner.calledWithoutObject = true;
    // On an object of unknown class, a library's static method of the same name is not what is meant.
    const likely =
      precision === 'name' && node.kind === 'methodCall'
        ? remembered(call.targets, 'likely', (all) =>
            all.filter(({ isStatic, unit: own }) => !isStatic || (own && !own.module.library)),
          )
        : [];
    const targets = likely.length && likely.length < call.targets.length ? likely : call.targets;
    const key = targets[0]?.key ?? node.name;
    const agree = (test: (target: Callee) => unknown): boolean =>
      targets.every((target) => test(target) === test(targets[0]));
    const alike = remembered(
      targets,
      `alike ${node.args.length}`,
      () =>
        agree((target) => target.key) &&
        agree((target) => target.returnsRef) &&
        agree((target) => Boolean(target.isStatic)) &&
        node.args.every((_, position) => agree((target) => parameterAt(target, position)?.passing ?? 'value')),
    );
    let plain = alike && !absent && precision !== 'unknown' && !needsNamesAtRunTime(node);
    if (node.kind === 'call' || node.kind === 'helper') plain &&= targets.length === 1;
    else if (node.kind === 'staticCall') plain &&= precision === 'exact' && call.declared;
    else {
      const hidden = notPublic(targets).some(
        (target) =>
          !mayCall(target, unit.owner) && (precision === 'exact' ? target.unit : findMethod(target.owner, '__call')),
      );
      const shadowed = this.#readAsProperty.has(key) || call.receiver?.classes.some((cls) => findProperty(cls, key));
      const forwards = magic.length > 0 && key === node.name && !needsPrefix(key) && !shadowed;
      plain &&=
        !hidden && !(targets[0]?.isStatic && precision !== 'exact') && (magic.length ? forwards : targets.length > 0);
      plain &&= !may(node.object.type ?? MIXED, Kind.closure) || !/^(?:call|bindTo|__invoke)$/i.test(node.name);
      plain &&= may(node.object.type ?? MIXED, OBJECTS) || is(node.object.type!, NULLISH) || node.object.type === NEVER;
      if (plain && magic.length) this.program.magicCalls.add(key);
    }
    node.call = { ...call, targets: plain ? targets : call.targets, key: plain ? key : undefined };
  }
}

/** A property that is known to be read-only, to some code or to all. */
function isRestricted(node: Expr): boolean {
  if (node.kind !== 'property' || typeof node.name !== 'string') return false;
  const declarations = (node.object.type?.classes ?? []).map((cls) => findProperty(cls, node.name as string)?.decl);
  return declarations.some((decl) => decl?.readonly || decl?.writers);
}

function writtenProperties(unit: Unit): Set<Expr> {
  const written = new Set<Expr>();
  const add = (target: Expr | undefined): void => {
    if (target?.kind === 'list') for (const item of target.items) add(item?.value);
    else if (target) written.add(target);
    const root = target?.kind === 'index' ? indexChain(target).root : undefined;
    if (root && isRestricted(root)) written.add(root);
  };
  unit.nodes.forEach((node) => 'target' in node && add(node.target));
  eachStmt(unit.body, (statement) => {
    if (statement.kind === 'foreach') [statement.key, statement.value].forEach(add);
    else if (statement.kind === 'unset') statement.targets.filter(isRestricted).forEach(add);
  });
  return written;
}

export function decideDispatch(program: Program): void {
  const dispatch = new Dispatch(program);
  const units = program.units;
  for (const unit of units) {
    const written = writtenProperties(unit);
    unit.nodes.forEach((node) => {
      if (node.kind === 'property') node.access = dispatch.property(node, unit, written.has(node));
    });
  }
  for (const unit of units) unit.nodes.forEach((node) => 'args' in node && dispatch.call(node, unit));
}
