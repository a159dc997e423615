import type { PhpFunction } from '../values/types.js';
import { current, currentIfAny, perRequest, phpAtLeast } from './context.js';
import { ensuring } from './eventual.js';
import { exit } from './exit.js';
import { iniEnabled } from './ini.js';
import { write } from './output.js';

export const Level = {
  error: 1,
  warning: 2,
  notice: 8,
  userError: 256,
  userWarning: 512,
  userNotice: 1024,
  deprecated: 8192,
  userDeprecated: 16384,
} as const;

/** The levels that `@` does not hide from PHP 8 on. */
const FATAL_LEVELS = 4437;

export interface Diagnostic {
  type: number;
  message: string;
  file: string;
  line: number;
}

export interface ErrorState {
  /** `set_error_handler`'s stack; `callable` is the value as the app gave it. */
  handlers: { callable: unknown; handler: PhpFunction | null; levels: number }[];
  exceptionHandlers: { callable: unknown; handler: PhpFunction | null }[];
  last: Diagnostic | null;
  handling: boolean;
  /** Error handlers that are still waiting for I/O. The request ends after them. */
  pending: Promise<unknown>[];
}

export const errorState: () => ErrorState = perRequest(() => ({
  handlers: [],
  exceptionHandlers: [],
  last: null,
  handling: false,
  pending: [],
}));

function label(level: number): string {
  if (level & FATAL_LEVELS) return 'Fatal error';
  if (level & (Level.notice | Level.userNotice)) return 'Notice';
  return level & (Level.deprecated | Level.userDeprecated) ? 'Deprecated' : 'Warning';
}

/** Raises a diagnostic as the engine does: to the app's handler if it has one, otherwise to the log and the page. */
export function report(level: number, message: string): void {
  const context = currentIfAny();
  if (!context) return;
  const state = errorState();
  const top = state.handlers.at(-1);
  if (top?.handler && top.levels & level && level !== Level.error && !state.handling) {
    state.handling = true;
    try {
      const result = top.handler(level, message, '', 0);
      if (result instanceof Promise) state.pending.push(result.catch((error: unknown) => error));
      if (result !== false) return;
    } finally {
      state.handling = false;
    }
  }
  state.last = { type: level, message, file: '', line: 0 };
  const displayed = (context.errorReporting & level) !== 0 && iniEnabled('display_errors');
  if (context.errorReporting & level) context.exchange.log(`PHP ${label(level)}:  ${message}`);
  if (displayed) write(`\n${label(level)}: ${message}\n`);
  if (level & FATAL_LEVELS && !displayed && !context.headersSent && context.head.status === 200)
    context.head.status = 500;
  if (level === Level.userError) exit(255);
}

export function warning(message: string): void {
  report(Level.warning, message);
}

export function notice(message: string): void {
  report(Level.notice, message);
}

export function deprecation(message: string): void {
  report(Level.deprecated, message);
}

/** `@expression` → `quietly(() => expression)` */
export function quietly<T>(work: () => T): T {
  const context = current();
  const before = context.errorReporting;
  const during = (context.errorReporting = phpAtLeast(8) ? before & FATAL_LEVELS : 0);
  return ensuring(work, () => {
    if (context.errorReporting === during) context.errorReporting = before;
  });
}
