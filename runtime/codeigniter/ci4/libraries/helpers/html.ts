import { bool, copyOf, isArray, peek, str, toInt, type Value } from '../../../../php/core.js';
import {
  PATHINFO_EXTENSION,
  base64_encode,
  file_get_contents,
  is_file,
  is_readable,
  pathinfo,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { stringify_attributes } from '../../helpers/general.js';
import { csp_script_nonce } from '../../security/content-security-policy.js';
import { configOf } from '../../wiring/factories.js';
import { listOf, pairsOf } from '../../wiring/reading.js';
import { FileNotFoundException } from '../files/file.js';
import { typeOfExtension } from '../files/mimes.js';
import { attributesFrom, isRemote, located, plainAttributes, taken, voidEnd } from './tags.js';

const spaced = (attributes: Value): string => str(attributes) && ` ${str(attributes)}`;
const indented = (lines: readonly Value[]): string => lines.map((line) => `  ${str(line)}\n`).join('');

export function _list(type: Value = 'ul', list: Value = [], attributes: Value = '', depth: Value = 0): string {
  const margin = ' '.repeat(toInt(depth));
  const items = pairsOf(list).map(([key, item]) => {
    const content = isArray(item) ? `${key}\n${_list(type, item, '', margin.length + 4)}${margin}  ` : str(item);
    return `${margin}  <li>${content}</li>\n`;
  });
  return `${margin}<${str(type)}${stringify_attributes(attributes)}>\n${items.join('')}${margin}</${str(type)}>\n`;
}

/** A list, in which an array is a nested list under its key. */
export function ul(list: Value, attributes: Value = ''): string {
  return _list('ul', list, attributes);
}

export function ol(list: Value, attributes: Value = ''): string {
  return _list('ol', list, attributes);
}

/** An image. `src` is its path or its attributes. */
export function img(src: Value = '', indexPage: Value = false, attributes: Value = ''): string {
  const [own, others] = [attributesFrom(src, 'src'), copyOf(attributes)];
  for (const name of ['src', 'alt']) {
    const fallback = taken(others, name);
    own.set(name, own.get(name) ?? fallback ?? '');
  }
  const address = str(own.get('src'));
  if (flags().earliestFormMarkup) own.set('src', located(address, indexPage));
  const first =
    flags().earliestFormMarkup || isRemote(address) || address.startsWith('data:')
      ? ''
      : ` src="${located(taken(own, 'src'), indexPage)}"`;
  return `<img${first}${plainAttributes(own)}${stringify_attributes(others)}${voidEnd()}`;
}

/** A file as a `data:` URL. */
export function img_data(path: Value, mime: Value = null): string {
  if (!is_file(path) || !is_readable(path)) throw FileNotFoundException.forFileNotFound(path);
  const type = mime ?? typeOfExtension(pathinfo(path, PATHINFO_EXTENSION)) ?? 'image/jpg';
  return `data:${str(type)};base64,${base64_encode(file_get_contents(path))}`;
}

export function doctype(type: Value = 'html5'): string {
  return str(peek(configOf('DocTypes').list, type));
}

/** A script element. `src` is its path or its attributes, where null stands for one without a value. */
export function script_tag(src: Value = '', indexPage: Value = false): string {
  const { scriptTagNonce, scriptTagType } = flags();
  const written = attributesFrom(src, 'src')
    .entries()
    .map(([name, value]) => {
      if (name === 'src') return ` src="${located(value, indexPage)}"`;
      return value === null && scriptTagNonce ? ` ${name}` : ` ${name}="${str(value)}"`;
    });
  return `<script${scriptTagNonce ? spaced(csp_script_nonce()) : ''}${written.join('')}${scriptTagType ? ' type="text/javascript"' : ''}></script>`;
}

/** A link element, by default for a style sheet. `href` may be an array of these arguments. */
export function link_tag(
  href: Value = '',
  rel: Value = 'stylesheet',
  type: Value = 'text/css',
  title: Value = '',
  media: Value = '',
  indexPage: Value = false,
  hreflang: Value = '',
): string {
  if (isArray(href)) {
    const part = (name: string): Value => peek(href, name);
    return link_tag(
      part('href') ?? '',
      part('rel') ?? rel,
      part('type') ?? type,
      part('title') ?? title,
      part('media') ?? media,
      part('indexPage') ?? indexPage,
      part('hreflang') ?? '',
    );
  }
  const { linkTagTypesAlternates, linkTagEscapes } = flags();
  const typed =
    rel !== 'canonical' &&
    (linkTagTypesAlternates
      ? type !== '' && hreflang === '' && !(rel === 'alternate' && media !== '')
      : rel !== 'alternate');
  const all = {
    href: located(href, indexPage),
    ...(hreflang !== '' && { hreflang }),
    rel,
    ...(typed && { type }),
    ...(media !== '' && { media }),
    ...(title !== '' && { title }),
  };
  return `<link${linkTagEscapes ? stringify_attributes(all) : plainAttributes(all)}${voidEnd()}`;
}

export function _media(
  name: Value,
  types: Value = [],
  unsupportedMessage: Value = '',
  attributes: Value = '',
  tracks: Value = [],
): string {
  const lines = [...listOf(types), ...listOf(tracks), ...listOf(str(unsupportedMessage) || null)];
  return `<${str(name)}${spaced(attributes)}>\n${indented(lines)}</${str(name)}>\n`;
}

/** A video element, from a path or from `source()` elements. */
export function video(
  src: Value,
  unsupportedMessage: Value = '',
  attributes: Value = '',
  tracks: Value = [],
  indexPage: Value = false,
): string {
  if (isArray(src)) return _media('video', src, unsupportedMessage, attributes, tracks);
  return _media('video', [], unsupportedMessage, `src="${located(src, indexPage)}"${spaced(attributes)}`, tracks);
}

/** An audio element, from a path or from `source()` elements. */
export function audio(
  src: Value,
  unsupportedMessage: Value = '',
  attributes: Value = '',
  tracks: Value = [],
  indexPage: Value = false,
): string {
  if (isArray(src)) return _media('audio', src, unsupportedMessage, attributes, tracks);
  const inside =
    listOf(tracks)
      .map((one) => `\n  ${str(one)}`)
      .join('') + (str(unsupportedMessage) && `\n${indented([unsupportedMessage])}`);
  return `<audio src="${located(src, indexPage)}"${spaced(attributes)}>${inside}</audio>\n`;
}

export function source(src: Value, type: Value = 'unknown', attributes: Value = '', indexPage: Value = false): string {
  return `<source${plainAttributes({ src: located(src, indexPage), type })}${spaced(attributes)}${voidEnd()}`;
}

export function track(src: Value, kind: Value, srcLanguage: Value, label: Value): string {
  return `<track${plainAttributes({ src, kind, srclang: srcLanguage, label })}${voidEnd()}`;
}

export function object(
  data: Value,
  _type: Value = 'unknown',
  attributes: Value = '',
  params: Value = [],
  indexPage: Value = false,
): string {
  return `<object data="${located(data, indexPage)}" ${str(attributes)}>${bool(params) ? '\n' : ''}${indented(listOf(params))}</object>\n`;
}

export function param(name: Value, value: Value, type: Value = 'ref', attributes: Value = ''): string {
  return `<param${plainAttributes({ name, type, value })} ${str(attributes)}${voidEnd()}`;
}

export function embed(src: Value, type: Value = 'unknown', attributes: Value = '', indexPage: Value = false): string {
  return `<embed${plainAttributes({ src: located(src, indexPage), type })} ${str(attributes)}${voidEnd()}\n`;
}
