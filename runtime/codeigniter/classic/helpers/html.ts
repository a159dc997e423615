import {
  arr,
  asArray,
  drive,
  isArray,
  now,
  peek,
  str,
  toArray,
  type Key,
  type Mixed,
  type PhpArray,
  type Value,
} from '../../../php/core.js';
import { str_repeat } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { _stringify_attributes } from '../core/common.js';
import { configFiles, readVariable } from '../core/files.js';
import { get_instance } from '../core/registry.js';
import { attributePairs, omitted, spacedAttributes } from './arguments.js';

const dtd = (name: string, path: string, root: string = 'html'): string =>
  `<!DOCTYPE ${root} PUBLIC "-//W3C//DTD ${name}//EN" "http://www.w3.org/TR/${path}.dtd">`;

/** For an app that has no config/doctypes.php. */
const DOCTYPES = arr({
  html5: '<!DOCTYPE html>',
  xhtml11: dtd('XHTML 1.1', 'xhtml11/DTD/xhtml11'),
  'xhtml1-strict': dtd('XHTML 1.0 Strict', 'xhtml1/DTD/xhtml1-strict'),
  'xhtml1-trans': dtd('XHTML 1.0 Transitional', 'xhtml1/DTD/xhtml1-transitional'),
  'xhtml1-frame': dtd('XHTML 1.0 Frameset', 'xhtml1/DTD/xhtml1-frameset'),
  'html4-strict': dtd('HTML 4.01', 'html4/strict', 'HTML'),
  'html4-trans': dtd('HTML 4.01 Transitional', 'html4/loose', 'HTML'),
  'html4-frame': dtd('HTML 4.01 Frameset', 'html4/frameset', 'HTML'),
});

function tagAttributes(attributes: Value): string {
  const { helperAttributes, htmlTextAttributes } = flags();
  if (helperAttributes) return str(_stringify_attributes(attributes));
  return htmlTextAttributes || isArray(attributes) ? spacedAttributes(attributes) : str(attributes);
}

/** A heading of level `h`. */
export function heading(data: Value = '', h: Value = '1', attributes: Value = ''): string {
  const { helperAttributes, htmlTextAttributes } = flags();
  const extra = htmlTextAttributes ? tagAttributes(helperAttributes ? attributes : str(attributes)) : '';
  return `<h${str(h)}${extra}>${str(data)}</h${str(h)}>`;
}

/** An unordered list. An array inside `list` is a list under its key. */
export function ul(list: Value, attributes: Value = ''): Mixed {
  return _list('ul', list, attributes);
}

/** An ordered list. */
export function ol(list: Value, attributes: Value = ''): Mixed {
  return _list('ol', list, attributes);
}

export function _list(type: Value = 'ul', list: Value = [], attributes: Value = '', depth: Value = 0): Mixed {
  if (!isArray(list)) return list;
  const indent = str_repeat(' ', depth);
  const items = asArray(list)
    .entries()
    .map(([key, item]) => {
      const content = isArray(item) ? `${key}\n${_list(type, item, '', indent.length + 4)}${indent}  ` : str(item);
      return `${indent}  <li>${content}</li>\n`;
    });
  return `${indent}<${str(type)}${tagAttributes(attributes)}>\n${items.join('')}${indent}</${str(type)}>\n`;
}

function assetUrl(path: Value, index_page: Value): string {
  const { config } = get_instance();
  if (index_page === true) return config.site_url(path);
  return flags().assetsUseBaseUrl ? config.base_url(path) : str(config.slash_item('base_url')) + str(path);
}

function isFullUrl(url: Value): boolean {
  return flags().helperAttributes ? /^(?:[a-z]+:)?\/\//i.test(str(url)) : str(url).includes('://');
}

/** An `<img>`. `src` may be an array of all its attributes. */
export function img(src: Value = '', index_page: Value = false, attributes: Value = ''): string {
  const { htmlTextAttributes, helperAttributes, imageDataUrls } = flags();
  const all = isArray(src) ? toArray(src) : arr({ src });
  if (htmlTextAttributes && all.get('alt') === null) all.set('alt', '');
  const isFull = imageDataUrls ? /^data:[a-z,;]|(?<!data:)\/\//i.test(str(all.get('src'))) : isFullUrl(all.get('src'));
  if (all.has('src') && !isFull) all.set('src', assetUrl(all.get('src'), index_page));
  if (helperAttributes) return `<img${attributePairs(all)}${tagAttributes(attributes)} />`;
  return `<img${all
    .entries()
    .map(([name, value]) => ` ${name}="${str(value)}"${htmlTextAttributes ? '' : ' '}`)
    .join('')}/>`;
}

/** A document type declaration from config/doctypes.php, or `false`. */
export function doctype(type: Value = 'xhtml1-strict'): Mixed {
  const files = configFiles('doctypes');
  return peek(files.length ? now(drive(readVariable(files, '_doctypes'))) : DOCTYPES, type) ?? false;
}

/** A `<link>`. `href` may be an array of all its attributes. */
export function link_tag(
  href: Value = '',
  rel: Value = 'stylesheet',
  type: Value = 'text/css',
  title: Value = '',
  media: Value = '',
  index_page: Value = false,
): string {
  const { htmlNamedMeta, htmlTextAttributes, helperAttributes } = flags();
  const all: PhpArray = isArray(href) ? toArray(href) : arr({ href, rel, type });
  if (!isArray(href) && !omitted(media)) all.set('media', media);
  if (!isArray(href) && !omitted(title)) all.set('title', title);
  const pair = ([name, value]: [Key, Value]): string => {
    const local = name === 'href' && !isFullUrl(value);
    const stray = !htmlTextAttributes && name === 'href' && (local || !isArray(href));
    return `${stray ? ' ' : ''}${name}="${local ? assetUrl(value, index_page) : str(value)}" `;
  };
  return `<link ${all.entries().map(pair).join('')}/>${helperAttributes || !htmlNamedMeta ? '\n' : ''}`;
}

/** A `<meta>`, or one for each item of an array. Any `type` but `name` means `http-equiv`. */
export function meta(name: Value = '', content?: Value, type: Value = 'name', newline: Value = '\n'): string {
  const tag = (kind: string, key: Value, text: Value, end: Value): string =>
    `<meta ${kind}="${str(key)}" content="${str(text)}" />${str(end)}`;
  if (!flags().htmlNamedMeta) {
    return toArray(isArray(name) ? name : null)
      .entries()
      .map(([key, text]) => tag('http-equiv', key, text, content ?? '\n'))
      .join('');
  }
  const tags = isArray(name)
    ? peek(name, 'name') === null
      ? asArray(name).values()
      : [name]
    : [{ name, content, type, newline }];
  return tags
    .map((one) =>
      tag(
        (peek(one, 'type') ?? 'name') === 'name' ? 'name' : 'http-equiv',
        peek(one, 'name'),
        peek(one, 'content'),
        peek(one, 'newline') ?? '\n',
      ),
    )
    .join('');
}

export function br(count: Value = 1): string {
  return str_repeat('<br />', count);
}

export function nbs(num: Value = 1): string {
  return str_repeat('&nbsp;', num);
}
