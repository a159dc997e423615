// What a property holds: whatever its class's family, or code that does not know the class, stores in it.
import { declaredType } from './declared-types.js';
import type { Flow } from './flow.js';
import { seesLoadedMembers } from './member-keys.js';
import { descendants, findMethod, findProperty, supertypes, type ClassModel, type Property } from './model.js';
import type { Program } from './program.js';
import { remembered } from './remembered.js';
import {
  Kind,
  MIXED,
  NEVER,
  NULLISH,
  SCALARS,
  UNDEFINED,
  including,
  may,
  owned,
  union,
  unionOf,
  without,
  type Type,
} from './types.js';
import { isOwnCode } from './usual-types.js';
import { propertyUse } from './variables.js';

/** What the controller holds under this name. */
export function controllerMember(program: Program, name: string): Type | undefined {
  const controller = program.builtins.classes.get('ci_controller');
  return program.loadedMembers.get(name) ?? (controller && findProperty(controller, name)?.runtimeType);
}

export function runtimeProperty(cls: ClassModel, name: string): Property | undefined {
  return supertypes(cls)
    .find((one) => !one.decl && one.properties.has(name))
    ?.properties.get(name);
}

/** `stored` gives what code stores in it. */
export function propertyType(
  program: Program,
  cls: ClassModel,
  name: string,
  trusting: boolean,
  stored: () => Type,
): Type {
  const property = findProperty(cls, name);
  if (property?.decl?.type)
    return owned(declaredType(program, property.decl.type, { owner: property.owner, module: property.owner.module! }));
  const use = propertyUse(cls, name);
  const loaded = seesLoadedMembers(program, cls) ? controllerMember(program, name) : undefined;
  const inherited = runtimeProperty(cls, name)?.runtimeType;
  if (!use || (!use.assigned && !use.mutated && !property?.decl)) return loaded ?? inherited ?? MIXED;
  const unseen = (one: ClassModel): boolean =>
    one.writesAnyProperty || (one.kind === 'trait' && (one.mentioned.has(name) || one.properties.has(name)));
  if (trusting)
    return inherited && !loaded && !may(inherited, Kind.object)
      ? inherited
      : union(stored(), program.loadedMembers.has(name) ? (loaded ?? NEVER) : NEVER);
  if (
    use.unpredictable ||
    supertypes(cls).some(unseen) ||
    remembered(descendants(cls), 'open', (all) =>
      all.filter((one) => one.writesAnyProperty || one.kind === 'trait'),
    ).some(unseen) ||
    (!property && findMethod(cls, '__set'))
  )
    return MIXED;
  // The controller's members are declared on models too, and a model's own property of that name hides them.
  const given = loaded ? (program.loadedMembers.has(name) || !property?.decl ? loaded : NEVER) : (inherited ?? NEVER);
  const type = union(stored(), given);
  if (property?.decl && property.visibility !== 'public') return type;
  // Anyone can write a public property, the runtime included, so only arrays and objects are trusted there.
  if (may(type, SCALARS & ~NULLISH)) return MIXED;
  return property?.decl || given !== NEVER ? type : union(type, UNDEFINED);
}

export function readProperty({ program, inference, unit }: Flow, receiver: Type, name: string): Type {
  if (may(receiver, Kind.object | Kind.closure) || program.input.generated) return MIXED;
  if (!receiver.classes.length) return inference.undecidedType(unit);
  const types = receiver.classes.map((cls) => {
    const type = propertyType(program, cls, name, inference.trusting, () =>
      union(
        inference.read(propertyUse(cls, name)!.cell, unit),
        inference.trusting ? NEVER : inference.read(inference.strayCell(name), unit),
      ),
    );
    const onlyNull = without(type, NULLISH) === NEVER && findProperty(cls, name)?.visibility !== 'private';
    return onlyNull ? union(type, inference.undecidedType(unit)) : type;
  });
  return !inference.trusting && may(receiver, SCALARS | Kind.array | Kind.literal)
    ? including(unionOf(types), Kind.undefined)
    : unionOf(types);
}

export function storeProperty({ inference }: Flow, receiver: Type, name: string, type: Type): void {
  const uses = receiver.classes
    .filter((cls) => (inference.trusting ? cls.decl && isOwnCode(cls.initializers!) : cls.decl || cls.children.length))
    .map((cls) => propertyUse(cls, name));
  for (const use of uses) if (use) inference.widen(use.cell, owned(type));
  if (!inference.trusting && (may(receiver, Kind.object) || uses.includes(undefined)))
    inference.widen(inference.strayCell(name), type);
}
