import {
  Cursor,
  SqlError,
  emptyReply,
  fillTemplate,
  mysqlTypeName,
  parseTemplate,
} from '../../../../database/index.js';
import type { Cell, Reply, Template } from '../../../../database/index.js';
import {
  IteratorAggregate,
  PhpArray,
  Ref,
  after,
  bool,
  describe,
  drive,
  int,
  invoke,
  raise,
  str,
  toArray,
  toBytes,
  toInt,
} from '../../../core.js';
import type { Eventual, Key, Mixed, PhpClass, Steps, Value } from '../../../core.js';
import { CURSOR, assignColumns, rowAsObject } from '../handles.js';
import { wantsCount } from '../mysqli/statement.js';
import { PdoConstants as Pdo } from './constants.js';
import { PDOException, errorInfo } from './errors.js';
import type { PdoSession } from './session.js';

interface Binding {
  variable: Ref;
  type: number;
}

const STYLE_BITS = 0xffff;
const PARAMETER_BITS = 0xff;
/** Hands a statement the reply of `PDO::query`. */
export const takeReply: unique symbol = Symbol('takeReply');

function toCell({ variable: { value }, type }: Binding): Cell | Buffer {
  if (value == null || type === Pdo.PARAM_NULL) return null;
  if (type === Pdo.PARAM_BOOL) return +bool(value);
  if (type === Pdo.PARAM_LOB) return toBytes(str(value));
  return type === Pdo.PARAM_INT ? int(value) : str(value);
}

export class PDOStatement {
  queryString: string;
  [CURSOR]: Cursor = new Cursor(emptyReply());
  readonly #session: PdoSession;
  #template: Template | undefined;
  /** By `:name`, or by position from 0. */
  #bindings: Map<Key, Binding> = new Map();
  readonly #boundColumns: Map<Key, Ref> = new Map();
  #mode: Mixed[] = [];
  #reply: Reply | undefined;
  #error: SqlError | null = null;

  constructor(session: PdoSession, sql: string) {
    this.#session = session;
    this.queryString = sql;
  }

