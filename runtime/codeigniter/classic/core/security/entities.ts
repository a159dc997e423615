// Decoding entities as leniently as browsers do, so that the filter sees what they would run.
import { fromByte, perProgram, str } from '../../../../php/core.js';
import {
  ENT_COMPAT,
  ENT_HTML5,
  HTML_ENTITIES,
  get_html_translation_table,
  html_entity_decode,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { untilStable } from '../common.js';
import { xssRules } from './xss-rules.js';

/** The first character that has each entity name, in lower case and without its semicolon. */
const characters = perProgram(() => {
  const table = get_html_translation_table(HTML_ENTITIES, ENT_COMPAT | ENT_HTML5, 'UTF-8')
    .entries()
    .reverse();
  return new Map(table.map(([character, entity]) => [str(entity).toLowerCase().slice(0, -1), `${character}`]));
});

function decodeOnce(text: string, charset: string): string {
  const anyCase = !xssRules().thorough;
  let named = text;
  for (const name of new Set(text.match(/&[a-z]{2,}(?![a-z;])/gi)?.map((found) => found.toLowerCase()))) {
    const character = characters().get(name);
    if (character !== undefined) named = named.replace(new RegExp(name, anyCase ? 'gi' : 'g'), () => character);
  }
  const closed = named.replace(/&#(?:x0*[0-9a-f]{2,5}(?![0-9a-f;])|0*\d{2,4}(?![0-9;]))/gi, '$&;');
  return html_entity_decode(closed, ENT_COMPAT | ENT_HTML5, charset);
}

export function decodeEntities(text: string, charset: string): string {
  if (!text.includes('&')) return text;
  if (xssRules().method === 'parser') return untilStable(text, (encoded) => decodeOnce(encoded, charset));
  // 2.0 leaves named entities in UTF-8 text alone, and swallows the semicolon of a numbered one.
  const numbersOnly = flags().xssRules === '2.0' && charset.toLowerCase() === 'utf-8';
  const end = numbersOnly ? ';?' : '';
  const zeros = xssRules().method === 'earliest' ? '' : '0*';
  return (numbersOnly ? text : html_entity_decode(text, ENT_COMPAT, charset))
    .replace(new RegExp(`&#x(${zeros}[0-9a-f]{2,5})${end}`, 'gi'), (_, code: string) =>
      fromByte(Number.parseInt(code, 16) & 255),
    )
    .replace(new RegExp(`&#(\\d{2,4})${end}`, 'g'), (_, code: string) =>
      fromByte(Number.parseInt(code, code[0] === '0' ? 8 : 10) & 255),
    );
}
