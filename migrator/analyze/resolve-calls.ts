// Which functions and methods a call can reach.
import type { Expr, ExprOf } from '../parse/ast.js';
import { bindClass, functionsNamed } from './link.js';
import {
  descendants,
  findMethod,
  lineage,
  supertypes,
  type CallFacts,
  type CallNode,
  type Callee,
  type ClassModel,
  type Unit,
} from './model.js';
import type { Program } from './program.js';
import { remembered } from './remembered.js';
import { Kind, MIXED, is, may, type Type } from './types.js';

const UNKNOWN: CallFacts = { targets: [], precision: 'unknown', magic: [], declared: false };
const NONE: readonly Callee[] = [];

function exactly(targets: readonly Callee[]): CallFacts {
  return targets.length ? { targets, precision: 'exact', magic: NONE, declared: true } : UNKNOWN;
}

function byName(program: Program, name: string, unit: Unit, magicName: string = '__call'): CallFacts {
  const [known = NONE, more] = [program.methods, unit.module.moreMethods].map((all) => all?.get(name.toLowerCase()));
  return {
    targets: more ? [...known, ...more] : known,
    precision: 'name',
    magic: program.methods.get(magicName) ?? NONE,
    declared: false,
  };
}

const overriders = new WeakMap<ClassModel, Map<string, readonly Callee[]>>();

/** The method as the class has it, and as each of its subclasses does. */
export function implementations(cls: ClassModel, name: string): readonly Callee[] {
  if (!overriders.has(cls)) overriders.set(cls, new Map());
  const known = overriders.get(cls)!;
  if (!known.has(name))
    known.set(name, [...new Set([cls, ...descendants(cls)].flatMap((one) => findMethod(one, name) ?? []))]);
  return known.get(name)!;
}

export function notPublic(methods: readonly Callee[]): readonly Callee[] {
  return remembered(methods, 'not public', () => methods.filter(({ visibility }) => visibility !== 'public'));
}

export function mayCall(method: Callee, scope: ClassModel | undefined): boolean {
  if (method.visibility === 'public' || scope?.kind === 'trait' || (scope && method.owner!.kind === 'trait'))
    return true;
  if (method.visibility === 'private') return scope === method.owner;
  return [...lineage(scope)].some((link) => [...lineage(method.owner)].includes(link));
}

function hasMissingParent(cls: ClassModel): boolean {
  return [...lineage(cls)].some(({ decl, parent }) => decl?.parent && !parent);
}

/** The missing parent is the finding, and not each of its methods. An interface says nothing of the other methods. */
function mayHaveAnyMethod(cls: ClassModel): boolean {
  return hasMissingParent(cls) || cls.kind === 'interface';
}

function onClasses(
  program: Program,
  classes: readonly ClassModel[],
  name: string,
  unit: Unit,
  magicName: string,
): CallFacts {
  const own = unit.owner?.methods.get(name.toLowerCase());
  if (own?.visibility === 'private' && classes.every((cls) => [...lineage(cls)].includes(unit.owner!)))
    return exactly([own]);
  const lacking = classes.filter((cls) => !findMethod(cls, name) || !mayCall(findMethod(cls, name)!, unit.owner));
  const targets =
    classes.length === 1
      ? implementations(classes[0], name)
      : [...new Set(classes.flatMap((cls) => implementations(cls, name)))];
  const magic = [...new Set(lacking.flatMap((cls) => implementations(cls, magicName)))];
  // The runtime's types can be wider than what it returns, and a parent can be missing.
  const open = lacking.some((cls) => hasMissingParent(cls) || [...lineage(cls)].some(({ decl }) => !decl));
  if (open && !targets.length && !magic.length)
    return { ...byName(program, name, unit), absent: true, excused: lacking.some(mayHaveAnyMethod) };
  return { targets, precision: 'exact', magic, declared: !lacking.length };
}

