import type { ClassDecl, FunctionDecl, Stmt } from '../parse/ast.js';
import { eachExprIn, eachStmt } from '../parse/walk.js';

/** A file's top level and every function in it, for passes that run before units exist. */
export function bodiesOf(body: Stmt[], fn?: FunctionDecl): { body: Stmt[]; fn?: FunctionDecl }[] {
  const inner: FunctionDecl[] = [];
  const addMethods = ({ members }: ClassDecl): void => {
    for (const member of members) if (member.kind === 'method') inner.push(member.fn);
  };
  eachStmt(body, (statement) => {
    if (statement.kind === 'function') inner.push(statement.fn);
    else if (statement.kind === 'class') addMethods(statement.decl);
  });
  eachExprIn(body, (node) => {
    if (node.kind === 'closure') inner.push(node.fn);
    else if (node.kind === 'new' && node.anonymous) addMethods(node.anonymous);
  });
  return [{ body, fn }, ...inner.flatMap((one) => bodiesOf(one.body ?? [], one))];
}
