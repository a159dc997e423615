// Statements with bound values are sent as text, with the values escaped by the connection.
import type { Engine } from './connection.js';

export interface Template {
  /** The text around the placeholders: one more than there are of those. */
  pieces: string[];
  /** `:name`, or `null` for `?`. */
  names: (string | null)[];
}

const COMMON = String.raw`--.*|/\*[^]*?\*/|::+|\?\??|:\w+`;
const TOKENS: Readonly<Record<Engine, RegExp>> = {
  mysql: new RegExp(
    String.raw`'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|${'`[^`]*`'}|#.*|${COMMON.replace('--', '--\\s')}`,
    'g',
  ),
  postgres: new RegExp(
    String.raw`\b[eE]'[^'\\]*(?:\\[^][^'\\]*)*'|'[^']*'|"[^"]*"|\$(\w*)\$[^]*?\$\1\$|${COMMON}`,
    'g',
  ),
  sqlite: new RegExp(String.raw`'[^']*'|"[^"]*"|${'`[^`]*`'}|${COMMON}|[@$]\w+`, 'g'),
};

export function parseTemplate(sql: string, engine: Engine, withNames: boolean = true): Template {
  const template: Template = { pieces: [''], names: [] };
  let done = 0;
  for (const { 0: token, index } of sql.matchAll(TOKENS[engine])) {
    const named = withNames && /^[:@$]\w+$/.test(token);
    if (token[0] !== '?' && !named) continue;
    template.pieces[template.names.length] += sql.slice(done, index) + (token === '??' ? '?' : '');
    done = index + token.length;
    if (token === '??') continue;
    template.names.push(named ? token : null);
    template.pieces.push('');
  }
  template.pieces[template.names.length] += sql.slice(done);
  return template;
}

export function fillTemplate({ pieces }: Template, literal: (position: number) => string): string {
  return pieces.reduce((sql, piece, position) => sql + literal(position - 1) + piece);
}
