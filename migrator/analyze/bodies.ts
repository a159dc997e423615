import type { ClassDecl, Expr, FunctionDecl, Stmt } from '../parse/ast.js';
import { eachExprIn, eachStmt } from '../parse/walk.js';

export interface Body {
  body: Stmt[];
  fn?: FunctionDecl;
  nodes: Expr[];
}

/** A file's top level and every function in it, for passes that run before units exist. */
export function bodiesOf(body: Stmt[], fn?: FunctionDecl): Body[] {
  const nodes: Expr[] = [];
  const inner: FunctionDecl[] = [];
  const addMethods = ({ members }: ClassDecl): void => {
    for (const member of members) if (member.kind === 'method') inner.push(member.fn);
  };
  eachStmt(body, (statement) => {
    if (statement.kind === 'function') inner.push(statement.fn);
    else if (statement.kind === 'class') addMethods(statement.decl);
  });
  eachExprIn(body, (node) => {
    nodes.push(node);
    if (node.kind === 'closure') inner.push(node.fn);
    else if (node.kind === 'new' && node.anonymous) addMethods(node.anonymous);
  });
  return [{ body, fn, nodes }, ...inner.flatMap((one) => bodiesOf(one.body ?? [], one))];
}
