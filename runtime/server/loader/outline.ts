// One pass over a module's TypeScript, for all that the bundler adds to it.
import { Visitor, parseSync, type Class, type ImportDeclaration, type Program, type VisitorObject } from 'oxc-parser';
import { classFactsOf, parametersOf } from './class-facts.js';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface ImportOutline {
  specifier: string;
  start: number;
  end: number;
  /** Local name → exported name. */
  names: [local: string, imported: string][];
  /** Whether loading the module needs it, as `extends` does. Otherwise only functions use it. */
  atLoad: boolean;
}

export interface Outline {
  /** `line: message`, if it does not parse. */
  error?: string;
  edits: Edit[];
  imports: ImportOutline[];
  importMetas: { start: number; end: number }[];
  /** The full PHP names of the exported classes. */
  classes: string[];
}

/** The name under which a module sees `declarations.ts`. */
export const SUPPORT = '$reignite';

/** Syntax whose insides do not run while the module loads. */
const NOT_AT_LOAD = [
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ImportDeclaration',
  'TSTypeAnnotation',
  'TSTypeAliasDeclaration',
  'TSInterfaceDeclaration',
  'TSClassImplements',
];

function namespaceOf(program: Program): string | undefined {
  for (const statement of program.body) {
    if (statement.type !== 'ExportNamedDeclaration' || statement.declaration?.type !== 'VariableDeclaration') continue;
    for (const { id, init } of statement.declaration.declarations) {
      if (id.type === 'Identifier' && id.name === 'namespace' && init?.type === 'Literal') return String(init.value);
    }
  }
  return undefined;
}

function walk(program: Program, onClass: (node: Class) => void): Set<string> {
  const namesAtLoad = new Set<string>();
  let depth = 0;
  const visitor: VisitorObject = {
    ClassDeclaration: onClass,
    ClassExpression: onClass,
    Identifier: ({ name }) => void (depth || namesAtLoad.add(name)),
    PropertyDefinition: (node) => void (node.static || depth++),
    'PropertyDefinition:exit': (node) => void (node.static || depth--),
  };
  for (const type of NOT_AT_LOAD) Object.assign(visitor, { [type]: () => depth++, [`${type}:exit`]: () => depth-- });
  new Visitor(visitor).visit(program);
  return namesAtLoad;
}

function importOf(node: ImportDeclaration, namesAtLoad: ReadonlySet<string>): ImportOutline {
  const names: ImportOutline['names'] = [];
  let atLoad = node.specifiers.length === 0;
  for (const specifier of node.specifiers) {
    if (specifier.type !== 'ImportSpecifier' || specifier.imported.type !== 'Identifier') atLoad = true;
    else if (specifier.importKind !== 'type') names.push([specifier.local.name, specifier.imported.name]);
  }
  atLoad ||= names.some(([local]) => namesAtLoad.has(local));
  return { specifier: node.source.value, start: node.start, end: node.end, names, atLoad };
}

export function outlineOf(path: string, code: string): Outline {
  const { program, module, errors } = parseSync(path, code, { lang: 'ts', sourceType: 'module' });
  const outline: Outline = { edits: [], imports: [], importMetas: [], classes: [] };
  if (errors.length) {
    const line = code.slice(0, errors[0].labels[0]?.start).split('\n').length;
    return { ...outline, error: `${line}: ${errors[0].message}` };
  }
  // Each addition stays on the line where it is made, so that positions in stack traces hold.
  const insert = (at: number, text: string): unknown => outline.edits.push({ start: at, end: at, text });
  const namespace = namespaceOf(program);
  const namesAtLoad = walk(program, (node) => {
    if (node.declare) return;
    const facts = JSON.stringify(classFactsOf(node, code, namespace));
    insert(node.body.end - 1, `;static { ${SUPPORT}.declareClassFacts(this, ${facts}); }`);
  });
  for (const statement of program.body) {
    const exported = statement.type === 'ExportNamedDeclaration';
    const node = exported ? statement.declaration : statement;
    if (node?.type === 'ImportDeclaration' && node.importKind !== 'type') {
      outline.imports.push(importOf(node, namesAtLoad));
    } else if (node?.type === 'FunctionDeclaration' && node.id) {
      const parameters = JSON.stringify(parametersOf(node.params, code));
      insert(statement.end, `${SUPPORT}.declareParameters(${node.id.name}, ${parameters});`);
    } else if (node?.type === 'ClassDeclaration' && node.id && exported) {
      outline.classes.push(namespace ? `${namespace}\\${node.id.name}` : node.id.name);
    }
  }
  outline.importMetas = module.importMetas.map(({ start, end }) => ({ start, end }));
  return outline;
}
