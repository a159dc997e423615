import {
  PhpArray,
  arr,
  asArray,
  className,
  classOf,
  defineProp,
  describe,
  findMethod,
  float,
  int,
  isA,
  isArray,
  now,
  peekProp,
  perRequest,
  propertyName,
  raise,
  ref,
  shortName,
  str,
  toArray,
  type Mixed,
  type PhpClass,
  type Ref,
  type Value,
} from '../../../php/core.js';
import { base64_decode, hex2bin } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { FrameworkRuntimeException } from '../exceptions/framework.js';
import { appConstant, includeOnce } from '../wiring/files.js';
import { memoized } from '../../../memo.js';
import { classIn, discovered } from '../wiring/namespaces.js';
import { listOf, merged, strip } from '../wiring/reading.js';
import { settingsByHead, variable } from './environment.js';

const prefixesOf = memoized((name) => {
  const short = shortName(name).toLowerCase();
  return [name, short].map((prefix) => ({ prefix, head: /^[^_]*/.exec(prefix)![0] }));
});

const registrarState = perRequest(() => ({ classes: null as PhpClass[] | null }));

function registrars(): PhpClass[] {
  const state = registrarState();
  if (state.classes) return state.classes;
  state.classes = [];
  for (const file of discovered('registrars', 'Config/Registrar.php')) {
    now(includeOnce(file));
    const cls = classIn(file);
    if (cls) state.classes.push(cls);
  }
  return state.classes;
}

function overridden(old: Mixed, text: Mixed): Mixed {
  if (text === 'true' || text === 'false') return text === 'true';
  if (typeof text === 'boolean') return text;
  const value = strip(str(text), `'"`);
  if (typeof old !== 'number' || !flags().envKeepsNumbers) return value;
  return Number.isInteger(old) ? int(value) : float(value);
}

/** What `path` has after `key`: '' if it ends there, and undefined if it does not start with that key. */
function remainder(path: string, key: string, separator: string): string | undefined {
  if (separator === '.' && key.length < path.length && path.charCodeAt(key.length) !== 46) return undefined;
  const spelled = separator === '.' ? key : key.replaceAll('.', '_');
  if (!path.startsWith(spelled)) return undefined;
  if (path.length === spelled.length) return '';
  return path[spelled.length] === separator ? path.slice(spelled.length + 1) || undefined : undefined;
}

/** Only what the class declares can be overridden, and an array only element by element. */
function withSetting(old: Mixed, path: string, separator: string, text: Mixed): Mixed {
  if (!isArray(old)) return path === '' ? overridden(old, text) : old;
  const array = old instanceof PhpArray ? old : arr(old);
  for (const key of array.keys()) {
    const rest = remainder(path, `${key}`, separator);
    if (rest !== undefined) array.set(key, withSetting(array.writable(key), rest, separator, text));
  }
  return array;
}

interface Override {
  name: string;
  /** The rest of the name, after the class's part. */
  path: string;
  separator: string;
}

/** Variables are applied from the weakest spelling to the strongest, which is `short.name`. */
function overridesOf(cls: string, byHead: ReadonlyMap<string, readonly string[]>): Override[] {
  return prefixesOf(cls).flatMap(({ prefix, head }) =>
    Array.from(flags().envUnderscoreNames ? '_.' : '.').flatMap((separator) =>
      (byHead.get(head) ?? [])
        .filter((name) => name.startsWith(prefix + separator))
        .map((name) => ({ name, path: name.slice(prefix.length + 1), separator })),
    ),
  );
}

const knownOverrides = new WeakMap<object, (cls: string) => Override[]>();

function applyEnvironment(settings: Mixed): void {
  const byHead = settingsByHead();
  if (!byHead.size) return;
  let overrides = knownOverrides.get(byHead);
  if (!overrides) knownOverrides.set(byHead, (overrides = memoized((cls) => overridesOf(cls, byHead))));
  for (const { name, path, separator } of overrides(className(settings))) {
    const value = variable(name);
    if (value === null) continue;
    if (Object.hasOwn(settings, path)) settings[path] = withSetting(settings[path], '', separator, value);
    else
      for (const key of Object.keys(settings)) {
        const rest = remainder(path, key[0] === '$' ? key.slice(1) : key, separator);
        if (rest !== undefined) settings[key] = withSetting(settings[key], rest, separator, value);
      }
  }
}

