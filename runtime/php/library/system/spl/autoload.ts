import {
  PhpArray,
  after,
  bool,
  drive,
  include_once,
  includedFunction,
  isIncludable,
  loadClass,
} from '../../../core.js';
import { applyFunction, declaredClass, perRequest, phpAtLeast, same, str, symbols } from '../../../core.js';
import type { Callable, MaybePromise, Mixed, Steps, Value } from '../../../core.js';
import { callbackArgument } from '../core/functions.js';
import { get_include_path } from '../core/ini.js';

const extensions = perRequest(() => ({ list: '.inc,.php' }));

export function spl_autoload_register(
  callback: Callable = null,
  throw_: Value = true,
  prepend: Value = false,
): boolean {
  const callable = callback ?? 'spl_autoload';
  const target = callbackArgument('spl_autoload_register', callable);
  if (!target) return false;
  const queue = symbols().autoloaders;
  if (queue.some((entry) => same(entry.callable, callable))) return true;
  const load = (name: string): Mixed => applyFunction(target, undefined, [name]);
  queue.splice(bool(prepend) ? 0 : queue.length, 0, { callable, load });
  return true;
}

export function spl_autoload_unregister(callback: Callable): boolean {
  const queue = symbols().autoloaders;
  const position = queue.findIndex((entry) => same(entry.callable, callback));
  if (position >= 0) queue.splice(position, 1);
  return position >= 0;
}

export function spl_autoload_functions(): PhpArray | false {
  const queue = symbols().autoloaders;
  if (queue.length || phpAtLeast(8)) return PhpArray.list(queue.map((entry) => entry.callable));
  return includedFunction('__autoload') ? PhpArray.list(['__autoload']) : false;
}

export function spl_autoload_call(name: Value): MaybePromise<void> {
  return after(loadClass(str(name)), () => undefined);
}

export function spl_autoload_extensions(file_extensions: Value = null): string | null {
  if (file_extensions == null) return extensions().list;
  extensions().list = str(file_extensions);
  return null;
}

function* includeByName(name: string, suffixes: string): Steps<void> {
  const base = name.toLowerCase().replaceAll('\\', '/');
  for (const suffix of suffixes.split(',')) {
    const paths = get_include_path()
      .split(':')
      .map((folder) => `${folder}/${base}${suffix}`);
    const path = paths.find(isIncludable);
    if (path) yield include_once(path);
    if (declaredClass(name)) return;
  }
}

export function spl_autoload(name: Value, file_extensions: Value = null): MaybePromise<void> {
  return drive(includeByName(str(name), str(file_extensions ?? extensions().list)));
}
