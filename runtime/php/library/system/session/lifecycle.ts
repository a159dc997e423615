import {
  PhpArray,
  PhpError,
  asArray,
  bool,
  current,
  drive,
  isArray,
  notice,
  phpAtLeast,
  raise,
  str,
} from '../../../core.js';
import {
  superglobals,
  toInt,
  userConstants,
  warning,
  type MaybePromise,
  type Steps,
  type Value,
} from '../../../core.js';
import { setting, settingEnabled } from '../core/settings.js';
import { decodeSession, encodeSession } from './encoding.js';
import { filesHandler } from './files-handler.js';
import { sendCacheHeaders, sendSessionCookie } from './headers.js';
import { isValidId, newId } from './ids.js';
import { sessionState, type SaveHandler } from './state.js';

function store(): SaveHandler {
  return sessionState().handler ?? filesHandler();
}

function where(): string {
  return `${setting('session.save_handler')} (path: ${setting('session.save_path')})`;
}

function complain(message: string): false {
  warning(message);
  return false;
}

/** Handlers written for PHP 5 answer with anything but `false` or -1. */
function failed(result: Value): boolean {
  return result === false || result === -1;
}

function* openStore(): Steps<boolean> {
  return !failed(yield store().open(setting('session.save_path')!, setting('session.name')!));
}

function* freshId(): Steps<string> {
  return str(yield store().createId?.() ?? newId());
}

function* exists(id: string): Steps<boolean> {
  const handler = store();
  return handler.validateId ? bool(yield handler.validateId(id)) : !failed(yield handler.read(id));
}

