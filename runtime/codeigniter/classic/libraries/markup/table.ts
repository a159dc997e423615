import { PhpArray, arr, asArray, bool, declaredMethod, drive, eq, findCallable, invoke } from '../../../../php/core.js';
import { isArray, isObject, now, peek, str, toArray, toInt } from '../../../../php/core.js';
import type { Eventual, Mixed, Steps, Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { logLoaded } from '../services.js';

const DEFAULT_TEMPLATE: Readonly<Record<string, string>> = {
  table_open: '<table border="0" cellpadding="4" cellspacing="0">',
  thead_open: '<thead>',
  thead_close: '</thead>',
  heading_row_start: '<tr>',
  heading_row_end: '</tr>',
  heading_cell_start: '<th>',
  heading_cell_end: '</th>',
  tbody_open: '<tbody>',
  tbody_close: '</tbody>',
  row_start: '<tr>',
  row_end: '</tr>',
  cell_start: '<td>',
  cell_end: '</td>',
  row_alt_start: '<tr>',
  row_alt_end: '</tr>',
  cell_alt_start: '<td>',
  cell_alt_end: '</td>',
  table_close: '</table>',
};

/** A cell's opening tag with its attributes, each put before those already there, and its content. */
function openCell(opening: string, tag: string, cell: Mixed): [markup: string, content: Mixed] {
  const style = flags().tableStyle;
  if (style === 'plain') return [opening, cell];
  const quote = style === 'doubleQuotes' ? '"' : "'";
  let markup = opening;
  for (const [name, value] of toArray(cell)) {
    if (style === 'doubleQuotes' ? name === 'data' : eq(name, 'data')) continue;
    markup = markup.split(`<${tag}`).join(`<${tag} ${name}=${quote}${str(value)}${quote}`);
  }
  return [markup, peek(cell, 'data') ?? ''];
}

/** Makes an HTML table from arrays or from a query's result. */
export class CI_Table {
  rows: PhpArray = new PhpArray();
  heading: PhpArray = new PhpArray();
  auto_heading: boolean = true;
  caption: Mixed = null;
  template: Mixed = null;
  newline: string = '\n';
  empty_cells: Mixed = '';
  /** A callable that each cell's content goes through. */
  function: Mixed = null;

  __construct(config: Value = []): void {
    if (flags().tableStyle === 'doubleQuotes' && bool(config)) this.template = toArray(config);
    logLoaded('Table');
  }

  CI_Table(): void {
    CI_Table.prototype.__construct.call(this);
  }

  /** Replaces some or all of the markup. */
  set_template(template: Value): boolean {
    if (isArray(template)) this.template = arr(template);
    return isArray(template);
  }

  /** Takes the heading's cells, one by one or as an array. */
  set_heading(...cells: Value[]): this {
    this.heading = this._prep_args(cells);
    return this;
  }

  /** Adds a row of cells, given one by one or as an array. */
  add_row(...cells: Value[]): this {
    this.rows.push(this._prep_args(cells));
    return this;
  }

  /** Sets what an empty cell shows. */
  set_empty(value: Value): this {
    this.empty_cells = value;
    return this;
  }

  set_caption(caption: Value): this {
    this.caption = caption;
    return this;
  }

  /** Deals a list into rows of `col_limit` cells. */
  make_columns(array: Value = [], col_limit: Value = 0): PhpArray | false {
    if (!isArray(array) || !bool(array)) return false;
    if (flags().tableStyle === 'doubleQuotes' && !Number.isInteger(col_limit)) return false;
    this.auto_heading = false;
    const width = toInt(col_limit);
    if (width <= 0) return arr(array);
    const items = asArray(array).entries();
    const rows = new PhpArray();
    for (let start = 0; start < items.length; start += width) {
      const row = new PhpArray();
      for (const [key, item] of items.slice(start, start + width))
        row.set(typeof key === 'number' ? row.nextIndex : key, item);
      while (row.size < width) row.push('&nbsp;');
      rows.push(row);
    }
    return rows;
  }

  /** Forgets the heading and the rows. */
  clear(): this {
    this.rows = new PhpArray();
    this.heading = new PhpArray();
    this.auto_heading = true;
    return this;
  }

  /** The table's markup. */
  generate(table_data: Value = null): Eventual<string> {
    if (isArray(table_data)) this._set_from_array(table_data, bool(this.heading) || this.auto_heading);
    else if (isObject(table_data)) this._set_from_db_result(table_data);
    if (!bool(this.heading) && !bool(this.rows)) return 'Undefined table data';
    this._compile_template();
    return drive(this.#markup());
  }

  *#markup(): Steps<string> {
    const style = flags().tableStyle;
    const part = (name: string): string => str(peek(this.template, name));
    const line = (name: string): string =>
      style === 'plain' && /^t(head|body)/.test(name) ? '' : part(name) + this.newline;
    const filter = style === 'plain' ? undefined : findCallable(this.function);
    let html = line('table_open');
    if (bool(this.caption)) {
      html += `${style === 'doubleQuotes' ? '' : this.newline}<caption>${str(this.caption)}</caption>${this.newline}`;
    }
    if (bool(this.heading)) {
      html += line('thead_open') + line('heading_row_start');
      for (const cell of toArray(this.heading).values()) {
        html += openCell(part('heading_cell_start'), 'th', cell).map(str).join('') + part('heading_cell_end');
      }
      html += line('heading_row_end') + line('thead_close');
    }
    if (bool(this.rows)) {
      html += line('tbody_open');
      for (const [position, row] of toArray(this.rows).values().entries()) {
        if (!isArray(row)) break;
        const alt = position % 2 ? '_alt' : '';
        html += line(`row${alt}_start`);
        for (const cell of asArray(row).values()) {
          const [opening, content] = openCell(part(`cell${alt}_start`), 'td', cell);
          const isEmpty = flags().tableZeroIsEmpty ? eq(content, '') : content === '';
          const shown = isEmpty ? this.empty_cells : filter ? yield invoke(filter, content) : content;
          html += opening + str(shown) + part(`cell${alt}_end`);
        }
        html += line(`row${alt}_end`);
      }
      html += line('tbody_close');
    }
    if (style !== 'plain') this.clear();
    return html + part('table_close');
  }

  /** Gives each cell the form `['data' => …]`. */
  _prep_args(args: Value): PhpArray {
    const style = flags().tableStyle;
    const given = toArray(args);
    const first = given.get(0);
    if (style === 'plain') return isArray(first) ? arr(first) : given;
    const wrapped = given.size === 1 && isArray(first) && peek(first, 'data') === null;
    // 2.x unwraps in place, so the array itself stays as the first cell unless it has a key 0.
    const cells = wrapped && style === 'sections' ? given : new PhpArray();
    for (const [key, cell] of wrapped ? asArray(first) : given) cells.set(key, isArray(cell) ? cell : { data: cell });
    return cells;
  }

  _set_from_db_result(result: Mixed): void {
    if (!declaredMethod(result, 'list_fields')) return;
    const wantsHeading = this.auto_heading || flags().tableStyle !== 'doubleQuotes';
    if (wantsHeading && !bool(this.heading)) this.heading = this._prep_args(now(result.list_fields()));
    for (const row of toArray(result.result_array()).values()) this.rows.push(this._prep_args(row));
  }

  _set_from_array(data: Value, set_heading: Value = true): void {
    const style = flags().tableStyle;
    const rows = toArray(data).values();
    if (style === 'plain' && rows.length && !isArray(rows[0])) return void this.rows.push(data);
    const least = style === 'doubleQuotes' ? 1 : 2;
    if (bool(set_heading) && !bool(this.heading) && rows.length >= least) this.heading = this._prep_args(rows.shift());
    for (const row of rows) this.rows.push(this._prep_args(row));
  }

  _compile_template(): void {
    const template = toArray(this.template);
    for (const [name, markup] of toArray(this._default_template()))
      if (template.get(name) === null) template.set(name, markup);
    this.template = template;
  }

  _default_template(): PhpArray {
    return arr(DEFAULT_TEMPLATE);
  }
}
