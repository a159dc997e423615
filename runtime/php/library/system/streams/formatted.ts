import { PhpArray, asArray, fromBytes, isArray, str, toBytes, toInt, wrongType, wrongValue } from '../../../core.js';
import { byteLength, type Mixed, type Ref, type Value } from '../../../core.js';
import { readCsv, writeCsv, type CsvDialect } from '../../text/strings/csv.js';
import { formatValues } from '../../text/strings/format.js';
import { scanValues } from '../../text/strings/scan.js';
import { fgets, fwrite } from './handles.js';
import { withStream } from './stream.js';

function dialect(caller: string, separator: Value, enclosure: Value, escape: Value): CsvDialect | false {
  const first = (value: Value): string => fromBytes(toBytes(str(value)).subarray(0, 1));
  if (!str(separator)) return wrongValue(caller, 3, 'separator', 'must be one character');
  if (!str(enclosure)) return wrongValue(caller, 4, 'enclosure', 'must be one character');
  return { separator: first(separator), enclosure: first(enclosure), escape: first(escape) };
}

export function fgetcsv(
  stream: Value,
  length: Value = null,
  separator: Value = ',',
  enclosure: Value = '"',
  escape: Value = '\\',
): PhpArray | false {
  return withStream('fgetcsv', stream, (open) => {
    const marks = dialect('fgetcsv', separator, enclosure, escape);
    const line = marks && fromBytes(open.readLine(toInt(length) > 0 ? toInt(length) : Infinity));
    return line ? readCsv(line, marks, () => fgets(open)) : false;
  });
}

/** @prints */
export function fputcsv(
  stream: Value,
  fields: Value,
  separator: Value = ',',
  enclosure: Value = '"',
  escape: Value = '\\',
  eol: Value = '\n',
): number | false {
  if (!isArray(fields)) return wrongType('fputcsv', 2, 'fields', 'array', fields);
  const marks = dialect('fputcsv', separator, enclosure, escape);
  return (
    marks && withStream('fputcsv', stream, (open) => fwrite(open, writeCsv(asArray(fields).values(), marks) + str(eol)))
  );
}

/** @prints */
export function fprintf(stream: Value, format: Value, ...values: Value[]): number | false {
  return withStream('fprintf', stream, (open) => {
    const text = formatValues('fprintf', format, values, 2);
    if (text !== false) fwrite(open, text);
    return text !== false && byteLength(text);
  });
}

/** @prints */
export function vfprintf(stream: Value, format: Value, values: Value): number | false {
  return fprintf(stream, format, ...(isArray(values) ? asArray(values).values() : [values]));
}

export function fscanf(stream: Value, format: Value, ...vars: Ref[]): Mixed {
  const line = withStream('fscanf', stream, (open) => fgets(open));
  return line !== false && scanValues('fscanf', line, format, vars);
}
