import { className } from '../objects/classes.js';
import { toThrowable } from '../objects/exceptions.js';
import { destroy, pendingDestructors } from '../objects/instances.js';
import type { MaybePromise } from '../values/types.js';
import { RequestContext, perRequest, within, type Exchange } from './context.js';
import { Level, errorState, report } from './diagnostics.js';
import { drive, type Steps } from './eventual.js';
import { Exit } from './exit.js';
import { flushBuffer, outputBuffers } from './output.js';
import type { Program } from './program.js';

/** `register_shutdown_function`'s queue. */
export const shutdownFunctions: () => (() => unknown)[] = perRequest(() => []);

export interface Outcome {
  context: RequestContext;
  /** The exit status. */
  status: number;
}

/** Runs `main` as one PHP request, then ends it as PHP does: shutdown functions, destructors, buffers. Never throws. */
export function runRequest(program: Program, exchange: Exchange, main: () => unknown): MaybePromise<Outcome> {
  const outcome = { context: new RequestContext(program, exchange), status: 0 };
  return within(outcome.context, () => drive(phases(outcome, main)));
}

function* phases(outcome: Outcome, main: () => unknown): Steps<Outcome> {
  const { context } = outcome;
  yield* attempt(outcome, main);
  for (const pending of errorState().pending) yield pending;
  for (const shutdown of shutdownFunctions()) if (!(yield* attempt(outcome, shutdown))) break;
  if (errorState().last?.type !== Level.error) {
    // PHP lets go of the global variables first, last to first.
    const pending = pendingDestructors();
    const held = pending.size ? Object.values(context.globals).filter((value) => pending.has(value)) : [];
    for (const objects of [held.reverse(), pending])
      for (const object of objects) yield* attempt(outcome, () => destroy(object));
  }
  while (outputBuffers().length) yield* attempt(outcome, flushBuffer);
  while (context.cleanups.length) yield* attempt(outcome, context.cleanups.pop()!);
  return outcome;
}

/** Says whether `work` ran to its end. */
function* attempt(outcome: Outcome, work: () => unknown): Steps<boolean> {
  try {
    yield work();
    return true;
  } catch (error) {
    outcome.context.exiting = false;
    if (error instanceof Exit) {
      outcome.status = error.status;
      return false;
    }
    outcome.status = 255;
    const thrown = toThrowable(error);
    const handler = errorState().exceptionHandlers.splice(0).at(-1)?.handler;
    if (handler) yield* attempt(outcome, () => handler(thrown));
    else {
      const place = thrown.file ? ` in ${thrown.file}:${thrown.line}` : '';
      report(Level.error, `Uncaught ${className(thrown)}: ${thrown.message}${place}`);
      outcome.context.exchange.log(thrown.getTraceAsString());
    }
    return false;
  }
}
