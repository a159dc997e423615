import { className, describe, str, type MaybePromise, type Mixed, type Value } from '../../../php/core.js';
import { ucfirst } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { logProgress } from './log.js';
import { ModelMembers } from './members.js';
import { controllerProperty, shareController } from './sharing.js';

/** The base of every model. A property that it lacks is read from the controller. */
export class CI_Model extends ModelMembers {
  __construct(..._arguments: Mixed[]): MaybePromise<void> {
    if (!flags().logLevelInfo) logProgress('Model Class Initialized');
  }

  __get(key: Value): Mixed {
    return controllerProperty(str(key));
  }

  static {
    describe(this);
  }
}

/** The base of every model in 1.x, which is handed the controller's properties. */
export class Model extends ModelMembers {
  _parent_name: string = '';

  __construct(..._arguments: Mixed[]): MaybePromise<void> {
    this._assign_libraries();
    this._parent_name = ucfirst(className(this));
    logProgress('Model Class Initialized');
  }

  _assign_libraries(_use_reference: Value = true): void {
    shareController(this, { except: this._parent_name });
  }
}
