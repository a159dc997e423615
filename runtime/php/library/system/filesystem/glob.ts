import { PhpArray, compareBytes, str, toInt, type Value } from '../../../core.js';
import * as flag from '../streams/constants.js';
import { entriesOf } from './lookup.js';
import { is_dir } from './status.js';
import { localStatus } from './tree.js';

const CLASSES: Readonly<Record<string, string>> = {
  alnum: 'a-zA-Z0-9',
  alpha: 'a-zA-Z',
  digit: '0-9',
  lower: 'a-z',
  space: String.raw`\s`,
  upper: 'A-Z',
  xdigit: '0-9a-fA-F',
};
const TOKEN = /\\.|\*+|\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|./gs;

function literal(text: string): string {
  return text.replace(/[^\w\u0080-\uffff]/g, '\\$&');
}

function compile(pattern: string, flags: number): RegExp {
  const any = flags & flag.FNM_PATHNAME ? '[^/]' : '.';
  const escaped = flags & flag.FNM_NOESCAPE ? pattern.replaceAll('\\', '\\\\') : pattern;
  const source = escaped.replace(TOKEN, (token: string, at: number) => {
    const leading = at === 0 || (any !== '.' && escaped[at - 1] === '/');
    const guard = flags & flag.FNM_PERIOD && leading ? String.raw`(?!\.)` : '';
    if (token[0] === '*' || token === '?') return guard + any + (token === '?' ? '' : '*');
    if (token[0] !== '[' || token.length < 3) return literal(token.at(-1)!);
    const members = token.slice(1, -1).replace(/^!/, '^');
    return `${guard}[${members.replace(/\[:(\w+):\]|[[\]]/g, (bracket: string, name?: string) => (name ? (CLASSES[name] ?? '') : `\\${bracket}`))}]`;
  });
  try {
    return new RegExp(`^${source}$`, flags & flag.FNM_CASEFOLD ? 'si' : 's');
  } catch {
    return /(?!)/;
  }
}

export function fnmatch(pattern: Value, filename: Value, flags: Value = 0): boolean {
  return compile(str(pattern), toInt(flags)).test(str(filename));
}

/** `a{b,c}` → `ab`, `ac` */
function alternatives(pattern: string): string[] {
  const marks: number[] = [];
  for (let [at, depth] = [0, 0]; at < pattern.length; at++) {
    const character = pattern[at];
    if (character === '\\') at++;
    else if ((character === '{' && ++depth === 1) || (character === ',' && depth === 1)) marks.push(at);
    else if (character === '}' && depth && --depth === 0) {
      const choices = marks.map((mark, index) => pattern.slice(mark + 1, marks[index + 1] ?? at));
      return choices.flatMap((choice) => alternatives(pattern.slice(0, marks[0]) + choice + pattern.slice(at + 1)));
    }
  }
  return [pattern];
}

function namesIn(folder: string): string[] {
  try {
    return entriesOf(folder || '.');
  } catch {
    return [];
  }
}

function expand(pattern: string, escapes: boolean): string[] {
  let paths = [''];
  for (const [index, segment] of pattern.split('/').entries()) {
    const prefixes = index ? paths.map((path) => `${path}/`) : paths;
    if (/[*?[]/.test(segment)) {
      const matcher = compile(segment, flag.FNM_PERIOD | (escapes ? 0 : flag.FNM_NOESCAPE));
      paths = prefixes.flatMap((prefix) =>
        namesIn(prefix)
          .filter((name) => matcher.test(name))
          .map((name) => prefix + name),
      );
    } else paths = prefixes.map((prefix) => prefix + (escapes ? segment.replace(/\\(.)/g, '$1') : segment));
  }
  return paths.filter((path) => localStatus(path, true)).sort(compareBytes);
}

export function glob(pattern: Value, flags: Value = 0): PhpArray {
  const bits = toInt(flags);
  const patterns = bits & flag.GLOB_BRACE ? alternatives(str(pattern)) : [str(pattern)];
  let paths = patterns.flatMap((one) => expand(one, !(bits & flag.GLOB_NOESCAPE)));
  if (!paths.length && bits & flag.GLOB_NOCHECK) paths = [str(pattern)];
  if (bits & flag.GLOB_ONLYDIR) paths = paths.filter(is_dir);
  if (bits & flag.GLOB_MARK) paths = paths.map((path) => (is_dir(path) && !path.endsWith('/') ? `${path}/` : path));
  return PhpArray.list(paths);
}
