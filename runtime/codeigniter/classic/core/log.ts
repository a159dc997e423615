import { appendFileSync, mkdirSync } from 'node:fs';
import {
  PhpArray,
  absolutePath,
  arr,
  asArray,
  classOf,
  toBytes,
  drive,
  isArray,
  isInteger,
  perRequest,
  str,
  toInt,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { date, date_create, is_numeric, is_writable } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { ByteMethods } from './byte-methods.js';
import { finishLater } from './errors.js';
import { appFolder, diskEntry, systemFolder } from './files.js';
import { replacementOf } from './overrides.js';
import { coreObject, load_class } from './registry.js';
import { setting } from './settings.js';

const LEVELS = arr({ ERROR: 1, DEBUG: 2, INFO: 3, ALL: 4 });

/** `queue` holds what arrives while the log's constructor runs. `silent` is set once nobody can be listening. */
const starting = perRequest<{ queue?: [Value, Value][]; silent: boolean }>(() => ({ queue: undefined, silent: false }));

export function logIsOn(): boolean {
  const release = flags();
  if (release.logLevelInfo) return true;
  return release.logSwitch ? setting('log_errors') !== false : toInt(setting('log_threshold')) !== 0;
}

/** Builds the log. The lifecycle does this early, since a `MY_Log` may wait for I/O and `log_message` cannot. */
export function* openLog(): Steps<void> {
  const state = starting();
  if (state.queue || !logIsOn()) return;
  state.queue = [];
  const log: CI_Log = yield load_class('Log', flags().logLevelInfo ? 'core' : 'libraries');
  state.silent = classOf(log) === CI_Log && !log._enabled && !replacementOf(log_message);
  for (const [level, message] of state.queue.splice(0)) yield log.write_log(level, message);
}

/** Writes a line to the app's log, if `log_threshold` takes its level. */
export function log_message(level: Value, message: Value, _php_error: Value = false): void {
  if (starting().silent) return;
  const own = replacementOf(log_message);
  if (own) return finishLater(own(level, message));
  if (!logIsOn()) return;
  const log: CI_Log | undefined = coreObject('Log');
  if (log) return finishLater(log.write_log(level, message));
  finishLater(drive(openLog()));
  if (coreObject('Log')) log_message(level, message);
  else starting().queue!.push([level, message]);
}

/** Whether a message is worth putting together. */
export function isLogged(): boolean {
  return !starting().silent;
}

/** Notes a step of the framework's own, at the level that this release uses for them. */
export function logProgress(message: string): void {
  if (!starting().silent) log_message(flags().logLevelInfo ? 'info' : 'debug', message);
}

function isUsable(folder: string): boolean {
  try {
    if (flags().logLevelInfo && !diskEntry(folder)) mkdirSync(absolutePath(folder), { recursive: true, mode: 0o755 });
  } catch {
    return false;
  }
  return Boolean(diskEntry(folder)?.isDirectory()) && is_writable(folder);
}

/** The daily log files. */
export class CI_Log extends ByteMethods {
  _log_path: string = '';
  _file_permissions: number = 0o644;
  _threshold: Mixed = 1;
  _threshold_array: PhpArray = new PhpArray();
  _date_fmt: string = 'Y-m-d H:i:s';
  _file_ext: string = 'php';
  _enabled: boolean = true;
  _levels: PhpArray = LEVELS.copy();
  declare log_path: string;

  __construct(): MaybePromise<void> {
    const { coreFolder } = flags();
    const [threshold, permissions] = [setting('log_threshold'), setting('log_file_permissions')];
    this._log_path = str(setting('log_path')) || `${coreFolder ? appFolder() : systemFolder()}logs/`;
    if (!coreFolder) this.log_path = this._log_path;
    this._file_ext = str(setting('log_file_extension')).replace(/^\.+/, '') || 'php';
    this._date_fmt = str(setting('log_date_format')) || this._date_fmt;
    if (isInteger(permissions) && permissions) this._file_permissions = permissions;
    if (is_numeric(threshold)) this._threshold = toInt(threshold);
    else if (isArray(threshold)) {
      this._threshold = 0;
      for (const [position, level] of asArray(threshold)) this._threshold_array.set(level, position);
    }
    // A log that takes nothing need not touch the disk.
    const silent = classOf(this) === CI_Log && !this._threshold && !this._threshold_array.size;
    this._enabled = !silent && isUsable(this._log_path);
  }

  /** Appends a line to today's file, and says whether it did. */
  write_log(level: Value, msg: Value, _php_error: Value = false): MaybePromise<boolean> {
    if (this._enabled === false) return false;
    const name = str(level).toUpperCase();
    const rank = this._levels.get(name);
    if (rank === null || (toInt(rank) > toInt(this._threshold) && !this._threshold_array.has(rank))) return false;
    const file = `${this._log_path}log-${date('Y-m-d')}.${this._file_ext}`;
    const guard = flags().logLevelInfo
      ? "<?php defined('BASEPATH') OR exit('No direct script access allowed'); ?>\n\n"
      : "<?php  if ( ! defined('BASEPATH')) exit('No direct script access allowed'); ?>\n\n";
    const line = this._format_line(name, (date_create() as Mixed).format(this._date_fmt), msg);
    try {
      const text = (this._file_ext === 'php' && !diskEntry(file) ? guard : '') + line;
      appendFileSync(absolutePath(file), toBytes(text), { mode: this._file_permissions });
      return true;
    } catch {
      return false;
    }
  }

  _format_line(level: Value, time: Value, message: Value): string {
    const padding = level === 'INFO' && !flags().logLevelInfo ? ' ' : '';
    return `${str(level)}${padding} - ${str(time)} --> ${str(message)}\n`;
  }
}
