import { fromBinary } from '../../runtime/php/values/bytes.js';
import { numberValue } from '../../runtime/php/values/numbers.js';
import {
  helperCall,
  literal,
  type Argument,
  type ArrayItem,
  type CastType,
  type ClassRef,
  type Expr,
  type ExprOf,
} from './ast.js';
import { classDeclaration, functionDeclaration } from './declarations.js';
import { PhpSyntaxError, lineOf, withNotes, writtenName, type Raw, type Reader } from './reader.js';
import { regroup } from './regroup.js';
import { interpolatedString, nowdoc, quotedString } from './strings.js';

const CASTS: Readonly<Record<string, CastType>> = {
  integer: 'int',
  boolean: 'bool',
  double: 'float',
  real: 'float',
  binary: 'string',
};
const OPERATORS: Readonly<Record<string, string>> = { and: '&&', or: '||', '<>': '!=' };
const KEYWORDS: ReadonlyMap<string, boolean | null> = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

function optional(reader: Reader, node: Raw): Expr | undefined {
  return node && node.kind !== 'noop' ? expression(reader, node) : undefined;
}

function classRef(reader: Reader, node: Raw): ClassRef {
  const named = node.kind === 'name' || node.kind === 'identifier' || node.kind.endsWith('reference');
  return named ? reader.names.className(writtenName(node)) : expression(reader, node);
}

function memberName(reader: Reader, node: Raw): string | Expr {
  if (node.kind === 'identifier') return fromBinary(node.name);
  // `$o->a{$b}` and `$o->a$b` come as an "offset" string.
  const name = node.kind === 'encapsed' && node.type === 'offset' ? node.value[0] : node;
  const value = expression(reader, name);
  return value.kind === 'literal' && typeof value.value === 'string' ? value.value : value;
}

export function argumentList(reader: Reader, nodes: Raw[] = []): Argument[] {
  return nodes.map((node) => {
    if (node.kind === 'namedargument') return { name: node.name, value: expression(reader, node.value) };
    return node.kind === 'variadic'
      ? { spread: true, value: expression(reader, node.what) }
      : { value: expression(reader, node) };
  });
}

function arrayItem(reader: Reader, node: Raw): ArrayItem {
  const entry = node.kind === 'entry' ? node : { value: node };
  const [item, notes] = withNotes(reader, node, () => ({
    key: optional(reader, entry.key),
    value: expression(reader, entry.value),
  }));
  return {
    key: item.key,
    value: item.value,
    byRef: entry.byRef || entry.value.byref || undefined,
    spread: entry.unpack || undefined,
    notes,
  };
}

function isTableItem({ key, value }: ArrayItem): boolean {
  if (key && key.kind !== 'literal') return false;
  if (value.kind === 'array') return value.table || value.items.every(isTableItem);
  return value.kind === 'literal' && !(typeof value.value === 'string' && /^[a-z\\_][\w\\:]{2,}$/i.test(value.value));
}

/** The left side of `=`, where `[…]` is a list. */
export function target(reader: Reader, node: Raw): Expr {
  if (node.kind !== 'array' && node.kind !== 'list') return expression(reader, node);
  const items = node.items.map((item: Raw): ArrayItem | null => {
    if (!item || item.kind === 'noop') return null;
    const entry = item.kind === 'entry' ? item : { value: item };
    return {
      key: optional(reader, entry.key),
      value: target(reader, entry.value),
      byRef: entry.byRef || entry.value.byref,
    };
  });
  return { kind: 'list', items, line: lineOf(reader, node) };
}

function pair(first: Expr, second: string | Expr, line: number): Expr {
  return {
    kind: 'array',
    items: [{ value: first }, { value: typeof second === 'string' ? literal(second, line) : second }],
    line,
  };
}

