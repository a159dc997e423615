// One runtime source file's declarations, with type names not yet looked up.
import { parseSync } from 'oxc-parser';
import type { Mixed } from '../../runtime/php/values/types.js';
import type {
  ClassSignature,
  FunctionSignature,
  MemberModifiers,
  ParameterSignature,
  TypeAtoms,
  Waiting,
} from './signature.js';

/** An ESTree node. */
type Node = Mixed;

export type Declared =
  | { kind: 'function'; signature: FunctionSignature; makes?: FunctionSignature; makesAlias?: string }
  | { kind: 'class'; signature: ClassSignature }
  | { kind: 'type'; atoms: TypeAtoms; signature?: FunctionSignature }
  | { kind: 'value'; atoms: TypeAtoms; sameAs?: string; madeBy?: string }
  | { kind: 'import'; from: string; name: string };

export interface Summary {
  declared: Record<string, Declared>;
  /** Export name → local name. */
  exports: Record<string, string>;
  exportsAll: string[];
}

const WAITING: Readonly<Record<string, Waiting>> = { Promise: 'promise', MaybePromise: 'maybe', Eventual: 'eventual' };
const KEYWORD = /^TS(String|Number|Boolean|Null|Undefined|Void|Never)Keyword$/;

/** Type names come out as `@Name`, and the way a result waits as `!promise`. */
function atoms(node: Node): TypeAtoms {
  if (!node) return ['mixed'];
  if (KEYWORD.test(node.type)) return [KEYWORD.exec(node.type)![1].toLowerCase()];
  switch (node.type) {
    case 'TSTypeAnnotation':
    case 'TSParenthesizedType':
      return atoms(node.typeAnnotation);
    case 'TSUnionType':
      return node.types.flatMap(atoms);
    case 'TSIntersectionType':
      return atoms(node.types[0]);
    case 'TSThisType':
      return ['this'];
    case 'TSTypePredicate':
      return ['boolean'];
    case 'TSBigIntKeyword':
      return ['@Numeric'];
    case 'TSFunctionType':
      return ['function'];
    case 'TSLiteralType':
      return valueAtoms(node.literal);
    case 'TSTypeReference': {
      const { name } = node.typeName;
      if (name === 'Fallible') return ['failure', ...atoms(node.typeArguments.params[0])];
      return Object.hasOwn(WAITING, name)
        ? [`!${WAITING[name]}`, ...atoms(node.typeArguments?.params[0])]
        : [`@${name}`];
    }
    default:
      return ['mixed'];
  }
}

function valueAtoms(node: Node): TypeAtoms {
  if (node?.type === 'UnaryExpression') return valueAtoms(node.argument);
  if (node?.type !== 'Literal' || node.value === null || node.bigint) return ['mixed'];
  return [typeof node.value === 'boolean' ? String(node.value) : typeof node.value];
}

function parameter(node: Node): ParameterSignature {
  if (node.type === 'RestElement') {
    const list = node.typeAnnotation?.typeAnnotation;
    return { name: node.argument.name ?? 'args', type: atoms(list?.elementType), rest: true, optional: true };
  }
  const declared = node.left ?? node;
  const hasDefault = Boolean(node.right) && node.right.raw !== 'null';
  const name = (declared.name ?? '').replace(/^_|_$/g, '');
  return {
    name,
    type: atoms(declared.typeAnnotation),
    optional: node.optional || Boolean(node.right) || undefined,
    hasDefault: hasDefault || undefined,
  };
}

function callable(node: Node, doc: string = ''): FunctionSignature {
  return {
    parameters: node.params.filter((one: Node) => one.name !== 'this').map(parameter),
    result: [...(node.async ? ['!promise'] : []), ...atoms(node.returnType)],
    prints: doc.includes('@prints') || undefined,
    differs: /@differs (.*\.)/.exec(doc)?.[1],
    limit: /@limit (.*\.)/.exec(doc)?.[1],
    since: /@since (\d\.\d)/.exec(doc)?.[1],
    until: /@until (\d\.\d)/.exec(doc)?.[1],
  };
}

function modifiers(node: Node): MemberModifiers {
  return {
    isStatic: node.static || undefined,
    visibility: node.accessibility && node.accessibility !== 'public' ? node.accessibility : undefined,
    abstract: node.type.startsWith('TSAbstract') || undefined,
  };
}

function option(call: Node, name: string): Node {
  return call?.arguments[1]?.properties?.find((one: Node) => one.key?.name === name)?.value;
}

