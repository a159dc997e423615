// Rewrites of the PHP tree that keep its meaning and make for plainer TypeScript.
import { toKey } from '../../runtime/php/values/array.js';
import {
  calledName,
  helperCall,
  literal,
  textOf,
  type ArrayItem,
  type Expr,
  type ExprOf,
  type FunctionDecl,
  type Stmt,
} from '../parse/ast.js';
import { blocks, eachExpr, eachStmt, headers, indexChain, isLoop, replaceNode, someExpr } from '../parse/walk.js';
import { bodiesOf, type Body } from './bodies.js';
import { openEnteredBlocks } from './jumps.js';
import { splitListWithReferences } from './list-references.js';
import { isLocalName } from './model.js';
import type { Program } from './program.js';
import { namesVariablesAtRunTime } from './variables.js';

/** Functions that exist only as what the converter makes of their calls. */
const SEES_CALLER =
  /^(?:compact|extract|func_get_args?|func_num_args|get_defined_vars|get_called_class|forward_static_call(?:_array)?)$/;

function callsWith(node: Expr, name: string): string | undefined {
  return node.kind === 'call' && calledName(node) === name ? textOf(node.args[0]?.value) : undefined;
}

/** `a or b;` → `if (!a) b;` and `a ? b : c;` → `if (a) b; else c;` */
function makeBranch(statement: Stmt): void {
  if (statement.kind !== 'expression') return;
  const { value, line, notes } = statement;
  const run = (action: Expr): Stmt[] =>
    action.kind === 'literal' ? [] : [{ kind: 'expression', value: action, line }];
  if (value.kind === 'binary' && (value.operator === '||' || value.operator === '&&')) {
    const test: Expr = value.operator === '&&' ? value.left : { kind: 'unary', operator: '!', value: value.left, line };
    replaceNode<Stmt>(statement, { kind: 'if', test, body: run(value.right), line, notes });
  } else if (value.kind === 'ternary' && value.ifTrue) {
    const otherwise = run(value.ifFalse);
    replaceNode<Stmt>(statement, {
      kind: 'if',
      test: value.test,
      body: run(value.ifTrue),
      otherwise: otherwise.length ? otherwise : undefined,
      line,
      notes,
    });
  } else if (value.kind === 'print') replaceNode<Stmt>(statement, { kind: 'echo', values: [value.value], line, notes });
}

/** The argument of `if (!name('argument')) …` */
function guardedBy(statement: Stmt, name: string): string | undefined {
  if (
    statement.kind !== 'if' ||
    statement.otherwise ||
    statement.test.kind !== 'unary' ||
    statement.test.operator !== '!'
  )
    return undefined;
  return callsWith(statement.test.value, name);
}

/** Drops the guard against direct access, which a module does not need, and `function_exists` around a helper. */
function unwrapGuards(program: Program, file: Stmt[]): void {
  const declared = new Set<string>();
  for (let at = 0; at < file.length; at++) {
    const statement = file[at];
    if (statement.kind === 'function') declared.add(statement.fn.name.toLowerCase());
    else if (statement.kind === 'if') {
      const code = statement.body.filter(({ kind }) => kind !== 'nothing');
      const [only] = code.length === 1 ? code : [];
      const name = guardedBy(statement, 'function_exists')?.toLowerCase();
      const exits = only?.kind === 'expression' && only.value.kind === 'exit';
      const isNew = name && !declared.has(name) && program.builtins.functions.get(name)?.runtimeModule !== 'library';
      const note: Stmt = { kind: 'nothing', notes: statement.notes, line: statement.line };
      if (exits && program.framework === 'classic' && guardedBy(statement, 'defined') === 'BASEPATH') file[at] = note;
      else if (isNew && only?.kind === 'function' && only.fn.name.toLowerCase() === name)
        file.splice(at, 1, note, ...statement.body);
      else return;
    } else if (
      statement.kind !== 'nothing' &&
      statement.kind !== 'class' &&
      !(statement.kind === 'expression' && statement.value.kind === 'include')
    )
      return;
  }
}

/** PHP sets `$http_response_header` beside whatever reads a URL. Code that names it reads the latest response's. */
function readResponseHeaders(nodes: Expr[]): void {
  const isHeaders = (node: Expr): boolean => node.kind === 'variable' && node.name === 'http_response_header';
  if (!nodes.some(isHeaders) || nodes.some((node) => 'target' in node && isHeaders(indexChain(node.target).root)))
    return;
  if (!nodes.some((node) => /^(?:file|fopen|file_get_contents|readfile|copy)$/.test(calledName(node) ?? ''))) return;
  for (const node of nodes.filter(isHeaders)) replaceNode<Expr>(node, helperCall('responseHeaders', [], node.line));
}

