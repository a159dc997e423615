// What a request may use, and has used. `max_execution_time` counts computing, as it does in PHP on Linux;
// `limits.requestSeconds` counts waiting too. `set_time_limit` starts both again.
import { Level, exit, report } from '../../php/core.js';
import type { HttpExchange } from '../http/exchange.js';

/** What PHP's `hard_timeout` leaves to the shutdown functions. */
const AFTERWARDS_MILLISECONDS = 2000;

export function iniOf({ context, project }: HttpExchange, name: string): string | undefined {
  return context?.ini.get(name) ?? project.program.ini[name];
}

export function executionSeconds(exchange: HttpExchange): number {
  const seconds = Number(iniOf(exchange, 'max_execution_time') ?? 30);
  return seconds > 0 ? seconds : Infinity;
}

export function wallSeconds(exchange: HttpExchange): number {
  const raised = exchange.context?.ini.has('max_execution_time') ? executionSeconds(exchange) : 0;
  return Math.max(exchange.project.limits.requestSeconds || Infinity, raised);
}

export function outOfTime(seconds: number): string {
  return `Maximum execution time of ${seconds} ${seconds === 1 ? 'second' : 'seconds'} exceeded`;
}

export function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Only a request that has lasted a while gets one, so the others pay nothing. */
export class Meter {
  /** Milliseconds of computing after waits. */
  computed: number = 0;
  /** When it was first told to stop. */
  stoppedAt: number | undefined;
  #reason: string | undefined;
  #measuring: boolean = false;

  constructor(private readonly exchange: HttpExchange) {}

  /** The request ends with this fatal error when its wait does. */
  stop(reason: string): void {
    this.#reason = reason;
    this.stoppedAt ??= Date.now();
  }

  resume(): void {
    const seconds = executionSeconds(this.exchange);
    if (this.computed > seconds * 1000) {
      this.computed = Math.max(0, seconds * 1000 - AFTERWARDS_MILLISECONDS);
      this.stop(outOfTime(seconds));
    }
    const reason = this.#reason;
    this.#reason = undefined;
    if (!reason) return this.#measure();
    report(Level.error, reason);
    exit(255);
  }

  /** From a promise's callback, the next tick comes when all that can run without waiting has run. */
  #measure(): void {
    if (this.#measuring) return;
    this.#measuring = true;
    const [began, used] = [performance.now(), processorMilliseconds()];
    process.nextTick(() => {
      const sinceRestart = Date.now() - this.exchange.timedFrom + 1;
      this.computed += Math.min(performance.now() - began, processorMilliseconds() - used, sinceRestart);
      this.#measuring = false;
    });
  }
}