function classSignature(node: Node, docOf: (node: Node) => string): ClassSignature {
  const blocks = node.body.body.filter((one: Node) => one.type === 'StaticBlock').flatMap((one: Node) => one.body);
  const described = blocks.map((one: Node) => one.expression).find((one: Node) => one?.callee?.name === 'describe');
  const listed = (name: string): string[] =>
    (option(described, name)?.elements ?? []).map((one: Node) => `@${one.name}`);
  const named = option(described, 'name');
  const signature: ClassSignature = {
    name: named?.value ?? named?.quasi?.quasis[0].value.raw ?? node.id.name,
    kind: option(described, 'kind')?.value ?? 'class',
    parent: node.superClass?.name && `@${node.superClass.name}`,
    interfaces: listed('implements'),
    traits: listed('uses'),
    methods: Object.create(null),
    fields: Object.create(null),
  };
  for (const member of node.body.body) {
    const key = member.key?.type === 'Identifier' && !member.computed ? member.key.name : undefined;
    if (!key || member.kind === 'constructor' || member.kind === 'set') continue;
    const annotated = member.typeAnnotation?.typeAnnotation;
    if (member.kind === 'method')
      signature.methods[key] = { ...callable(member.value, docOf(member)), ...modifiers(member) };
    else if (member.declare && annotated?.type === 'TSFunctionType')
      signature.methods[key] = { ...callable(annotated), ...modifiers(member) };
    else {
      const type =
        member.kind === 'get'
          ? atoms(member.value.returnType)
          : annotated
            ? atoms(annotated)
            : valueAtoms(member.value);
      signature.fields[key] = { type: member.optional ? [...type, 'undefined'] : type, ...modifiers(member) };
    }
  }
  return signature;
}

function variable(node: Node, doc: string): Declared {
  const { init } = node;
  const annotated = node.id.typeAnnotation?.typeAnnotation;
  if (annotated?.type === 'TSFunctionType') return { kind: 'function', signature: callable(annotated, doc) };
  if (init?.params) return { kind: 'function', signature: callable(init, doc) };
  const sameAs = init?.type === 'Identifier' ? init.name : annotated?.exprName?.name;
  return { kind: 'value', atoms: annotated ? atoms(annotated) : valueAtoms(init), sameAs, madeBy: init?.callee?.name };
}

function declarations(node: Node, docOf: (node: Node) => string, doc: string): [string, Declared][] {
  switch (node?.type) {
    case 'FunctionDeclaration': {
      const result = node.returnType?.typeAnnotation;
      const makes = result?.type === 'TSFunctionType' ? callable(result) : undefined;
      return [
        [node.id.name, { kind: 'function', signature: callable(node, doc), makes, makesAlias: result?.typeName?.name }],
      ];
    }
    case 'ClassDeclaration':
      return [[node.id.name, { kind: 'class', signature: classSignature(node, docOf) }]];
    case 'TSTypeAliasDeclaration': {
      const signature = node.typeAnnotation.type === 'TSFunctionType' ? callable(node.typeAnnotation) : undefined;
      return [[node.id.name, { kind: 'type', atoms: atoms(node.typeAnnotation), signature }]];
    }
    case 'VariableDeclaration':
      return node.declarations.flatMap((one: Node): [string, Declared][] =>
        one.id.name
          ? [[one.id.name, variable(one, doc)]]
          : (one.id.properties ?? one.id.elements).map((part: Node) => [
              (part.value ?? part).name,
              { kind: 'value', atoms: ['mixed'] },
            ]),
      );
    default:
      return [];
  }
}

export function summarize(path: string, source: string): Summary {
  const { program, comments } = parseSync(path, source);
  const docs = new Map(
    comments.map((comment) => [
      comment.end + /^\s*/.exec(source.slice(comment.end, comment.end + 40))![0].length,
      comment.value,
    ]),
  );
  const docOf = (node: Node): string => docs.get(node.start) ?? '';
  const summary: Summary = { declared: Object.create(null), exports: Object.create(null), exportsAll: [] };
  let overloadDoc = '';
  for (const node of program.body as Node[]) {
    const doc = overloadDoc + docOf(node);
    overloadDoc = (node.declaration ?? node).type === 'TSDeclareFunction' ? doc : '';
    if (node.type === 'ExportAllDeclaration' && !node.exported) summary.exportsAll.push(node.source.value);
    for (const { local, imported, exported } of node.specifiers ?? []) {
      const name = exported && node.source ? `${exported.name} (re-exported)` : local.name;
      if (node.source)
        summary.declared[name] = { kind: 'import', from: node.source.value, name: (imported ?? local).name };
      if (exported) summary.exports[exported.name] = name;
    }
    for (const [name, declared] of declarations(node.declaration ?? node, docOf, doc)) {
      summary.declared[name] = declared;
      if (node.declaration) summary.exports[name] = name;
    }
  }
  return summary;
}
