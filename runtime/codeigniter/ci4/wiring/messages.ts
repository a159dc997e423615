import { bool, str, type Mixed, type Throwable, type Value } from '../../../php/core.js';
import type { Language } from '../language/language.js';
import { textArgument } from './arguments.js';
import { make } from './classes.js';
import { serviceNow } from './services.js';

/** A line of a language file in the request's locale, with its placeholders filled in. */
export function lang(line: Value, args: Value = [], locale: Value = null): Mixed {
  const language: Language = serviceNow('language');
  const active = language.getLocale();
  if (!bool(locale) || locale === active) return language.getLine(str(line), args);
  language.setLocale(locale);
  const found = language.getLine(str(line), args);
  language.setLocale(active);
  return found;
}

/** Writes to the log if the level is within the threshold. */
export function log_message(level: Value, message: Value, context: Value = []): void {
  serviceNow('logger').log(level, textArgument(message), context);
}

/** An exception with this message, to throw. */
export function exception<T extends Throwable>(type: new () => T, message: string, code: number = 0): T {
  return make(type, message, code);
}

/** An exception whose message is a language line, to throw. */
export function failure<T extends Throwable>(type: new () => T, line: string, args: Value = [], code: number = 0): T {
  return exception(type, lang(line, args), code);
}
