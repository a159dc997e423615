import {
  asArray,
  bool,
  byteLength,
  drive,
  findConstant,
  float,
  fromByte,
  functionNamed,
  isArray,
  now,
  perRequest,
  str,
  toArray,
  toInt,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  is_numeric,
  mb_strlen,
  mb_substr,
  preg_quote,
  preg_replace,
  rtrim,
  strip_tags,
  substr,
  trim,
  wordwrap,
} from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { configFiles, readVariable } from '../core/files.js';
import { matchSets, rewrite } from '../core/rewriting.js';
import { omitted } from './arguments.js';
import { readCodes } from './byte-codes.js';

const WHITE_SPACE = /[\t-\r ]+/g;
const NAMED: Readonly<Record<string, string>> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&apos;': "'",
  '&#45;': '-',
};
/** What may stand on either side of a censored word. */
const BOUNDARY = String.raw`[-_'"\x60(){}<>\[\]|!?@#%&,.:;^~*+=\/ 0-9\n\r\t]`;

function lengthOf(text: string): number {
  return flags().textCountsCharacters ? toInt(mb_strlen(text)) : byteLength(text);
}

function part(text: string, start: number, length?: number): string {
  if (flags().textCountsCharacters) return mb_substr(text, start, length ?? null);
  return str(length === undefined ? substr(text, start) : substr(text, start, length));
}

/** The first `limit` words. */
export function word_limiter(text: Value, limit: Value = 100, end_char: Value = '&#8230;'): Mixed {
  const [whole, count] = [str(text), toInt(limit)];
  if (!flags().wordLimiterKeepsSpace) {
    const words = whole.split(WHITE_SPACE);
    return byteLength(whole) < count || words.length <= count
      ? text
      : trim(words.slice(0, count).join(' ')) + str(end_char);
  }
  if (trim(whole) === '') return text;
  const cut = [...whole.matchAll(/[^\t-\r ]+/g)][Math.max(count, 0)]?.index;
  return cut === undefined ? rtrim(whole) : rtrim(whole.slice(0, cut)) + str(end_char);
}

/** About the first `n` characters, ending with a whole word. */
export function character_limiter(text: Value, n: Value = 500, end_char: Value = '&#8230;'): Mixed {
  const limit = float(n);
  if (lengthOf(str(text)) < limit) return text;
  const squeezed = str(text).replace(WHITE_SPACE, ' ');
  if (lengthOf(squeezed) <= limit) return squeezed;
  const words = trim(squeezed).split(' ');
  let length = 0;
  const last = words.findIndex((word) => (length += lengthOf(word) + 1) >= limit);
  if (last < 0) return null;
  const kept = words.slice(0, last + 1).join(' ');
  return flags().textWholeWords && kept === squeezed ? kept : kept + str(end_char);
}

/** Writes characters beyond ASCII as numbered entities. */
export function ascii_to_entities(text: Value): string {
  const { textWholeWords, textCountsCharacters } = flags();
  let result = '';
  readCodes(str(text), {
    ascii: (code) => void (result += String.fromCharCode(code)),
    wide: (code) => void (result += `&#${code};`),
    stray(bytes: number[], atEnd: boolean): boolean {
      const written = atEnd ? textCountsCharacters : textWholeWords && bytes.length === 1;
      if (written) result += `&#${bytes.join(';')};`;
      return written;
    },
  });
  return result;
}

/** Turns numbered entities, and with `all` XML's named ones, back into characters. */
export function entities_to_ascii(text: Value, all: Value = true): string {
  const decoded = str(text).replace(/&#(\d+);/g, (_, digits: string) => {
    const code = +digits;
    if (code < 0xd800 || (code > 0xdfff && code <= 0xffff)) return String.fromCharCode(code);
    return [224 + Math.floor(code / 4096), 128 + ((code >> 6) & 63), 128 + (code & 63)]
      .map((byte) => fromByte(byte & 255))
      .join('');
  });
  return bool(all)
    ? Object.entries(NAMED).reduce((plain, [entity, character]) => plain.replaceAll(entity, character), decoded)
    : decoded;
}

/** Replaces each listed word, in which `*` stands for any letters, by default with `#`s. */
export function word_censor(text: Value, censored: Value, replacement: Value = ''): Mixed {
  if (!isArray(censored)) return text;
  const edge = flags().textWholeWords ? BOUNDARY : String.raw`\b`;
  const masked = asArray(censored)
    .values()
    .reduce(
      (rest: string, word) => {
        const pattern = `/(${edge})(${preg_quote(str(word), '/').replaceAll('\\*', String.raw`\w*?`)})(${edge})/i`;
        if (!omitted(replacement)) return rewrite(rest, pattern, `\${1}${str(replacement)}\${3}`);
        return rewrite(
          rest,
          pattern,
          (match) => match.get(1) + '#'.repeat(byteLength(match.get(2))) + str(match.get(3)),
        );
      },
      ` ${str(text)} `,
    );
  return trim(masked);
}

