import { PhpArray, bool, findConstant, fromBytes, str, toInt, warning, type Mixed, type Value } from '../../../core.js';
import { getenv } from '../core/environment.js';
import { setting } from '../core/settings.js';
import { readAll } from '../streams/open.js';

const [RAW, TYPED] = [1, 2];
const WORDS = new Map<string, boolean | null>([
  ...['true', 'on', 'yes'].map((word): [string, boolean] => [word, true]),
  ...['false', 'off', 'no', 'none'].map((word): [string, boolean] => [word, false]),
  ['null', null],
]);

class Unexpected {
  constructor(readonly what: string) {}
}

class IniReader {
  at: number = 0;

  constructor(
    readonly source: string,
    readonly mode: number,
  ) {}

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  read(withSections: boolean): PhpArray {
    const all = new PhpArray();
    let section: string | undefined;
    for (this.take(/\ufeff/y); this.at < this.source.length;) {
      if (this.take(/\s+|[;][^\r\n]*|#[^\r\n=]*(?=[\r\n]|$)/y)) continue;
      const heading = this.take(/\[([^\]\r\n]*)\]/y);
      if (heading && withSections) all.set((section = unquoted(heading[1])), new PhpArray());
      if (heading) continue;
      const [, key, index] = this.take(/([^=\r\n;&|^$~(){}!"[]+)(?:\[([^\]\r\n]*)\])?[ \t]*/y) ?? this.fail();
      if (!this.take(/=[ \t]*/y)) continue;
      if (WORDS.has(key.trim().toLowerCase())) throw new Unexpected(`'${key.trim()}'`);
      const [target, value] = [section === undefined ? all : all.at(section), this.value()];
      if (index === undefined) target.set(key.trim(), value);
      else if (index.trim()) target.at(key.trim()).set(unquoted(index.trim()), value);
      else target.at(key.trim()).push(value);
    }
    return all;
  }

  fail(): never {
    throw new Unexpected(this.at < this.source.length ? `'${this.source[this.at]}'` : 'end of file');
  }

  value(): Mixed {
    if (this.mode === RAW) {
      const [, quoted, bare] = this.take(/"([^\r\n]*)"[ \t]*(?=[;\r\n]|$)|([^;\r\n]*)/y)!;
      return quoted ?? bare.trimEnd();
    }
    const start = this.at;
    const text = this.expression();
    const written = this.source.slice(start, this.at).trim().toLowerCase();
    if (!this.take(/(?=[;\r\n]|$)/y)) this.fail();
    if (WORDS.has(written)) return this.mode === TYPED ? WORDS.get(written) : str(WORDS.get(written));
    return this.mode === TYPED && /^(?:-?\d{1,15}|\d*\.\d+)$/.test(written) ? Number(written) : text;
  }

  /** `|`, `&` and `^` bind equally, from the left. */
  expression(): string {
    let left = this.operand();
    for (let operator; (operator = this.take(/([|&^])[ \t]*/y)?.[1]);) {
      const [a, b] = [toInt(left), toInt(this.operand())];
      left = String(operator === '|' ? a | b : operator === '&' ? a & b : a ^ b);
    }
    return left;
  }

  operand(): string {
    const prefix = this.take(/([~!(])[ \t]*/y)?.[1];
    if (prefix === '~') return String(~toInt(this.operand()));
    if (prefix === '!') return String(+!toInt(this.operand()));
    if (prefix) return [this.expression(), this.take(/\)[ \t]*/y) ?? this.fail()][0] as string;
    let text = '';
    const piece =
      /[ \t]*"((?:\\[^](?![\r\n]|$)|[^"])*)"[ \t]*|'([^']*)'|\$\{([^}]*)\}|((?:[^\s;|&^~!()"'=$]|\$(?!\{))+)|([ \t]+)/y;
    for (let match; (match = this.take(piece));) {
      const [, quoted, literal, name, word, space] = match;
      if (quoted !== undefined)
        text += quoted.replace(
          /\\(["\\$])|\$\{([^}]*)\}/g,
          (_, plain?: string, inner?: string) => plain ?? variable(inner!),
        );
      else if (word) text += str((/^[a-z_]\w*$/i.test(word) ? findConstant(word) : undefined) ?? word);
      else if (space) text += /[;|&^)\r\n]/.test(this.source[this.at] ?? ';') ? '' : space;
      else text += literal ?? variable(name);
    }
    return text;
  }
}

function unquoted(text: string): string {
  return text.replace(/^(["'])(.*)\1$/, '$2');
}

function variable(name: string): string {
  return setting(name) ?? str(getenv(name));
}

function parse(source: string, where: string, sections: Value, mode: Value): PhpArray | false {
  const reader = new IniReader(source, toInt(mode));
  try {
    return reader.read(bool(sections));
  } catch (error) {
    if (!(error instanceof Unexpected)) throw error;
    warning(
      `syntax error, unexpected ${error.what} in ${where} on line ${source.slice(0, reader.at).split('\n').length}\n`,
    );
    return false;
  }
}

export function parse_ini_string(
  ini_string: Value,
  process_sections: Value = false,
  scanner_mode: Value = 0,
): PhpArray | false {
  return parse(str(ini_string), 'Unknown', process_sections, scanner_mode);
}

export function parse_ini_file(
  filename: Value,
  process_sections: Value = false,
  scanner_mode: Value = 0,
): PhpArray | false {
  const bytes = readAll('parse_ini_file', filename);
  return bytes && parse(fromBytes(bytes), str(filename), process_sections, scanner_mode);
}
