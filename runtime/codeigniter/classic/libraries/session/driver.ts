import { bool, deref, describe, peek, str, superglobals, toArray } from '../../../../php/core.js';
import type { MaybePromise, Mixed, PhpArray, Ref, Value } from '../../../../php/core.js';
import { sendSessionCookie } from './native-cookie.js';

/** What a driver implements from 3.1.12. */
export abstract class CI_Session_driver_interface {
  static {
    describe(this, { kind: 'interface' });
  }
}

/** The visitor's address, if sessions are tied to it. */
export function matchedAddress(config: Value): string | undefined {
  return bool(peek(config, 'match_ip')) ? str(peek(superglobals._SERVER, 'REMOTE_ADDR')) : undefined;
}

/** The base of a session store. A driver adds the methods of PHP's `SessionHandlerInterface`. */
export class CI_Session_driver {
  _config: PhpArray = toArray([]);
  _fingerprint: Mixed = null;
  _lock: Mixed = false;
  _session_id: Mixed = null;
  _success: Mixed = true;
  _failure: Mixed = false;

  __construct(params: Ref): MaybePromise<void> {
    this._config = toArray(deref(params));
  }

  /** Ids are checked through `validateId` whatever the PHP version, so there is nothing left for this to do. */
  php5_validate_id(): void {}

  _cookie_destroy(): boolean {
    return sendSessionCookie(this._config, '', 1);
  }

  _get_lock(_session_id: Value): MaybePromise<boolean> {
    return (this._lock = true);
  }

  _release_lock(): MaybePromise<boolean> {
    this._lock = false;
    return true;
  }

  _fail(): Mixed {
    return this._failure;
  }
}
