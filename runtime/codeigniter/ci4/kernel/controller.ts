import {
  PhpArray,
  after,
  bool,
  callStatic,
  className,
  coerce,
  describe,
  exactly,
  issetProp,
  peekProp,
  prop,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import { RequestInterface } from '../http/interfaces.js';
import { force_https } from '../http/redirect-response.js';
import { Request } from '../http/request.js';
import type { Response } from '../http/response.js';
import type { Validation } from '../libraries/validation/validation.js';
import type { Logger } from '../log/logger.js';
import { classNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { helper } from '../wiring/helpers.js';
import { serviceNow } from '../wiring/services.js';
import { cachePageFor } from './page-cache.js';

/** The base of an app's controllers. */
export class Controller {
  protected helpers: Mixed = new PhpArray();
  protected request: IncomingRequest = null!;
  protected response: Response = null!;
  protected logger: Logger = null!;
  /** If set, the seconds for which browsers must keep to https. */
  protected $forceHTTPS: Mixed = 0;
  protected validator: Validation = null!;

  /** Called after the constructor, with the request and the response. */
  initController(request: IncomingRequest, response: Response, logger: Mixed): MaybePromise<void> {
    // Auto routing can lead here with text from the URL.
    if (!(request instanceof Request)) exactly(request, className(RequestInterface), 'Argument #1 ($request)');
    this.request = request;
    this.response = response;
    this.logger = logger;
    return after(this.$forceHTTPS > 0 && this.forceHTTPS(this.$forceHTTPS), () => this.loadHelpers());
  }

  /** Redirects to https unless the request came that way. */
  protected forceHTTPS(duration: Value = 31536000): MaybePromise<void> {
    return force_https(duration, this.request, this.response);
  }

  /** Keeps this page in the cache for some seconds. */
  protected cachePage(time: Value): MaybePromise<void> {
    return cachePageFor(toInt(time));
  }

  protected loadHelpers(): MaybePromise<void> {
    return helper(this.helpers);
  }

  /** Checks the request's input against rules, or the group of that name in `Config\Validation`. */
  protected validate(rules: Value, messages: Value = []): MaybePromise<boolean> {
    return this.#validator(rules, messages).withRequest(this.request).run();
  }

  /** Checks an array against rules, or the group of that name in `Config\Validation`. */
  protected validateData(
    data: Value,
    rules: Value,
    messages: Value = [],
    dbGroup: Value = null,
  ): MaybePromise<boolean> {
    return this.#validator(rules, messages).run(
      coerce(data, 'array', `${className(Controller)}::validateData(): Argument #1 ($data)`),
      null,
      dbGroup,
    );
  }

  #validator(rules: Value, messages: Value): Mixed {
    this.validator = serviceNow('validation');
    if (typeof rules !== 'string') return this.validator.setRules(rules, messages);
    const groups = configOf('Validation');
    if (!issetProp(groups, rules))
      throw callStatic(
        classNamed('CodeIgniter\\Validation\\Exceptions\\ValidationException'),
        'forRuleNotFound',
        rules,
      );
    return this.validator.setRules(
      prop(groups, rules),
      bool(messages) ? messages : (peekProp(groups, `${rules}_errors`) ?? []),
    );
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Controller',
      protected: [
        'helpers',
        'request',
        'response',
        'logger',
        '$forceHTTPS',
        'validator',
        'forceHTTPS()',
        'cachePage()',
        'loadHelpers()',
        'validate()',
        'validateData()',
      ],
    });
  }
}
