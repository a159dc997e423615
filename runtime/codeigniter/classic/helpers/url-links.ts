// The URL helper's functions that write links into text.
import { asArray, bool, fromByte, isArray, str, toBytes, type PhpArray, type Value } from '../../../php/core.js';
import { FILTER_VALIDATE_EMAIL, filter_var } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { appVersion } from '../core/overrides.js';
import { matchSets, rewrite } from '../core/rewriting.js';
import { readCodes } from './byte-codes.js';

const byteCodes = (text: Value): string[] => [...toBytes(str(text))].map((byte) => `|${byte}`);

function script(pieces: string[]): string {
  const layout = flags().mailtoScript;
  const gap = layout === 'loose' ? ' ' : '';
  const spaced = layout === 'lines';
  const assignments = pieces.reverse().map((piece, index) => `l[${index}]${spaced ? ' = ' : '='}'${piece}';`);
  const decode = [
    `if (l[i].substring(0, 1) ${spaced ? '===' : '=='} '|') document.write("&#"+unescape(l[i].substring(1))+";");`,
    'else document.write(unescape(l[i]));',
  ];
  const [start, loop] = [
    ['<script type="text/javascript">', '//<![CDATA[', 'var l=new Array();'],
    'for (var i = l.length-1; i >= 0; i=i-1)',
  ];
  if (spaced) {
    return `${[...start, ...assignments].join('\n\t')}\n\n\t${loop} {\n\t\t${decode.join('\n\t\t')}\n\t}\n\t//]]>\n</script>`;
  }
  return [
    ...start,
    assignments.join(''),
    `${loop}{${gap}`,
    decode[0] + gap,
    `${decode[1]}}`,
    '//]]>',
    '</script>',
  ].join(layout === 'indented' ? '\n\t' : '\n');
}

/** A link to an email address, written by a script so that harvesters do not see it. */
export function safe_mailto(email: Value, title: Value = '', attributes: Value = ''): string {
  const extra = isArray(attributes)
    ? asArray(attributes)
        .entries()
        .flatMap(([name, value]) => [` ${name}="`, ...byteCodes(value), '"'])
    : [...toBytes(str(attributes))].map(fromByte);
  const pieces = [...'<a href="mailto:', ...byteCodes(email), '"', ...extra, '>'];
  const add = (code: number): void => void pieces.push(`|${code}`);
  readCodes(str(title) || str(email), { ascii: add, wide: add });
  return script([...pieces, ...'</a>']);
}

/** Before 3.0 each match is replaced wherever its text occurs, and a full stop at its end stays outside. */
function linkEverywhere(text: string, pattern: string, link: (match: string[]) => string): string {
  return matchSets(text, pattern).reduce((linked, match) => {
    const [whole, ...parts] = match.values();
    const stop = whole.endsWith('.') && parts.at(-1).endsWith('.') ? '.' : '';
    if (stop) parts.push(parts.pop().slice(0, -1));
    return linked.replaceAll(whole, () => link(parts) + stop);
  }, text);
}

function linkUrls(text: string, popup: boolean): string {
  const rules = flags().autoLink;
  if (rules === 'spaced' || rules === 'plus') {
    return linkEverywhere(
      text,
      String.raw`#(^|\s|\()(?:http(s?)://|(www\.))(\w+[^\s)<]+)#i`,
      ([before, secure, www, rest]) => {
        const url = `http${secure}://${www}${rest}`;
        return `${before}<a href="${url}"${popup ? ' target="_blank" ' : ''}>${url}</a>`;
      },
    );
  }
  const label = '[a-z0-9]+(?:-+[a-z0-9]+)*';
  const address =
    rules === 'anyScheme' ? String.raw`[^\s()<>;]+\w` : String.raw`${label}(?:\.${label})+(?:/(?:[^\s()<>;]+\w)?/?)?`;
  const target = popup ? ` target="_blank"${rules === 'noopener' ? ' rel="noopener"' : ''}` : '';
  return rewrite(text, String.raw`#(\w*://|www\.)${address}#i`, (match: PhpArray) => {
    const [url, start] = match.values();
    return `<a href="${start.includes('/') ? '' : 'http://'}${url}"${target}>${url}</a>`;
  });
}

function linkEmails(text: string): string {
  const rules = flags().autoLink;
  const hide = appVersion(safe_mailto);
  if (rules === 'spaced' || rules === 'plus') {
    const pattern = String.raw`/([\w.${rules === 'plus' ? '+' : ''}-]+@[a-z0-9-]+\.)([a-z0-9.-]*)/i`;
    return linkEverywhere(text, pattern, (parts) => hide(parts.join('')));
  }
  return rewrite(text, String.raw`#[\w.+-]+@[a-z0-9-]+\.[a-z0-9.-]+[^[:punct:]\s]#i`, (match: PhpArray) =>
    filter_var(match.get(0), FILTER_VALIDATE_EMAIL) === false ? match.get(0) : hide(match.get(0)),
  );
}

/** Makes links of the URLs and email addresses in text. `type` may be `url` or `email`. */
export function auto_link(text: Value, type: Value = 'both', popup: Value = false): string {
  const linked = type === 'email' ? str(text) : linkUrls(str(text), bool(popup));
  return type === 'url' ? linked : linkEmails(linked);
}
