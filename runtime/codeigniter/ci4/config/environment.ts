// Settings from the environment: `.env`, and the variables that override a configuration's properties.
import { readFileSync, statSync } from 'node:fs';
import {
  PhpArray,
  bool,
  describe,
  fromBytes,
  peek,
  perProgram,
  perRequest,
  raise,
  str,
  superglobals,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { getenv, putenv } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { memoized } from '../wiring/memo.js';
import { splitOnce, stripEnd } from '../wiring/reading.js';

/** A variable of the environment, with `true`, `false`, `empty` and `null` turned into values. */
export function env(key: Value, fallback: Value = null): Mixed {
  const value = variable(str(key));
  if (value === null) return fallback;
  const word = typeof value === 'string' ? value.toLowerCase() : '';
  if (word === 'true' || word === 'false') return word === 'true';
  if (word === 'empty') return '';
  return word === 'null' ? null : value;
}

export function variable(name: string): Mixed {
  const value = peek(superglobals._ENV, name) ?? peek(superglobals._SERVER, name) ?? getenv(name);
  return value === false ? null : value;
}

function unquoted(value: string): string {
  const [quote] = value;
  if (quote !== '"' && quote !== "'") {
    const bare = value.split(' #')[0].trim();
    if (/\s/.test(bare))
      raise(FrameworkInvalidArgumentException, '.env values containing spaces must be surrounded by quotes.');
    return bare;
  }
  const inner = new RegExp(`^${quote}((?:[^${quote}\\\\]|\\\\[\\\\${quote}])*)${quote}`).exec(value)?.[1] ?? value;
  return inner.replaceAll(`\\${quote}`, quote).replaceAll('\\\\', '\\');
}

function assignment(line: string): [name: string, value: string] {
  const [name, value = ''] = splitOnce(line, '=');
  return [
    (flags().envExportPrefix ? name.trim().replace(/^export[ \t]+(?=\S)/, '') : name.trim()).replace(/['"]/g, ''),
    unquoted(value.trim()),
  ];
}

function expanded(value: string): string {
  return value.includes('${') ? value.replace(/\$\{([\w.]+)\}/g, (whole, name) => variable(name) ?? whole) : value;
}

/** An app's `.env` files are read once: changing one takes a restart. */
const assignmentsIn = perProgram(() =>
  memoized((path) => {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return null;
    const lines = fromBytes(readFileSync(path)).split('\n');
    return lines.filter((line) => line.includes('=') && !line.trim().startsWith('#')).map(assignment);
  }),
);

export class DotEnv {
  protected path: string = '';

  __construct(path: Value, file: Value = '.env'): void {
    this.path = `${stripEnd(str(path), '/')}/${str(file)}`;
  }

  /** Puts the file's variables into the environment, and says whether there is such a file. */
  load(): boolean {
    const assignments = assignmentsIn()(this.path);
    for (const [name, value] of assignments ?? []) this.setVariable(name, expanded(value));
    return assignments !== null;
  }

  parse(): PhpArray | null {
    if (!this.load()) return null;
    return PhpArray.fromEntries(assignmentsIn()(this.path)!.map(([name, value]) => [name, expanded(value)]));
  }

  normaliseVariable(name: Value, value: Value = ''): PhpArray {
    const [key, text] = assignment(str(name).includes('=') ? str(name) : `${str(name)}=${str(value)}`);
    return PhpArray.list([key, expanded(text)]);
  }

  protected setVariable(name: string, value: string = ''): void {
    if (getenv(name) === false) putenv(`${name}=${value}`);
    for (const variables of [superglobals._ENV, superglobals._SERVER] as PhpArray[]) {
      if (!bool(variables.get(name))) variables.set(name, value);
    }
  }

  static {
    describe(this, { name: 'CodeIgniter\\Config\\DotEnv' });
  }
}

/** The part of a variable's name that would name a configuration class; ordinary upper-case variables have none. */
const headOf = memoized(
  (name) => /^(?:[\w\\]*\\[a-z\d]+|[a-z][a-z\d]*)(?=[._])/i.exec(/^[a-z]|\\/.test(name) ? name : '')?.[0],
);

const processNames = perProgram(() => Object.keys(process.env).filter(headOf));
const settingNames = perRequest(() => ({ seen: -1, byHead: new Map<string, string[]>() }));

/** The names of the variables that may be settings of a configuration class, by how they start. */
export function settingsByHead(): ReadonlyMap<string, readonly string[]> {
  const state = settingNames();
  const sources: PhpArray[] = [superglobals._ENV, superglobals._SERVER];
  if (state.seen === sources[0].size + sources[1].size) return state.byHead;
  state.seen = sources[0].size + sources[1].size;
  for (const names of [processNames(), sources[0].keys(), sources[1].keys()]) {
    for (const name of names) {
      const head = typeof name === 'string' ? headOf(name) : undefined;
      if (head === undefined) continue;
      const known = state.byHead.get(head);
      if (!known) state.byHead.set(head, [name as string]);
      else if (!known.includes(name as string)) known.push(name as string);
    }
  }
  return state.byHead;
}
