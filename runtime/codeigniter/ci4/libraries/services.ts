import { bool, drive, internalBase, now, type MaybePromise, type Mixed, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { BaseService } from '../config/base-service.js';
import { newNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { serviceNow, sharedInstance } from '../wiring/services.js';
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
}