function foldCall(program: Program, node: Expr): void {
  if (node.kind !== 'call') return;
  const [first] = node.args;
  const name = calledName(node);
  const { line } = node;
  if (name === 'dirname' && node.args.length === 1 && first.value.kind === 'magic' && first.value.name === '__FILE__') {
    replaceNode<Expr>(node, { kind: 'magic', name: '__DIR__', line });
  } else if (name === 'is_null' && node.args.length === 1) {
    replaceNode<Expr>(node, { kind: 'binary', operator: '===', left: first.value, right: literal(null, line), line });
  } else if (name === 'get_called_class') {
    replaceNode<Expr>(node, { kind: 'classConstant', cls: 'static', name: 'class', line });
  } else if ((name === 'get_class' || name === 'get_parent_class') && !first) {
    if (name === 'get_class') replaceNode<Expr>(node, { kind: 'magic', name: '__CLASS__', line });
    else node.args.push({ value: { kind: 'magic', name: '__CLASS__', line } });
  } else if (name === 'forward_static_call' || name === 'forward_static_call_array') {
    if (first)
      first.value = helperCall(
        'forwarded',
        [first.value, { kind: 'classConstant', cls: 'static', name: 'class', line }],
        line,
      );
    node.name = name === 'forward_static_call' ? 'call_user_func' : 'call_user_func_array';
    delete node.fallback;
  } else if (
    name === 'extract' &&
    node.args[1] &&
    someExpr(node.args[1].value, (one) => one.kind === 'constant' && (one.fallback ?? one.name) === 'EXTR_REFS')
  ) {
    first.inPlace = true;
  } else if (name === 'compact') {
    const names = node.args
      .flatMap(({ value }) => (value.kind === 'array' ? value.items.map((item) => item.value) : [value]))
      .map(textOf);
    if (names.includes(undefined)) return;
    const items = names.map((one) => ({
      key: literal(one!, line),
      value: { kind: 'variable', name: one!, line } as Expr,
    }));
    replaceNode<Expr>(node, { kind: 'array', items, compact: true, line });
  } else if (SEES_CALLER.test(callsWith(node, 'function_exists') ?? '')) {
    replaceNode<Expr>(node, literal(true, line));
  } else if (program.builtins.otherVersions.has(callsWith(node, 'function_exists')?.toLowerCase() ?? '')) {
    replaceNode<Expr>(node, { kind: 'helper', name: 'appDeclares', args: node.args, line });
  }
}

function mentions(node: Expr, name: string): boolean {
  return someExpr(
    node,
    (one) =>
      (one.kind === 'variable' && one.name === name) ||
      one.kind === 'closure' ||
      one.kind === 'include' ||
      one.kind === 'variableVariable' ||
      namesVariablesAtRunTime(one),
  );
}

/** `$name['key'] = value;` as an array item. */
function entryOf(statement: Stmt | undefined): { name: string; item: ArrayItem } | undefined {
  if (statement?.kind !== 'expression' || statement.value.kind !== 'assign') return undefined;
  const { target, value } = statement.value;
  if (target.kind !== 'index' || target.base.kind !== 'variable') return undefined;
  if (typeof toKey(textOf(target.key) ?? 0) !== 'string') return undefined;
  const { name } = target.base;
  return isLocalName(name) && !mentions(value, name)
    ? { name, item: { key: target.key, value, notes: statement.notes } }
    : undefined;
}

function takeEntries(body: Stmt[], from: number, name: string, taken: ArrayItem[]): ArrayItem[] {
  const keys = new Set(taken.map(({ key }) => textOf(key)));
  const items: ArrayItem[] = [];
  for (
    let entry = entryOf(body[from]);
    entry?.name === name && !keys.has(textOf(entry.item.key));
    entry = entryOf(body[from + items.length])
  ) {
    keys.add(textOf(entry.item.key));
    items.push(entry.item);
  }
  return items;
}

function emptyOrKeyed(statement: Stmt): { name: string; array: ExprOf<'array'> } | undefined {
  if (statement.kind !== 'expression' || statement.value.kind !== 'assign') return undefined;
  const { target, value } = statement.value;
  return target.kind === 'variable' && value.kind === 'array' && !value.compact
    ? { name: target.name, array: value }
    : undefined;
}

/**
 * `$data['a'] = 1; $data['b'] = 2;` → `$data = ['a' => 1, 'b' => 2];` where `$data` is new, and otherwise one `fill`
 * at a file's top level. `seen` holds the variables that may have a value; `undefined` means that all may.
 */
