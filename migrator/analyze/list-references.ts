// `[$a, &$b] = $pair;` → `$a = $pair[0]; $b =& $pair[1];`
import { literal, type Expr, type ExprOf, type Stmt } from '../parse/ast.js';
import { isPlace, replaceNode, someExpr } from '../parse/walk.js';

function hasReference(node: Expr): node is ExprOf<'list'> {
  return node.kind === 'list' && node.items.some((item) => item && (item.byRef || hasReference(item.value)));
}

function assignments({ items, line }: ExprOf<'list'>, source: Expr): Stmt[] {
  return items.flatMap((item, position): Stmt[] => {
    if (!item) return [];
    const value: Expr = {
      kind: 'index',
      base: structuredClone(source),
      key: item.key ?? literal(position, line),
      line,
    };
    const { value: target, byRef } = item;
    if (hasReference(target)) return assignments(target, value);
    return [{ kind: 'expression', value: { kind: byRef ? 'assignRef' : 'assign', target, value, line }, line }];
  });
}

/** Says whether it changed the statement. */
export function splitListWithReferences(statement: Stmt): boolean {
  const { line, notes } = statement;
  if (statement.kind === 'foreach' && hasReference(statement.value)) {
    const item: Expr = { kind: 'variable', name: `item_${line}`, line };
    statement.body.unshift(...assignments(statement.value, item));
    Object.assign(statement, { value: item, byRef: true });
    return true;
  }
  if (statement.kind !== 'expression' || statement.value.kind !== 'assign') return false;
  const { target, value } = statement.value;
  if (!hasReference(target) || !isPlace(value) || someExpr(value, (one) => 'args' in one || 'target' in one))
    return false;
  replaceNode<Stmt>(statement, {
    kind: 'doWhile',
    body: assignments(target, value),
    test: literal(false, line),
    line,
    notes,
  });
  return true;
}
