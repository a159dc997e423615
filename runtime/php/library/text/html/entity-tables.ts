import { createRequire } from 'node:module';
import { HTML4_NAMES, HTML5_CHOICES } from './entity-names.js';

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return (): T => (made ??= make());
}

const entities = once((): typeof import('entities') => createRequire(import.meta.url)('entities'));

/** Character → entity, for HTML 4.01 beyond ASCII. */
export const html4Entities: () => ReadonlyMap<string, string> = once(() => {
  let point = 0;
  return new Map(
    Array.from(HTML4_NAMES.matchAll(/(?:(\d+):)?(\w+)/g), ([, start, name]) => {
      point = start ? +start : point + 1;
      return [String.fromCharCode(point), `&${name};`];
    }),
  );
});

const html4Characters = once(() => new Map(Array.from(html4Entities(), ([character, entity]) => [entity, character])));

/** The second characters of the pairs that HTML 5 has names for. */
const PAIRED = 'j\u0331\u0333\u0338\u200a\u20d2\u20e5\ufe00';
const NAMED_BLOCKS = [
  [9, 0x45f],
  [0x2002, 0x2afd],
  [0xfb00, 0xfb04],
  [0x1d49c, 0x1d56b],
];

/** One or two characters → entity. */
export const html5Entities: () => ReadonlyMap<string, string> = once(() => {
  const { encodeHTML, decodeHTMLStrict } = entities();
  const table = new Map<string, string>();
  for (const [first, last] of NAMED_BLOCKS) {
    for (let point = first; point <= last; point++) {
      for (const second of ['', ...PAIRED]) {
        const entity = encodeHTML(String.fromCodePoint(point) + second);
        if (/^&\w+;$/.test(entity)) table.set(String.fromCodePoint(point) + second, entity);
      }
    }
  }
  for (const [name] of HTML5_CHOICES.matchAll(/\w+/g)) table.set(decodeHTMLStrict(`&${name};`), `&${name};`);
  return table;
});

/** What an entity such as `&eacute;` stands for. */
export function namedCharacter(entity: string, html5: boolean): string | undefined {
  if (!html5) return html4Characters().get(entity);
  const decoded = entities().decodeHTMLStrict(entity);
  return decoded === entity ? undefined : decoded;
}