/** Colours PHP code. */
export function highlight_code(text: Value): string {
  // What would end the code or upset the highlighter travels as a word.
  const disguises = {
    '<?': 'phptagopen',
    '?>': 'phptagclose',
    '<%': 'asptagopen',
    '%>': 'asptagclose',
    '\\': 'backslashtmp',
    '</script>': 'scriptclose',
  };
  const pairs = Object.entries(disguises);
  const code = pairs.reduce(
    (rest, [mark, word]) => rest.replaceAll(mark, word),
    str(text).replaceAll('&lt;', '<').replaceAll('&gt;', '>'),
  );
  const span = '<span style="color: #[A-Z0-9]+">';
  let markup = str(functionNamed('highlight_string')(`<?php ${code} ?>`, true));
  markup = rewrite(markup, String.raw`/(${span})&lt;\?php(?:&nbsp;| )/i`, '$1');
  markup = rewrite(markup, String.raw`/(${span}.*?)\?&gt;(<\/span>\n<\/span>\n<\/code>)/is`, '$1$2');
  markup = rewrite(markup, String.raw`/${span}<\/span>/i`, '');
  return pairs.reduce(
    (rest, [mark, word]) => rest.replaceAll(word, mark.replace('<', '&lt;').replace('>', '&gt;')),
    markup,
  );
}

/** Puts tags around each occurrence of a phrase. */
export function highlight_phrase(text: Value, phrase: Value, tag_open?: Value, tag_close?: Value): Mixed {
  const modern = flags().textCountsCharacters;
  if (omitted(text) || omitted(phrase)) return omitted(text) ? '' : text;
  const tag = modern ? 'mark' : 'strong';
  const pattern = `/(${preg_quote(str(phrase), '/')})/i${modern && findConstant('UTF8_ENABLED') ? 'u' : ''}`;
  return preg_replace(pattern, `${str(tag_open ?? `<${tag}>`)}\${1}${str(tag_close ?? `</${tag}>`)}`, text);
}

const foreignCharacters = perRequest(() =>
  toArray(now(drive(readVariable(configFiles('foreign_chars'), 'foreign_characters')))),
);

/** Replaces accented letters by the table in config/foreign_chars.php. */
export function convert_accented_characters(text: Value): Mixed {
  const table = foreignCharacters();
  return table.size ? preg_replace(table.keys(), table.values(), text) : text;
}

/** 1.4 fills each line with words, and leaves a space at its end. */
function wrapByWords(line: string, limit: number): string {
  if (byteLength(line) <= limit) return `${line}\n`;
  let [output, row] = ['', ''];
  for (let word of line.split(' ')) {
    for (; limit > 1 && byteLength(word) > limit; word = part(word, limit - 1))
      output += `${part(word, 0, limit - 1)}\n`;
    if (byteLength(row + word) > limit) [output, row] = [`${output}${row}\n`, ''];
    row += `${word} `;
  }
  return `${output}${row}\n`;
}

/** A word that is too long is broken once, before its last piece. */
function breakLongLine(line: string, limit: number): string {
  const url = flags().textCountsCharacters ? /\[url.+\]|:\/\/|www\./ : /\[url.+\]|:\/\/|wwww./;
  const length = lengthOf(line);
  if (length <= limit || limit < 2 || url.test(line)) return `${line}\n`;
  const cut = Math.ceil((length - limit) / (limit - 1)) * (limit - 1);
  return `${part(line, 0, cut)}\n${part(line, cut)}\n`;
}

/** Wraps text at `charlim` characters. What stands between `{unwrap}` and `{/unwrap}` is left whole. */
export function word_wrap(text: Value, charlim: Value = 76): string {
  const limit = is_numeric(charlim) ? toInt(charlim) : 76;
  const lines = str(text).replace(/\r\n?/g, '\n');
  if (!flags().wrapKeepsUrls)
    return lines
      .split('\n')
      .map((line) => wrapByWords(line, limit))
      .join('');
  const squeezed = lines.replace(/ +/g, ' ');
  const kept = matchSets(squeezed, String.raw`|\{unwrap\}(.+?)\{/unwrap\}|s`);
  const marked = kept.reduce((rest, match, index) => rest.replaceAll(match.get(0), `{{unwrapped${index}}}`), squeezed);
  const wrapped = str(wordwrap(marked, limit, '\n', false))
    .split('\n')
    .map((line) => breakLongLine(line, limit))
    .join('');
  const whole = kept.reduce(
    (rest, match, index) => rest.replaceAll(`{{unwrapped${index}}}`, () => match.get(1)),
    wrapped,
  );
  return flags().textCountsCharacters ? whole : whole.replace(/\{\/?unwrap\}/g, '');
}

/** Shortens text to `max_length`, with the ellipsis at `position`: 0 for the start, 1 for the end. */
export function ellipsize(text: Value, max_length: Value, position: Value = 1, ellipsis: Value = '&hellip;'): string {
  const [plain, limit] = [trim(strip_tags(str(text))), toInt(max_length)];
  if (lengthOf(plain) <= limit) return plain;
  const start = part(plain, 0, Math.floor(limit * float(position)));
  const left = lengthOf(start) - limit;
  return start + str(ellipsis) + (position === 1 || float(position) > 1 ? part(plain, 0, left) : part(plain, left));
}
