import {
  ANY_SCOPE,
  applyFunction,
  bool,
  boundMethod,
  classOf,
  current,
  describe,
  findCallable,
  findMethod,
} from '../../../core.js';
import { isObject, shutdownFunctions, str, toInt, wrongType } from '../../../core.js';
import type { Callable, MaybePromise, Mixed, PhpFunction, Value } from '../../../core.js';
import { filesHandler } from './files-handler.js';
import { newId } from './ids.js';
import { session_write_close } from './lifecycle.js';
import { mayChange, sessionState, type SaveHandler } from './state.js';

export abstract class SessionHandlerInterface {
  abstract open(path: Mixed, name: Mixed): MaybePromise<Mixed>;
  abstract close(): MaybePromise<Mixed>;
  abstract read(id: Mixed): MaybePromise<Mixed>;
  abstract write(id: Mixed, data: Mixed): MaybePromise<Mixed>;
  abstract destroy(id: Mixed): MaybePromise<Mixed>;
  abstract gc(max_lifetime: Mixed): MaybePromise<Mixed>;

  static {
    describe(this, { kind: 'interface' });
  }
}

export abstract class SessionIdInterface {
  abstract create_sid(): MaybePromise<Mixed>;

  static {
    describe(this, { kind: 'interface' });
  }
}

export abstract class SessionUpdateTimestampHandlerInterface {
  abstract validateId(id: Mixed): MaybePromise<Mixed>;
  abstract updateTimestamp(id: Mixed, data: Mixed): MaybePromise<Mixed>;

  static {
    describe(this, { kind: 'interface' });
  }
}

/** PHP's own file store, for an app's handler to extend. */
export class SessionHandler {
  open(path: Value, name: Value): MaybePromise<Mixed> {
    return filesHandler().open(str(path), str(name));
  }

  close(): MaybePromise<Mixed> {
    return filesHandler().close();
  }

  read(id: Value): MaybePromise<Mixed> {
    return filesHandler().read(str(id));
  }

  write(id: Value, data: Value): MaybePromise<Mixed> {
    return filesHandler().write(str(id), str(data));
  }

  destroy(id: Value): MaybePromise<Mixed> {
    return filesHandler().destroy(str(id));
  }

  gc(max_lifetime: Value): MaybePromise<Mixed> {
    return filesHandler().gc(toInt(max_lifetime));
  }

  create_sid(): MaybePromise<Mixed> {
    return newId();
  }

  static {
    describe(this, { implements: [SessionHandlerInterface, SessionIdInterface] });
  }
}

const OPERATIONS = ['open', 'close', 'read', 'write', 'destroy', 'gc', 'createId', 'validateId', 'updateTimestamp'];
const REQUIRED = 6;

function methodsOfHandler(object: object): (PhpFunction | undefined)[] {
  const names = OPERATIONS.map((name) => (name === 'createId' ? 'create_sid' : name));
  return names.map((name) => findMethod(classOf(object), name) && boundMethod(object, name, ANY_SCOPE));
}

/** Takes a handler object and whether to close at shutdown, or one callback for each operation. */
export function session_set_save_handler(open: Callable, ...callbacks: Callable[]): boolean {
  if (!mayChange('session_set_save_handler(): Session save handler')) return false;
  const asObject = callbacks.length <= 1 && isObject(open);
  const targets = asObject ? methodsOfHandler(open) : [open, ...callbacks].map((callback) => findCallable(callback));
  if (targets.slice(0, REQUIRED).filter(Boolean).length < REQUIRED) {
    return wrongType('session_set_save_handler', 1, 'open', 'SessionHandlerInterface', open) ?? false;
  }
  const handler = targets.map((target, position) => [
    OPERATIONS[position],
    target && ((...args: Mixed[]): Mixed => applyFunction(target, undefined, args)),
  ]);
  sessionState().handler = Object.fromEntries(handler) as SaveHandler;
  current().ini.set('session.save_handler', 'user');
  if (asObject && bool(callbacks[0] ?? true)) session_register_shutdown();
  return true;
}

/**
 * Writes the session after the app's own shutdown functions, and before its objects are destroyed.
 * @since 5.4
 */
export function session_register_shutdown(): void {
  shutdownFunctions().push(() => shutdownFunctions().push(session_write_close));
}
