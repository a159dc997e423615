import { iniValue, phpAtLeast, str, bool, write, type Value } from '../../../core.js';
import { Lexer, type Token } from './lexer.js';

const COLOURS = { html: '#000000', comment: '#FF8000', default: '#0000BB', string: '#DD0000', keyword: '#007700' };
const PLAIN =
  /^(?:OPEN_TAG\w*|CLOSE_TAG|LINE|FILE|DIR|\w+_C|STRING|STRING_VARNAME|NUM_STRING|VARIABLE|[LD]NUMBER|NAME_\w+)$/;
const ESCAPES: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };
const OLD_ESCAPES = { ...ESCAPES, '\n': '<br />', ' ': '&nbsp;', '\t': '&nbsp;'.repeat(4) };

type Role = keyof typeof COLOURS;

function roleOf([name, text]: Token): Role {
  if (name === 'INLINE_HTML') return 'html';
  if (name.endsWith('COMMENT')) return 'comment';
  if (name.includes('ENCAPSED') || text === '"') return 'string';
  return PLAIN.test(name) ? 'default' : 'keyword';
}

function highlighted(code: string): string {
  const isPre = phpAtLeast(8, 3);
  const escapes: Readonly<Record<string, string>> = isPre ? { ...ESCAPES, '\t': '    ' } : OLD_ESCAPES;
  const style = (role: Role): string => `style="color: ${iniValue(`highlight.${role}`) ?? COLOURS[role]}"`;
  let [html, open]: [string, Role] = ['', 'html'];
  const close = (): string => (open === 'html' ? '' : '</span>');
  for (const token of new Lexer(code).tokens) {
    const role: Role = token[0] === 'WHITESPACE' ? open : roleOf(token);
    if (role !== open) html += close() + (role === 'html' ? '' : `<span ${style(role)}>`);
    open = role;
    html += token[1].replace(/[<>&\n \t]/g, (character) => escapes[character] ?? character);
  }
  if (isPre) return `<pre><code ${style('html')}>${html}${close()}</code></pre>`;
  return `<code><span ${style('html')}>\n${html}${close() && '</span>\n'}</span>\n</code>`;
}

/** @prints */
export function highlight_string(string: Value, _return: Value = false): string | true {
  const html = highlighted(str(string));
  if (bool(_return)) return html;
  write(html);
  return true;
}
