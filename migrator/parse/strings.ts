import { fromBinary } from '../../runtime/php/values/bytes.js';
import { literal, type Expr } from './ast.js';
import { expression } from './expressions.js';
import { interpolated, singleQuoted } from './literals.js';
import { lineOf, type Raw, type Reader } from './reader.js';

export function quotedString(reader: Reader, node: Raw): Expr {
  const raw: string = node.raw.replace(/^[bB]/, '');
  const doubleQuoted = raw[0] === '"';
  const body = raw.slice(1, -1);
  const value = doubleQuoted ? interpolated(body, '"', reader.php >= 70000) : singleQuoted(body);
  return { kind: 'literal', value, doubleQuoted, line: lineOf(reader, node) };
}

/** Takes the closing marker's indentation off each line of a heredoc's parts, and the last line end. */
function dedent(raw: string, texts: (string | undefined)[]): (string | undefined)[] {
  const width = /[\r\n]([ \t]*)[^\r\n]*$/.exec(raw.trimEnd())?.[1].length ?? 0;
  return texts.map((text, position) => {
    const trimmed = position === texts.length - 1 ? text?.replace(/(?:^|\r\n|\n|\r)[ \t]*$/, '') : text;
    return width ? trimmed?.replace(new RegExp(`(${position ? '' : '^|'}\\n)[ \\t]{1,${width}}`, 'g'), '$1') : trimmed;
  });
}

export function nowdoc(reader: Reader, node: Raw): Expr {
  const raw: string = node.raw.trimEnd();
  const body = raw
    .slice(/\r\n|\n|\r/.exec(raw)!.index)
    .replace(/^(?:\r\n|\n|\r)/, '')
    .slice(0, -node.label.length);
  return literal(fromBinary(dedent(raw, [body])[0]!), lineOf(reader, node));
}

export function interpolatedString(reader: Reader, node: Raw): Expr {
  const line = lineOf(reader, node);
  const inner: Raw[] = node.value.map((part: Raw) => part.expression ?? part);
  const written = inner.map((part, position) =>
    part.kind === 'string' && !node.value[position].syntax ? part.raw : undefined,
  );
  const texts = node.type === 'heredoc' ? dedent(node.raw, written) : written;
  const quote = node.type === 'shell' ? '`' : node.type === 'heredoc' ? '' : '"';
  const parts = inner.map((part, position): Expr => {
    const text = texts[position];
    if (text !== undefined)
      return { ...literal(interpolated(text, quote, reader.php >= 70000), line), doubleQuoted: true };
    const value = expression(reader, part);
    // In "$row[03]" the key is text, unless it is written as PHP prints that number.
    const key = value.kind === 'index' && node.value[position].syntax === 'simple' ? value.key : undefined;
    if (key?.kind === 'literal' && key.raw && key.raw !== String(key.value))
      Object.assign(key, { value: key.raw, raw: undefined });
    return value;
  });
  const whole: Expr = parts.length === 1 && parts[0].kind === 'literal' ? parts[0] : { kind: 'concat', parts, line };
  return node.type === 'shell' ? { kind: 'call', name: 'shell_exec', args: [{ value: whole }], line } : whole;
}
