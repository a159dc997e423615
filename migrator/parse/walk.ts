// The parts of a node, in the order PHP evaluates them. Functions and classes are not entered.
import type { Argument, ArrayItem, ClassRef, Expr, Stmt } from './ast.js';

const NONE: Expr[] = [];

function present(...parts: (ClassRef | undefined)[]): Expr[] {
  return parts.filter((part) => typeof part === 'object');
}

function argumentValues(args: Argument[]): Expr[] {
  return args.map(({ value }) => value);
}

function itemParts(items: (ArrayItem | null)[]): Expr[] {
  const parts: Expr[] = [];
  for (const item of items) {
    if (item?.key) parts.push(item.key);
    if (item) parts.push(item.value);
  }
  return parts;
}

export function operands(node: Expr): Expr[] {
  switch (node.kind) {
    case 'literal':
    case 'variable':
    case 'constant':
    case 'magic':
    case 'closure':
      return NONE;
    case 'concat':
      return node.parts;
    case 'variableVariable':
      return [node.name];
    case 'array':
      return node.table ? NONE : itemParts(node.items);
    case 'list':
      return itemParts(node.items);
    case 'index':
      return node.key ? [node.base, node.key] : [node.base];
    case 'property':
      return typeof node.name === 'string' ? [node.object] : [node.object, node.name];
    case 'staticProperty':
    case 'classConstant':
      return present(node.cls, node.name);
    case 'call':
    case 'helper':
      return argumentValues(node.args);
    case 'invoke':
      return [node.callee, ...argumentValues(node.args)];
    case 'methodCall':
      return [...present(node.object, node.name), ...argumentValues(node.args)];
    case 'staticCall':
      return [...present(node.cls, node.name), ...argumentValues(node.args)];
    case 'new':
      return [...present(node.cls), ...argumentValues(node.args)];
    case 'firstClass':
      return [node.callable];
    case 'assign':
    case 'assignRef':
    case 'compound':
      return [node.value, node.target];
    case 'fill':
      return [node.entries, node.target];
    case 'step':
      return [node.target];
    case 'binary':
      return [node.left, node.right];
    case 'ternary':
      return present(node.test, node.ifTrue, node.ifFalse);
    case 'match':
      return [node.subject, ...node.arms.flatMap((arm) => [...(arm.tests ?? []), arm.value])];
    case 'instanceof':
      return present(node.value, node.cls);
    case 'include':
      return [node.path];
    case 'eval':
      return [node.code];
    case 'yield':
      return present(node.key, node.value);
    default:
      return present(node.value);
  }
}

/** The expressions that a statement holds outside its blocks. */
export function headers(node: Stmt): Expr[] {
  switch (node.kind) {
    case 'expression':
    case 'return':
      return node.value ? [node.value] : NONE;
    case 'echo':
      return node.values;
    case 'if':
    case 'while':
    case 'doWhile':
      return [node.test];
    case 'for':
      return [...node.init, ...node.tests, ...node.steps];
    case 'foreach':
      return present(node.subject, node.key, node.value);
    case 'switch':
      return present(node.subject, ...node.cases.map(({ test }) => test));
    case 'try':
      return present(...node.catches.map(({ variable }) => variable));
    case 'unset':
      return node.targets;
    case 'global':
      return node.variables;
    case 'static':
      return present(node.variable, node.initial);
    default:
      return [];
  }
}

export function blocks(node: Stmt): Stmt[][] {
  switch (node.kind) {
    case 'if':
      return node.otherwise ? [node.body, node.otherwise] : [node.body];
    case 'while':
    case 'doWhile':
    case 'for':
    case 'foreach':
      return [node.body];
    case 'switch':
      return node.cases.map(({ body }) => body);
    case 'try':
      return [node.body, ...node.catches.map(({ body }) => body), ...(node.finally ? [node.finally] : [])];
    default:
      return [];
  }
}

export function isLoop(node: Stmt): boolean {
  return node.kind === 'while' || node.kind === 'doWhile' || node.kind === 'for' || node.kind === 'foreach';
}

export function eachExpr(node: Expr, visit: (node: Expr) => void): void {
  visit(node);
  for (const operand of operands(node)) eachExpr(operand, visit);
}

export function someExpr(node: Expr, test: (node: Expr) => boolean): boolean {
  return test(node) || operands(node).some((operand) => someExpr(operand, test));
}

export function eachStmt(body: Stmt[], visit: (node: Stmt) => void): void {
  for (const statement of body) {
    visit(statement);
    for (const block of blocks(statement)) eachStmt(block, visit);
  }
}

export function hasFinally(body: Stmt[]): boolean {
  return body.some((one) => (one.kind === 'try' && one.finally !== undefined) || blocks(one).some(hasFinally));
}

export function eachExprIn(body: Stmt[], visit: (node: Expr) => void): void {
  eachStmt(body, (statement) => {
    for (const header of headers(statement)) eachExpr(header, visit);
  });
}

/** Makes `node` into `replacement` where it stands. */
export function replaceNode<T extends Expr | Stmt>(node: T, replacement: T): void {
  const copy = { ...replacement };
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, copy);
}

/** The variable, property or call that a chain of `[…]` starts from, and the keys in order. */
export function indexChain(node: Expr): { root: Expr; keys: (Expr | undefined)[] } {
  const keys: (Expr | undefined)[] = [];
  let root = node;
  for (; root.kind === 'index'; root = root.base) keys.unshift(root.key);
  return { root, keys };
}

export function isPlace(node: Expr): boolean {
  const { kind } = indexChain(node).root;
  return kind === 'variable' || kind === 'variableVariable' || kind === 'property' || kind === 'staticProperty';
}
