import { describe, str, type MaybePromise, type Mixed, type Value } from '../../../../php/core.js';
import { SessionHandlerInterface, setcookie } from '../../../../php/library/index.js';
import { FrameworkException } from '../../exceptions/framework.js';
import { failure } from '../../wiring/messages.js';
import { sessionCookieScope, sessionSettings } from './settings.js';

export class SessionException extends FrameworkException {
  static forMissingDatabaseTable(): SessionException {
    return failure(this, 'Session.missingDatabaseTable');
  }

  static forInvalidSavePath(path: Value = null): SessionException {
    return failure(this, 'Session.invalidSavePath', [path]);
  }

  static forWriteProtectedSavePath(path: Value = null): SessionException {
    return failure(this, 'Session.writeProtectedSavePath', [path]);
  }

  static forEmptySavepath(): SessionException {
    return failure(this, 'Session.emptySavePath');
  }

  static forInvalidSavePathFormat(path: Value): SessionException {
    return failure(this, 'Session.invalidSavePathFormat', [path]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Session\\Exceptions\\SessionException' });
  }
}

/** What every session store shares. */
export class BaseSessionHandler {
  protected fingerprint: Mixed = null;
  protected lock: Mixed = false;
  protected cookiePrefix: Mixed = '';
  protected cookieDomain: Mixed = '';
  protected cookiePath: Mixed = '/';
  protected cookieSecure: Mixed = false;
  protected cookieName: Mixed = null;
  protected matchIP: Mixed = false;
  protected sessionID: Mixed = null;
  protected savePath: Mixed = null;
  protected ipAddress: Mixed = null;
  protected logger: Mixed = null;

  __construct(config: Mixed, ipAddress: Value): MaybePromise<void> {
    ({ cookieName: this.cookieName, matchIP: this.matchIP, savePath: this.savePath } = sessionSettings(config));
    ({ domain: this.cookieDomain, path: this.cookiePath, secure: this.cookieSecure } = sessionCookieScope());
    this.ipAddress = str(ipAddress);
  }

  setLogger(logger: Mixed): void {
    this.logger = logger;
  }

  protected destroyCookie(): boolean {
    return setcookie(this.cookieName, '', 1, this.cookiePath, this.cookieDomain, this.cookieSecure, true);
  }

  protected lockSession(_sessionID: Value): MaybePromise<boolean> {
    return (this.lock = true);
  }

  protected releaseLock(): MaybePromise<boolean> {
    this.lock = false;
    return true;
  }

  protected fail(): boolean {
    return false;
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Session\\Handlers\\BaseHandler',
      abstract: true,
      implements: [SessionHandlerInterface],
    });
  }
}

/** Keeps nothing between requests. */
export class ArraySessionHandler extends BaseSessionHandler {
  open(_path: Value, _name: Value): boolean {
    return true;
  }

  read(_id: Value): string {
    return '';
  }

  write(_id: Value, _data: Value): boolean {
    return true;
  }

  close(): boolean {
    return true;
  }

  destroy(_id: Value): boolean {
    return true;
  }

  gc(_max_lifetime: Value): number {
    return 1;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Session\\Handlers\\ArrayHandler' });
  }
}
