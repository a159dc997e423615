import { hostname, loadavg, machine, release, type, userInfo, version } from 'node:os';
import { setTimeout as timer } from 'node:timers/promises';
import {
  PhpArray,
  arr,
  bool,
  current,
  includedFiles,
  perRequest,
  str,
  toInt,
  userConstants,
  waitingFor,
} from '../../../core.js';
import { wrongValue, type Mixed, type Value } from '../../../core.js';
import { changedVariables, environment } from './variables.js';

/** A web server puts these in PHP's environment. The `Proxy` header is left out, as PHP leaves it out. */
const REQUEST_VARIABLE =
  /^(?:HTTP_(?!PROXY$)|HTTPS$|REMOTE_|REQUEST_|SERVER_|SCRIPT_|CONTENT_|PATH_INFO|QUERY_|DOCUMENT_)/;

export function getenv(name: Value = null, local_only: Value = false): Mixed {
  if (name == null) return arr(environment());
  const key = str(name);
  const changed = changedVariables();
  if (changed.has(key)) return changed.get(key) ?? false;
  const { exchange } = current();
  if (REQUEST_VARIABLE.test(key) && !bool(local_only) && /cgi|apache/.test(exchange.sapi)) {
    const value = exchange.variables('_SERVER').get(key);
    if (typeof value === 'string') return value;
  }
  return Object.hasOwn(process.env, key) ? process.env[key] : false;
}

export function putenv(assignment: Value): boolean {
  const [name, ...value] = str(assignment).split('=');
  if (!name) return wrongValue('putenv', 1, 'assignment', 'must have a valid syntax');
  changedVariables().set(name, value.length ? value.join('=') : undefined);
  return true;
}

export function php_sapi_name(): string {
  return current().exchange.sapi;
}

export function zend_version(): string {
  const [major, ...rest] = current().program.version.split('.');
  return [major === '5' ? 2 : +major - 4, ...rest].join('.');
}

export function php_uname(mode: Value = 'a'): string {
  const parts = [type(), hostname(), release(), version(), machine()];
  return parts['snrvm'.indexOf(str(mode)[0])] ?? parts.join(' ');
}

export function gethostname(): string {
  return hostname();
}

export function getmypid(): number {
  return process.pid;
}

export function posix_getpid(): number {
  return process.pid;
}

export function getmyuid(): number | false {
  return process.getuid?.() ?? false;
}

export function getmygid(): number | false {
  return process.getgid?.() ?? false;
}

export function get_current_user(): string {
  return userInfo().username;
}

export function sys_getloadavg(): PhpArray {
  return arr(loadavg());
}

const memory = perRequest(() => ({ base: process.memoryUsage().heapUsed, peak: 0 }));
const STARTING_MEMORY = 2 * 1024 * 1024;

/**
 * Requests share one heap, so this is PHP's starting figure plus the heap's growth since the request first asked.
 * @limit It is an estimate, since requests share one heap.
 */
export function memory_get_usage(): number {
  const state = memory();
  const used = STARTING_MEMORY + Math.max(0, process.memoryUsage().heapUsed - state.base);
  state.peak = Math.max(state.peak, used);
  return used;
}

/** @limit It is an estimate, since requests share one heap. */
export function memory_get_peak_usage(): number {
  return Math.max(memory_get_usage(), memory().peak);
}

/** JavaScript collects cycles by itself, so there are never any left for this call. */
export function gc_collect_cycles(): number {
  return 0;
}

export function gc_enabled(): boolean {
  return current().ini.get('zend.enable_gc') !== '0';
}

export function gc_enable(): void {
  current().ini.set('zend.enable_gc', '1');
}

export function gc_disable(): void {
  current().ini.set('zend.enable_gc', '0');
}

function delay<T>(milliseconds: number, result?: T): Promise<T> {
  return waitingFor(timer(milliseconds, result));
}

export async function sleep(seconds: Value): Promise<number | false> {
  if (toInt(seconds) < 0) return wrongValue('sleep', 1, 'seconds', 'must be greater than or equal to 0');
  return delay(toInt(seconds) * 1000, 0);
}

export async function usleep(microseconds: Value): Promise<void> {
  if (toInt(microseconds) < 0) wrongValue('usleep', 1, 'microseconds', 'must be greater than or equal to 0');
  else await delay(Math.ceil(toInt(microseconds) / 1000));
}

export function time_nanosleep(seconds: Value, nanoseconds: Value): Promise<boolean> {
  return delay(Math.ceil(toInt(seconds) * 1000 + toInt(nanoseconds) / 1e6), true);
}

export function get_included_files(): PhpArray {
  return PhpArray.list(includedFiles().keys());
}

export function get_required_files(): PhpArray {
  return get_included_files();
}

export function get_defined_constants(categorize: Value = false): PhpArray {
  const { builtinConstants } = current().program;
  if (!bool(categorize)) return PhpArray.fromEntries([...builtinConstants, ...userConstants().entries()]);
  const groups = arr({ Core: PhpArray.fromEntries(builtinConstants) });
  return userConstants().size ? groups.set('user', PhpArray.fromEntries(userConstants().entries())) : groups;
}
