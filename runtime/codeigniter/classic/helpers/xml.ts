import { str, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';

/** Escapes text for XML. Numbered entities are kept, and with `protect_all` named ones too. */
export function xml_convert(text: Value, protect_all: Value = false): string {
  const { xmlEscapesEntities } = flags();
  const ampersands = protect_all === true || !xmlEscapesEntities ? /&(?!(?:#\d+|\w+);)/g : /&(?!#\d+;)/g;
  return str(text)
    .replace(ampersands, '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;')
    .replaceAll("'", xmlEscapesEntities ? '&apos;' : '&#39;')
    .replaceAll('-', '&#45;');
}
