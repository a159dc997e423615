import { fromBinary } from '../../runtime/php/values/bytes.js';
import type {
  Attribute,
  ClassDecl,
  Expr,
  FunctionDecl,
  MemberDecl,
  Parameter,
  Stmt,
  TraitRule,
  Visibility,
} from './ast.js';
import { argumentList, expression } from './expressions.js';
import { docOf } from './comments.js';
import { withHooks } from './hooks.js';
import { identifier, lineOf, withNotes, writtenName, type Raw, type Reader } from './reader.js';
import { block } from './statements.js';

const BUILT_IN_TYPES = /^(?:int|float|string|bool|array|callable|iterable|object|mixed|void|never|null|false|true)$/i;
/** Before these versions, `String` and the like could be classes. */
const TYPES_SINCE: Readonly<Record<string, number>> = {
  int: 70000,
  float: 70000,
  string: 70000,
  bool: 70000,
  iterable: 70100,
  object: 70200,
  mixed: 80000,
};
const PROMOTIONS: Readonly<Record<number, Visibility>> = { 1: 'public', 2: 'protected', 4: 'private' };

function typeText(reader: Reader, node: Raw, nullable: boolean): string | undefined {
  if (!node) return undefined;
  if (node.types)
    return node.types.map((one: Raw) => typeText(reader, one, false)).join(node.kind === 'uniontype' ? '|' : '&');
  const written = writtenName(node);
  const isOldClass = /^[A-Z]/.test(written) && reader.php < (TYPES_SINCE[written.toLowerCase()] ?? 0);
  const name = BUILT_IN_TYPES.test(written) && !isOldClass ? written.toLowerCase() : reader.names.className(written);
  return nullable ? `?${name}` : name;
}

export function parameter(reader: Reader, node: Raw): Parameter {
  const initial = node.value ? expression(reader, node.value) : undefined;
  const type = typeText(reader, node.type, node.nullable);
  const impliesNull =
    type && initial?.kind === 'literal' && initial.value === null && !/^\?|\bnull\b|^mixed$/.test(type);
  return {
    name: fromBinary(identifier(node.name)),
    type: impliesNull ? (type.includes('|') ? `${type}|null` : `?${type}`) : type,
    initial,
    byRef: Boolean(node.byref),
    variadic: Boolean(node.variadic),
    marks: attributesOf(reader, node),
  };
}

export function functionDeclaration(reader: Reader, node: Raw, name: string): FunctionDecl {
  const line = lineOf(reader, node);
  const parameters: Parameter[] = node.arguments.map((one: Raw) => parameter(reader, one));
  // PHP 5 lets two parameters share a name, which then means the last.
  for (const [at, one] of parameters.entries())
    if (parameters.findLastIndex((other) => other.name === one.name) > at) one.name += `_${at}`;
  const arrow = node.kind === 'arrowfunc';
  const body: Stmt[] | undefined = arrow
    ? [{ kind: 'return', value: expression(reader, node.body), line }]
    : node.body
      ? block(reader, node.body)
      : undefined;
  const uses = (node.uses ?? []).map((one: Raw) => ({ name: fromBinary(one.name), byRef: Boolean(one.byref) }));
  return {
    name,
    parameters,
    returnType: typeText(reader, node.type, node.nullable),
    returnsRef: Boolean(node.byref),
    body,
    uses,
    arrow,
    isStatic: Boolean(node.isStatic),
    line,
  };
}

function attributesOf(reader: Reader, node: Raw): Attribute[] {
  const all: Raw[] = (node.attrGroups ?? []).flatMap((group: Raw) => group.attrs);
  return all.map((one) => ({ name: reader.names.className(one.name), args: argumentList(reader, one.args) }));
}

function routeAttributes(reader: Reader, node: Raw): Expr[] {
  return attributesOf(reader, node).flatMap(({ name: cls, args }): Expr[] =>
    /^(?:CodeIgniter|App)\\.*Attributes\\/.test(cls) ? [{ kind: 'new', cls, args, line: lineOf(reader, node) }] : [],
  );
}

