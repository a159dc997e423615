import { toKey } from '../../runtime/php/values/array.js';
import { textOf, type Expr, type ExprOf } from '../parse/ast.js';
import { needsPrefix } from './member-keys.js';

/** The JavaScript literal that is equal to an array, if one is: objects reorder integer keys and have members of their own. */
export function literalForm({ items }: ExprOf<'array'>): 'list' | 'record' | undefined {
  if (items.some(({ byRef, spread }) => byRef || spread)) return undefined;
  if (items.every(({ key }) => !key)) return 'list';
  const keys = items.map(({ key }) => textOf(key));
  const plain = (key: string | undefined): boolean =>
    key !== undefined && typeof toKey(key) === 'string' && (/^\d+\D|\$/.test(key) || !needsPrefix(key));
  return keys.every(plain) && new Set(keys).size === keys.length ? 'record' : undefined;
}

/** Whether an expression is the same on every request and can be evaluated when its module loads. */
export function isPlainData(node: Expr): boolean {
  if (node.kind === 'array')
    return !node.compact && node.items.every(({ key, value }) => (!key || isPlainData(key)) && isPlainData(value));
  return node.kind === 'literal' || (node.kind === 'concat' && node.parts.every((part) => textOf(part) !== undefined));
}
