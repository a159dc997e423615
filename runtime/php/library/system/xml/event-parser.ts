// The `xml_*` functions. Handlers run after each piece has been read, so they may wait for I/O.
import {
  PhpArray,
  Resource,
  bool,
  drive,
  fromBinary,
  invoke,
  phpAtLeast,
  str,
  toInt,
  wrongType,
} from '../../../core.js';
import type { Callable, MaybePromise, Mixed, Ref, Steps, Value } from '../../../core.js';
import * as xml from './constants.js';
import { Malformed, decodeXml, innerScope, newParser, prefixOf } from './parse-xml.js';

export class XMLParser {}

type EventName = 'start' | 'end' | 'text' | 'instruction' | 'default' | 'namespace';
type Event = [name: EventName, line: number, ...args: Mixed[]];

const MESSAGES: ReadonlyMap<number, string> = new Map([
  [0, 'No error'],
  [4, 'Not well-formed (invalid token)'],
  [5, 'Invalid document end'],
  [9, 'Invalid character'],
  [23, "EntityRef: expecting ';'"],
  [26, 'Undeclared entity error'],
  [39, 'AttValue: " or \' expected'],
  [42, 'Attribute redefined'],
  [64, 'Reserved XML Name'],
  [68, 'XML_ERR_NAME_REQUIRED'],
  [73, '> required'],
  [76, 'Mismatched tag'],
  [77, 'Tag not finished'],
]);

class Parser {
  readonly handle: object = phpAtLeast(8) ? new XMLParser() : new Resource('xml');
  readonly handlers: Partial<Record<EventName, Callable>> = {};
  readonly options: Map<number, Mixed>;
  readonly sax: ReturnType<typeof newParser> = newParser();
  object: Value = null;
  code: number = 0;
  line: number = 1;
  #events: Event[] = [];
  #started: boolean = false;

