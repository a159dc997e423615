// `xss_clean` in 1.4 and 1.5, which drop whole elements and know a fixed list of event handlers.
import { flags } from '../../../versions.js';
import { str } from '../../../../php/core.js';
import { untilStable } from '../common.js';
import { setting } from '../settings.js';
import { decodeEntities } from './entities.js';
import { escapePhpTags, rewrite, spacedOut } from '../rewriting.js';
import type { XssFilter } from './xss-filter.js';
import { xssRules } from './xss-rules.js';

const EVENTS =
  'blur change click focus load mouseover mouseup mousedown select submit unload keypress keydown keyup resize';
const HANDLERS = EVENTS.split(' ')
  .map((event) => `on${event}`)
  .join('|');

function withoutNulls(text: string): string {
  return text.replaceAll('\0', '').replaceAll('\\0', '');
}

function percentAsEntities(text: string): string {
  return text.replace(/%u0([a-z0-9]{3})/gi, '&#x$1;').replace(/%([a-z0-9]{2})/gi, '&#x$1;');
}

const withoutLink = (text: string): string =>
  rewrite(text, String.raw`#<a.+?href=.*?(${xssRules().badLink}).*?\>.*?</a>#si`, '');
const withoutImage = (text: string): string =>
  rewrite(text, String.raw`#<img.+?src=.*?(${xssRules().badSource}).*?\>#si`, '');

function escapeTagsAndCalls(text: string): string {
  const { tags, calls } = xssRules();
  const escaped = rewrite(text, String.raw`#<(/*\s*(?:${tags.join('|')})[^>]*)>#is`, '&lt;$1&gt;');
  return rewrite(escaped, String.raw`#((?:${calls.join('|')})\s*)\((.*?)\)#si`, '$1&#40;$2&#41;');
}

function cleanAs14(given: string): string {
  let text = rewrite(withoutNulls(given), String.raw`#(&\#*\w+)[\x00-\x20]+;#u`, '$1;');
  text = percentAsEntities(rewrite(text, String.raw`#(&\#x*[0-9A-F]+);*#iu`, '$1;'));
  for (const [, inside] of text.matchAll(/<(.+?)>/gs)) {
    if (inside.includes('&')) text = text.replaceAll(inside, () => decodeEntities(inside, 'ISO-8859-1'));
  }
  text = escapePhpTags(text.replace(/\t+/g, ' '));
  for (const word of xssRules().words.flatMap((lower) => [lower, lower[0].toUpperCase() + lower.slice(1)])) {
    text = rewrite(text, `#${spacedOut(word)}#s`, word);
  }
  text = rewrite(withoutImage(withoutLink(text)), String.raw`#<(script|xss).*?\>#si`, '');
  text = escapeTagsAndCalls(rewrite(text, `#(<[^>]+.*?)(${HANDLERS})[^>]*>#iU`, '$1>'));
  for (const pattern of [
    'document.cookie',
    'document.write',
    'window.location',
    String.raw`javascript\s*:`,
    String.raw`Redirect\s+302`,
  ]) {
    text = rewrite(text, `#${pattern}#i`, '');
  }
  return text.replaceAll('<!--', '&lt;!--').replaceAll('-->', '--&gt;');
}

function cleanAs15(filter: XssFilter, given: string): string {
  let text = rewrite(withoutNulls(given), String.raw`#(&\#?[0-9a-z]+)[\x00-\x20]*;?#i`, '$1;');
  text = rewrite(text, String.raw`#(&\#x?[0-9A-F]+);?#i`, '$1;')
    .split(/(?:%20)+/)
    .map(percentAsEntities)
    .join('%20');
  text = rewrite(text, String.raw`/[a-z]+=(['"]).*?\1/si`, (match) => match.get(0).replaceAll('>', '&lt;'));
  text = rewrite(text, String.raw`/<\w+[^>]*>/s`, (match) =>
    decodeEntities(match.get(0), str(setting('charset')).toUpperCase()),
  );
  text = filter._compact_words(escapePhpTags(filter._do_never_allowed(text.replaceAll('\t', ' '))));
  text = untilStable(text, (markup) => {
    const unlinked = rewrite(markup, '#<a.*?</a>#si', (match) => withoutLink(match.get(0)));
    return rewrite(
      rewrite(unlinked, '#<img.*?>#si', (match) => withoutImage(match.get(0))),
      '#</*(script|xss).*?>#si',
      '',
    );
  });
  text = rewrite(text, `#<([^>]+(?:${HANDLERS}|xmlns)[^>]*)>#iU`, '&lt;$1&gt;');
  return filter._do_never_allowed(escapeTagsAndCalls(text));
}

export function cleanEarliest(filter: XssFilter, text: string): string {
  return flags().xssRules === '1.4' ? cleanAs14(text) : cleanAs15(filter, text);
}
