import { fromBinary, toBinary } from '../../php/core.js';

const SPECIAL = /[\0\n\r\x1a\\'"]/g;
const ESCAPES: Readonly<Record<string, string>> = { '\0': '0', '\n': 'n', '\r': 'r', '\x1a': 'Z' };

const GBK = /([\x81-\xfe][\x40-\x7e\x80-\xfe])|[^]/g;
const SJIS = /([\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc])|[^]/g;

/** In these character sets a backslash can be the second half of a character. */
const DOUBLE_BYTE: ReadonlyMap<string, [characters: RegExp, lead: RegExp]> = new Map([
  ['gbk', [GBK, /[\x81-\xfe]/]],
  ['gb18030', [/([\x81-\xfe](?:[\x40-\x7e\x80-\xfe]|\d[\x81-\xfe]\d))|[^]/g, /[\x81-\xfe]/]],
  ['big5', [/([\xa1-\xf9][\x40-\x7e\xa1-\xfe])|[^]/g, /[\xa1-\xf9]/]],
  ['sjis', [SJIS, /[\x81-\x9f\xe0-\xfc]/]],
  ['cp932', [SJIS, /[\x81-\x9f\xe0-\xfc]/]],
]);

/** What `mysql_real_escape_string` does on a connection in this character set. */
export function escapeWithBackslashes(text: string, charset: string = ''): string {
  const doubleByte = DOUBLE_BYTE.get(charset);
  if (!doubleByte && text.search(SPECIAL) < 0) return text;
  if (!doubleByte) return text.replace(SPECIAL, (found: string) => `\\${ESCAPES[found] ?? found}`);
  const [characters, lead] = doubleByte;
  return fromBinary(
    toBinary(text).replace(
      characters,
      (found: string, whole?: string) => whole ?? (lead.test(found) ? `\\${found}` : escapeWithBackslashes(found)),
    ),
  );
}
