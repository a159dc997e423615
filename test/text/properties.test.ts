import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromBytes, toBytes } from '../../runtime/php/core.js';
import * as php from '../../runtime/php/library/index.js';
import { readCsv, writeCsv } from '../../runtime/php/library/text/strings/csv.js';
import { inRequest } from '../support/request.js';

const unicode = fc.string({ unit: 'grapheme' });
const piece = fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.constantFrom('a', 'é', '😀', ',', '"', '\n').map(toBytes));
const bytes = fc.array(piece, { maxLength: 12 }).map((pieces) => Buffer.concat(pieces));
const strings = bytes.map(fromBytes);
const needles = piece.filter((needle) => needle.length > 0).map(fromBytes);
const holds = (property) => inRequest(() => fc.assert(property, { seed: 20, numRuns: 200 }));

test.each([
  ['base64_encode', 'base64_decode'],
  ['bin2hex', 'hex2bin'],
  ['urlencode', 'urldecode'],
  ['rawurlencode', 'rawurldecode'],
  ['addslashes', 'stripslashes'],
  ['quoted_printable_encode', 'quoted_printable_decode'],
  ['utf8_encode', 'utf8_decode'],
  ['strrev', 'strrev'],
])('any bytes survive %s and %s', (encode, decode) =>
  holds(fc.property(strings, (text) => void expect(php[decode](php[encode](text))).toBe(text))),
);

test('strlen, substr and strpos count bytes', () =>
  holds(
    fc.property(bytes, fc.nat(20), needles, (buffer, cut, needle) => {
      const text = fromBytes(buffer);
      expect(php.strlen(text)).toBe(buffer.length);
      expect(php.substr(text, cut)).toBe(fromBytes(buffer.subarray(cut)));
      expect(php.strpos(text, needle)).toBe(buffer.includes(toBytes(needle)) && buffer.indexOf(toBytes(needle)));
    }),
  ));

test('explode, str_replace and a quoted preg_replace find the same places', () =>
  holds(
    fc.property(strings, needles, (text, needle) => {
      const replaced = php.str_replace(needle, '<>', text);
      expect(php.implode(needle, php.explode(needle, text))).toBe(text);
      expect(php.implode('<>', php.explode(needle, text))).toBe(replaced);
      expect(php.preg_replace(`/${php.preg_quote(needle, '/')}/`, '<>', text)).toBe(replaced);
    }),
  ));

test('text survives htmlentities and a trip through UTF-16', () =>
  holds(
    fc.property(unicode, (text) => {
      expect(php.html_entity_decode(php.htmlentities(text))).toBe(text);
      expect(php.mb_convert_encoding(php.iconv('UTF-8', 'UTF-16BE', text), 'UTF-8', 'UTF-16BE')).toBe(text);
    }),
  ));

test('a CSV record reads back as it was written', () => {
  const dialect = { separator: ',', enclosure: '"', escape: '' };
  return holds(
    fc.property(fc.array(strings, { minLength: 2 }), (fields) => {
      expect(readCsv(writeCsv(fields, dialect), dialect).values()).toEqual(fields);
    }),
  );
});
