import { currentIfAny, phpAtLeast } from '../request/context.js';
import { Exit } from '../request/exit.js';
import { PhpArray } from '../values/array.js';
import { int, str } from '../values/casts.js';
import type { Mixed, Value } from '../values/types.js';
import { className, internalBase, isA, type PhpClass } from './classes.js';
import { describe } from './describe.js';

/** What `Exception` and `Error` share. */
export abstract class Throwable extends Error {
  static readonly [internalBase]: boolean = true;

  override message: Mixed = '';
  code: Mixed = 0;
  file: Mixed = '';
  line: Mixed = 0;
  #previous: Mixed = null;

  __construct(message?: Mixed, code?: Mixed, previous?: Mixed, ..._rest: Mixed[]): Mixed {
    if (message != null) this.message = str(message);
    if (code) this.code = int(code);
    this.#previous = previous ?? null;
  }

  getMessage(): string {
    return str(this.message);
  }

  getCode(): Mixed {
    return this.code;
  }

  getPrevious(): Mixed {
    return this.#previous;
  }

  getFile(): string {
    return str(this.file);
  }

  getLine(): number {
    return this.line;
  }

  getTrace(): PhpArray {
    return new PhpArray();
  }

  /** The TypeScript stack, numbered as PHP numbers its own. */
  getTraceAsString(): string {
    const frames = (this.stack ?? '').split('\n').filter((line) => line.startsWith('    at '));
    return [...frames.map((frame) => frame.slice(7)), '{main}'].map((frame, index) => `#${index} ${frame}`).join('\n');
  }

  __toString(): string {
    const heading = this.message === '' ? className(this) : `${className(this)}: ${this.getMessage()}`;
    return `${heading} in ${this.getFile()}:${this.line}\nStack trace:\n${this.getTraceAsString()}`;
  }

  static {
    describe(this, { protected: ['message', 'code', 'file', 'line'] });
  }
}

export class Exception extends Throwable {}

export class ErrorException extends Exception {
  severity: Mixed = 1;

  override __construct(
    message?: Mixed,
    code?: Mixed,
    severity?: Mixed,
    filename?: Mixed,
    line?: Mixed,
    previous?: Mixed,
    ..._rest: Mixed[]
  ): Mixed {
    super.__construct(message, code, previous);
    this.severity = severity ?? 1;
    this.file = filename ?? '';
    this.line = line ?? 0;
  }

  getSeverity(): number {
    return this.severity;
  }

  static {
    describe(this, { protected: ['severity'] });
  }
}

/** PHP's `Error`. */
export class PhpError extends Throwable {
  static {
    describe(this, { name: 'Error' });
  }
}

/** PHP's `TypeError`. */
export class PhpTypeError extends PhpError {
  static {
    describe(this, { name: 'TypeError' });
  }
}

export class ValueError extends PhpError {}
export class ArgumentCountError extends PhpTypeError {}
export class ArithmeticError extends PhpError {}
export class DivisionByZeroError extends ArithmeticError {}
export class AssertionError extends PhpError {}
export class UnhandledMatchError extends PhpError {}
export class CompileError extends PhpError {}
export class ParseError extends CompileError {}

/** Ends the request whatever the app catches: a failed `require`, or a line that could not be converted. */
export class FatalError extends PhpError {}

export class LogicException extends Exception {}
export class BadFunctionCallException extends LogicException {}
export class BadMethodCallException extends BadFunctionCallException {}
export class DomainException extends LogicException {}
export class InvalidArgumentException extends LogicException {}
export class LengthException extends LogicException {}
export class OutOfRangeException extends LogicException {}
export class RuntimeException extends Exception {}
export class OutOfBoundsException extends RuntimeException {}
export class OverflowException extends RuntimeException {}
export class RangeException extends RuntimeException {}
export class UnderflowException extends RuntimeException {}
export class UnexpectedValueException extends RuntimeException {}

/** Throws a PHP exception from the runtime. */
export function raise(type: new () => Throwable, message: string, code: Mixed = 0): never {
  throw Object.assign(new type(), { message, code });
}

/** A new exception, with the file and line of its `new`. */
export function located<T>(exception: T, file: string, line: number): T {
  if (exception instanceof Throwable && exception.file === '') Object.assign(exception, { file, line });
  return exception;
}

/** Stands where PHP could not be converted. `where` is its file and line. */
export function unconverted(finding: string, where: string, message: string): never {
  return raise(FatalError, `${where}: ${message} [${finding}]`);
}

/** Whatever JavaScript threw, as the `Error` that PHP would have thrown. */
export function toThrowable(error: unknown): Throwable {
  if (error instanceof Throwable) return error;
  const made = new PhpError();
  const message = error instanceof Error ? error.message : String(error);
  const method = /^Cannot read properties of (?:null|undefined) \(reading '(\w+)'\)/.exec(message)?.[1];
  const property = /^Cannot set properties of (?:null|undefined) \(setting '(\w+)'\)/.exec(message)?.[1];
  const [, frozen, owner] = /^Cannot assign to read only property '(\w+)' of object '#<(\w+)>'/.exec(message) ?? [];
  const absent = /\.(\w+) is not a function$/.exec(message)?.[1];
  if (absent) made.message = `Call to a member function ${absent}() on a value that does not have it`;
  else if (frozen) made.message = `Cannot modify readonly property ${owner}::$${frozen}`;
  else if (method) made.message = `Call to a member function ${method}() on null`;
  else made.message = property ? `Attempt to assign property "${property}" on null` : message;
  if (error instanceof Error) made.stack = error.stack;
  return made;
}

/** What a `catch` block may see: the exception if it is of one of `types`. Anything else, and `exit`, goes on up. */
export function caught<T extends PhpClass[]>(error: unknown, ...types: T): InstanceType<T[number]>;
export function caught(error: unknown, ...types: Value[]): Mixed;
export function caught(error: unknown, ...types: Value[]): Mixed {
  if (error instanceof Exit || error instanceof FatalError) throw error;
  const thrown = toThrowable(error);
  const fatal = thrown instanceof PhpError && currentIfAny() && !phpAtLeast(7);
  if (fatal || (types.length && !types.some((type) => isA(thrown, type)))) throw thrown;
  return thrown;
}