function call(reader: Reader, node: Raw, line: number): Expr {
  const callee = regroup(node.what, reader.php, reader.source, true);
  const kind = callee.parenthesizedExpression ? 'value' : callee.kind;
  const firstClass = node.arguments[0]?.kind === 'variadicplaceholder';
  const args = (): Argument[] => argumentList(reader, node.arguments);
  if (kind === 'propertylookup' || kind === 'nullsafepropertylookup') {
    const [object, name] = [expression(reader, callee.what), memberName(reader, callee.offset)];
    if (firstClass) return { kind: 'firstClass', callable: pair(object, name, line), line };
    return { kind: 'methodCall', object, name, args: args(), nullsafe: kind !== 'propertylookup', line };
  }
  if (kind === 'staticlookup') {
    const [cls, name] = [classRef(reader, callee.what), memberName(reader, callee.offset)];
    if (!firstClass) return { kind: 'staticCall', cls, name, args: args(), line };
    const owner: Expr = typeof cls === 'string' ? literal(cls, line) : cls;
    return { kind: 'firstClass', callable: pair(owner, name, line), line };
  }
  const name = kind === 'name' ? reader.names.other('function', writtenName(callee)) : undefined;
  if (firstClass && name?.fallback)
    return helperCall('functionNamed', [literal(name.name, line), literal(name.fallback, line)], line);
  if (firstClass)
    return { kind: 'firstClass', callable: name ? literal(name.name, line) : expression(reader, callee), line };
  return name
    ? { kind: 'call', ...name, args: args(), line }
    : { kind: 'invoke', callee: expression(reader, callee), args: args(), line };
}

function binary(reader: Reader, node: Raw, line: number): Expr {
  if (node.type === 'instanceof')
    return { kind: 'instanceof', value: expression(reader, node.left), cls: classRef(reader, node.right), line };
  const [left, right] = [expression(reader, node.left), expression(reader, node.right)];
  if (node.type !== '.')
    return { kind: 'binary', operator: OPERATORS[node.type] ?? node.type, left, right, line } as Expr;
  const parts = left.kind === 'concat' ? left.parts : [left];
  parts.push(...(right.kind === 'concat' ? right.parts : [right]));
  return { kind: 'concat', parts, line };
}

function staticLookup(reader: Reader, node: Raw, line: number): Expr {
  const cls = classRef(reader, node.what);
  const { offset } = node;
  if (offset.kind === 'identifier')
    return { kind: 'classConstant', cls, name: /^class$/i.test(offset.name) ? 'class' : offset.name, line };
  if (offset.kind === 'variable') {
    return {
      kind: 'staticProperty',
      cls,
      name: typeof offset.name === 'string' ? fromBinary(offset.name) : expression(reader, offset.name),
      line,
    };
  }
  const owner: Expr = { kind: 'classConstant', cls, name: 'class', line };
  return {
    kind: 'call',
    name: 'constant',
    args: [{ value: { kind: 'concat', parts: [owner, literal('::', line), expression(reader, offset)], line } }],
    line,
  };
}

function magicConstant(reader: Reader, name: string, line: number): Expr {
  if (name === '__LINE__') return literal(line, line);
  if (name === '__NAMESPACE__') return literal(reader.names.namespace, line);
  return { kind: 'magic', name: name as ExprOf<'magic'>['name'], line };
}

function assignment(reader: Reader, node: Raw, line: number): Expr {
  const [left, value] = [target(reader, node.left), expression(reader, node.right)];
  if (node.kind === 'assignref')
    return { kind: value.kind === 'new' ? 'assign' : 'assignRef', target: left, value, line };
  if (node.operator === '=') return { kind: 'assign', target: left, value, line };
  return { kind: 'compound', operator: node.operator.slice(0, -1), target: left, value, line };
}