  constructor(encoding: Value, separator?: string) {
    const defaults = [1, str(encoding).toUpperCase() || 'UTF-8', 0, 0];
    this.options = new Map(defaults.map((value, index) => [index + 1, value]));
    const scopes: ReadonlyMap<string, string>[] = [new Map()];
    const note = (name: EventName, ...args: Mixed[]): void => void this.#events.push([name, this.sax.line, ...args]);
    const named = (name: string, isTag: boolean): string => {
      const uri = separator !== undefined && (isTag || prefixOf(name)) && scopes.at(-1)!.get(prefixOf(name));
      const full = this.#encoded(uri ? uri + separator + name.slice(name.indexOf(':') + 1) : name);
      const folded = bool(this.options.get(xml.XML_OPTION_CASE_FOLDING))
        ? full.replace(/[a-z]+/g, (run) => run.toUpperCase())
        : full;
      return isTag ? folded.slice(toInt(this.options.get(xml.XML_OPTION_SKIP_TAGSTART))) : folded;
    };
    this.sax.on('opentag', ({ name, attributes }: Mixed) => {
      scopes.push(innerScope(scopes.at(-1)!, attributes));
      const shown = new PhpArray();
      for (const key in attributes) {
        if (separator !== undefined && /^xmlns(?::|$)/.test(key))
          note('namespace', key.slice(6) || false, attributes[key]);
        else shown.set(named(key, false), this.#encoded(attributes[key]));
      }
      note('start', named(name, true), shown);
    });
    this.sax.on('closetag', ({ name }) => {
      // The parser closes the open element before it complains that the closing tag names another.
      note('end', named(name, true));
      scopes.pop();
    });
    this.sax.on('text', (text) => scopes.length > 1 && note('text', this.#encoded(text)));
    this.sax.on('cdata', (text) => note('text', this.#encoded(text)));
    this.sax.on('comment', (text) => note('default', `<!--${text}-->`));
    this.sax.on('processinginstruction', ({ target, body }) => note('instruction', target, body));
  }

  #encoded(text: string): string {
    const target = this.options.get(xml.XML_OPTION_TARGET_ENCODING);
    if (/^utf-8$/i.test(target)) return text;
    return fromBinary(text.replace(/^iso/i.test(target) ? /[^\0-\xff]/gu : /[^\0-\x7f]/gu, '?'));
  }

  read(data: string, isFinal: boolean): Event[] {
    try {
      if (!this.code) this.sax.write(this.#started ? data : decodeXml(data));
      if (!this.code && isFinal) this.sax.close();
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      this.code = error.problem.code === 77 ? 5 : error.problem.code;
      if (this.code === 76) this.#events.pop();
    }
    this.#started = true;
    this.line = Math.max(this.line, this.#events.at(-1)?.[1] ?? 1, this.sax.line);
    return this.#events.splice(0);
  }

  *dispatch(events: Event[]): Steps<number> {
    const last = this.line;
    for (const [name, line, ...args] of events) {
      const handler = this.handlers[name] || (name === 'text' && this.handlers.default);
      this.line = line;
      if (handler)
        yield invoke(
          this.object && typeof handler === 'string' ? [this.object, handler] : handler,
          this.handle,
          ...args,
        );
    }
    this.line = last;
    return +!this.code;
  }
}

const parsers = new WeakMap<object, Parser>();

function opened(parser: Parser): Mixed {
  parsers.set(parser.handle, parser);
  return parser.handle;
}

function withParser<T>(caller: string, handle: Value, work: (parser: Parser) => T): T {
  const parser = parsers.get(handle as object);
  return parser ? work(parser) : wrongType(caller, 1, 'parser', 'XMLParser', handle);
}

function setHandlers(caller: string, handle: Value, handlers: Parser['handlers']): boolean {
  return withParser(caller, handle, (parser) => Boolean(Object.assign(parser.handlers, handlers)));
}

export function xml_parser_create(encoding: Value = null): Mixed {
  return opened(new Parser(encoding));
}

export function xml_parser_create_ns(encoding: Value = null, separator: Value = ':'): Mixed {
  return opened(new Parser(encoding, str(separator)));
}

export function xml_parser_free(parser: Value): boolean {
  if (parser instanceof Resource) parser.closed = true;
  return withParser('xml_parser_free', parser, () => true);
}

export function xml_parser_set_option(parser: Value, option: Value, value: Value): boolean {
  return withParser(
    'xml_parser_set_option',
    parser,
    ({ options }) => options.has(toInt(option)) && Boolean(options.set(toInt(option), value)),
  );
}

export function xml_parser_get_option(parser: Value, option: Value): Mixed {
  return withParser('xml_parser_get_option', parser, ({ options }) => options.get(toInt(option)) ?? false);
}

export function xml_set_object(parser: Value, object: Value): boolean {
  return withParser('xml_set_object', parser, (state) => Boolean((state.object = object)));
}

export function xml_set_element_handler(parser: Value, start_handler: Callable, end_handler: Callable): boolean {
  return setHandlers('xml_set_element_handler', parser, { start: start_handler, end: end_handler });
}

export function xml_set_character_data_handler(parser: Value, handler: Callable): boolean {
  return setHandlers('xml_set_character_data_handler', parser, { text: handler });
}

export function xml_set_default_handler(parser: Value, handler: Callable): boolean {
  return setHandlers('xml_set_default_handler', parser, { default: handler });
}

export function xml_set_processing_instruction_handler(parser: Value, handler: Callable): boolean {
  return setHandlers('xml_set_processing_instruction_handler', parser, { instruction: handler });
}

export function xml_set_start_namespace_decl_handler(parser: Value, handler: Callable): boolean {
  return setHandlers('xml_set_start_namespace_decl_handler', parser, { namespace: handler });
}

export function xml_parse(parser: Value, data: Value, is_final: Value = false): MaybePromise<number> {
  return withParser('xml_parse', parser, (state) => drive(state.dispatch(state.read(str(data), bool(is_final)))));
}

export function xml_parse_into_struct(parser: Value, data: Value, values: Ref, index?: Ref): number {
  return withParser('xml_parse_into_struct', parser, (state) => {
    const [rows, open]: [Record<string, Mixed>[], string[]] = [[], []];
    const skipsBlanks = bool(state.options.get(xml.XML_OPTION_SKIP_WHITE));
    for (const [name, , text, attributes] of state.read(str(data), true)) {
      const last = rows.at(-1)!;
      const justOpened = last?.type === 'open';
      if (name === 'start')
        rows.push({ tag: text, type: 'open', level: open.push(text), ...(attributes.size && { attributes }) });
      else if (name === 'end' && justOpened) last.type = open.pop() && 'complete';
      else if (name === 'end') rows.push({ tag: open.pop(), type: 'close', level: open.length + 1 });
      else if (name !== 'text') continue;
      else if ((justOpened || last.type === 'cdata') && 'value' in last) last.value += text;
      else if (skipsBlanks && !text.trim()) continue;
      else if (justOpened) last.value = text;
      else rows.push({ tag: open.at(-1), value: text, type: 'cdata', level: open.length });
    }
    values.value = PhpArray.list(rows);
    if (index) index.value = new PhpArray();
    for (const [position, { tag }] of rows.entries()) index?.value.at(tag).push(position);
    return +!state.code;
  });
}

export function xml_get_error_code(parser: Value): number {
  return withParser('xml_get_error_code', parser, ({ code }) => code);
}

export function xml_error_string(error_code: Value): string {
  return MESSAGES.get(toInt(error_code)) ?? 'Unknown';
}

export function xml_get_current_line_number(parser: Value): number {
  return withParser('xml_get_current_line_number', parser, ({ line }) => line);
}

export function xml_get_current_column_number(parser: Value): number {
  return withParser('xml_get_current_column_number', parser, ({ sax }) => sax.column + 1);
}

export function xml_get_current_byte_index(parser: Value): number {
  return withParser('xml_get_current_byte_index', parser, ({ sax }) => sax.position);
}
