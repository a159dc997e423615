// Constructs and settings whose meaning is not kept exactly.
import { textOf, type Expr, type Stmt } from '../../parse/ast.js';
import { eachStmt } from '../../parse/walk.js';
import type { Unit } from '../model.js';
import type { Program } from '../program.js';
import type { Caveat } from './caveats.js';

const ABSENT_DRIVERS = /^(?:oci8|sqlsrv|mssql|odbc|cubrid|ibase|interbase)$/i;

function throws(body: Stmt[]): boolean {
  let found = false;
  eachStmt(body, (one) => (found ||= one.kind === 'expression' && one.value.kind === 'throw'));
  return found;
}

export function statementCaveat(unit: Unit, node: Stmt): Caveat | undefined {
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

export function expressionCaveat(program: Program, node: Expr): Caveat | undefined {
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