/** A method, and the properties that its parameters promote. */
function method(reader: Reader, node: Raw, readonlyClass: boolean): MemberDecl[] {
  const name = fromBinary(identifier(node.name));
  const fn = functionDeclaration(reader, node, name);
  const { line } = fn;
  const promoted = fn.parameters.flatMap((one, position): MemberDecl[] => {
    const { flags, flagsSet, readonly, hooks } = node.arguments[position];
    if (!flags && !flagsSet && !readonly) return [];
    const visibility = PROMOTIONS[flags] ?? 'public';
    return withHooks(
      reader,
      {
        kind: 'property',
        name: one.name,
        visibility,
        isStatic: false,
        readonly: readonlyClass || Boolean(readonly),
        writers: PROMOTIONS[flagsSet],
        marks: one.marks,
        type: one.type,
        line,
      },
      hooks,
    );
  });
  const assignments = promoted
    .filter(({ kind }) => kind === 'property')
    .map((property): Stmt => {
      const target: Expr = {
        kind: 'property',
        object: { kind: 'variable', name: 'this', line },
        name: property.name,
        line,
      };
      return {
        kind: 'expression',
        value: {
          kind: fn.parameters.some((one) => one.byRef && one.name === property.name) ? 'assignRef' : 'assign',
          target,
          value: { kind: 'variable', name: property.name, line },
          line,
        },
        line,
      };
    });
  fn.body?.unshift(...assignments);
  return [
    {
      kind: 'method',
      name,
      visibility: node.visibility || 'public',
      isStatic: Boolean(node.isStatic),
      fn,
      attributes: routeAttributes(reader, node),
      marks: attributesOf(reader, node),
      line,
    },
    ...promoted,
  ];
}

function members(reader: Reader, node: Raw, readonlyClass: boolean): MemberDecl[] {
  const line = lineOf(reader, node);
  const visibility: Visibility = node.visibility || 'public';
  const named = (one: Raw): { name: string; initial?: Expr; visibility: Visibility; line: number } => ({
    name: fromBinary(identifier(one.name)),
    initial: one.value ? expression(reader, one.value) : undefined,
    visibility,
    line,
  });
  switch (node.kind) {
    case 'method':
      return method(reader, node, readonlyClass);
    case 'classconstant':
      return node.constants.map((one: Raw) => ({ kind: 'constant', ...named(one) }));
    case 'enumcase':
      return [{ kind: 'case', ...named(node) }];
    case 'propertystatement':
      return node.properties.flatMap((one: Raw): MemberDecl[] => {
        const type = typeText(reader, one.type, one.nullable);
        return withHooks(
          reader,
          {
            kind: 'property',
            ...named(one),
            isStatic: Boolean(node.isStatic),
            readonly: readonlyClass || Boolean(one.readonly),
            writers: node.visibilitySet ?? undefined,
            marks: attributesOf(reader, one),
            type,
          },
          one.hooks,
        );
      });
    default:
      return [];
  }
}

export function classDeclaration(reader: Reader, node: Raw): ClassDecl {
  const resolve = (name: Raw): string => reader.names.className(writtenName(name));
  const isInterface = node.kind === 'interface';
  const decl: ClassDecl = {
    name: node.name ? reader.names.declared(identifier(node.name)) : '',
    kind: node.kind,
    abstract: Boolean(node.isAbstract),
    final: Boolean(node.isFinal),
    parent: !isInterface && node.extends ? resolve(node.extends) : undefined,
    interfaces: ((isInterface ? node.extends : node.implements) ?? []).map(resolve),
    traits: [],
    traitRules: [],
    members: [],
    attributes: routeAttributes(reader, node),
    marks: attributesOf(reader, node),
    closingNotes: [],
    line: lineOf(reader, node),
  };
  for (const member of node.body) {
    if (member.kind === 'traituse') {
      decl.traits.push(...member.traits.map(resolve));
      for (const rule of member.adaptations ?? []) decl.traitRules.push(traitRule(rule, resolve));
    } else if (member.kind !== 'noop') {
      // A method's own position ends before its body.
      const loc = member.body?.loc ? { start: member.loc.start, end: member.body.loc.end } : member.loc;
      const [read, notes] = withNotes(reader, { loc }, () => members(reader, member, Boolean(node.isReadonly)));
      if (read.length) read[0].notes = notes;
      if (read[0]?.kind === 'method') read[0].fn.doc = docOf(notes);
      decl.members.push(...read);
    }
  }
  decl.closingNotes = reader.comments.before(node.loc.end.offset);
  return decl;
}

function traitRule(node: Raw, resolve: (name: Raw) => string): TraitRule {
  return {
    trait: node.trait ? resolve(node.trait) : undefined,
    method: identifier(node.method),
    alias: node.as ? identifier(node.as) : undefined,
    visibility: node.visibility || undefined,
  };
}
