// Constructs and settings whose meaning is not kept exactly.
import { calledName, textOf, type Expr, type Stmt } from '../../parse/ast.js';
import { eachExprIn, eachStmt } from '../../parse/walk.js';
import type { ClassModel, Unit } from '../model.js';
import type { Program } from '../program.js';
import type { Caveat } from './caveats.js';

const ABSENT_DRIVERS = /^(?:oci8|sqlsrv|mssql|odbc|cubrid|ibase|interbase)$/i;

function throws(body: Stmt[]): boolean {
  let found = false;
  eachStmt(body, (one) => (found ||= one.kind === 'expression' && one.value.kind === 'throw'));
  return found;
}

const REARRANGES = /^array_(?:shift|unshift|splice)$/;

/** Whether a loop's body gives the variable that it walks another array, or renumbers it. */
function replacesSubject(subject: Expr, body: Stmt[]): boolean {
  const isSubject = (node?: Expr): boolean =>
    subject.kind === 'variable' && node?.kind === 'variable' && node.name === subject.name;
  let found = false;
  eachExprIn(body, (node) => {
    found ||= node.kind === 'assign' && isSubject(node.target);
    found ||= node.kind === 'call' && REARRANGES.test(calledName(node)!) && isSubject(node.args[0]?.value);
  });
  return found;
}

export function statementCaveat(unit: Unit, node: Stmt): Caveat | undefined {
  if (node.kind === 'foreach' && node.byRef && replacesSubject(node.subject, node.body))
    return ['language-difference', 'This loop does not follow its array when that is assigned or renumbered.'];
  if (node.kind !== 'try') return undefined;
  if (node.finally && throws(node.finally))
    return [
      'language-difference',
      'An exception that is thrown in this finally block does not keep the pending one as its previous.',
    ];
  if (node.finally && unit.generator)
    return [
      'library-limit',
      'If this generator is left unfinished in a variable, its finally block runs when the request ends.',
    ];
  if (node.catches.some(({ types }) => types.includes('TypeError')))
    return ['library-limit', "An argument's TypeError does not say where the function was called."];
  return undefined;
}

/** The keys and values that an array literal or an assignment to an element sets. */
function entriesOf(node: Expr): { key?: Expr; value: Expr }[] {
  if (node.kind === 'array') return node.items;
  return node.kind === 'assign' && node.target.kind === 'index' ? [{ key: node.target.key, value: node.value }] : [];
}

function isDeclaredBelow(cls: ClassModel, method: string): boolean {
  return cls.children.some((child) => child.methods.has(method) || isDeclaredBelow(child, method));
}

/** `[$object, 'name']` for a private method, where PHP would refuse it or would pass over a subclass's. */
function isPrivateCallback({ owner }: Unit, node: Expr): boolean {
  const name = node.kind === 'array' && node.items.length === 2 && textOf(node.items[1].value)?.toLowerCase();
  if (!name) return false;
  return (node.items[0].value.type?.classes ?? []).some(
    (cls) => cls.methods.get(name)?.visibility === 'private' && (cls !== owner || isDeclaredBelow(cls, name)),
  );
}

/** `get_class` of an object whose class has no name. */
export function anonymousNameCaveat(node: Expr): Caveat | undefined {
  const classes = node.kind === 'call' && calledName(node) === 'get_class' ? node.args[0]?.value.type?.classes : [];
  if (!classes?.some(({ decl }) => decl?.name === '')) return undefined;
  return ['language-difference', "An anonymous class's name is not unique, and finds no class."];
}

export function expressionCaveat(program: Program, unit: Unit, node: Expr): Caveat | undefined {
  if (node.kind === 'constant' && node.name === 'NAN')
    return ['language-difference', 'NAN may be false as a condition.'];
  if (isPrivateCallback(unit, node))
    return [
      'language-difference',
      "This callback's private method is called from anywhere, and a subclass's comes first.",
    ];
  if (node.kind === 'literal' && typeof node.value === 'string' && /^\s*LOAD DATA\s+LOCAL\b/i.test(node.value))
    return ['library-difference', 'LOAD DATA LOCAL is refused.'];
  for (const { key, value } of entriesOf(node)) {
    if (key?.kind !== 'literal') continue;
    if (typeof key.value === 'bigint')
      return ['language-difference', 'An integer past 2^53 is a string when it is read back as a key.'];
    if (
      typeof key.value === 'number' &&
      key.value < 0 &&
      program.php >= 80000 &&
      node.kind === 'array' &&
      node.items.some((item) => !item.key)
    )
      return ['language-difference', 'After a negative key the next is 0, as before PHP 8.'];
    if (/^dbdriver$/i.test(textOf(key) ?? '') && ABSENT_DRIVERS.test(textOf(value) ?? ''))
      return ['library-difference', `The database driver ${textOf(value)} is absent, so this connection is refused.`];
  }
  return undefined;
}
