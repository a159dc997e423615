// Chooses each member's JavaScript name. PHP keeps methods, properties and constants apart and ignores the case of
// methods; JavaScript does neither. The runtime's member keeps its name; otherwise a method yields (`name$`).
import { shortName } from '../parse/ast.js';
import { descendants, supertypes, type Callee, type ClassModel } from './model.js';
import type { Program } from './program.js';

const RESERVED_METHODS = new Set(['constructor', 'then', 'toJSON', '__proto__']);
const RESERVED_STATICS = new Set(['name', 'length', 'prototype', 'constructor', 'then', 'caller', 'arguments']);

/** A name that JavaScript would mistake for something else as a property's key. */
export function needsPrefix(name: string): boolean {
  return /^\d|\$|^then$/.test(name) || name in Object.prototype;
}

function relatives(cls: ClassModel): ClassModel[] {
  return [...new Set([cls, ...descendants(cls)].flatMap(supertypes))];
}

/** Whether CodeIgniter's loader puts its libraries and models on objects of this class, or forwards to them. */
export function seesLoadedMembers(program: Program, cls: ClassModel): boolean {
  return (
    program.framework === 'classic' &&
    supertypes(cls).some(
      (one) => /^(?:CI_|MX_)?(?:Controller|Model|Loader|Base)$/.test(one.name) || one.forwardsToController,
    )
  );
}

function clashesWithProperty(program: Program, family: ClassModel[], name: string): boolean {
  if (family.some((one) => one.properties.has(name) || one.mentioned.has(name))) return true;
  return program.loadedMembers.has(name) && family.some((one) => seesLoadedMembers(program, one));
}

/** Every declaration that overrides, or is overridden by, this one, however indirectly. */
function overrideGroup(first: Callee): Set<Callee> {
  const lower = first.name.toLowerCase();
  const group = new Set([first]);
  const visited = new Set<ClassModel>();
  for (const method of group) {
    if (!method.unit) continue;
    for (const cls of [method.owner!, ...descendants(method.owner!)]) {
      if (visited.has(cls)) continue;
      visited.add(cls);
      for (const source of supertypes(cls)) {
        const other = source.methods.get(lower);
        if (other && (other.visibility !== 'private' || source.kind === 'trait')) group.add(other);
      }
    }
  }
  return group;
}

/** The runtime calls a class that replaces one of its own by the names that its own has. */
function standsForRuntimeMethod(program: Program, { owner, name }: Callee): boolean {
  const replaced = program.builtins.classes.get(owner!.name.toLowerCase());
  return replaced !== undefined && supertypes(replaced).some((one) => one.methods.has(name.toLowerCase()));
}

function nameMethods(program: Program, cls: ClassModel, done: Set<Callee>): void {
  for (const [lower, method] of cls.methods) {
    if (done.has(method)) continue;
    const isPrivate = method.visibility === 'private' && cls.kind !== 'trait';
    const group = lower === '__construct' || isPrivate ? [method] : [...overrideGroup(method)];
    const root =
      group.find((one) => !one.unit) ??
      group.toSorted((a, b) => supertypes(a.owner!).length - supertypes(b.owner!).length)[0];
    let key = root.unit ? root.name : root.key;
    if (lower.startsWith('__'))
      key = /^__tostring$/.test(lower)
        ? '__toString'
        : /^__(?:construct|destruct|get|set|call)$/.test(lower)
          ? lower
          : key;
    else if (
      isPrivate &&
      relatives(cls).some(
        (one) => one !== cls && one.methods.has(lower) && (!one.decl || descendants(cls).includes(one)),
      )
    )
      key = `${key}$${shortName(cls.exportName!)}`;
    else if (root.unit) {
      const family = [...new Set(group.flatMap((one) => relatives(one.owner!)))];
      const taken = method.isStatic
        ? RESERVED_STATICS.has(key)
        : RESERVED_METHODS.has(key) || clashesWithProperty(program, family, key);
      if (taken && !standsForRuntimeMethod(program, root)) key += '$';
    }
    for (const one of group) {
      if (one.unit) one.key = key;
      done.add(one);
    }
  }
}

/** The key of a property that no class declares. */
export function plainPropertyKey(cls: ClassModel | undefined, name: string): string {
  const methods = cls ? supertypes(cls).map((one) => one.methods.get(name.toLowerCase())) : [];
  return needsPrefix(name) || methods.some((method) => method?.key === name && !method.isStatic) ? `$${name}` : name;
}

function nameFields(cls: ClassModel): void {
  for (const property of cls.properties.values()) {
    const { name } = property;
    const fromRuntime = supertypes(cls)
      .find((one) => !one.decl && one.properties.has(name))
      ?.properties.get(name);
    const shadowed =
      property.visibility === 'private' &&
      cls.kind !== 'trait' &&
      descendants(cls).some((one) => one.properties.has(name) || one.mentioned.has(name));
    property.key = shadowed ? `${name}$${cls.exportName}` : (fromRuntime?.key ?? plainPropertyKey(cls, name));
  }
  for (const property of cls.statics.values()) property.key = `$${property.name}`;
  for (const [name, constant] of cls.constants) {
    const isMethod = (one: ClassModel): boolean =>
      one.methods.get(name.toLowerCase())?.key === name && Boolean(one.methods.get(name.toLowerCase())!.isStatic);
    if (RESERVED_STATICS.has(name) || relatives(cls).some(isMethod)) constant.key = `${name}$$`;
  }
}

export function assignMemberKeys(program: Program): void {
  const done = new Set<Callee>();
  for (const cls of program.userClasses) nameMethods(program, cls, done);
  for (const cls of program.userClasses) nameFields(cls);
}
