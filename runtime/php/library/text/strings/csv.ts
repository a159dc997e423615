import { PhpArray, fromBinary, notText, str, toBinary, type Value } from '../../../core.js';
import { bytesOf, refuse } from '../arguments.js';

/** One byte each. An empty `escape` turns escaping off. */
export interface CsvDialect {
  separator: string;
  enclosure: string;
  escape: string;
}

const withoutLineEnd = (text: string): string =>
  text.slice(0, text.length - /\r?\n$|\r$|$/.exec(text.slice(-2))![0].length);

/**
 * The fields of the record that starts on `line`. `nextLine` is asked for more while a quoted field is open, and
 * gives a line with its ending, or `false` at the end. A blank line is one `null` field.
 */
export function readCsv(
  line: string,
  dialect: CsvDialect,
  nextLine: () => string | false = (): false => false,
): PhpArray {
  const [separator, enclosure, escape] = [dialect.separator, dialect.enclosure, dialect.escape].map(toBinary);
  let bytes = toBinary(line);
  let end = withoutLineEnd(bytes).length;
  if (!end) return PhpArray.list([null]);
  const fields = new PhpArray();
  for (let at = 0; at <= end; at++) {
    let start = at;
    while (bytes[start] !== separator && start < end && ' \t\n\v\f\r'.includes(bytes[start])) start++;
    const quoted = start < end && bytes[start] === enclosure;
    let field = '';
    for (at = quoted ? start + 1 : at; quoted; at++) {
      if (at >= end) {
        field += bytes.slice(end);
        const more = nextLine();
        if (more === false) return fields.push(fromBinary(field));
        bytes = toBinary(more);
        [at, end] = [-1, withoutLineEnd(bytes).length];
      } else if (bytes[at] === enclosure) {
        if (bytes[++at] !== enclosure) break;
        field += enclosure;
      } else field += bytes[at] === escape && at + 1 < end ? escape + bytes[++at] : bytes[at];
    }
    start = at;
    while (at < end && bytes[at] !== separator) at++;
    fields.push(fromBinary(quoted ? field + bytes.slice(start, at) : withoutLineEnd(bytes.slice(start, at))));
  }
  return fields;
}

/** A record as `fputcsv` writes it, without the line's end. */
export function writeCsv(fields: readonly Value[], { separator, enclosure, escape }: CsvDialect): string {
  const special = [separator, enclosure, escape || ' ', '\n', '\r', '\t', ' '];
  const quote = (field: string): string => {
    let [result, escaped] = [enclosure, false];
    for (const character of field) {
      if (character === enclosure && character !== escape && !escaped) result += enclosure;
      else escaped = character === escape;
      result += character;
    }
    return result + enclosure;
  };
  return fields
    .map(str)
    .map((field) => (special.some((mark) => field.includes(mark)) ? quote(field) : field))
    .join(separator);
}

export function str_getcsv(
  string: Value,
  separator: Value = ',',
  enclosure: Value = '"',
  escape: Value = '\\',
): PhpArray {
  if (notText(string)) return refuse('str_getcsv', 's', { string });
  const first = (value: Value): string => fromBinary(bytesOf(value).charAt(0));
  return readCsv(str(string), {
    separator: first(separator) || ',',
    enclosure: first(enclosure) || '"',
    escape: first(escape),
  });
}
