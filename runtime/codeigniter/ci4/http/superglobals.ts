import {
  PhpArray,
  current,
  describe,
  perRequest,
  raise,
  str,
  superglobals,
  toArray,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';

const NAMES = {
  server: '_SERVER',
  get: '_GET',
  post: '_POST',
  cookie: '_COOKIE',
  files: '_FILES',
  request: '_REQUEST',
  env: '_ENV',
} as const;

function variableOf(name: string): (typeof NAMES)[keyof typeof NAMES] {
  if (Object.hasOwn(NAMES, name)) return NAMES[name as keyof typeof NAMES];
  return raise(
    FrameworkInvalidArgumentException,
    `Invalid superglobal name '${name}'. Must be one of: server, get, post, cookie, files, request.`,
  );
}

const frozen = perRequest(() => new Map<string, PhpArray>());

/** A superglobal as the framework sees it. Lent: it must be copied before it is kept or changed. */
export function inputArray(name: string): PhpArray {
  const variable = variableOf(name);
  if (!flags().inputFrozenAtStart || variable === '_ENV') return superglobals[variable] ?? new PhpArray();
  let values = frozen().get(name);
  if (!values) {
    values =
      variable === '_SERVER' || variable === '_REQUEST'
        ? toArray(superglobals[variable])
        : current().exchange.variables(variable);
    frozen().set(name, values);
  }
  return values;
}

export function replaceInput(name: string, values: Value): void {
  superglobals[variableOf(name)] = toArray(values);
  frozen().set(name, toArray(values));
}

/** Sets one element of a superglobal, or removes it if `value` is undefined. */
export function changeInput(name: string, key: Value, value?: Value): void {
  const own = inputArray(name).copy();
  frozen().set(name, own);
  for (const values of [own, superglobals[variableOf(name)]] as PhpArray[]) {
    if (value === undefined) values.delete(key);
    else values.set(key, value);
  }
}

/** `$_SERVER[$key]` as text, or undefined. */
export function serverValue(key: string): string | undefined {
  const value = inputArray('server').get(key);
  return value === null ? undefined : str(value);
}

/** Reads and writes PHP's superglobals. */
export class SuperglobalsService {
  __construct(...arrays: Value[]): void {
    ['server', 'get', 'post', 'cookie', 'files', 'request'].forEach((name, position) => {
      if (arrays[position] != null) replaceInput(name, arrays[position]);
    });
  }

  server(key: Value, fallback: Value = null): Mixed {
    return inputArray('server').get(key) ?? fallback;
  }

  setServer(key: Value, value: Value): this {
    return this.#change('server', key, value);
  }

  unsetServer(key: Value): this {
    return this.#change('server', key);
  }

  getServerArray(): PhpArray {
    return this.getGlobalArray('server');
  }

  setServerArray(array: Value): this {
    return this.setGlobalArray('server', array);
  }

  get(key: Value, fallback: Value = null): Mixed {
    return inputArray('get').get(key) ?? fallback;
  }

  setGet(key: Value, value: Value): this {
    return this.#change('get', key, value);
  }

  unsetGet(key: Value): this {
    return this.#change('get', key);
  }

  getGetArray(): PhpArray {
    return this.getGlobalArray('get');
  }

  setGetArray(array: Value): this {
    return this.setGlobalArray('get', array);
  }

  post(key: Value, fallback: Value = null): Mixed {
    return inputArray('post').get(key) ?? fallback;
  }

  setPost(key: Value, value: Value): this {
    return this.#change('post', key, value);
  }

  unsetPost(key: Value): this {
    return this.#change('post', key);
  }

  getPostArray(): PhpArray {
    return this.getGlobalArray('post');
  }

  setPostArray(array: Value): this {
    return this.setGlobalArray('post', array);
  }

  cookie(key: Value, fallback: Value = null): Mixed {
    return inputArray('cookie').get(key) ?? fallback;
  }

  setCookie(key: Value, value: Value): this {
    return this.#change('cookie', key, value);
  }

  unsetCookie(key: Value): this {
    return this.#change('cookie', key);
  }

  getCookieArray(): PhpArray {
    return this.getGlobalArray('cookie');
  }

  setCookieArray(array: Value): this {
    return this.setGlobalArray('cookie', array);
  }

  request(key: Value, fallback: Value = null): Mixed {
    return inputArray('request').get(key) ?? fallback;
  }

  setRequest(key: Value, value: Value): this {
    return this.#change('request', key, value);
  }

  unsetRequest(key: Value): this {
    return this.#change('request', key);
  }

  getRequestArray(): PhpArray {
    return this.getGlobalArray('request');
  }

  setRequestArray(array: Value): this {
    return this.setGlobalArray('request', array);
  }

  getFilesArray(): PhpArray {
    return this.getGlobalArray('files');
  }

  setFilesArray(array: Value): this {
    return this.setGlobalArray('files', array);
  }

  getGlobalArray(name: Value): PhpArray {
    return inputArray(str(name)).copy();
  }

  setGlobalArray(name: Value, array: Value): this {
    replaceInput(str(name), array);
    return this;
  }

  #change(name: string, key: Value, value?: Value): this {
    changeInput(name, key, value);
    return this;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Superglobals' });
  }
}
