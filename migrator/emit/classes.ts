import { declaredType, runtimeSpelling } from '../analyze/declared-types.js';
import { isGuarded } from '../analyze/dispatch.js';
import { isPlainData } from '../analyze/literal-arrays.js';
import { plainPropertyKey } from '../analyze/member-keys.js';
import { descendants, findMethod, findProperty, sources, supertypes, type ClassModel } from '../analyze/model.js';
import { propertyType } from '../analyze/property-types.js';
import { MIXED, NEVER, union, type Type } from '../analyze/types.js';
import { propertyUse } from '../analyze/variables.js';
import type { ConstantDecl, Expr, MemberDecl, MethodDecl, PropertyDecl } from '../parse/ast.js';
import { annotation } from './annotations.js';
import { stored } from './assignments.js';
import { Context, type ModuleOutput } from './context.js';
import { expression } from './expressions.js';
import { functionOf } from './functions.js';
import { asTsDoc } from './tsdoc.js';
import * as js from './js.js';
import type { Js, Member, Statement } from './js.js';

function heldType({ program }: Context, cls: ClassModel, name: string): Type {
  const cell = propertyUse(cls, name)?.cell;
  return propertyType(
    program,
    cls,
    name,
    Boolean(cell?.usual),
    () => cell!.usual ?? union(cell!.type, program.strayStores.get(name)?.type ?? NEVER),
  );
}

/** The runtime hides some members from PHP and leaves them public in TypeScript, which lets no subclass narrow them. */
function isPublicInRuntime(cls: ClassModel, { kind, name }: MemberDecl): boolean {
  const inherited = (one: ClassModel): { visibility?: string } | undefined =>
    kind === 'method' ? one.methods.get(name.toLowerCase()) : (one.properties.get(name) ?? one.statics.get(name));
  return sources(cls).some((one) => !one.decl && inherited(one)?.visibility === 'public');
}

function visibility(cls: ClassModel, member: MemberDecl): string[] {
  if (member.visibility !== 'public') return isPublicInRuntime(cls, member) ? [] : [member.visibility];
  const reopens = member.kind === 'property' && cls.parent && findProperty(cls.parent, member.name);
  return reopens && (reopens.visibility !== 'public' || !reopens.decl) ? ['public'] : [];
}

function propertyMember(context: Context, cls: ClassModel, decl: PropertyDecl): Member {
  const { name, initial, isStatic, type: written } = decl;
  const { key } = (isStatic ? cls.statics : cls.properties).get(name)!;
  const type = annotation(
    context,
    isStatic
      ? MIXED
      : cls.kind === 'trait'
        ? written
          ? declaredType(context.program, written, context.unit)
          : MIXED
        : heldType(context, cls, name),
  );

  // A typed property has no value until it is given one.
  if (!initial && written && !isStatic)
    return { modifiers: ['declare', visibility(cls, decl)[0] ?? 'public'], key, type };
  const value = initial
    ? stored(context, initial, true)
    : /\b(?:null|Mixed|Input)\b/.test(type)
      ? js.NULL
      : ({ is: 'postfix', operator: '!', operand: js.NULL } as const);
  const late = isStatic && initial && !isPlainData(initial);
  return {
    modifiers: [...visibility(cls, decl), ...(isStatic ? ['static'] : [])],
    key,
    type,
    value: late ? context.helper('deferred', js.thunk(value)) : value,
  };
}

function constantMember(context: Context, cls: ClassModel, { kind, name, initial }: ConstantDecl): Member {
  const { key } = cls.constants.get(name)!;
  const value = initial && expression(context, initial);
  if (kind === 'case')
    return {
      modifiers: ['static', 'readonly'],
      key,
      value: context.helper('enumCase', js.THIS, js.value(name), ...(value ? [value] : [])),
    };
  if (isPlainData(initial!))
    return {
      modifiers: ['static', 'readonly'],
      key,
      value,
      type: cls.children.length ? annotation(context, initial!.type ?? MIXED) : undefined,
    };
  // It may depend on a constant that each request defines.
  return {
    modifiers: ['static', 'get'],
    key,
    fn: { params: [], body: [js.returning(value)], result: annotation(context, initial!.type ?? MIXED) },
  };
}

