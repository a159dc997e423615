// A `goto` can only leave blocks here. An `if` or a `switch` that one jumps into is opened up into labels of its own.
import { literal, type Expr, type Stmt, type StmtOf } from '../parse/ast.js';
import { blocks, eachStmt } from '../parse/walk.js';

/** Whether a label that stands directly in this block is the target of a `goto` outside it. */
function isEntered(block: Stmt[], all: ReadonlySet<StmtOf<'goto'>>): boolean {
  const labels = block.flatMap((one) => (one.kind === 'label' ? [one.label] : []));
  if (!labels.length) return false;
  const outside = new Set(all);
  eachStmt(block, (one) => one.kind === 'goto' && outside.delete(one));
  return [...outside].some(({ label }) => labels.includes(label));
}

function jumpIf(test: Expr, label: string): Stmt {
  return { kind: 'if', test, body: [{ kind: 'goto', label, line: test.line }], line: test.line };
}

function openedIf({ test, body, otherwise = [], line, notes }: StmtOf<'if'>, id: string): Stmt[] {
  return [
    { ...jumpIf({ kind: 'unary', operator: '!', value: test, line }, `else ${id}`), notes },
    ...body,
    { kind: 'goto', label: `end ${id}`, line },
    { kind: 'label', label: `else ${id}`, line },
    ...otherwise,
    { kind: 'label', label: `end ${id}`, line },
  ];
}

/** A loop that runs once stands for the `switch`, so that `break` and `continue` count as they did. */
function openedSwitch({ subject, cases, line, notes }: StmtOf<'switch'>, id: string): Stmt[] {
  const held = (): Expr => ({ kind: 'variable', name: `subject_${id}`, line });
  const labelOf = (position: number): string => `case ${id}.${position}`;
  const fallback = cases.findLastIndex(({ test }) => !test);
  const body: Stmt[] = [
    { kind: 'expression', value: { kind: 'assign', target: held(), value: subject, line }, line },
    ...cases.flatMap(({ test }, at) =>
      test ? [jumpIf({ kind: 'binary', operator: '==', left: held(), right: test, line }, labelOf(at))] : [],
    ),
    fallback < 0 ? { kind: 'break', levels: 1, line } : { kind: 'goto', label: labelOf(fallback), line },
    ...cases.flatMap((one, at): Stmt[] => [{ kind: 'label', label: labelOf(at), line }, ...one.body]),
  ];
  return [{ kind: 'doWhile', body, test: literal(false, line), line, notes }];
}

export function openEnteredBlocks(body: Stmt[]): void {
  const jumps = new Set<StmtOf<'goto'>>();
  eachStmt(body, (statement) => statement.kind === 'goto' && jumps.add(statement));
  let count = 0;
  const visit = (block: Stmt[]): void => {
    for (const statement of block.splice(0)) {
      blocks(statement).forEach(visit);
      const entered = blocks(statement).some((inner) => isEntered(inner, jumps));
      if (entered && statement.kind === 'if') block.push(...openedIf(statement, String(++count)));
      else if (entered && statement.kind === 'switch') block.push(...openedSwitch(statement, String(++count)));
      else block.push(statement);
    }
  };
  if (jumps.size) visit(body);
}
