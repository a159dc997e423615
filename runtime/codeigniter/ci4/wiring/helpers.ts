import {
  after,
  callStatic,
  functionNamed,
  now,
  perRequest,
  str,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { classNamed } from './classes.js';
import { appConstant, includeOnce } from './files.js';
import { memoized } from '../../../memo.js';
import { loaderState } from './namespaces.js';
import { listOf } from './reading.js';
import { serviceNow } from './services.js';

const loaded = perRequest(() => new Set<string>());

/** The app's file first and the framework's last, since the first declaration of a function stands. */
function filesOf(name: string): readonly string[] {
  if (name.includes('\\')) {
    const file = serviceNow('locator').locateFile(name, 'Helpers');
    if (file) return [file];
    throw now(callStatic(classNamed('CodeIgniter\\Files\\Exceptions\\FileNotFoundException'), 'forFileNotFound', name));
  }
  const files = loaderState().namespaces.search(helperPath(name));
  if (files.length < 2) return files;
  const own = `${appConstant('APPPATH')}Helpers/`;
  return files.toSorted((a, b) => Number(b.startsWith(own)) - Number(a.startsWith(own)));
}

const fileName = memoized((name) => (name.includes('_helper') ? name : `${name}_helper`));
const helperPath = memoized((name) => `Helpers/${name.endsWith('.php') ? name : `${name}.php`}`);

/** Loads helper files by name, from the app, its modules and the framework. */
export function helper(filenames: Value): MaybePromise<void> {
  let waiting: MaybePromise<unknown>;
  for (const one of listOf(filenames)) {
    const name = fileName(str(one));
    if (loaded().has(name)) continue;
    for (const file of filesOf(name)) {
      loaded().add(name);
      waiting = after(waiting, () => includeOnce(file));
    }
  }
  return after(waiting, () => {});
}

/** Calls a function of one of the framework's helpers, or the app's version of it. */
export function callHelper(file: string, name: string, ...args: Mixed[]): Mixed {
  now(helper(file));
  return functionNamed(name)(...args);
}
