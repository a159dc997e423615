import { PhpArray, after, bool, entries, isArray, str, toArray } from '../../../../php/core.js';
import type { MaybePromise, Mixed, Value } from '../../../../php/core.js';
import { strtr } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { get_instance, logLoaded } from '../services.js';

interface Pair {
  whole: string;
  inner: string;
}

function* pairsIn(template: string, opening: string, closing: string): Generator<Pair> {
  for (let start = template.indexOf(opening); start >= 0;) {
    const from = start + opening.length;
    const end = flags().parserGreedyPairs ? template.lastIndexOf(closing) : template.indexOf(closing, from + 1);
    if (end <= from) return;
    yield { whole: template.slice(start, end + closing.length), inner: template.slice(from, end) };
    start = template.indexOf(opening, end + closing.length);
  }
}

/** Fills `{name}` and repeats `{list}…{/list}` in a template. */
export class CI_Parser {
  l_delim: string = '{';
  r_delim: string = '}';
  CI: Mixed = get_instance();

  __construct(): void {
    if (flags().parserSinglePass) logLoaded('Parser');
  }

  /** Fills a view. The result is also added to the page, unless `returned`. */
  parse(template: Value, data: Value, returned: Value = false): MaybePromise<string | false> {
    return after(get_instance().load.view(template, data, true), (text: Value) => this._parse(text, data, returned));
  }

  /** Fills a string. The result is also added to the page, unless `returned`. */
  parse_string(template: Value, data: Value, returned: Value = false): string | false {
    return this._parse(template, data, returned);
  }

  set_delimiters(l: Value = '{', r: Value = '}'): void {
    this.l_delim = str(l);
    this.r_delim = str(r);
  }

  _parse(template: Value, data: Value, returned: Value = false): string | false {
    const { parserSinglePass, parserGreedyPairs } = flags();
    let text = str(template);
    if (parserSinglePass ? template === '' : text === '') return false;
    const replacements = new PhpArray();
    for (const [name, value] of entries(data)) {
      const result = isArray(value) ? this._parse_pair(name, value, text) : this._parse_single(name, str(value), text);
      if (parserSinglePass) for (const [tag, filled] of toArray(result)) replacements.set(tag, filled);
      else text = result;
    }
    if (parserSinglePass) text = str(strtr(text, replacements));
    if (parserSinglePass ? returned !== false : bool(returned)) return text;
    if (parserGreedyPairs) get_instance().output.set_output(text);
    else get_instance().output.append_output(text);
    return text;
  }

  /** In 3.x, the replacement to make. Before, the template with it made. */
  _parse_single(key: Value, val: Value, string: Value): Mixed {
    const tag = this.#tag(key);
    return flags().parserSinglePass ? new PhpArray().set(tag, str(val)) : str(string).split(tag).join(str(val));
  }

  /** In 3.x, the replacements to make. Before, the template with the first made. */
  _parse_pair(variable: Value, data: Value, string: Value): Mixed {
    const rows = toArray(data).values();
    if (!flags().parserSinglePass) {
      const match = this._match_pair(string, variable);
      if (!match) return string;
      return str(string)
        .split(match.get(0))
        .join(rows.map((row) => this.#fillInTurn(match.get(1), row)).join(''));
    }
    const replacements = new PhpArray();
    for (const { whole, inner } of pairsIn(str(string), this.#tag(variable), this.#tag(`/${str(variable)}`))) {
      replacements.set(whole, rows.map((row) => this.#fillAtOnce(inner, row)).join(''));
    }
    return replacements;
  }

  _match_pair(string: Value, variable: Value): PhpArray | false {
    const [pair] = pairsIn(str(string), this.#tag(variable), this.#tag(`/${str(variable)}`));
    return pair ? PhpArray.list([pair.whole, pair.inner]) : false;
  }

  #fillInTurn(template: string, row: Value): string {
    let text = template;
    for (const [name, value] of entries(row)) {
      text = isArray(value) ? this._parse_pair(name, value, text) : this._parse_single(name, value, text);
    }
    return text;
  }

  #fillAtOnce(template: string, row: Value): string {
    const replacements = new PhpArray();
    for (const [name, value] of entries(row)) {
      if (!isArray(value)) replacements.set(this.#tag(name), value);
      else for (const [tag, filled] of toArray(this._parse_pair(name, value, template))) replacements.set(tag, filled);
    }
    return str(strtr(template, replacements));
  }

  #tag(name: Value): string {
    return this.l_delim + str(name) + this.r_delim;
  }
}
