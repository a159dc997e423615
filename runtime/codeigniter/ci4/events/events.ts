import {
  PhpArray,
  after,
  arr,
  bool,
  describe,
  drive,
  float,
  invoke,
  perRequest,
  runFile,
  same,
  str,
  type Callable,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { classNamed } from '../wiring/classes.js';
import { below, existingFile } from '../wiring/files.js';
import { discovered } from '../wiring/namespaces.js';
import { listOf } from '../wiring/reading.js';

interface Listener {
  callback: Callable;
  priority: number;
}

const state = perRequest(() => ({
  listeners: new Map<string, Listener[]>(),
  files: [] as readonly string[],
  initialized: false,
  simulate: false,
}));

function* includeAll(files: readonly string[]): Steps<void> {
  for (const file of files) yield runFile(file);
}

function* notify(listeners: readonly Listener[], args: Mixed[]): Steps<boolean> {
  for (const { callback } of listeners) {
    if (typeof callback === 'string' && callback.includes('::')) classNamed(callback.split('::')[0]);
    if ((yield invoke(callback, ...args)) === false) return false;
  }
  return true;
}

/** Listeners for named events, called in order of priority. */
export class Events {
  static readonly PRIORITY_LOW: number = 200;
  static readonly PRIORITY_NORMAL: number = 100;
  static readonly PRIORITY_HIGH: number = 10;

  /** Runs `Config/Events.php` of the app and of its modules. */
  static initialize(): MaybePromise<void> {
    const events = state();
    if (events.initialized) return;
    events.initialized = true;
    const files = discovered('events', 'Config/Events.php');
    const own = existingFile(below('APPPATH', 'Config/Events.php'));
    events.files = own && !files.includes(own) ? [...files, own] : files;
    return drive(includeAll(events.files));
  }

  /** Adds a listener. Lower priorities run first. */
  static on(eventName: Value, callback: Callable, priority: Value = 100): void {
    const { listeners } = state();
    const all = [...(listeners.get(str(eventName)) ?? []), { callback, priority: float(priority) }];
    listeners.set(
      str(eventName),
      all.sort((a, b) => a.priority - b.priority),
    );
  }

  /** Calls an event's listeners until one returns false, and says whether none did. */
  static trigger(eventName: Value, ...args: Mixed[]): MaybePromise<boolean> {
    const { listeners, initialized } = state();
    if (initialized && !listeners.has(eventName as string)) return true;
    return after(this.initialize(), () => {
      const { simulate } = state();
      const waiting = listeners.get(str(eventName));
      return !waiting || simulate || drive(notify(waiting, args));
    });
  }

  /** Whether triggering an event could do anything. */
  static hasListeners(eventName: string): boolean {
    const { listeners, initialized } = state();
    return !initialized || listeners.has(eventName);
  }

  static listeners(eventName: Value): PhpArray {
    return PhpArray.list((state().listeners.get(str(eventName)) ?? []).map(({ callback }) => callback));
  }

  static removeListener(eventName: Value, listener: Value): boolean {
    const { listeners } = state();
    const all = listeners.get(str(eventName)) ?? [];
    const at = all.findIndex(({ callback }) => same(callback, listener));
    if (at >= 0) listeners.set(str(eventName), all.toSpliced(at, 1));
    return at >= 0;
  }

  static removeAllListeners(eventName: Value = null): void {
    if (eventName === null) state().listeners.clear();
    else state().listeners.delete(str(eventName));
  }

  static setFiles(files: Value): void {
    state().files = listOf(files);
  }

  static getFiles(): PhpArray {
    return arr(state().files);
  }

  /** While on, events call no listener. */
  static simulate(choice: Value = true): void {
    state().simulate = bool(choice);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Events\\Events' });
  }
}