function methodMember(output: ModuleOutput, cls: ClassModel, decl: MethodDecl): Member {
  const method = cls.methods.get(decl.name.toLowerCase())!;
  const inherited = sources(cls.parent).some(
    (one) => one.kind !== 'trait' && one.methods.get(decl.name.toLowerCase())?.key === method.key,
  );
  const fn = functionOf(new Context(output, method.unit!));
  if (method.abstract && decl.isStatic)
    return {
      modifiers: ['declare', 'static'],
      key: method.key,
      type: output.imports.add('language', 'PhpFunction', false),
    };
  const modifiers = [
    ...visibility(cls, decl),
    ...(method.abstract ? ['abstract'] : []),
    ...(decl.isStatic ? ['static'] : []),
    ...(inherited ? ['override'] : []),
  ];
  return { modifiers, key: method.key, fn };
}

/** `declare` lines for what the class's code finds on `$this` and nothing declares: loaded models and libraries, mostly. */
function undeclaredMembers(context: Context, cls: ClassModel): Member[] {
  const above = sources(cls.parent);
  return [...cls.mentioned].flatMap((name) => {
    const type = cls.kind === 'trait' ? MIXED : heldType(context, cls, name);
    const property = findProperty(cls, name);
    const covered = property
      ? property.owner.kind !== 'trait' &&
        (property.decl || property.runtimeType === type || property.visibility !== 'public')
      : above.some((one) => one.kind !== 'trait' && one.mentioned.has(name));
    // TypeScript lets no subclass hide what its parent shows.
    if (descendants(cls).some((one) => (one.properties.get(name)?.visibility ?? 'public') !== 'public')) return [];
    if (covered || cls.properties.has(name) || (property && property.visibility !== 'public')) return [];
    return [
      { modifiers: ['declare'], key: property?.key ?? plainPropertyKey(cls, name), type: annotation(context, type) },
    ];
  });
}

function description(context: Context, cls: ClassModel): [string, Js][] {
  const decl = cls.decl!;
  const entries: [string, Js][] = [];
  const add = (key: string, items: Js[] | [string, Js][]): void => {
    if (items.length)
      entries.push([key, Array.isArray(items[0]) ? js.object(items as [string, Js][]) : js.array(items as Js[])]);
  };
  const { namespace } = cls.module!;
  if (cls.name !== (namespace ? `${namespace}\\` : '') + cls.exportName) entries.push(['name', js.value(cls.name)]);
  if (cls.kind !== 'class') entries.push(['kind', js.value(cls.kind)]);
  add(
    'implements',
    cls.interfaces.filter(({ exportName }) => exportName).map((one) => context.importedClass(one)),
  );
  add(
    'uses',
    cls.traits.map((one) => context.importedClass(one)),
  );
  const aliases = [...cls.methods.values()].filter(({ aliasOf }) => aliasOf);
  add(
    'aliases',
    aliases.map(({ key, aliasOf }): [string, Js] => [
      key,
      js.array([context.importedClass(aliasOf!.owner!), js.value(aliasOf!.key)]),
    ]),
  );
  // A model's or a controller's own property may share a name with one that the runtime only declares.
  const narrowed = decl.members.filter(
    (one) =>
      one.visibility !== 'public' &&
      isPublicInRuntime(cls, one) &&
      (one.kind === 'method' || context.program.framework === 'classic'),
  );
  const hiddenAliases = aliases.filter((one) => one.visibility !== 'public').map(({ key }) => `${key}()`);
  add(
    'protected',
    [
      ...narrowed.map(({ kind, name }) => (kind === 'method' ? `${findMethod(cls, name)!.key}()` : name)),
      ...hiddenAliases,
    ].map(js.value),
  );
  const guarded = [...cls.properties.values()].filter(isGuarded);
  // A hidden property needs its type at run time only where it is written by a computed name.
  const hydrated = [...supertypes(cls), ...descendants(cls)].some((one) => one.writesAnyProperty);
  add(
    'writers',
    guarded.flatMap(({ key, decl: { writers } = {} }): [string, Js][] =>
      writers && writers !== 'public' ? [[key, js.value(writers)]] : [],
    ),
  );
  add(
    'types',
    guarded
      .filter((one) => one.visibility === 'public' || hydrated || one.decl!.checked)
      .map(({ key, decl: property }): [string, Js] => [
        key,
        js.value(runtimeSpelling(property!.type ?? 'mixed', context.unit)),
      ]),
  );
  add(
    'readonly',
    guarded.filter((one) => one.decl!.readonly).map(({ key }) => js.value(key)),
  );
  const attributed = decl.members.flatMap((one): [string, Expr[]][] =>
    one.kind === 'method' ? [[`${findMethod(cls, one.name)!.key}()`, one.attributes ?? []]] : [],
  );
  const attributes = [['class', decl.attributes] as const, ...attributed].filter(([, list]) => list.length);
  add(
    'attributes',
    attributes.map(([key, list]): [string, Js] => [
      key,
      js.thunk(js.array(list.map((one) => expression(context, one)))),
    ]),
  );
  if (decl.reflected) entries.push(['reflected', js.thunk(expression(context, decl.reflected))]);
  return entries;
}

