import {
  after,
  arr,
  bool,
  classOf,
  describe,
  isArray,
  peekProp,
  toInt,
  type Eventual,
  type Mixed,
  type PhpArray,
  type Value,
} from '../../../php/core.js';
import { json_decode, json_encode } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { formatterFor } from '../format/formatters.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import type { Response } from '../http/response.js';
import { configOf } from '../wiring/factories.js';
import { listOf, textOrNull } from '../wiring/reading.js';
import { respondWithPage } from './paginate.js';

const CODES = arr({
  created: 201,
  deleted: 200,
  updated: 200,
  no_content: 204,
  invalid_request: 400,
  unsupported_response_type: 400,
  invalid_scope: 400,
  temporarily_unavailable: 400,
  invalid_grant: 400,
  invalid_credentials: 400,
  invalid_refresh: 400,
  no_data: 400,
  invalid_data: 400,
  access_denied: 401,
  unauthorized: 401,
  invalid_client: 401,
  forbidden: 403,
  resource_not_found: 404,
  not_acceptable: 406,
  resource_exists: 409,
  conflict: 409,
  resource_gone: 410,
  payload_too_large: 413,
  unsupported_media_type: 415,
  too_many_requests: 429,
  server_error: 500,
  unsupported_grant_type: 501,
  not_implemented: 501,
});

/** What the trait needs of the class that uses it. */
interface User {
  request: IncomingRequest;
  response: Response;
}

/** Answers for an API, as JSON or XML. */
export class ApiResponseTrait {
  codes: PhpArray = CODES.copy();
  $format: Mixed = 'json';
  formatter: Mixed = null;

  /** The response with this data, formatted. No data and no status is a 404. */
  respond(data: Value = null, status: Value = null, message: Value = ''): Eventual<Response> {
    const { response } = this as unknown as User;
    const formatted = data !== null || flags().apiFormatsEmptyBodies ? this.format(data) : null;
    return after(formatted, (output: Mixed) => {
      if (data === null) response.setBody(null);
      else if (this.$format === 'json' || this.$format === 'xml')
        response[this.$format === 'json' ? 'setJSON' : 'setXML'](output);
      else response.setBody(output);
      return response.setStatusCode(status ?? (data === null ? 404 : 200), message);
    });
  }

  /** The response for an error: its status, a code of the app's, and one message or several. */
  fail(messages: Value, status: Value = 400, code: Value = null, customMessage: Value = ''): Response {
    return this.respond(
      arr({
        status: toInt(status),
        error: textOrNull(code) ?? toInt(status),
        messages: isArray(messages) ? messages : { error: messages },
      }),
      status,
      customMessage,
    );
  }

  respondCreated(data: Value = null, message: Value = ''): Eventual<Response> {
    return this.respond(data, this.codes.get('created'), message);
  }

  respondDeleted(data: Value = null, message: Value = ''): Eventual<Response> {
    return this.respond(data, this.codes.get('deleted'), message);
  }

  respondUpdated(data: Value = null, message: Value = ''): Eventual<Response> {
    return this.respond(data, this.codes.get('updated'), message);
  }

  respondNoContent(message: Value = 'No Content'): Response {
    return this.respond(null, this.codes.get('no_content'), message);
  }

  failUnauthorized(description: Value = 'Unauthorized', code: Value = null, message: Value = ''): Response {
    return this.fail(description, this.codes.get('unauthorized'), code, message);
  }

  failForbidden(description: Value = 'Forbidden', code: Value = null, message: Value = ''): Response {
    return this.fail(description, this.codes.get('forbidden'), code, message);
  }

  failNotFound(description: Value = 'Not Found', code: Value = null, message: Value = ''): Response {
    return this.fail(description, this.codes.get('resource_not_found'), code, message);
  }

  failResourceExists(description: Value = 'Conflict', code: Value = null, message: Value = ''): Response {
    return this.fail(description, this.codes.get('resource_exists'), code, message);
  }

  failResourceGone(description: Value = 'Gone', code: Value = null, message: Value = ''): Response {
    return this.fail(description, this.codes.get('resource_gone'), code, message);
  }

  failTooManyRequests(description: Value = 'Too Many Requests', code: Value = null, message: Value = ''): Response {
    return this.fail(description, this.codes.get('too_many_requests'), code, message);
  }

  failServerError(description: Value = 'Internal Server Error', code: Value = null, message: Value = ''): Response {
    return this.fail(description, this.codes.get('server_error'), code, message);
  }

  failValidationError(description: Value = 'Bad Request', code: Value = null, message: Value = ''): Response {
    return this.fail(description, this.codes.get('invalid_data'), code, message);
  }

  failValidationErrors(errors: Value, code: Value = null, message: Value = ''): Response {
    return this.fail(errors, this.codes.get('invalid_data'), code, message);
  }

  /** The data as the chosen format has it, or as the request prefers if none is chosen. It sets the content type. */
  format(data: Value = null): Eventual<Mixed> {
    const { request, response } = this as unknown as User;
    const asHtml = (): Value => {
      response.setContentType(
        response
          .getHeaderLine('Content-Type')
          .replace('application/json', 'text/html')
          .replace('application/', 'text/'),
      );
      this.$format = 'html';
      return data;
    };
    if (typeof data === 'string' && !flags().apiStringsAreJson) return asHtml();
    const chosen = this.$format === 'json' || this.$format === 'xml';
    const supported = chosen ? [] : configOf('Format').supportedResponseFormats;
    const mime = chosen
      ? `application/${this.$format}`
      : request.isCLI()
        ? listOf(supported)[0]
        : request.negotiate('media', supported, false);
    response.setContentType(mime);
    this.formatter ??= formatterFor(mime);
    if (
      typeof data === 'string' &&
      (mime !== 'application/json' || bool(peekProp(this, 'stringAsHtml', classOf(this))))
    )
      return asHtml();
    return mime === 'application/json'
      ? this.formatter.format(data)
      : after(json_encode(data), (json) => this.formatter.format(json_decode(json, true)));
  }

  setResponseFormat(format: Value = null): this {
    this.$format = textOrNull(format)?.toLowerCase() ?? null;
    return this;
  }

  /** One page of a model's or a builder's rows, with links to the others. */
  paginate(resource: Mixed, perPage: Value = 20, transformWith: Value = null): Promise<Response> {
    return respondWithPage(this as Mixed, resource, toInt(perPage), transformWith);
  }

  static {
    const methods = Object.getOwnPropertyNames(this.prototype).map((name) => `${name}()`);
    describe(this, {
      name: 'CodeIgniter\\API\\ResponseTrait',
      kind: 'trait',
      protected: ['codes', '$format', 'formatter', ...methods],
    });
  }
}
