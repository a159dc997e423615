import { PhpError, raise } from '../objects/exceptions.js';
import { includedFunction } from '../request/symbols.js';
import { str } from '../values/casts.js';
import type { Mixed, Value } from '../values/types.js';

/** The parent of a class that extends one which no converted file declares. */
export function missingClass(name: string): new () => Mixed {
  return class {
    readonly never: never = raise(PhpError, `Class "${name}" not found`);
  };
}

/** `function_exists` of a function that only other PHP versions have built in. */
export function appDeclares(name: Value): boolean {
  return includedFunction(str(name)) !== undefined;
}
