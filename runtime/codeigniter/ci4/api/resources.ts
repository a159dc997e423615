import {
  adoptProperties,
  after,
  bool,
  className,
  describe,
  isObject,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import type { Response } from '../http/response.js';
import { Controller } from '../kernel/controller.js';
import { classNamed } from '../wiring/classes.js';
import { model } from '../wiring/factories.js';
import { lang } from '../wiring/messages.js';
import { ApiResponseTrait } from './response-trait.js';

/** A controller for one kind of record, with its model. */
export abstract class BaseResource extends Controller {
  protected modelName: Mixed = null;
  protected model: Mixed = null;

  override initController(request: IncomingRequest, response: Response, logger: Mixed): MaybePromise<void> {
    return after(super.initController(request, response, logger), () => this.setModel(this.modelName));
  }

  /** Sets the model, by its class name or as an object. */
  setModel(which: Value = null): MaybePromise<void> {
    if (bool(which)) [this.model, this.modelName] = isObject(which) ? [which, className(which)] : [null, which];
    if (this.model || !this.modelName || !classNamed(this.modelName)) return;
    return after(model(this.modelName), (made: Mixed) => void (this.model = made));
  }

  static {
    describe(this, { name: 'CodeIgniter\\RESTful\\BaseResource', abstract: true, protected: ['modelName', 'model'] });
  }
}

const missing = (action: string): string => lang('RESTful.notImplemented', [action]);

export interface ResourceController extends ApiResponseTrait {}
/** The controller of a `resource()` route. Each action answers 501 until it is overridden. */
export class ResourceController extends BaseResource {
  constructor() {
    super();
    adoptProperties(this, ApiResponseTrait);
  }

  index(): MaybePromise<Mixed> {
    return this.fail(missing('index'), 501);
  }

  show(_id: Mixed = null): MaybePromise<Mixed> {
    return this.fail(missing('show'), 501);
  }

  new(): MaybePromise<Mixed> {
    return this.fail(missing('new'), 501);
  }

  create(): MaybePromise<Mixed> {
    return this.fail(missing('create'), 501);
  }

  edit(_id: Mixed = null): MaybePromise<Mixed> {
    return this.fail(missing('edit'), 501);
  }

  update(_id: Mixed = null): MaybePromise<Mixed> {
    return this.fail(missing('update'), 501);
  }

  delete(_id: Mixed = null): MaybePromise<Mixed> {
    return this.fail(missing('delete'), 501);
  }

  setFormat(format: Value = 'json'): void {
    if (format === 'json' || format === 'xml') this.$format = format;
  }

  static {
    describe(this, { name: 'CodeIgniter\\RESTful\\ResourceController', uses: [ApiResponseTrait] });
  }
}

/** The controller of a `presenter()` route. */
export class ResourcePresenter extends BaseResource {
  index(): MaybePromise<Mixed> {
    return missing('index');
  }

  show(_id: Mixed = null): MaybePromise<Mixed> {
    return missing('show');
  }

  new(): MaybePromise<Mixed> {
    return missing('new');
  }

  create(): MaybePromise<Mixed> {
    return missing('create');
  }

  edit(_id: Mixed = null): MaybePromise<Mixed> {
    return missing('edit');
  }

  update(_id: Mixed = null): MaybePromise<Mixed> {
    return missing('update');
  }

  remove(_id: Mixed = null): MaybePromise<Mixed> {
    return missing('remove');
  }

  delete(_id: Mixed = null): MaybePromise<Mixed> {
    return missing('delete');
  }

  static {
    describe(this, { name: 'CodeIgniter\\RESTful\\ResourcePresenter' });
  }
}