function requestedId(): [id: string, inCookie: boolean] {
  const find = (source: Value): Value => (isArray(source) ? asArray(source).get(setting('session.name')) : null);
  const cookie = settingEnabled('session.use_cookies') ? find(superglobals._COOKIE) : null;
  const id =
    cookie ??
    (settingEnabled('session.use_only_cookies') ? null : (find(superglobals._GET) ?? find(superglobals._POST)));
  return typeof id === 'string' && !/[\0\r\n\t <>'"\\]/.test(id) ? [id, cookie !== null] : ['', false];
}

function* abandon(message: string): Steps<false> {
  yield* abort();
  return complain(message);
}

function* load(): Steps<boolean> {
  const state = sessionState();
  const data = yield store().read(state.id);
  if (typeof data !== 'string' && phpAtLeast(7, 1))
    return yield* abandon(`session_start(): Failed to read session data: ${where()}`);
  if (Math.random() * toInt(setting('session.gc_divisor')) < toInt(setting('session.gc_probability'))) yield* collect();
  state.stored = str(data);
  const variables = decodeSession(state.stored);
  superglobals._SESSION = variables ?? new PhpArray();
  if (variables) return true;
  yield* destroy();
  return complain('session_start(): Failed to decode session object. Session has been destroyed');
}

function* start(options: PhpArray): Steps<boolean> {
  const [state, context] = [sessionState(), current()];
  if (state.active) {
    notice(
      `session_start(): ${phpAtLeast(8) ? 'Ignoring session_start() because a session is already active' : 'A session had already been started - ignoring'}`,
    );
    return true;
  }
  if (context.headersSent && settingEnabled('session.use_cookies')) {
    warning('session_start(): Session cannot be started after headers have already been sent');
    if (phpAtLeast(7, 2)) return false;
  }
  for (const [name, value] of options) if (name !== 'read_and_close') context.ini.set(`session.${name}`, str(value));
  if (!state.handler && setting('session.save_handler') !== 'files') {
    return complain(`session_start(): Cannot find session save handler "${setting('session.save_handler')}"`);
  }
  const [requested, inCookie] = state.id ? [state.id, false] : requestedId();
  [state.id, state.active] = [requested, true];
  if (!state.closesAtEnd) context.cleanups.push(session_write_close);
  state.closesAtEnd = true;
  if (!(yield* openStore())) {
    state.active = false;
    return complain(`session_start(): Failed to initialize storage module: ${where()}`);
  }
  if (!requested || (settingEnabled('session.use_strict_mode') && !(yield* exists(requested))))
    state.id = yield* freshId();
  const known = inCookie && state.id === requested;
  if (!known) sendSessionCookie(state.id);
  userConstants().set(
    'SID',
    known || settingEnabled('session.use_only_cookies') ? '' : `${setting('session.name')}=${state.id}`,
  );
  if (!(yield* load())) return false;
  sendCacheHeaders();
  if (bool(options.get('read_and_close'))) yield* abort();
  return true;
}

function encoded(): string | false {
  const variables = superglobals._SESSION;
  return isArray(variables) && encodeSession(asArray(variables));
}

function* save(): Steps<boolean> {
  const [state, handler] = [sessionState(), store()];
  if (!state.active) return false;
  try {
    if (isArray(superglobals._SESSION)) {
      const data = encoded() || '';
      const unchanged = data === state.stored && settingEnabled('session.lazy_write') && handler.updateTimestamp;
      if (failed(yield unchanged ? handler.updateTimestamp!(state.id, data) : handler.write(state.id, data))) {
        warning(`session_write_close(): Failed to write session data: ${where()}`);
      }
    }
  } finally {
    yield* abort();
  }
  return true;
}

function* abort(): Steps<boolean> {
  const state = sessionState();
  if (!state.active) return false;
  try {
    yield store().close();
  } finally {
    state.active = false;
  }
  return true;
}

function* destroy(): Steps<boolean> {
  const state = sessionState();
  if (!state.active) return complain('session_destroy(): Trying to destroy uninitialized session');
  const destroyed = !failed(yield store().destroy(state.id));
  yield* abort();
  state.id = '';
  return destroyed || complain('session_destroy(): Session object destruction failed');
}

function* regenerate(deleteOld: boolean): Steps<boolean> {
  const [state, handler] = [sessionState(), store()];
  const refusal = 'session_regenerate_id(): Session ID cannot be regenerated';
  if (!state.active) return complain(`${refusal} when there is no active session`);
  if (current().headersSent) return complain(`${refusal} after headers have already been sent`);
  // PHP 5 only changes the id. Later versions close the old session and open the new one.
  const reopens = phpAtLeast(7);
  if (deleteOld && failed(yield handler.destroy(state.id))) {
    return yield* abandon(`session_regenerate_id(): Session object destruction failed. ID: ${where()}`);
  }
  if (reopens) {
    if (!deleteOld) yield handler.write(state.id, encoded() || '');
    yield handler.close();
    if (!(yield* openStore())) raise(PhpError, `Failed to open session: ${where()}`);
  }
  [state.id, state.stored] = [yield* freshId(), undefined];
  if (reopens && failed(yield handler.read(state.id))) raise(PhpError, `Failed to create(read) session ID: ${where()}`);
  sendSessionCookie(state.id);
  return true;
}

function* collect(): Steps<number | false> {
  const removed = yield store().gc(toInt(setting('session.gc_maxlifetime')));
  return !failed(removed) && toInt(removed);
}

export function session_start(options: Value = []): MaybePromise<boolean> {
  return drive(start(isArray(options) ? asArray(options) : new PhpArray()));
}

export function session_write_close(): MaybePromise<boolean> {
  return drive(save());
}

export function session_commit(): MaybePromise<boolean> {
  return session_write_close();
}

/** @since 5.6 */
export function session_abort(): MaybePromise<boolean> {
  return drive(abort());
}

/** @since 5.6 */
export function session_reset(): MaybePromise<boolean> {
  return sessionState().active && drive(load());
}

export function session_destroy(): MaybePromise<boolean> {
  return drive(destroy());
}

export function session_regenerate_id(delete_old_session: Value = false): MaybePromise<boolean> {
  return drive(regenerate(bool(delete_old_session)));
}

/** @since 7.1 */
export function session_gc(): MaybePromise<number | false> {
  if (sessionState().active) return drive(collect());
  return complain('session_gc(): Session cannot be garbage collected when there is no active session');
}

/** @since 7.1 */
export function session_create_id(prefix: Value = ''): string | false {
  if (!str(prefix) || isValidId(str(prefix))) return str(prefix) + newId();
  return complain('session_create_id(): Prefix cannot contain special characters');
}

export function session_encode(): string | false {
  if (!isArray(superglobals._SESSION)) return complain('session_encode(): Cannot encode non-existent session');
  return encoded() || false;
}

function* merge(data: string): Steps<boolean> {
  if (!sessionState().active)
    return complain('session_decode(): Session data cannot be decoded when there is no active session');
  const variables = decodeSession(data);
  for (const [name, value] of variables ?? []) superglobals._SESSION.set(name, value);
  if (variables) return true;
  yield* destroy();
  superglobals._SESSION = new PhpArray();
  return complain('session_decode(): Failed to decode session object. Session has been destroyed');
}

export function session_decode(data: Value): MaybePromise<boolean> {
  return drive(merge(str(data)));
}

export function session_unset(): boolean {
  const { active } = sessionState();
  if (active && superglobals._SESSION instanceof PhpArray) superglobals._SESSION.assign(new PhpArray());
  return active;
}
