import { classConstant, hasClassConstant } from '../objects/class-constants.js';
import { PhpError, raise } from '../objects/exceptions.js';
import { copyOf } from '../values/array.js';
import { bool, str } from '../values/casts.js';
import type { Mixed, Value } from '../values/types.js';
import { current, perRequest, phpAtLeast } from './context.js';
import { notice, warning } from './diagnostics.js';
import { mapPerRequest, type RecurringMap } from './recurring.js';
import { loadClassNow, requireClass } from './symbols.js';

/** What this request has defined. */
export const userConstants: () => RecurringMap<string, Mixed> = mapPerRequest();
const anyCaseConstants = perRequest(() => new Map<string, Mixed>());

/** Built-in constants whose value belongs to the request, such as `STDOUT`. The standard library adds them as it loads. */
export const requestConstants: Map<string, (name: string) => Mixed> = new Map();

function engineConstant(name: string): Mixed {
  const { program, exchange } = current();
  switch (name) {
    case 'PHP_VERSION':
      return program.version;
    case 'PHP_VERSION_ID':
      return program.versionId;
    case 'PHP_MAJOR_VERSION':
      return Math.floor(program.versionId / 10000);
    case 'PHP_MINOR_VERSION':
      return Math.floor(program.versionId / 100) % 100;
    case 'PHP_RELEASE_VERSION':
      return program.versionId % 100;
    case 'PHP_SAPI':
      return exchange.sapi;
    default:
      return program.builtinConstants.get(name) ?? requestConstants.get(name)?.(name);
  }
}

/** A constant's value, or `undefined`. */
export function findConstant(name: string): Mixed {
  const own = userConstants().get(name);
  if (own !== undefined) return own;
  if (name[0] === '\\') return findConstant(name.slice(1));
  return engineConstant(name) ?? (phpAtLeast(8) ? undefined : anyCaseConstants().get(name.toLowerCase()));
}

export function define(constant_name: Value, value: Value, case_insensitive: Value = false): boolean {
  const name = str(constant_name);
  const own = userConstants();
  if (own.has(name) || (!own.recurs(name) && engineConstant(name) !== undefined)) {
    (phpAtLeast(8) ? warning : notice)(`Constant ${name} already defined`);
    return false;
  }
  own.set(name, copyOf(value) ?? null);
  if (bool(case_insensitive) && !phpAtLeast(8)) anyCaseConstants().set(name.toLowerCase(), value);
  return true;
}

export function defined(constant_name: Value): boolean {
  const name = str(constant_name);
  const own = userConstants();
  if (own.recurs(name) && phpAtLeast(8)) return own.has(name);
  if (!name.includes('::')) return findConstant(name) !== undefined;
  const [owner, member] = name.split('::');
  const cls = loadClassNow(owner);
  return cls !== undefined && hasClassConstant(cls, member);
}

export function constant(name: Value): Mixed {
  const value = findConstant(str(name));
  if (value !== undefined) return value;
  const [owner, member] = str(name).split('::');
  if (member !== undefined && (phpAtLeast(8) || defined(name))) return classConstant(requireClass(owner), member);
  if (phpAtLeast(8)) raise(PhpError, `Undefined constant "${owner}"`);
  warning(`constant(): Couldn't find constant ${str(name)}`);
  return null;
}

/** Constants that the app defines as it runs: `APPPATH` → `constants.APPPATH`. Before PHP 8 an unknown one is its name. */
export const constants: Readonly<Record<string, Mixed>> = new Proxy(
  {},
  {
    get(_target: object, name: string | symbol): Mixed {
      if (typeof name !== 'string') return undefined;
      const value = findConstant(name);
      if (value !== undefined) return value;
      if (phpAtLeast(8)) raise(PhpError, `Undefined constant "${name}"`);
      (phpAtLeast(7, 2) ? warning : notice)(`Use of undefined constant ${name} - assumed '${name}'`);
      return name;
    },
  },
);