  [takeReply](reply: Reply): this {
    this.#reply = reply;
    this[CURSOR] = new Cursor(this.#session.typed(reply));
    return this;
  }

  bindParam(param: Value, variable: Ref, type: Value = Pdo.PARAM_STR): boolean {
    const key = typeof param === 'number' ? param - 1 : str(param).replace(/^:?/, ':');
    this.#bindings.set(key, { variable, type: toInt(type) & PARAMETER_BITS });
    return true;
  }

  bindValue(param: Value, value: Value, type: Value = Pdo.PARAM_STR): boolean {
    return this.bindParam(param, new Ref(value), type);
  }

  bindColumn(column: Value, variable: Ref): boolean {
    this.#boundColumns.set(typeof column === 'number' ? column - 1 : str(column), variable);
    return true;
  }

  async execute(params: Value = null): Promise<boolean> {
    const { link, allowsSeveral } = this.#session;
    const { engine } = link.target;
    if (params !== null) this.#bindings = new Map();
    for (const [key, value] of toArray(params)) this.bindValue(typeof key === 'number' ? key + 1 : key, value);
    const template = (this.#template ??= parseTemplate(this.queryString, engine));
    const bound = template.names.map(
      (name, position) => this.#bindings.get(name ?? position) ?? this.#bindings.get(position),
    );
    if (engine !== 'sqlite' && (bound.includes(undefined) || new Set(bound).size !== this.#bindings.size)) {
      const fewer = new Set(template.names.map((name, position) => name ?? position)).size !== this.#bindings.size;
      const problem = fewer ? 'number of bound variables does not match number of tokens' : 'parameter was not defined';
      return this.#session.fail('PDOStatement::execute', (this.#error = new SqlError(0, 'HY093', problem)));
    }
    const cells = bound.map((binding) => (binding ? toCell(binding) : null));
    const reply = await (engine === 'sqlite'
      ? link.query(template.pieces.join('?'), { parameters: cells })
      : link.query(
          fillTemplate(template, (position) => this.#literal(cells[position], position)),
          { several: allowsSeveral },
        ));
    this.#error = link.error;
    this[takeReply](reply ?? emptyReply());
    return reply ? true : this.#session.fail('PDOStatement::execute', link.error!);
  }

  setFetchMode(mode: Value, ...args: Mixed[]): boolean {
    this.#mode = [toInt(mode), ...args];
    return true;
  }

  fetch(mode: Value = 0): Eventual<Mixed> {
    const cells = this[CURSOR].next();
    return cells ? this.#shape(this[CURSOR], cells, this.#modeFor(mode, [])) : false;
  }

  fetchColumn(column: Value = 0): Mixed {
    const cells = this[CURSOR].next();
    return cells ? cells[toInt(column)] : false;
  }

  fetchObject(class_name: Value = null, constructorArgs: Value = null): Eventual<Mixed> {
    const cells = this[CURSOR].next();
    return cells ? rowAsObject(this[CURSOR], cells, class_name, constructorArgs) : false;
  }

  fetchAll(mode: Value = 0, ...args: Mixed[]): Eventual<PhpArray> {
    return drive(this.#remaining(this.#modeFor(mode, args)));
  }

  getIterator(): Mixed {
    return this.fetchAll();
  }

  rowCount(): number {
    return this.#session.link.target.engine === 'sqlite' && this.columnCount() ? 0 : (this.#reply?.affectedRows ?? 0);
  }

  columnCount(): number {
    return this[CURSOR].columns.length;
  }

  /** Gives the name, the table and, for MySQL, the native type. */
  getColumnMeta(column: Value): PhpArray | false {
    const found = this[CURSOR].columns[toInt(column)];
    if (!found) return false;
    const { name, table = '', type, length = -1, flags = 0, decimals = 0 } = found;
    const meta = new PhpArray();
    if (this.#session.link.target.engine === 'mysql') meta.set('native_type', mysqlTypeName(type)?.toUpperCase());
    meta.set(
      'flags',
      ['not_null', 'primary_key', 'unique_key', 'multiple_key', 'blob'].filter((_flag, bit) => flags & (1 << bit)),
    );
    return meta.set('table', table).set('name', name).set('len', length).set('precision', decimals);
  }

  nextRowset(): boolean {
    const next = this.#reply?.next;
    if (next instanceof SqlError) return this.#session.fail('PDOStatement::nextRowset', (this.#error = next));
    if (next) this[takeReply](next);
    return next !== undefined;
  }

  closeCursor(): boolean {
    this[CURSOR].position = this[CURSOR].rows.length;
    return true;
  }

  errorCode(): string {
    return this.#error?.sqlState ?? '00000';
  }

  errorInfo(): PhpArray {
    return errorInfo(this.#error);
  }

  #literal(cell: Cell | Buffer, position: number): string {
    const { link, emulates } = this.#session;
    const postgres = link.target.engine === 'postgres';
    if (cell === null) return 'NULL';
    if (cell instanceof Buffer) return `${postgres ? "'\\x" : "X'"}${cell.toString('hex')}'`;
    // PostgreSQL infers the type of a quoted literal as it does a parameter's.
    if (!postgres && (typeof cell !== 'string' || (!emulates && wantsCount(this.#template!, position))))
      return str(int(cell));
    return `'${link.escape(str(cell))}'`;
  }

  #modeFor(mode: Value, args: Mixed[]): Mixed[] {
    const [usual = toInt(this.#session.attributes.get(Pdo.ATTR_DEFAULT_FETCH_MODE) ?? Pdo.FETCH_BOTH), ...usualArgs] =
      this.#mode;
    const chosen = toInt(mode) & STYLE_BITS ? toInt(mode) : toInt(mode) | usual;
    return [chosen, ...(args.length || (chosen & STYLE_BITS) !== (usual & STYLE_BITS) ? args : usualArgs)];
  }

  *#remaining(mode: Mixed[]): Steps<PhpArray> {
    const all = new PhpArray();
    const cursor = this[CURSOR];
    const afterKey = new Cursor({ columns: cursor.columns.slice(1), rows: [] });
    for (let cells = cursor.next(); cells; cells = cursor.next()) {
      if ((mode[0] & STYLE_BITS) === Pdo.FETCH_KEY_PAIR) all.set(cells[0], cells[1]);
      else if (!(mode[0] & Pdo.FETCH_GROUP)) all.push(yield this.#shape(cursor, cells, mode));
      else {
        const row = yield this.#shape(afterKey, cells.slice(1), mode);
        if ((mode[0] & Pdo.FETCH_UNIQUE) === Pdo.FETCH_UNIQUE) all.set(cells[0], row);
        else all.at(cells[0]).push(row);
      }
    }
    return all;
  }

  #shape(cursor: Cursor, cells: Mixed[], [mode, subject, args]: Mixed[]): Eventual<Mixed> {
    for (const [key, variable] of this.#boundColumns) {
      variable.value = cells[typeof key === 'number' ? key : cursor.columns.findIndex(({ name }) => name === key)];
    }
    switch (mode & STYLE_BITS) {
      case Pdo.FETCH_ASSOC:
        return cursor.toAssoc(cells);
      case Pdo.FETCH_NUM:
        return PhpArray.list(cells);
      case Pdo.FETCH_BOTH:
        return cursor.toArray(cells, 3, true);
      case Pdo.FETCH_OBJ:
        return cursor.toObject(cells);
      case Pdo.FETCH_BOUND:
        return true;
      case Pdo.FETCH_COLUMN:
        return cells[toInt(subject)];
      case Pdo.FETCH_KEY_PAIR:
        return new PhpArray().set(cells[0], cells[1]);
      case Pdo.FETCH_CLASS:
        return rowAsObject(cursor, cells, subject, args, (mode & Pdo.FETCH_PROPS_LATE) !== 0);
      case Pdo.FETCH_INTO:
        return after(drive(assignColumns(subject, cursor, cells)), () => subject);
      case Pdo.FETCH_FUNC:
        return invoke(subject, ...cells);
      default:
        return raise(PDOException, `PDO's fetch mode ${mode} is not supported`);
    }
  }

  static {
    describe(this as unknown as PhpClass, { implements: [IteratorAggregate] });
  }
}
