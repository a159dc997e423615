// Rows as CSV and XML, for the database utilities.
import { str, toArray, type PhpArray, type Value } from '../../php/core.js';

export function csvLine(cells: PhpArray, delimiter: string, enclosure: string): string {
  const enclose = (cell: Value): string =>
    enclosure + str(cell).replaceAll(enclosure, () => enclosure + enclosure) + enclosure;
  return cells.values().map(enclose).join(delimiter);
}

export function xmlDocument(rows: readonly PhpArray[], params: Value, convert: (value: Value) => string): string {
  const given = toArray(params);
  const option = (name: string, usual: string): string => str(given.get(name) ?? usual);
  const [root, element, newline, tab] = [
    option('root', 'root'),
    option('element', 'element'),
    option('newline', '\n'),
    option('tab', '\t'),
  ];
  const lines = rows.flatMap((row) => [
    `${tab}<${element}>`,
    ...row.entries().map(([name, value]) => `${tab}${tab}<${name}>${convert(value)}</${name}>`),
    `${tab}</${element}>`,
  ]);
  return [`<${root}>`, ...lines, `</${root}>`, ''].join(newline);
}
