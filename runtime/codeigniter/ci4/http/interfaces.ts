// The interfaces are typed as the classes that apps really get, so that code written against them can use those.
import { arr, describe, type MaybePromise, type PhpArray } from '../../../php/core.js';
import type { IncomingRequest } from './incoming-request.js';
import type { Response } from './response.js';

export abstract class MessageInterface {
  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\MessageInterface', kind: 'interface' });
  }
}

export abstract class OutgoingRequestInterface {
  static {
    describe(this, {
      name: 'CodeIgniter\\HTTP\\OutgoingRequestInterface',
      kind: 'interface',
      implements: [MessageInterface],
    });
  }
}

export interface RequestInterface extends IncomingRequest {}
export abstract class RequestInterface {
  static {
    describe(this, {
      name: 'CodeIgniter\\HTTP\\RequestInterface',
      kind: 'interface',
      implements: [OutgoingRequestInterface],
    });
  }
}

export interface ResponseInterface extends Response {}
export abstract class ResponseInterface {
  static readonly HTTP_CONTINUE: number = 100;
  static readonly HTTP_SWITCHING_PROTOCOLS: number = 101;
  static readonly HTTP_PROCESSING: number = 102;
  static readonly HTTP_EARLY_HINTS: number = 103;
  static readonly HTTP_OK: number = 200;
  static readonly HTTP_CREATED: number = 201;
  static readonly HTTP_ACCEPTED: number = 202;
  static readonly HTTP_NONAUTHORITATIVE_INFORMATION: number = 203;
  static readonly HTTP_NO_CONTENT: number = 204;
  static readonly HTTP_RESET_CONTENT: number = 205;
  static readonly HTTP_PARTIAL_CONTENT: number = 206;
  static readonly HTTP_MULTI_STATUS: number = 207;
  static readonly HTTP_ALREADY_REPORTED: number = 208;
  static readonly HTTP_IM_USED: number = 226;
  static readonly HTTP_MULTIPLE_CHOICES: number = 300;
  static readonly HTTP_MOVED_PERMANENTLY: number = 301;
  static readonly HTTP_FOUND: number = 302;
  static readonly HTTP_SEE_OTHER: number = 303;
  static readonly HTTP_NOT_MODIFIED: number = 304;
  static readonly HTTP_USE_PROXY: number = 305;
  static readonly HTTP_SWITCH_PROXY: number = 306;
  static readonly HTTP_TEMPORARY_REDIRECT: number = 307;
  static readonly HTTP_PERMANENT_REDIRECT: number = 308;
  static readonly HTTP_BAD_REQUEST: number = 400;
  static readonly HTTP_UNAUTHORIZED: number = 401;
  static readonly HTTP_PAYMENT_REQUIRED: number = 402;
  static readonly HTTP_FORBIDDEN: number = 403;
  static readonly HTTP_NOT_FOUND: number = 404;
  static readonly HTTP_METHOD_NOT_ALLOWED: number = 405;
  static readonly HTTP_NOT_ACCEPTABLE: number = 406;
  static readonly HTTP_PROXY_AUTHENTICATION_REQUIRED: number = 407;
  static readonly HTTP_REQUEST_TIMEOUT: number = 408;
  static readonly HTTP_CONFLICT: number = 409;
  static readonly HTTP_GONE: number = 410;
  static readonly HTTP_LENGTH_REQUIRED: number = 411;
  static readonly HTTP_PRECONDITION_FAILED: number = 412;
  static readonly HTTP_PAYLOAD_TOO_LARGE: number = 413;
  static readonly HTTP_URI_TOO_LONG: number = 414;
  static readonly HTTP_UNSUPPORTED_MEDIA_TYPE: number = 415;
  static readonly HTTP_RANGE_NOT_SATISFIABLE: number = 416;
  static readonly HTTP_EXPECTATION_FAILED: number = 417;
  static readonly HTTP_IM_A_TEAPOT: number = 418;
  static readonly HTTP_MISDIRECTED_REQUEST: number = 421;
  static readonly HTTP_UNPROCESSABLE_ENTITY: number = 422;
  static readonly HTTP_LOCKED: number = 423;
  static readonly HTTP_FAILED_DEPENDENCY: number = 424;
  static readonly HTTP_TOO_EARLY: number = 425;
  static readonly HTTP_UPGRADE_REQUIRED: number = 426;
  static readonly HTTP_PRECONDITION_REQUIRED: number = 428;
  static readonly HTTP_TOO_MANY_REQUESTS: number = 429;
  static readonly HTTP_REQUEST_HEADER_FIELDS_TOO_LARGE: number = 431;
  static readonly HTTP_UNAVAILABLE_FOR_LEGAL_REASONS: number = 451;
  static readonly HTTP_CLIENT_CLOSED_REQUEST: number = 499;
  static readonly HTTP_INTERNAL_SERVER_ERROR: number = 500;
  static readonly HTTP_NOT_IMPLEMENTED: number = 501;
  static readonly HTTP_BAD_GATEWAY: number = 502;
  static readonly HTTP_SERVICE_UNAVAILABLE: number = 503;
  static readonly HTTP_GATEWAY_TIMEOUT: number = 504;
  static readonly HTTP_HTTP_VERSION_NOT_SUPPORTED: number = 505;
  static readonly HTTP_VARIANT_ALSO_NEGOTIATES: number = 506;
  static readonly HTTP_INSUFFICIENT_STORAGE: number = 507;
  static readonly HTTP_LOOP_DETECTED: number = 508;
  static readonly HTTP_NOT_EXTENDED: number = 510;
  static readonly HTTP_NETWORK_AUTHENTICATION_REQUIRED: number = 511;
  static readonly HTTP_NETWORK_CONNECT_TIMEOUT_ERROR: number = 599;

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\ResponseInterface', kind: 'interface', implements: [MessageInterface] });
  }
}

/** An exception that can say what to answer. */
export abstract class ResponsableInterface {
  abstract getResponse(): MaybePromise<Response>;

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\ResponsableInterface', kind: 'interface' });
  }
}

export class HttpMethod {
  static readonly CONNECT: string = 'CONNECT';
  static readonly DELETE: string = 'DELETE';
  static readonly GET: string = 'GET';
  static readonly HEAD: string = 'HEAD';
  static readonly OPTIONS: string = 'OPTIONS';
  static readonly PATCH: string = 'PATCH';
  static readonly POST: string = 'POST';
  static readonly PUT: string = 'PUT';
  static readonly TRACE: string = 'TRACE';

  static all(): PhpArray {
    return arr(['CONNECT', 'DELETE', 'GET', 'HEAD', 'OPTIONS', 'PATCH', 'POST', 'PUT', 'TRACE']);
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Method' });
  }
}