function gatherEntries(
  body: Stmt[],
  seen: Set<string> | undefined,
  shared: ReadonlySet<string> | undefined,
  inLoop: boolean,
): void {
  const result: Stmt[] = [];
  for (let at = 0; at < body.length; at++) {
    let statement = body[at];
    const { line } = statement;
    const started = emptyOrKeyed(statement);
    const name = started?.name ?? entryOf(statement)?.name;
    const variable: Expr = { kind: 'variable', name: name ?? '', line };
    const isNew = name !== undefined && seen !== undefined && !inLoop && !seen.has(name);
    if (started && shared && !shared.has(started.name) && isLocalName(started.name)) {
      const items = takeEntries(body, at + 1, started.name, started.array.items);
      started.array.items.push(...items);
      started.array.table &&= !items.length;
      started.array.multiline ||= items.length > 1;
      at += items.length;
    } else if (name && !started && (isNew || !shared)) {
      const items = takeEntries(body, at, name, []);
      if (isNew || items.length > 1) {
        const entries: Expr = { kind: 'array', items, multiline: items.length > 2, line };
        const { notes } = items[0];
        items[0].notes = notes?.after ? { before: [], after: notes.after } : undefined;
        const value: Expr = isNew
          ? { kind: 'assign', target: variable, value: entries, line }
          : { kind: 'fill', target: variable, entries, line };
        statement = { kind: 'expression', value, line, notes: notes && { ...notes, after: undefined } };
        at += items.length - 1;
      }
    }
    result.push(statement);
    for (const header of headers(statement))
      eachExpr(header, (node) => node.kind === 'variable' && seen?.add(node.name));
    const inElse = seen && statement.kind === 'if' && statement.otherwise ? new Set(seen) : undefined;
    for (const [position, block] of blocks(statement).entries())
      gatherEntries(block, (position && inElse) || seen, shared, inLoop || isLoop(statement));
    for (const one of inElse ?? []) seen!.add(one);
  }
  body.length = 0;
  for (const statement of result) body.push(statement);
}

/** The variables that other code can see change, or `undefined` if that could be any. */
function sharedVariables(body: Stmt[], nodes: Expr[], fn: FunctionDecl): Set<string> | undefined {
  const shared = new Set([...fn.parameters, ...fn.uses].filter(({ byRef }) => byRef).map(({ name }) => name));
  const add = (root: Expr): void => eachExpr(root, (node) => node.kind === 'variable' && shared.add(node.name));
  let open = Boolean(fn.sharesScope || fn.arrow);
  eachStmt(body, (statement) => {
    if (statement.kind === 'global' || statement.kind === 'static')
      for (const header of headers(statement)) add(header);
    open ||= statement.kind === 'goto' || statement.kind === 'try';
  });
  nodes.forEach((node) => {
    if (node.kind === 'assignRef') add(node);
    if (node.kind === 'closure') for (const use of node.fn.uses) if (use.byRef) shared.add(use.name);
    open ||= namesVariablesAtRunTime(node) || node.kind === 'include';
  });
  return open ? undefined : shared;
}

/** PHP 5's `foreach` moves the array's internal pointer, which shows only to code that reads it. */
function movePointers(body: Stmt[], nodes: Expr[]): void {
  const watched = new Set<string>();
  nodes.forEach((node) => {
    const subject =
      node.kind === 'call' && /^(?:current|key|each|next|prev|pos)$/.test(calledName(node)!)
        ? node.args[0]?.value
        : undefined;
    if (subject?.kind === 'variable') watched.add(subject.name);
  });
  const blocksWithLoops = watched.size ? [body] : [];
  for (const block of blocksWithLoops) {
    for (const loop of block.slice()) {
      blocksWithLoops.push(...blocks(loop));
      if (loop.kind !== 'foreach' || loop.subject.kind !== 'variable' || !watched.has(loop.subject.name)) continue;
      const { line, subject } = loop;
      const move = (name: string): Stmt => ({
        kind: 'expression',
        value: { kind: 'call', name, args: [{ value: { ...subject } }], line },
        line,
      });
      block.splice(block.indexOf(loop), 0, move('reset'));
      loop.body.unshift(move('next'));
    }
  }
}

function readsGlobals({ body, nodes, fn }: Body): boolean {
  return (
    fn !== undefined &&
    (body.some(({ kind }) => kind === 'global') ||
      nodes.some((node) => node.kind === 'variableVariable' && node.global))
  );
}

export function simplify(program: Program, file: Body[]): void {
  for (const { body, fn, nodes: written } of file) {
    let nodes = written;
    eachStmt(body, (statement) => {
      makeBranch(statement);
      if (splitListWithReferences(statement)) [{ nodes }] = bodiesOf(body);
    });
    openEnteredBlocks(body);
    for (const node of nodes) foldCall(program, node);
    readResponseHeaders(nodes);
    if (program.php < 70000) movePointers(body, nodes);
    const shared = fn && sharedVariables(body, nodes, fn);
    // A function that the file calls may read its variables as globals.
    if (!fn && !file.some(readsGlobals)) gatherEntries(body, undefined, undefined, false);
    else if (fn && shared)
      gatherEntries(
        body,
        new Set([...shared, ...[...fn.parameters, ...fn.uses].map(({ name }) => name)]),
        shared,
        false,
      );
  }
  unwrapGuards(program, file[0].body);
}
