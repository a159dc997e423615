import { IDENTIFIER } from '../analyze/identifiers.js';
import type { Fn, Item, Js, Param } from './js.js';
import { printBlock, withNotes } from './print.js';

const Rank = {
  sequence: 1,
  assign: 2,
  conditional: 3,
  relational: 10,
  prefix: 15,
  postfix: 16,
  call: 17,
  primary: 18,
} as const;
const BINARY: Readonly<Record<string, number>> = {
  '??': 4,
  '||': 4,
  '&&': 5,
  '===': 9,
  '!==': 9,
  '==': 9,
  '!=': 9,
  '<': 10,
  '<=': 10,
  '>': 10,
  '>=': 10,
  instanceof: 10,
  '+': 12,
  '-': 12,
  '*': 13,
  '/': 13,
};
const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const UNPRINTABLE = /[\0-\x1f\x7f-\xa0\xad\u200b-\u200f\u2028-\u202e\u2066-\u2069\ufeff\ud800-\udfff]/gu;

function escapeUnprintable(text: string, kept: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const point = character.charCodeAt(0).toString(16);
    return kept.includes(character)
      ? character
      : (ESCAPES[character] ?? (point.length <= 2 ? `\\x${point.padStart(2, '0')}` : `\\u${point}`));
  });
}

export function quote(text: string): string {
  return `'${escapeUnprintable(text.replace(/[\\']/g, '\\$&'), '')}'`;
}

export function printKey(key: string): string {
  return IDENTIFIER.test(key) ? key : quote(key);
}

function printTemplate(parts: (string | Js)[]): string {
  // A lone line end at the very end reads better as an escape than as a broken line.
  const isMarkup = parts.some((part) => typeof part === 'string' && /\n[^]/.test(part));
  const printed = parts.map((part) =>
    typeof part === 'string'
      ? escapeUnprintable(part.replace(/[\\`]|\$(?=\{)/g, '\\$&'), isMarkup ? '\n\t' : '')
      : `\${${printExpression(part)}}`,
  );
  return `\`${printed.join('')}\``;
}

function printValue({ value, raw }: Js & { is: 'value' }): string {
  if (typeof value === 'string') return value.split('\n').length > 2 ? printTemplate([value]) : quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number' && raw && Number.isSafeInteger(value)) {
    if (/^0[xb]/i.test(raw)) return raw;
    if (/^0[0-7]+$/.test(raw) && value) return `0o${value.toString(8)}`;
  }
  return Object.is(value, -0) ? '-0' : String(value);
}

function rank(node: Js): number {
  switch (node.is) {
    case 'sequence':
    case 'conditional':
    case 'assign':
    case 'postfix':
      return node.is === 'postfix' && node.operator === '!' ? Rank.call : Rank[node.is];
    case 'arrow':
    case 'function':
      return Rank.assign;
    case 'prefix':
      return node.operator.startsWith('yield') || node.operator === '...' ? Rank.assign : Rank.prefix;
    case 'cast':
      return Rank.conditional;
    case 'binary':
      return BINARY[node.operator];
    case 'value':
      return typeof node.value === 'number' || typeof node.value === 'bigint' ? Rank.prefix : Rank.primary;
    default:
      return Rank.primary;
  }
}

function at(least: number, node: Js): string {
  return rank(node) < least ? `(${printExpression(node)})` : printExpression(node);
}

export function printArgument(node: Js): string {
  return at(Rank.assign, node);
}

function printParam({ target, type, initial, rest, optional }: Param): string {
  return `${rest ? '...' : ''}${printExpression(target)}${optional ? '?' : ''}${type ? `: ${type}` : ''}${initial ? ` = ${printArgument(initial)}` : ''}`;
}

export function printSignature({ params, result }: Fn): string {
  return `(${params.map(printParam).join(', ')})${result ? `: ${result}` : ''}`;
}

export function printFunction(fn: Fn, name: string = ''): string {
  return `${fn.async ? 'async ' : ''}function${fn.generator ? '*' : ''} ${name}${printSignature(fn)} ${printBody(fn)}`;
}

export function printBody({ body = [] }: Fn): string {
  if (Array.isArray(body)) return printBlock(body);
  const printed = printArgument(body);
  return printed[0] === '{' ? `(${printed})` : printed;
}

function printItems(items: Item[], brackets: string, multiline: boolean | undefined): string {
  const printed = items.map(({ key, value }) => {
    const text = printArgument(value);
    return key === undefined || (key === text && value.is === 'name') ? text : `${printKey(key)}: ${text}`;
  });
  if (!items.some(({ notes }) => notes) && !(multiline && items.length > 1))
    return brackets[0] + printed.join(', ') + (printed.at(-1) === '' ? ',' : '') + brackets[1];
  return `${brackets[0]}\n${printed.map((text, index) => withNotes(`${text},`, items[index].notes)).join('\n')}\n${brackets[1]}`;
}

function printBinary({ operator, left, right }: Js & { is: 'binary' }): string {
  const own = BINARY[operator];
  // `??` may not stand beside `||` or `&&` without brackets.
  const mixes = (side: Js): boolean =>
    side.is === 'binary' &&
    BINARY[side.operator] <= 5 &&
    own <= 5 &&
    side.operator !== operator &&
    [side.operator, operator].includes('??');
  const chains = right.is === 'binary' && right.operator === operator && own <= 5;
  return `${at(mixes(left) ? Rank.primary : own, left)} ${operator} ${at(mixes(right) ? Rank.primary : chains ? own : own + 1, right)}`;
}

export function printExpression(node: Js): string {
  switch (node.is) {
    case 'code':
      return node.text;
    case 'value':
      return printValue(node);
    case 'name':
      return node.binding.name;
    case 'member': {
      const { key, optional } = node;
      const object = at(Rank.call, node.object);
      if (typeof key === 'string' && IDENTIFIER.test(key)) return `${object}${optional ? '?.' : '.'}${key}`;
      return `${object}${optional ? '?.' : ''}[${typeof key === 'string' ? quote(key) : printExpression(key)}]`;
    }
    case 'call':
      return `${node.construct ? 'new ' : ''}${at(Rank.call, node.callee)}${node.typeArgument ? `<${node.typeArgument}>` : ''}(${node.args.map(printArgument).join(', ')})`;
    case 'prefix': {
      const operand = at(rank(node), node.operand);
      return `${node.operator}${/^[a-z]/.test(node.operator) || /^[-+]/.test(operand) ? ' ' : ''}${operand}`;
    }
    case 'postfix':
      return at(Rank.call, node.operand) + node.operator;
    case 'binary':
      return printBinary(node);
    case 'assign':
      return `${at(Rank.call, node.target)} ${node.operator} ${printArgument(node.value)}`;
    case 'conditional':
      return `${at(Rank.conditional + 1, node.test)} ? ${printArgument(node.ifTrue)} : ${printArgument(node.ifFalse)}`;
    case 'sequence':
      return node.parts.map(printArgument).join(', ');
    case 'template':
      return (node.tag ? printExpression(node.tag) : '') + printTemplate(node.parts);
    case 'array':
    case 'object':
      return printItems(node.items, node.is === 'array' ? '[]' : '{}', node.multiline);
    case 'arrow':
      return `${node.fn.async ? 'async ' : ''}${printSignature(node.fn)} => ${printBody(node.fn)}`;
    case 'function':
      return printFunction(node.fn);
    default:
      return `${at(Rank.relational, node.value)} as ${node.type}`;
  }
}