export function classStatement(output: ModuleOutput, cls: ClassModel): Statement {
  const decl = cls.decl!;
  const context = new Context(output, cls.initializers!);
  const members = undeclaredMembers(context, cls);
  const paragraph = { before: [], blankBefore: true };
  const holders = cls.traits.filter((trait) => supertypes(trait).some(({ properties }) => properties.size));
  for (const [position, member] of decl.members.entries()) {
    const built =
      member.kind === 'method'
        ? methodMember(output, cls, member)
        : member.kind === 'property'
          ? propertyMember(context, cls, member)
          : constantMember(context, cls, member);
    const blankBefore = member.kind === 'method' || member.notes?.blankBefore || position === 0;
    members.push({
      ...built,
      notes: { ...member.notes, before: (member.notes?.before ?? []).map(asTsDoc), blankBefore },
    });
  }
  const setUp = [...cls.properties.values()].flatMap(({ key, decl: { hooked } = {} }) =>
    hooked
      ? [context.helper('installHooks', js.THIS, js.value(key), ...(hooked === 'virtual' ? [js.value(true)] : []))]
      : [],
  );
  if (holders.length)
    setUp.unshift(context.helper('adoptProperties', js.THIS, ...holders.map((trait) => context.importedClass(trait))));
  if (setUp.length) {
    members.push({
      modifiers: [],
      key: 'constructor',
      fn: {
        params: [],
        body: [...(cls.parent || decl.parent ? [js.call(js.code('super'))] : []), ...setUp].flatMap(js.run),
      },
      notes: paragraph,
    });
  }
  const described = description(context, cls);
  if (described.length)
    members.push({
      modifiers: ['static'],
      key: '',
      fn: { params: [], body: js.run(context.helper('describe', js.THIS, js.object(described))) },
      notes: paragraph,
    });
  if (decl.closingNotes.length) members.push({ modifiers: [], key: '', notes: { before: decl.closingNotes } });
  if (cls.methods.get('__destruct')?.unit?.body.some(({ kind }) => kind !== 'nothing'))
    output.program.report('destructor', cls.methods.get('__destruct')!.unit!, decl.line, cls.name);
  const parent = cls.parent
    ? context.importedClass(cls.parent)
    : decl.parent
      ? output.program.input.generated
        ? context.helper('requireClass', js.value(decl.parent))
        : context.helper('missingClass', ...[decl.parent, cls.module!.path, decl.line].map(js.value))
      : undefined;
  const abstract =
    decl.abstract || cls.kind === 'interface' || [...cls.methods.values()].some((method) => method.abstract);
  return { is: 'class', name: cls.exportName!, abstract, parent, members };
}
