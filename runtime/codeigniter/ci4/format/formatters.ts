import {
  after,
  create,
  describe,
  isArray,
  now,
  peek,
  str,
  toArray,
  type Eventual,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  JSON_ERROR_NONE,
  JSON_ERROR_RECURSION,
  JSON_PARTIAL_OUTPUT_ON_ERROR,
  JSON_PRETTY_PRINT,
  JSON_UNESCAPED_SLASHES,
  JSON_UNESCAPED_UNICODE,
  json_encode,
  json_last_error,
  json_last_error_msg,
} from '../../../php/library/index.js';
import { FormatException } from '../exceptions/http.js';
import { classNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { appConstant } from '../wiring/files.js';
import { pairsOf } from '../wiring/reading.js';
import { serviceNow } from '../wiring/services.js';

export abstract class FormatterInterface {
  abstract format(data: Value): Eventual<Mixed>;

  static {
    describe(this, { name: 'CodeIgniter\\Format\\FormatterInterface', kind: 'interface' });
  }
}

/** Gives the formatter of a MIME type. */
export class Format {
  protected config: Mixed = null;

  __construct(config: Mixed): void {
    this.config = config;
  }

  getConfig(): Mixed {
    return this.config;
  }

  getFormatter(mime: Value): FormatterInterface {
    const name = peek(this.config.formatters, mime);
    if (name === null) throw FormatException.forInvalidMime(mime);
    const cls = classNamed(name);
    const formatter = cls && now(create(cls));
    if (!(formatter instanceof FormatterInterface)) throw FormatException.forInvalidFormatter(name);
    return formatter;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Format\\Format' });
  }
}

export function formatterFor(mime: string): FormatterInterface {
  return serviceNow('format').getFormatter(mime);
}

export class JSONFormatter {
  /** JSON, indented except in production. */
  format(data: Value): Eventual<string> {
    const { formatterOptions, jsonEncodeDepth } = configOf('Format');
    const chosen = peek(formatterOptions, 'application/json') ?? JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES;
    const options =
      chosen | JSON_PARTIAL_OUTPUT_ON_ERROR | (appConstant('ENVIRONMENT') === 'production' ? 0 : JSON_PRETTY_PRINT);
    return after(json_encode(data, options, jsonEncodeDepth ?? 512), (json) => {
      if (![JSON_ERROR_NONE, JSON_ERROR_RECURSION].includes(json_last_error()))
        throw FormatException.forInvalidJSON(json_last_error_msg());
      return str(json);
    });
  }

  static {
    describe(this, { name: 'CodeIgniter\\Format\\JSONFormatter', implements: [FormatterInterface] });
  }
}

const NAME_START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NOT_IN_NAME = new RegExp(`[^${NAME_START}.\\d\\xB7\\u0300-\\u036F\\u203F\\u2040-]+`, 'gu');
const BAD_START = new RegExp(`^(?=[^${NAME_START}]|[xX][mM][lL])`, 'u');
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function element(name: string, value: Value): string {
  // The document declares no encoding, so libxml writes everything beyond ASCII as a reference.
  const content = isArray(value)
    ? pairsOf(value)
        .map(([key, one]) => element(String(key).replace(NOT_IN_NAME, '').replace(BAD_START, 'item'), one))
        .join('')
    : str(value).replace(
        /[&<>\r]|[^\0-\x7f]/gu,
        (found) =>
          ENTITIES[found] ?? (found === '\r' ? '&#13;' : `&#x${found.codePointAt(0)!.toString(16).toUpperCase()};`),
      );
  return content === '' ? `<${name}/>` : `<${name}>${content}</${name}>`;
}

export class XMLFormatter {
  /** An XML document whose root is `response`. */
  format(data: Value): string {
    return `<?xml version="1.0"?>\n${element('response', toArray(data))}\n`;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Format\\XMLFormatter', implements: [FormatterInterface] });
  }
}
