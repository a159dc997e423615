import { describe, raise, str, type Mixed, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { ResponsableInterface, ResponseInterface } from '../http/interfaces.js';
import type { Response } from '../http/response.js';
import { callHelper } from '../wiring/helpers.js';
import { exception, failure, log_message } from '../wiring/messages.js';
import { response } from '../wiring/services.js';
import {
  ConfigException,
  FrameworkException,
  FrameworkLogicException,
  FrameworkRuntimeException,
  HTTPExceptionInterface,
} from './framework.js';

export class HTTPException extends FrameworkException {
  static forMissingCurl(): HTTPException {
    return failure(this, 'HTTP.missingCurl');
  }

  static forSSLCertNotFound(cert: Value): HTTPException {
    return failure(this, 'HTTP.sslCertNotFound', [cert]);
  }

  static forInvalidSSLKey(key: Value): HTTPException {
    return failure(this, 'HTTP.invalidSSLKey', [key]);
  }

  static forCurlError(errorNum: Value, error: Value): HTTPException {
    return failure(this, 'HTTP.curlError', [str(errorNum), error]);
  }

  static forInvalidNegotiationType(type: Value): HTTPException {
    return failure(this, 'HTTP.invalidNegotiationType', [type]);
  }

  static forInvalidJSON(error: Value = null): HTTPException {
    return failure(this, 'HTTP.invalidJSON', [error]);
  }

  static forInvalidHTTPProtocol(invalidVersion: Value): HTTPException {
    return failure(this, 'HTTP.invalidHTTPProtocol', [invalidVersion]);
  }

  static forEmptySupportedNegotiations(): HTTPException {
    return failure(this, 'HTTP.emptySupportedNegotiations');
  }

  static forInvalidRedirectRoute(route: Value): HTTPException {
    return failure(this, 'HTTP.invalidRoute', [route]);
  }

  static forMissingResponseStatus(): HTTPException {
    return failure(this, 'HTTP.missingResponseStatus');
  }

  static forInvalidStatusCode(code: Value): HTTPException {
    return failure(this, 'HTTP.invalidStatusCode', [code]);
  }

  static forUnkownStatusCode(code: Value): HTTPException {
    return failure(this, 'HTTP.unknownStatusCode', [code]);
  }

  static forUnableToParseURI(uri: Value): HTTPException {
    return failure(this, 'HTTP.cannotParseURI', [uri]);
  }

  static forURISegmentOutOfRange(segment: Value): HTTPException {
    return failure(this, 'HTTP.segmentOutOfRange', [segment]);
  }

  static forInvalidPort(port: Value): HTTPException {
    return failure(this, 'HTTP.invalidPort', [port]);
  }

  static forMalformedQueryString(): HTTPException {
    return failure(this, 'HTTP.malformedQueryString');
  }

  static forAlreadyMoved(): HTTPException {
    return failure(this, 'HTTP.alreadyMoved');
  }

  static override forInvalidFile(_path: Value = null): HTTPException {
    return failure(this, 'HTTP.invalidFile');
  }

  static forMoveFailed(source: Value, target: Value, error: Value): HTTPException {
    return failure(this, 'HTTP.moveFailed', [source, target, error]);
  }

  static forUnsupportedJSONFormat(): HTTPException {
    return failure(this, 'HTTP.unsupportedJSONFormat');
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Exceptions\\HTTPException' });
  }
}

export class BadRequestException extends FrameworkRuntimeException {
  override code: Mixed = 400;

  static {
    describe(this, {
      name: 'CodeIgniter\\HTTP\\Exceptions\\BadRequestException',
      implements: [HTTPExceptionInterface],
    });
  }
}

/** Throw it with a path or a response to answer with a redirect. */
export class RedirectException extends FrameworkRuntimeException {
  override code: Mixed = 302;
  protected response: Response | null = null;

  override __construct(message: Mixed = '', code: Value = 0, previous: Value = null): void {
    if (message instanceof ResponseInterface) {
      this.response = message;
      if (!message.getHeaderLine('Location') && !message.getHeaderLine('Refresh')) {
        raise(
          FrameworkLogicException,
          'The Response object passed to RedirectException does not contain a redirect address.',
        );
      }
      if (message.getStatusCode() < 301 || message.getStatusCode() > 308) message.setStatusCode(this.code);
    }
    super.__construct(this.response ? '' : message, code, previous);
  }

  getResponse(): Response {
    this.response ??= response().redirect(callHelper('url', 'base_url', this.getMessage()), 'auto', this.getCode());
    log_message(
      'info',
      `REDIRECTED ROUTE at ${this.response.getHeaderLine('Location') || this.response.getHeaderLine('Refresh').slice(6)}`,
    );
    return this.response;
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\HTTP\\Exceptions\\RedirectException',
      implements: [ResponsableInterface, HTTPExceptionInterface],
    });
  }
}

