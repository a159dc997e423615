import { Cursor, SqlError, fillTemplate, parseTemplate, withNativeNumbers } from '../../../../database/index.js';
import type { Link, Reply, Template } from '../../../../database/index.js';
import {
  ArgumentCountError,
  Ref,
  deref,
  float,
  int,
  phpAtLeast,
  raise,
  str,
  toArray,
  toInt,
  warning,
} from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { reportFailure } from './errors.js';
import { mysqli_result } from './result.js';

const UNBOUND = new SqlError(2031, 'HY000', 'No data supplied for parameters in prepared statement');

/** The server takes a bound string as a row count, but not a quoted one. */
export function wantsCount({ pieces }: Template, position: number): boolean {
  const follows = (at: number): boolean => /\b(?:limit|offset)(?:\s+\d+\s*,)?\s*$/i.test(pieces[at]);
  return follows(position) || (position > 0 && pieces[position].trim() === ',' && follows(position - 1));
}

export class mysqli_stmt {
  readonly #link: Link;
  #template: Template = { pieces: [''], names: [] };
  #types: string = '';
  #parameters: Ref[] = [];
  #targets: Ref[] = [];
  #longData: string[] = [];
  #reply: Reply | null = null;
  #cursor: Cursor | undefined;
  #stored: boolean = false;
  #error: SqlError | null = null;

  constructor(link: Link) {
    this.#link = link;
  }

  get affected_rows(): number {
    return this.#error || this.#cursor ? -1 : (this.#reply?.affectedRows ?? 0);
  }

  get insert_id(): number {
    return this.#reply?.insertId ?? 0;
  }

  get num_rows(): number {
    return this.#stored ? (this.#cursor?.rows.length ?? 0) : 0;
  }

  get param_count(): number {
    return this.#template.names.length;
  }

  get field_count(): number {
    return this.#reply?.columns.length ?? 0;
  }

  get errno(): number {
    return this.#error?.code ?? 0;
  }

  get error(): string {
    return this.#error?.message ?? '';
  }

  get sqlstate(): string {
    return this.#error?.sqlState ?? '00000';
  }

  async prepare(query: Value): Promise<boolean> {
    this.#template = parseTemplate(str(query), 'mysql', false);
    return (await this.#link.check(str(query))) || reportFailure('mysqli::prepare', (this.#error = this.#link.error!));
  }

  bind_param(types: Value, ...vars: Ref[]): boolean {
    if (str(types).length !== vars.length || vars.length !== this.param_count) {
      const problem = 'The number of variables must match the number of parameters in the prepared statement';
      if (phpAtLeast(8)) raise(ArgumentCountError, problem);
      warning(`mysqli_stmt::bind_param(): ${problem}`);
      return false;
    }
    [this.#types, this.#parameters] = [str(types), vars];
    return true;
  }

  send_long_data(param_num: Value, data: Value): boolean {
    this.#longData[toInt(param_num)] = (this.#longData[toInt(param_num)] ?? '') + str(data);
    return true;
  }

  bind_result(...vars: Ref[]): boolean {
    this.#targets = vars;
    return true;
  }

  async execute(params: Value = null): Promise<boolean> {
    if (params !== null)
      [this.#types, this.#parameters] = [
        '',
        toArray(params)
          .values()
          .map((value) => new Ref(value)),
      ];
    if (this.#parameters.length !== this.param_count)
      return reportFailure('mysqli_stmt::execute', (this.#error = UNBOUND));
    const reply = await this.#link.query(fillTemplate(this.#template, (position) => this.#literal(position)));
    this.#longData = [];
    this.#error = this.#link.error;
    this.#reply = reply && withNativeNumbers(reply);
    this.#cursor = reply?.columns.length ? new Cursor(this.#reply!) : undefined;
    this.#stored = false;
    return reply ? true : reportFailure('mysqli_stmt::execute', this.#error!);
  }

  get_result(): mysqli_result | false {
    return this.#cursor ? new mysqli_result(this.#reply!) : false;
  }

  result_metadata(): mysqli_result | false {
    return this.#cursor ? new mysqli_result({ ...this.#reply!, rows: [] }) : false;
  }

  store_result(): boolean {
    return (this.#stored = true);
  }

  fetch(): boolean | null {
    const cells = this.#cursor?.next();
    if (cells) for (const [position, target] of this.#targets.entries()) target.value = cells[position];
    return cells ? true : this.#cursor ? null : false;
  }

  data_seek(offset: Value): void {
    this.#cursor?.seek(toInt(offset));
  }

  free_result(): void {
    this.#cursor = undefined;
  }

  reset(): boolean {
    this.free_result();
    return true;
  }

  close(): boolean {
    return this.reset();
  }

  #literal(position: number): string {
    const value: Mixed = this.#longData[position] ?? deref(this.#parameters[position]);
    const type = this.#types[position];
    if (value == null) return 'NULL';
    if (type === 'i' || wantsCount(this.#template, position)) return str(int(value));
    return type === 'd' ? float(value).toExponential() : `'${this.#link.escape(str(value))}'`;
  }
}
