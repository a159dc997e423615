import { fromBinary } from '../../runtime/php/values/bytes.js';
import { literal, type Expr, type ExprOf, type Notes, type Stmt } from './ast.js';
import { docOf } from './comments.js';
import { classDeclaration, functionDeclaration } from './declarations.js';
import { expression, target } from './expressions.js';
import { identifier, lineOf, withNotes, writtenName, type Raw, type Reader } from './reader.js';

/** Nodes that only group statements. */
const TRANSPARENT = new Set(['block', 'namespace', 'declare']);

export function statements(reader: Reader, nodes: Raw[], end?: number): Stmt[] {
  const body: Stmt[] = [];
  for (const node of nodes) {
    if (!node || node.kind === 'noop') continue;
    if (node.kind === 'halt') break;
    const [read, notes]: [Stmt[], Notes?] = TRANSPARENT.has(node.kind)
      ? [statement(reader, node)]
      : withNotes(reader, node, () => statement(reader, node));
    if (read[0]?.kind === 'function') read[0].fn.doc = docOf(notes);
    else if (read[0]?.kind === 'class') read[0].decl.doc = docOf(notes);
    if (notes && read.length) read[0].notes = notes;
    else if (notes?.before.length || notes?.after) body.push({ kind: 'nothing', notes, line: lineOf(reader, node) });
    for (const one of read) body.push(one);
  }
  const closing = end === undefined ? [] : reader.comments.before(end);
  if (closing.length) body.push({ kind: 'nothing', notes: { before: closing }, line: 0 });
  return body;
}

export function block(reader: Reader, node: Raw): Stmt[] {
  if (!node) return [];
  return node.kind === 'block' ? statements(reader, node.children, node.loc?.end.offset) : statements(reader, [node]);
}

function imports(reader: Reader, node: Raw): void {
  for (const item of node.items) {
    const name = node.name ? `${node.name}\\${item.name}` : item.name;
    reader.names.addImport(item.type ?? node.type ?? 'class', name, item.alias ? identifier(item.alias) : undefined);
  }
}

function statement(reader: Reader, node: Raw): Stmt[] {
  const line = lineOf(reader, node);
  const read = (part: Raw): Expr => expression(reader, part);
  const body = (): Stmt[] => block(reader, node.body);
  switch (node.kind) {
    case 'namespace':
      reader.names.enter([node.name].flat().join('\\'));
      return statements(reader, node.children);
    case 'declare':
      reader.strictTypes ||= node.directives.some(
        (one: Raw) => identifier(one.key) === 'strict_types' && one.value.value === '1',
      );
      return statements(reader, node.children);
    case 'block':
      return statements(reader, node.children);
    case 'usegroup':
      imports(reader, node);
      return [];
    case 'inline':
      return node.value ? [{ kind: 'html', text: fromBinary(node.value), line }] : [];
    case 'echo':
      return [{ kind: 'echo', values: node.expressions.map(read), line }];
    case 'if':
      return [
        {
          kind: 'if',
          test: read(node.test),
          body: body(),
          otherwise: node.alternate ? block(reader, node.alternate) : undefined,
          line,
        },
      ];
    case 'while':
      return [{ kind: 'while', test: read(node.test), body: body(), line }];
    case 'do':
      return [{ kind: 'doWhile', body: body(), test: read(node.test), line }];
    case 'for':
      return [
        {
          kind: 'for',
          init: node.init.map(read),
          tests: node.test.map(read),
          steps: node.increment.map(read),
          body: body(),
          line,
        },
      ];
    case 'foreach': {
      let byRef = false;
      for (let part = node.value; part; part = part.what) byRef ||= Boolean(part.byref);
      const [subject, key, value] = [
        read(node.source),
        node.key ? read(node.key) : undefined,
        target(reader, node.value),
      ];
      return [{ kind: 'foreach', subject, key, value, byRef, body: body(), line }];
    }
    case 'switch': {
      const subject = read(node.test);
      const cases = node.body.children
        .filter((one: Raw) => one.kind === 'case')
        .map((one: Raw) => {
          const notes = { before: reader.comments.before(one.loc.start.offset) };
          return {
            notes,
            test: one.test ? read(one.test) : undefined,
            body: statements(reader, one.body?.children ?? []),
          };
        });
      return [{ kind: 'switch', subject, cases, line }];
    }
    case 'break':
    case 'continue':
      return [{ kind: node.kind, levels: Number(node.level?.value) || 1, line }];
    case 'return':
      return [{ kind: 'return', value: node.expr ? read(node.expr) : undefined, line }];
    case 'try': {
      const tried = body();
      const catches = node.catches.map((one: Raw) => ({
        types: one.what.map((type: Raw) => reader.names.className(writtenName(type))),
        variable: one.variable ? read(one.variable) : undefined,
        body: block(reader, one.body),
      }));
      return [
        { kind: 'try', body: tried, catches, finally: node.always ? block(reader, node.always) : undefined, line },
      ];
    }
    case 'unset':
      return [{ kind: 'unset', targets: node.variables.map(read), line }];
    case 'global':
      return [{ kind: 'global', variables: node.items.map(read), line }];
    case 'static':
      return node.variables.map((one: Raw): Stmt => {
        const variable = read(one.variable ?? one) as ExprOf<'variable'>;
        return { kind: 'static', variable, initial: one.defaultValue ? read(one.defaultValue) : undefined, line };
      });
    case 'constantstatement':
      return node.constants.map((one: Raw): Stmt => {
        const args = [
          { value: literal(reader.names.declared(identifier(one.name)), line) },
          { value: read(one.value) },
        ];
        return { kind: 'expression', value: { kind: 'call', name: 'define', args, line }, line };
      });
    case 'function':
      return [
        { kind: 'function', fn: functionDeclaration(reader, node, reader.names.declared(identifier(node.name))), line },
      ];
    case 'class':
    case 'interface':
    case 'trait':
    case 'enum':
      return [{ kind: 'class', decl: classDeclaration(reader, node), line }];
    case 'goto':
      return [{ kind: 'goto', label: identifier(node.label), line }];
    case 'label':
      return [{ kind: 'label', label: identifier(node.name), line }];
    default:
      return [{ kind: 'expression', value: read(node.kind === 'expressionstatement' ? node.expression : node), line }];
  }
}
