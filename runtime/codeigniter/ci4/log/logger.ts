import {
  Throwable,
  bool,
  current,
  describe,
  drive,
  errorState,
  isArray,
  peek,
  str,
  superglobals,
  toArray,
  toInt,
  toThrowable,
  type Key,
  type Mixed,
  type PhpArray,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { is_numeric, print_r } from '../../../php/library/index.js';
import { FrameworkException } from '../exceptions/framework.js';
import { clean_path } from '../helpers/general.js';
import { newNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { appConstant } from '../wiring/files.js';
import { failure } from '../wiring/messages.js';
import { listOf, pairsOf } from '../wiring/reading.js';

const LEVELS = ['emergency', 'alert', 'critical', 'error', 'warning', 'notice', 'info', 'debug'];

export interface LoggerInterface extends Logger {}
export abstract class LoggerInterface {
  static {
    describe(this, { name: 'Psr\\Log\\LoggerInterface', kind: 'interface' });
  }
}

export class LogLevel {
  static readonly EMERGENCY: string = 'emergency';
  static readonly ALERT: string = 'alert';
  static readonly CRITICAL: string = 'critical';
  static readonly ERROR: string = 'error';
  static readonly WARNING: string = 'warning';
  static readonly NOTICE: string = 'notice';
  static readonly INFO: string = 'info';
  static readonly DEBUG: string = 'debug';

  static {
    describe(this, { name: 'Psr\\Log\\LogLevel' });
  }
}

export class LogException extends FrameworkException {
  static forInvalidLogLevel(level: Value): LogException {
    return failure(this, 'Log.invalidLogLevel', [level]);
  }

  static forInvalidMessageType(messageType: Value): LogException {
    return failure(this, 'Log.invalidMessageType', [messageType]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Log\\Exceptions\\LogException' });
  }
}

/** Passes messages within the threshold to the handlers of `Config\Logger`. */
export class Logger {
  #config: Mixed = null;
  #handlers: Map<Key, Mixed> | undefined;

  __construct(config: Mixed = null): void {
    this.#config = config;
  }

  emergency(message: Value, context: Value = []): void {
    this.log('emergency', message, context);
  }

  alert(message: Value, context: Value = []): void {
    this.log('alert', message, context);
  }

  critical(message: Value, context: Value = []): void {
    this.log('critical', message, context);
  }

  error(message: Value, context: Value = []): void {
    this.log('error', message, context);
  }

  warning(message: Value, context: Value = []): void {
    this.log('warning', message, context);
  }

  notice(message: Value, context: Value = []): void {
    this.log('notice', message, context);
  }

  info(message: Value, context: Value = []): void {
    this.log('info', message, context);
  }

  debug(message: Value, context: Value = []): void {
    this.log('debug', message, context);
  }

  /** Logs a message with its `{placeholders}` filled in from `context`. The request does not wait for a handler's I/O until it ends. */
  log(level: Value, message: Value, context: Value = []): void {
    const name = is_numeric(level) ? LEVELS[toInt(level) - 1] : str(level);
    const rank = LEVELS.indexOf(name) + 1;
    if (!rank) throw LogException.forInvalidLogLevel(level);
    const { threshold } = (this.#config ??= configOf('Logger'));
    if (
      isArray(threshold) ? !listOf(threshold).some((one) => toInt(one) === rank) : rank > Math.max(toInt(threshold), 1)
    )
      return;
    const done: unknown = drive(this.#handle(name, this.interpolate(message, context)));
    if (done instanceof Promise)
      errorState().pending.push(
        done.catch((error: unknown) =>
          current().exchange.log(`A log handler failed: ${toThrowable(error).getMessage()}`),
        ),
      );
  }

  *#handle(level: string, message: string): Steps<void> {
    const handlers = (this.#handlers ??= new Map());
    for (const [name, settings] of pairsOf(this.#config.handlers)) {
      if (!handlers.has(name)) handlers.set(name, yield newNamed(str(name), settings));
      const handler = handlers.get(name);
      if (
        handler.canHandle(level) &&
        !bool(yield handler.setDateFormat(this.#config.dateFormat ?? 'Y-m-d H:i:s').handle(level, message))
      )
        break;
    }
  }

  protected interpolate(message: Value, context: Value = []): string {
    if (typeof message !== 'string') return str(print_r(message, true));
    return message.replace(/\{([^{}]+)\}/g, (whole, name: string) => placeholder(name, toArray(context)) ?? whole);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Log\\Logger', implements: [LoggerInterface] });
  }
}

function placeholder(name: string, context: PhpArray): string | undefined {
  const variables = /^(post|get|session)_vars$/.exec(name)?.[1].toUpperCase();
  const values = variables && superglobals[`_${variables}` as '_GET'];
  if (values) return `$_${variables}: ${print_r(values, true)}`;
  if (name === 'env') return appConstant('ENVIRONMENT');
  if (name.startsWith('env:')) return str(peek(superglobals._ENV, name.slice(4)) ?? 'n/a');
  if (name === 'file' || name === 'line') return 'unknown';
  const value = context.borrow(name);
  if (name === 'exception' && value instanceof Throwable)
    return `${value.getMessage()} ${clean_path(value.getFile())}:${value.getLine()}`;
  return value === undefined ? undefined : str(value);
}
