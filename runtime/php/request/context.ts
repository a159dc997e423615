// The one home of request state. PHP starts clean on each request and requests here interleave,
// so nothing that a request changes may live in a module variable: use `perRequest`.
import { AsyncLocalStorage, executionAsyncId } from 'node:async_hooks';
import { NO_MEMBERS, type PhpArray } from '../values/array.js';
import type { MaybePromise, Mixed } from '../values/types.js';
import type { Program } from './program.js';

/** The variables of a PHP file's top level, or of a function that names its variables at run time. */
export type Scope = Record<string, Mixed>;

export interface ResponseHead {
  status: number;
  reason?: string;
  /** In the order they were set; a name may repeat. */
  headers: [name: string, value: string][];
}

/** What the host, a web server or the command line, gives a request. */
export interface Exchange {
  /** What `php_sapi_name()` says. */
  readonly sapi: string;
  /** Builds one superglobal, on first use. */
  variables(name: '_SERVER' | '_GET' | '_POST' | '_COOKIE' | '_FILES' | '_ENV'): PhpArray;
  /** `php://input` */
  body(): Buffer;
  /** The request's headers, spelled as they were sent. */
  headers(): [name: string, value: string][];
  /** The temporary paths of this request's uploads. */
  readonly uploads: ReadonlySet<string>;
  /** Takes output that has left every buffer. `head` no longer changes once this has been called. */
  write(output: string, head: ResponseHead): void;
  /** `flush()`: sends what has been written so far. */
  flush(head: ResponseHead): void;
  /** Ends the answer before the request has ended. */
  end?(context: RequestContext): void;
  /** Told when a wait of the app's has ended, once the host is watching this request. It may throw to stop it. */
  meter?: { resume(): void };
  /** `set_time_limit()` */
  restartClock?(): void;
  /** PHP's error log. */
  log(message: string): void;
}

export class RequestContext {
  readonly globals: Scope = Object.create(NO_MEMBERS);
  readonly head: ResponseHead = { status: 200, headers: [] };
  /** `ini_set` values; `iniValue` also knows the defaults. */
  readonly ini: Map<string, string> = new Map();
  readonly slots: unknown[] = emptySlots();
  /** Run last, newest first, however the request ended: give back connections and locks here. */
  readonly cleanups: (() => MaybePromise<unknown>)[] = [];
  headersSent: boolean = false;
  errorReporting: number = 32767;
  /** The `precision` setting. */
  precision: number = 14;
  /** True while `exit` unwinds the stack. */
  exiting: boolean = false;
  /** The working directory. The process's own is never changed. */
  cwd: string;

  constructor(
    readonly program: Program,
    readonly exchange: Exchange,
  ) {
    this.cwd = program.cwd;
  }
}

const storage = new AsyncLocalStorage<RequestContext>();
let slotCount = 0;
let programSlotCount = 0;

let slotTemplate: unknown[] = [];

/** Full length from the start: an array that is written far past its end becomes a slow one. */
function emptySlots(): unknown[] {
  if (slotTemplate.length !== slotCount) slotTemplate = Array.from({ length: slotCount });
  return slotTemplate.slice();
}

// Asking the storage is slow before Node 24, and nearly every function asks. There each callback has an id
// of its own, so the answer holds for as long as the id does.
const REMEMBERS = Number.parseInt(process.versions.node) < 24;
let rememberedId = -1;
let remembered: RequestContext | undefined;

export function currentIfAny(): RequestContext | undefined {
  const id = executionAsyncId();
  if (id === rememberedId) return remembered;
  rememberedId = REMEMBERS && id > 1 ? id : -1;
  return (remembered = storage.getStore());
}

/** For code that runs in the middle of any other, `within` included, and so must leave what is remembered alone. */
export function interruptedContext(): RequestContext | undefined {
  return storage.getStore();
}

export function current(): RequestContext {
  const context = currentIfAny();
  if (!context) throw new Error('This needs a PHP request. Call it from a route of the app, or inside runRequest().');
  return context;
}

export function within<T>(context: RequestContext, work: () => T): T {
  rememberedId = -1;
  try {
    return storage.run(context, work);
  } finally {
    rememberedId = -1;
  }
}

/** Declares state that each request gets afresh, on first use. */
export function perRequest<T>(create: () => T): () => T {
  const slot = slotCount++;
  return (): T => (current().slots[slot] ??= create()) as T;
}

/** Declares state that one app's requests share, such as a pool or a compiled route table. */
export function perProgram<T>(create: (program: Program) => T): () => T {
  const slot = programSlotCount++;
  return (): T => {
    const { program } = current();
    return (program.slots[slot] ??= { value: create(program) }).value as T;
  };
}

/** Whether the app runs as this PHP version or a later one. Outside a request it runs as the newest. */
export function phpAtLeast(major: number, minor: number = 0): boolean {
  return (currentIfAny()?.program.versionId ?? Infinity) >= major * 10000 + minor * 100;
}