/** Where releases before 4.4 kept `RedirectException`. */
export class RouterRedirectException extends RedirectException {
  static {
    describe(this, { name: 'CodeIgniter\\Router\\Exceptions\\RedirectException' });
  }
}

export class DownloadException extends FrameworkRuntimeException {
  static forCannotSetFilePath(path: Value): DownloadException {
    return failure(this, 'HTTP.cannotSetFilepath', [path]);
  }

  static forCannotSetBinary(): DownloadException {
    return failure(this, 'HTTP.cannotSetBinary');
  }

  static forNotFoundDownloadSource(): DownloadException {
    return failure(this, 'HTTP.notFoundDownloadSource');
  }

  static forCannotSetCache(): DownloadException {
    return failure(this, 'HTTP.cannotSetCache');
  }

  static forCannotSetStatusCode(code: Value, reason: Value): DownloadException {
    return failure(this, 'HTTP.cannotSetStatusCode', [code, reason]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\DownloadException' });
  }
}

export class SecurityException extends FrameworkException {
  static forDisallowedAction(): SecurityException {
    return failure(this, flags().splitSecurityConfig ? 'Security.disallowedAction' : 'HTTP.disallowedAction', [], 403);
  }

  static forInsecureCookie(): SecurityException {
    return failure(this, 'Security.insecureCookie');
  }

  static forInvalidUTF8Chars(source: Value, value: Value): SecurityException {
    return exception(this, `Invalid UTF-8 characters in ${str(source)}: ${str(value)}`, 400);
  }

  static forInvalidControlChars(source: Value, value: Value): SecurityException {
    return exception(this, `Invalid Control characters in ${str(source)}: ${str(value)}`, 400);
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Security\\Exceptions\\SecurityException',
      implements: [HTTPExceptionInterface],
    });
  }
}

export class CookieException extends FrameworkException {
  static {
    describe(this, { name: 'CodeIgniter\\Cookie\\Exceptions\\CookieException' });
  }
}

export class FormatException extends FrameworkRuntimeException {
  static forInvalidFormatter(name: Value): FormatException {
    return failure(this, 'Format.invalidFormatter', [name]);
  }

  static forInvalidJSON(error: Value = null): FormatException {
    return failure(this, 'Format.invalidJSON', [error]);
  }

  static forInvalidMime(mime: Value): FormatException {
    return failure(this, 'Format.invalidMime', [mime]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Format\\Exceptions\\FormatException' });
  }
}

export class RouterException extends FrameworkException {
  static forInvalidParameterType(): RouterException {
    return failure(this, flags().reverseRouteErrorKey);
  }

  static forMissingDefaultRoute(): RouterException {
    return failure(this, 'Router.missingDefaultRoute');
  }

  static forControllerNotFound(controller: Value, method: Value): RouterException {
    return failure(this, 'HTTP.controllerNotFound', [controller, method]);
  }

  static forInvalidRoute(route: Value): RouterException {
    return failure(this, 'HTTP.invalidRoute', [route]);
  }

  static forDynamicController(handler: Value): RouterException {
    return failure(this, 'Router.invalidDynamicController', [handler]);
  }

  static forInvalidControllerName(handler: Value): RouterException {
    return failure(this, 'Router.invalidControllerName', [handler]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Router\\Exceptions\\RouterException' });
  }
}

export class FilterException extends ConfigException {
  static forNoAlias(alias: Value): FilterException {
    return failure(this, 'Filters.noFilter', [alias]);
  }

  static forIncorrectInterface(name: Value): FilterException {
    return failure(this, 'Filters.incorrectInterface', [name]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\Exceptions\\FilterException' });
  }
}