export function expression(reader: Reader, raw: Raw): Expr {
  const node = regroup(raw, reader.php, reader.source);
  const line = lineOf(reader, node);
  const read = (part: Raw): Expr => expression(reader, part);
  switch (node.kind) {
    case 'string':
      return quotedString(reader, node);
    case 'nowdoc':
      return nowdoc(reader, node);
    case 'encapsed':
      return interpolatedString(reader, node);
    case 'encapsedpart':
      return read(node.expression);
    case 'literal':
      return read(node.value);
    case 'number':
      return { kind: 'literal', value: numberValue(String(node.value)), raw: String(node.value), line };
    case 'boolean':
      return literal(node.value, line);
    case 'nullkeyword':
      return literal(null, line);
    case 'identifier':
      return literal(fromBinary(node.name), line);
    case 'magic':
      return magicConstant(reader, node.value.toUpperCase(), line);
    case 'selfreference':
    case 'parentreference':
    case 'name': {
      if (node.name === '__COMPILER_HALT_OFFSET__' && reader.haltOffset) return literal(reader.haltOffset, line);
      const keyword = KEYWORDS.get(writtenName(node).replace(/^\\/, '').toLowerCase());
      return keyword === undefined
        ? { kind: 'constant', ...reader.names.other('const', writtenName(node)), line }
        : literal(keyword, line);
    }
    case 'variable': {
      const name = typeof node.name === 'string' ? fromBinary(node.name) : memberName(reader, node.name);
      return typeof name === 'string' ? { kind: 'variable', name, line } : { kind: 'variableVariable', name, line };
    }
    case 'array': {
      const items = node.items.filter((item: Raw) => item.kind !== 'noop').map((item: Raw) => arrayItem(reader, item));
      return {
        kind: 'array',
        items,
        multiline: node.loc.end.line > node.loc.start.line,
        table: items.length > 20 && items.every(isTableItem),
        line,
      };
    }
    case 'list':
      return target(reader, node);
    case 'offsetlookup':
      if (
        node.what.name === 'GLOBALS' &&
        /^_(?:GET|POST|COOKIE|SERVER|FILES|ENV|REQUEST|SESSION)$/.test(node.offset?.value)
      )
        return { kind: 'variable', name: node.offset.value, line };
      if (node.what.name === 'GLOBALS' && node.offset)
        return { kind: 'variableVariable', name: read(node.offset), global: true, line };
      return { kind: 'index', base: read(node.what), key: optional(reader, node.offset), line };
    case 'propertylookup':
    case 'nullsafepropertylookup':
      return {
        kind: 'property',
        object: read(node.what),
        name: memberName(reader, node.offset),
        nullsafe: node.kind !== 'propertylookup',
        line,
      };
    case 'staticlookup':
      return staticLookup(reader, node, line);
    case 'call':
      return call(reader, node, line);
    case 'new': {
      const args = argumentList(reader, node.arguments);
      if (node.what.kind === 'class')
        return { kind: 'new', cls: '', anonymous: classDeclaration(reader, node.what), args, line };
      return { kind: 'new', cls: classRef(reader, node.what), args, line };
    }
    case 'clone':
      return { kind: 'clone', value: read(node.what), line };
    case 'closure':
    case 'arrowfunc':
      return { kind: 'closure', fn: functionDeclaration(reader, node, ''), line };
    case 'assign':
    case 'assignref':
      return assignment(reader, node, line);
    case 'pre':
    case 'post':
      return {
        kind: 'step',
        operator: node.type === '+' ? '++' : '--',
        prefix: node.kind === 'pre',
        target: read(node.what),
        line,
      };
    case 'bin':
      return binary(reader, node, line);
    case 'unary': {
      const value = read(node.what);
      const negatable =
        node.type === '-' &&
        value.kind === 'literal' &&
        (typeof value.value === 'number' || typeof value.value === 'bigint');
      return negatable
        ? literal(value.value === 0 && !/[.e]/i.test(value.raw ?? '') ? 0 : -(value.value as number), line)
        : { kind: 'unary', operator: node.type, value, line };
    }
    case 'cast':
      return { kind: 'cast', to: CASTS[node.type] ?? node.type, value: read(node.expr), line };
    case 'retif':
      return {
        kind: 'ternary',
        test: read(node.test),
        ifTrue: optional(reader, node.trueExpr),
        ifFalse: read(node.falseExpr),
        line,
      };
    case 'match':
      return {
        kind: 'match',
        subject: read(node.cond),
        arms: node.arms.map((arm: Raw) => ({ tests: arm.conds?.map(read), value: read(arm.body) })),
        line,
      };
    case 'isset':
      return node.variables
        .map((variable: Raw): Expr => ({ kind: 'isset', value: read(variable), line }))
        .reduce((left: Expr, right: Expr): Expr => ({ kind: 'binary', operator: '&&', left, right, line }));
    case 'empty':
    case 'print':
      return { kind: node.kind, value: read(node.expression), line };
    case 'silent':
      return { kind: 'silence', value: read(node.expr), line };
    case 'exit':
      return { kind: 'exit', value: optional(reader, node.expression), line };
    case 'throw':
      return { kind: 'throw', value: read(node.what), line };
    case 'include':
      return {
        kind: 'include',
        construct: `${node.require ? 'require' : 'include'}${node.once ? '_once' : ''}`,
        path: read(node.target),
        line,
      };
    case 'eval':
      return { kind: 'eval', code: read(node.source), line };
    case 'yield':
      return { kind: 'yield', key: optional(reader, node.key), value: optional(reader, node.value), line };
    case 'yieldfrom':
      return { kind: 'yieldFrom', value: read(node.value), line };
    default:
      throw new PhpSyntaxError(`unsupported syntax (${node.kind})`, line);
  }
}
