import { currentIfAny } from './context.js';

/**
 * Marks a wait that the app asked for, such as a query or a pause. When it ends, the host may charge the request for
 * what it computes next, or stop one that is over its limits: a loop that waits in each turn never stalls the process.
 */
export function waitingFor<T>(result: T): T {
  const meter = result instanceof Promise ? currentIfAny()?.exchange.meter : undefined;
  return meter ? ((result as Promise<unknown>).finally(() => meter.resume()) as T) : result;
}
