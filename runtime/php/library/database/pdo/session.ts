import { withNativeNumbers, type Column, type Link, type Reply, type SqlError } from '../../../../database/index.js';
import { bool, fromBytes, phpAtLeast, str, toInt, wholeNumber, type Mixed, type PhpArray } from '../../../core.js';
import { PdoConstants as Pdo } from './constants.js';
import { reportFailure } from './errors.js';

const Oid = { bool: 16, bytea: 17, integers: [20, 21, 23, 26] };

function fromPostgres(cell: Mixed, { type }: Column): Mixed {
  if (cell === null) return null;
  if (type === Oid.bool) return cell === 't';
  if (type === Oid.bytea) return fromBytes(Buffer.from(cell.slice(2), 'hex'));
  return Oid.integers.includes(type) ? wholeNumber(cell) : cell;
}

function mapCells(reply: Reply, convert: (cell: Mixed, column: Column) => Mixed): Reply {
  return { ...reply, rows: reply.rows.map((row) => row.map((cell, at) => convert(cell, reply.columns[at]))) };
}

/** What a PDO object and its statements share. */
export class PdoSession {
  constructor(
    readonly link: Link,
    readonly attributes: PhpArray,
  ) {}

  /** Whether PHP would fill in the placeholders itself, and so learn of a wrong statement only when it runs. */
  get emulates(): boolean {
    return this.link.target.engine === 'mysql' && bool(this.attributes.get(Pdo.ATTR_EMULATE_PREPARES) ?? true);
  }

  get allowsSeveral(): boolean {
    return this.emulates && bool(this.attributes.get(Pdo.MYSQL_ATTR_MULTI_STATEMENTS) ?? true);
  }

  get errorMode(): number {
    return toInt(this.attributes.get(Pdo.ATTR_ERRMODE) ?? (phpAtLeast(8) ? Pdo.ERRMODE_EXCEPTION : Pdo.ERRMODE_SILENT));
  }

  fail(caller: string, error: SqlError): false {
    return reportFailure(caller, error, this.errorMode);
  }

  /** The reply with the types and names that this PHP version and these attributes give. */
  typed(reply: Reply): Reply {
    let typed = this.#withDriverTypes(reply);
    if (bool(this.attributes.get(Pdo.ATTR_STRINGIFY_FETCHES))) {
      typed = mapCells(typed, (cell) => (cell === null ? null : cell === false ? '0' : str(cell)));
    }
    const nulls = this.attributes.get(Pdo.ATTR_ORACLE_NULLS);
    if (nulls)
      typed = mapCells(typed, (cell) => (nulls === Pdo.NULL_TO_STRING ? (cell ?? '') : cell === '' ? null : cell));
    const letters = this.attributes.get(Pdo.ATTR_CASE);
    if (!letters) return typed;
    const recase = (name: string): string => (letters === Pdo.CASE_UPPER ? name.toUpperCase() : name.toLowerCase());
    return { ...typed, columns: typed.columns.map((column) => ({ ...column, name: recase(column.name) })) };
  }

  #withDriverTypes(reply: Reply): Reply {
    switch (this.link.target.engine) {
      case 'mysql':
        return phpAtLeast(8, 1) || !this.emulates ? withNativeNumbers(reply) : reply;
      case 'postgres':
        return mapCells(reply, fromPostgres);
      default:
        if (phpAtLeast(8, 1)) return reply;
        return mapCells(reply, (cell, { declaredType = '' }) => {
          const wholeReal = Number.isInteger(cell) && /real|floa|doub/i.test(declaredType);
          return cell === null ? null : wholeReal ? `${cell}.0` : str(cell);
        });
    }
  }
}
