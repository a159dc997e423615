import {
  after,
  bool,
  drive,
  get,
  internalBase,
  now,
  peek,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { BaseService } from '../config/base-service.js';
import { URI } from '../uri/uri.js';
import { make, newNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { cache, service, serviceNow, sharedInstance } from '../wiring/services.js';
import { CacheFactory } from './cache/factory.js';
import type { CacheInterface } from './cache/handler.js';
import { ResponseCache } from './cache/response-cache.js';
import { CURLRequest } from './client/curl-request.js';
import { Email } from './email/email.js';
import { Encryption } from './encryption/encryption.js';
import type { EncrypterInterface } from './encryption/handlers.js';
import { Honeypot } from './guards/honeypot.js';
import { Throttler } from './guards/throttler.js';
import type { BaseImageHandler } from './images/handler.js';
import { Pager } from './pager/pager.js';
import { openSession, type Session } from './session/session.js';
import type { Validation } from './validation/validation.js';

/** The libraries' share of `CodeIgniter\Config\Services`. */
export class LibraryServices extends BaseService {
  static readonly [internalBase]: boolean = true;

  static session(config: Mixed = null, getShared: Value = true): MaybePromise<Session> {
    if (bool(getShared)) return sharedInstance('session', [config]);
    return drive(openSession(config ?? configOf(flags().sessionConfig === 'own' ? 'Session' : 'App')));
  }

  static validation(config: Mixed = null, getShared: Value = true): Validation {
    if (bool(getShared)) return now(sharedInstance('validation', [config]));
    return now(
      newNamed('CodeIgniter\\Validation\\Validation', config ?? configOf('Validation'), serviceNow('renderer')),
    );
  }

  static cache(config: Mixed = null, getShared: Value = true): MaybePromise<CacheInterface> {
    return bool(getShared) ? sharedInstance('cache', [config]) : CacheFactory.getHandler(config ?? configOf('Cache'));
  }

  static responsecache(config: Mixed = null, store: Mixed = null, getShared: Value = true): ResponseCache {
    return bool(getShared) ? now(sharedInstance('responsecache', [config, store])) : make(ResponseCache, config, store);
  }

  static throttler(getShared: Value = true): MaybePromise<Throttler> {
    return bool(getShared) ? sharedInstance('throttler', []) : after(cache(), (store: Mixed) => make(Throttler, store));
  }

  static honeypot(config: Mixed = null, getShared: Value = true): Honeypot {
    return bool(getShared) ? now(sharedInstance('honeypot', [config])) : make(Honeypot, config ?? configOf('Honeypot'));
  }

  static pager(config: Mixed = null, view: Mixed = null, getShared: Value = true): Pager {
    if (bool(getShared)) return now(sharedInstance('pager', [config, view]));
    return make(
      Pager,
      config ?? configOf('Pager'),
      view ?? now(service('renderer', null, null, !flags().pagerOwnRenderer)),
    );
  }

  /** Unlike the others, this is a new instance by default. */
  static encrypter(config: Mixed = null, getShared: Value = false): EncrypterInterface {
    return bool(getShared) ? now(sharedInstance('encrypter', [config])) : make(Encryption, config).initialize(config);
  }

  static email(config: Mixed = null, getShared: Value = true): Email {
    return bool(getShared)
      ? now(sharedInstance('email', [config]))
      : make(Email, bool(config) ? config : configOf('Email'));
  }

  static image(handler: Value = null, config: Mixed = null, getShared: Value = true): BaseImageHandler {
    if (bool(getShared)) return now(sharedInstance('image', [handler, config]));
    const settings = config ?? configOf('Images');
    return now(newNamed(get(settings.handlers, handler || settings.defaultHandler), settings));
  }

  static curlrequest(
    options: Value = [],
    response: Mixed = null,
    config: Mixed = null,
    getShared: Value = true,
  ): CURLRequest {
    if (bool(getShared)) return now(sharedInstance('curlrequest', [options, response, config]));
    return make(
      CURLRequest,
      config ?? configOf('App'),
      make(URI, peek(options, flags().clientBaseUriOption)),
      response,
      options,
    );
  }
}