function decodedKey(key: Mixed): Mixed {
  if (typeof key !== 'string') return key;
  if (key.startsWith('hex2bin:')) return hex2bin(key.slice(8));
  return key.startsWith('base64:') ? base64_decode(key.slice(7), true) : key;
}

/** A configuration class: its properties can be added to by registrars and overridden by the environment. */
export class BaseConfig {
  static $override: boolean = true;

  __construct(..._args: Mixed[]): Mixed {
    if (flags().envBeforeRegistrars) this.#readEnvironment();
    if (!flags().envBeforeRegistrars || appConstant('ENVIRONMENT')) this.registerProperties();
    if (!flags().envBeforeRegistrars) this.#readEnvironment();
    if (Object.hasOwn(this, 'key') && isA(this, 'Config\\Encryption')) decodeKeys(this);
  }

  /** Going through the variables is quicker than through the settings, but a class may want to see each setting. */
  #readEnvironment(): void {
    const stock = BaseConfig.prototype;
    if (this.initEnvValue === stock.initEnvValue && this.getEnvValue === stock.getEnvValue)
      return applyEnvironment(this);
    const [long, short] = prefixesOf(className(this));
    for (const [key, value] of Object.entries(this)) {
      const setting = ref(value);
      this.initEnvValue(setting, propertyName(key), long.prefix, short.prefix);
      Reflect.set(this, key, setting.value);
    }
  }

  /** Overrides one setting from the environment; an array element by element. */
  protected initEnvValue(property: Ref, name: Value, prefix: Value, shortPrefix: Value): void {
    if (!isArray(property.value)) {
      const text = this.getEnvValue(name, prefix, shortPrefix);
      if (text !== null && text !== false) property.value = overridden(property.value, text);
      return;
    }
    const array = toArray(property.value);
    for (const key of array.keys()) {
      const element = ref(array.get(key));
      this.initEnvValue(element, `${str(name)}.${key}`, prefix, shortPrefix);
      array.set(key, element.value);
    }
    property.value = array;
  }

  /** The environment's value for a setting, or null. */
  protected getEnvValue(property: Value, prefix: Value, shortPrefix: Value): Mixed {
    const paths = [`.${str(property)}`];
    if (flags().envUnderscoreNames) paths.push(paths[0].replaceAll('.', '_'));
    const names = [shortPrefix, prefix].flatMap((start) => paths.map((path) => str(start) + path));
    return names.map(variable).find((value) => value !== null) ?? null;
  }

  protected registerProperties(): void {
    for (const registrar of registrars()) {
      const method = findMethod(registrar, shortName(className(this)));
      if (!method) continue;
      const additions = now(method.implementation.call(registrar));
      if (!isArray(additions))
        raise(FrameworkRuntimeException, 'Registrars must return an array of properties and their values.');
      for (const [name, value] of asArray(additions)) {
        const old = peekProp(this, name, classOf(this));
        defineProp(this, str(name), isArray(old) && isArray(value) ? merged(old, value) : value);
      }
    }
  }

  static reset(): void {
    registrarState().classes = null;
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Config\\BaseConfig',
      protected: ['initEnvValue()', 'getEnvValue()', 'registerProperties()'],
    });
  }
}

function decodeKeys(settings: Mixed): void {
  settings.key = decodedKey(settings.key);
  if (!Object.hasOwn(settings, 'previousKeys')) return;
  const { previousKeys } = settings;
  const keys =
    typeof previousKeys === 'string' ? previousKeys.split(',').map((key) => key.trim()) : listOf(previousKeys);
  settings.previousKeys = PhpArray.list(keys.map(decodedKey));
}