function staticCall(program: Program, node: ExprOf<'staticCall'>, unit: Unit): CallFacts {
  if (typeof node.name !== 'string') return UNKNOWN;
  const candidates =
    typeof node.cls === 'string' ? (node.binding ??= bindClass(program, node.cls, unit)).candidates : [];
  if (!candidates.length) return program.input.generated ? UNKNOWN : byName(program, node.name, unit, '__callstatic');
  if (node.cls === 'static') return onClasses(program, candidates, node.name, unit, '__callStatic');
  const { name } = node;
  // `parent::Old()` and `parent::__construct()` are the same thing in code of the PHP 4 era.
  const find = (cls: ClassModel): Callee | undefined =>
    findMethod(cls, name) ??
    (supertypes(cls).some((one) => one.name.toLowerCase() === name.toLowerCase())
      ? findMethod(cls, '__construct')
      : undefined);
  const targets = candidates.flatMap((cls) => find(cls) ?? []);
  const magic = candidates.flatMap((cls) =>
    find(cls) ? [] : ['__call', '__callStatic'].flatMap((hook) => findMethod(cls, hook) ?? []),
  );
  return {
    targets,
    precision: 'exact',
    magic,
    declared: targets.length === candidates.length,
    excused: candidates.some(hasMissingParent),
  };
}

function construction(program: Program, node: ExprOf<'new'>, unit: Unit): CallFacts {
  if (typeof node.cls !== 'string') return UNKNOWN;
  node.binding ??= node.model ? { candidates: [node.model], via: 'import' } : bindClass(program, node.cls, unit);
  const { candidates } = node.binding;
  if (!candidates.length) return UNKNOWN;
  const targets = candidates.flatMap((cls) =>
    node.cls === 'static' ? implementations(cls, '__construct') : (findMethod(cls, '__construct') ?? []),
  );
  return { targets, precision: 'exact', magic: NONE, declared: true };
}

export function resolveCall(program: Program, node: CallNode, unit: Unit, receiver: Type = MIXED): CallFacts {
  switch (node.kind) {
    case 'call':
      return node.call ?? exactly(functionsNamed(program, [node.name, node.fallback]));
    case 'helper':
      return exactly([program.builtins.helpers.get(node.name)!].filter(Boolean));
    case 'invoke':
      return node.callee.unit ? exactly([node.callee.unit.callee]) : UNKNOWN;
    case 'staticCall':
      return node.call ?? staticCall(program, node, unit);
    case 'new':
      return node.call ?? construction(program, node, unit);
    default:
      if (typeof node.name !== 'string' || program.input.generated) return UNKNOWN;
      if (node.call?.receiver === receiver) return node.call;
      if (!receiver.classes.length || may(receiver, Kind.closure))
        return { ...byName(program, node.name, unit), receiver };
      return { ...onClasses(program, receiver.classes, node.name, unit, '__call'), receiver };
  }
}

function staticCallback(program: Program, name: string, unit: Unit): readonly Callee[] {
  const { targets, magic } = byName(program, name, unit, '__callstatic');
  return [...targets, ...magic];
}

/** What a callback argument can be: its targets, or `undefined` if anything. */
export function callbackTargets(program: Program, node: Expr, unit: Unit): readonly Callee[] | undefined {
  if (node.unit) return [node.unit.callee];
  if (node.kind === 'firstClass') return callbackTargets(program, node.callable, unit);
  if (node.kind === 'literal') {
    if (typeof node.value !== 'string') return NONE;
    return node.value.includes('::')
      ? staticCallback(program, node.value.split('::')[1], unit)
      : functionsNamed(program, [node.value.replace(/^\\/, '')]);
  }
  const [object, name] = node.kind === 'array' && node.items.length === 2 ? node.items.map(({ value }) => value) : [];
  if (name?.kind !== 'literal' || typeof name.value !== 'string') return undefined;
  if (name.value.includes('::') || is(object.type ?? MIXED, Kind.string))
    return staticCallback(program, name.value.split('::').at(-1)!, unit);
  const { targets, magic } = resolveCall(
    program,
    { kind: 'methodCall', object, name: name.value, args: [], line: node.line },
    unit,
    object.type,
  );
  return magic.length ? [...targets, ...magic] : targets;
}
