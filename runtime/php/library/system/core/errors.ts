import { appendFileSync } from 'node:fs';
import {
  AssertionError,
  Level,
  PhpArray,
  Throwable,
  absolutePath,
  applyFunction,
  arr,
  bool,
  current,
  errorState,
  exit,
  invoke,
  perRequest,
  phpAtLeast,
  raise,
  report,
  shutdownFunctions,
  str,
  toBytes,
  toInt,
  warning,
  wrongValue,
} from '../../../core.js';
import type { Callable, Mixed, PhpFunction, Value } from '../../../core.js';
import { callbackArgument } from './functions.js';
import { setting, settingEnabled } from './settings.js';

export function error_reporting(error_level: Value = null): number {
  const context = current();
  const previous = context.errorReporting;
  if (error_level != null) {
    context.errorReporting = toInt(error_level) | 0;
    context.ini.set('error_reporting', String(context.errorReporting));
  }
  return previous;
}

/** `null` for no handler, and `undefined` for a callback that is not valid. */
function handlerFor(name: string, callback: Callable): PhpFunction | null | undefined {
  if (callback == null) return null;
  const target = callbackArgument(name, callback);
  return target && ((...args: Mixed[]): Mixed => applyFunction(target, undefined, args));
}

export function set_error_handler(callback: Callable, error_levels: Value = 32767): Mixed {
  const { handlers } = errorState();
  const previous = handlers.at(-1)?.callable ?? null;
  const handler = handlerFor('set_error_handler', callback);
  if (handler === undefined) return null;
  handlers.push({ callable: callback, handler, levels: toInt(error_levels) });
  return previous;
}

export function restore_error_handler(): boolean {
  errorState().handlers.pop();
  return true;
}

export function set_exception_handler(callback: Callable): Mixed {
  const { exceptionHandlers } = errorState();
  const previous = exceptionHandlers.at(-1)?.callable ?? null;
  const handler = handlerFor('set_exception_handler', callback);
  if (handler === undefined) return null;
  exceptionHandlers.push({ callable: callback, handler });
  return previous;
}

export function restore_exception_handler(): boolean {
  errorState().exceptionHandlers.pop();
  return true;
}

const USER_LEVELS: readonly number[] = [Level.userError, Level.userWarning, Level.userNotice, Level.userDeprecated];

/** @prints */
export function trigger_error(message: Value, error_level: Value = 1024): boolean {
  if (!USER_LEVELS.includes(toInt(error_level))) {
    const rule = 'must be one of E_USER_ERROR, E_USER_WARNING, E_USER_NOTICE, or E_USER_DEPRECATED';
    return wrongValue('trigger_error', 2, 'error_level', rule);
  }
  report(toInt(error_level), str(message));
  return true;
}

/** @prints */
export function user_error(message: Value, error_level: Value = 1024): boolean {
  return trigger_error(message, error_level);
}

export function error_get_last(): PhpArray | null {
  const { last } = errorState();
  return last && arr({ ...last });
}

/** @since 7.0 */
export function error_clear_last(): void {
  errorState().last = null;
}

function appended(path: string, text: string): boolean {
  try {
    appendFileSync(absolutePath(path), toBytes(text));
    return true;
  } catch {
    return false;
  }
}

/** A message that was meant to be mailed (type 1) is logged instead, and the result is `false`. */
export function error_log(message: Value, message_type: Value = 0, destination: Value = null): boolean {
  const type = toInt(message_type);
  if (type === 3) {
    if (appended(str(destination), str(message))) return true;
    warning(`error_log(${str(destination)}): Failed to open stream`);
    return false;
  }
  const file = type === 0 ? setting('error_log')! : '';
  const [, day, month, year, time] = new Date().toUTCString().split(' ');
  const filed = file && file !== 'syslog' && appended(file, `[${day}-${month}-${year} ${time} UTC] ${str(message)}\n`);
  if (!filed) current().exchange.log(str(message));
  return type !== 1;
}

const syslogPrefix = perRequest(() => ({ text: '' }));

export function openlog(prefix: Value): boolean {
  syslogPrefix().text = `${str(prefix)}: `;
  return true;
}

/** The message goes to the server's log. */
export function syslog(priority: Value, message: Value): boolean {
  current().exchange.log(`<${toInt(priority)}>${syslogPrefix().text}${str(message)}`);
  return true;
}

export function closelog(): boolean {
  syslogPrefix().text = '';
  return true;
}

const ASSERT_SETTINGS = ['', 'assert.active', 'assert.callback', 'assert.bail', 'assert.warning', 'assert.exception'];
const assertCallback = perRequest<{ callable: Callable }>(() => ({ callable: null }));

export function assert_options(option: Value, value?: Value): Mixed {
  const name = ASSERT_SETTINGS[toInt(option)];
  if (!name) return wrongValue('assert_options', 1, 'option', 'must be an ASSERT_* constant');
  const previous = name === 'assert.callback' ? assertCallback().callable : +settingEnabled(name);
  if (value === undefined) return previous;
  if (name === 'assert.callback') assertCallback().callable = value;
  else current().ini.set(name, str(value));
  return previous;
}

/** From PHP 7 assertions are off unless `zend.assertions` is 1, as in production. */
export function assert(assertion: Value, description: Value = null): boolean {
  const active = settingEnabled('assert.active') && (!phpAtLeast(7) || setting('zend.assertions') === '1');
  if (!active || bool(assertion)) return true;
  if (assertCallback().callable) invoke(assertCallback().callable, '', 0, null, description);
  if (description instanceof Throwable) throw description;
  const message = str(description ?? 'assert(false)');
  if (phpAtLeast(8) && settingEnabled('assert.exception')) raise(AssertionError, message, 1);
  if (settingEnabled('assert.warning')) warning(`assert(): ${message} failed`);
  return settingEnabled('assert.bail') && exit(255);
}

export function register_shutdown_function(callback: Callable, ...args: Value[]): void {
  const target = callbackArgument('register_shutdown_function', callback);
  if (target) shutdownFunctions().push(() => applyFunction(target, undefined, args));
}
