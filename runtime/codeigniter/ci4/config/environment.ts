// Settings from the environment: `.env`, and the variables that override a configuration's properties.
import {
  PhpArray,
  bool,
  describe,
  fromBytes,
  perProgram,
  perRequest,
  raise,
  str,
  superglobals,
  type Key,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { getenv, trim } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { memoized } from '../../../memo.js';
import { splitOnce, stripEnd } from '../wiring/reading.js';
import { changedVariables } from '../../../php/library/system/core/variables.js';
import { readFileSync, statSync } from 'node:fs';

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
  const value = superglobals._ENV.get(name) ?? superglobals._SERVER.get(name) ?? getenv(name);
  return value === false ? null : value;
}

function unquoted(value: string): string {
  const [quote] = value;
  if (quote !== '"' && quote !== "'") {
    const bare = trim(value.split(' #')[0]);
    if (/[ \t-\r]/.test(bare))
      raise(FrameworkInvalidArgumentException, '.env values containing spaces must be surrounded by quotes.');
    return bare;
  }
  const inner = new RegExp(`^${quote}((?:[^${quote}\\\\]|\\\\[\\\\${quote}])*)${quote}`).exec(value)?.[1] ?? value;
  return inner.replaceAll(`\\${quote}`, quote).replaceAll('\\\\', '\\');
}

function assignment(line: string): [name: string, value: string] {
  const [name, value = ''] = splitOnce(line, '=');
  return [
    (flags().envExportPrefix ? trim(name).replace(/^export[ \t]+(?=\S)/, '') : trim(name)).replace(/['"]/g, ''),
    unquoted(trim(value)),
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
    const assignments = lines.filter((line) => line.includes('=') && !trim(line).startsWith('#')).map(assignment);
    return assignments.map(([name, value]) => ({
      name,
      value,
      nested: value.includes('${'),
      inProcess: name in process.env,
    }));
  }),
);

/** A file's variables, if they are the same whatever the request and the process hold. */
const plainVariablesIn = perProgram(() =>
  memoized((path) => {
    const assignments = assignmentsIn()(path);
    if (!assignments || assignments.some(({ nested, inProcess }) => nested || inProcess)) return null;
    const [names, values] = [assignments.map(({ name }) => name), assignments.map(({ value }) => value)];
    const array = PhpArray.fromColumns(names, values.slice());
    return array.size === names.length ? { names, values, array } : null;
  }),
);

/** The usual load, into an environment that has none of the file's variables. Says whether it was that. */
function loadedWhole(path: string): boolean {
  const plain = plainVariablesIn()(path);
  const [exported, environment, server] = [changedVariables(), superglobals._ENV, superglobals._SERVER];
  if (!plain || exported.size || environment.size) return false;
  const { names, values, array } = plain;
  const extended = PhpArray.fromColumns(server.keys().concat(names), server.values().concat(values));
  if (extended.size < server.size + names.length) return false;
  for (let at = 0; at < names.length; at++) exported.set(names[at], values[at]);
  environment.assign(array);
  server.assign(extended);
  return true;
}

const usualFile = memoized((folder) => `${stripEnd(folder, '/')}/.env`);

export class DotEnv {
  protected path: string = '';

  __construct(path: Value, file: Value = '.env'): void {
    this.path = file === '.env' ? usualFile(str(path)) : `${stripEnd(str(path), '/')}/${str(file)}`;
  }

  /** Puts the file's variables into the environment, and says whether there is such a file. */
  load(): boolean {
    if (loadedWhole(this.path)) return true;
    const assignments = assignmentsIn()(this.path);
    const [exported, environment, server] = [changedVariables(), superglobals._ENV, superglobals._SERVER];
    for (const { name, value: written, nested, inProcess } of assignments ?? []) {
      const value = nested ? expanded(written) : written;
      if (!inProcess && !exported.has(name)) exported.set(name, value);
      // The process's environment wins, as it does where PHP puts it in `$_ENV`.
      const standing = inProcess ? process.env[name] || value : value;
      if (!bool(environment.borrow(name))) environment.set(name, standing);
      if (!bool(server.borrow(name))) server.set(name, standing);
    }
    return assignments !== null;
  }

  parse(): PhpArray | null {
    if (!this.load()) return null;
    return PhpArray.fromEntries(assignmentsIn()(this.path)!.map(({ name, value }) => [name, expanded(value)]));
  }

  normaliseVariable(name: Value, value: Value = ''): PhpArray {
    const [key, text] = assignment(str(name).includes('=') ? str(name) : `${str(name)}=${str(value)}`);
    return PhpArray.list([key, expanded(text)]);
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

interface Settings {
  /** The names in `$_ENV` and `$_SERVER` that these were found among. */
  names: readonly string[];
  byHead: ReadonlyMap<string, readonly string[]>;
}

const lastSettings = perProgram((): { keys?: Key[]; settings?: Settings } => ({}));
const ownSettings = perRequest((): { seen: number; settings?: Settings } => ({ seen: -1 }));

function isSame(keys: readonly Key[], others: readonly Key[] | undefined): boolean {
  return keys.length === others?.length && keys.every((key, at) => key === others[at]);
}

function grouped(names: readonly string[]): Settings['byHead'] {
  const byHead = new Map<string, string[]>();
  for (const name of new Set([...processNames(), ...names])) {
    const head = headOf(name);
    if (head !== undefined) byHead.set(head, [...(byHead.get(head) ?? []), name]);
  }
  return byHead;
}

/** The names of the variables that may be settings of a configuration class, by how they start. */
export function settingsByHead(): Settings['byHead'] {
  const own = ownSettings();
  const { _ENV: environment, _SERVER: server } = superglobals;
  if (own.seen === environment.size + server.size) return own.settings!.byHead;
  own.seen = environment.size + server.size;
  const [keys, last] = [environment.keys().concat(server.keys()), lastSettings()];
  if (!isSame(keys, last.keys)) {
    last.keys = keys;
    const names = keys.filter((name: Key) => typeof name === 'string' && (name >= 'a' || name.includes('\\')));
    if (!isSame(names, last.settings?.names)) last.settings = { names, byHead: grouped(names) };
  }
  own.settings = last.settings;
  return own.settings!.byHead;
}
