import { PhpError, located, raise } from '../objects/exceptions.js';
import { appPath } from '../request/include.js';
import { includedFunction } from '../request/symbols.js';
import { str } from '../values/casts.js';
import type { Mixed, Value } from '../values/types.js';

/** The parent of a class that extends one which no converted file declares. */
export function missingClass(name: string, file?: string, line: number = 0): new () => Mixed {
  const fail = (): never => raise(PhpError, `Class "${name}" not found`);
  return class {
    readonly never: never = file ? failingAt(file, line, fail) : fail();
  };
}

/** Looks for what a finding says is missing. PHP's error for that gets the finding's file and line. */
export function failingAt<T>(file: string, line: number, lookup: () => T): T {
  const fail = (error: unknown): never => {
    throw located(error, appPath(file), line);
  };
  try {
    const found = lookup();
    return found instanceof Promise ? (found.catch(fail) as T) : found;
  } catch (error) {
    return fail(error);
  }
}

/** `function_exists` of a function that only other PHP versions have built in. */
export function appDeclares(name: Value): boolean {
  return includedFunction(str(name)) !== undefined;
}
