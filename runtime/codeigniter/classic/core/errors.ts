// Error pages, and the handlers that PHP's errors and uncaught exceptions go to.
import {
  Exit,
  Level,
  className,
  current,
  drive,
  errorState,
  exit,
  iniValue,
  str,
  toInt,
  toThrowable,
  write,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Throwable,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import type { CI_Exceptions } from './exceptions.js';
import { logIsOn } from './log.js';
import { replacementOf } from './overrides.js';
import { loadCore } from './registry.js';
import { set_status_header } from './status.js';

const E_STRICT = 2048;
/** E_ERROR, E_PARSE, E_CORE_ERROR, E_COMPILE_ERROR and E_USER_ERROR. */
const FATAL = 1 | 4 | 16 | 64 | 256;

function logUncaught(error: Throwable): void {
  current().exchange.log(`Uncaught ${className(error)}: ${error.getMessage()}\n${error.getTraceAsString()}`);
}

/** Lets work that is still waiting for I/O finish before the request ends. */
export function finishLater(result: unknown): void {
  if (!(result instanceof Promise)) return;
  const settled = result.catch((error: unknown) => {
    current().exiting = false;
    if (!(error instanceof Exit)) logUncaught(toThrowable(error));
  });
  errorState().pending.push(settled);
}

/**
 * Ends the request with a page that may itself wait for I/O. The page goes on while the stack unwinds,
 * so callers need not be asynchronous.
 */
function endWith(page: unknown, status: number): never {
  finishLater(page);
  return exit(status);
}

function* withExceptions(use: (errors: CI_Exceptions) => unknown): Steps<Mixed> {
  return yield use(yield loadCore('Exceptions'));
}

/** Shows the general error page and ends the request. */
export function show_error(
  message: Value,
  status_code: Value = 500,
  heading: Value = 'An Error Was Encountered',
): never {
  const own = replacementOf(show_error);
  if (own) endWith(own(message, status_code, heading), 1);
  const { errorViews, coreFolder } = flags();
  const code = Math.abs(toInt(status_code));
  // A small number is an exit status for the command line.
  const isExitStatus = errorViews && code < 100;
  const title = coreFolder ? heading : 'An Error Was Encountered';
  const status = errorViews ? (isExitStatus ? 500 : code) : status_code;
  function* page(): Steps<void> {
    write(str(yield* withExceptions((errors) => errors.show_error(title, message, 'error_general', status))));
  }
  return endWith(drive(page()), isExitStatus ? code + 9 : +errorViews);
}

/** Shows the 404 page and ends the request. */
export function show_404(page: Value = '', log_error: Value = true): never {
  const own = replacementOf(show_404);
  const shown = own ? own(page, log_error) : drive(withExceptions((errors) => errors.show_404(page, log_error)));
  return endWith(shown, flags().errorViews ? 4 : 0);
}

function displaysErrors(): boolean {
  return !/^(?:off|none|no|false|null|0|)$/i.test(iniValue('display_errors') ?? '');
}

/** Logs one of PHP's diagnostics and, where errors are displayed, shows it. */
export function _error_handler(severity: Value, message: Value, filepath: Value, line: Value): MaybePromise<void> {
  const level = toInt(severity);
  const fatal = (level & FATAL) === level;
  if (fatal) set_status_header(500);
  if ((level & current().errorReporting) !== level) return;
  const reported = drive(
    withExceptions((errors) => {
      errors.log_exception(severity, message, filepath, line);
      return displaysErrors() && errors.show_php_error(severity, message, filepath, line);
    }),
  );
  if (fatal) endWith(reported, 1);
  finishLater(reported);
}

/** Takes uncaught exceptions; before 3.0 it took PHP's diagnostics instead. */
export function _exception_handler(
  subject: Mixed,
  message: Value = '',
  filepath: Value = '',
  line: Value = 0,
): MaybePromise<void> {
  if (flags().errorViews) return drive(uncaught(subject));
  const shown = (subject & current().errorReporting) === subject;
  if (subject === E_STRICT || (!shown && !logIsOn())) return;
  function* report(): Steps<void> {
    const errors: CI_Exceptions = yield loadCore('Exceptions');
    if (shown) yield errors.show_php_error(subject, message, filepath, line);
    if (logIsOn()) errors.log_exception(subject, message, filepath, line);
  }
  finishLater(drive(report()));
}

function* uncaught(exception: Throwable): Steps<void> {
  logUncaught(exception);
  const errors: CI_Exceptions = yield loadCore('Exceptions');
  errors.log_exception('error', `Exception: ${exception.getMessage()}`, exception.getFile(), exception.getLine());
  if (flags().exceptionAlwaysFails || displaysErrors()) set_status_header(500);
  if (displaysErrors()) yield errors.show_exception(exception);
  exit(1);
}

/** Reports the fatal error, if any, that ended the request. */
export function _shutdown_handler(): MaybePromise<void> {
  const { last } = errorState();
  if (last?.type === Level.error) return _error_handler(last.type, last.message, last.file, last.line);
}
