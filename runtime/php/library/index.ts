// Exactly what PHP has built in: every export is a PHP function, class or constant.
export * from '../constructs/extract-flags.js';
export { Closure } from '../objects/classes.js';
export {
  ArgumentCountError,
  ArithmeticError,
  AssertionError,
  BadFunctionCallException,
  BadMethodCallException,
  CompileError,
  DivisionByZeroError,
  DomainException,
  ErrorException,
  Exception,
  InvalidArgumentException,
  LengthException,
  LogicException,
  OutOfBoundsException,
  OutOfRangeException,
  OverflowException,
  ParseError,
  PhpError,
  PhpTypeError,
  RangeException,
  RuntimeException,
  Throwable,
  UnderflowException,
  UnexpectedValueException,
  UnhandledMatchError,
  ValueError,
} from '../objects/exceptions.js';
export { PhpGenerator } from '../objects/generator.js';
export * from '../objects/interfaces.js';
export { constant, define, defined } from '../request/constants.js';
export * from './caches/index.js';
export * from './data/index.js';
export * from './database/index.js';
export * from './system/index.js';
export * from './text/index.js';
