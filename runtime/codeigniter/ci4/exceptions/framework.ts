import {
  BadFunctionCallException,
  BadMethodCallException,
  InvalidArgumentException,
  LogicException,
  RuntimeException,
  describe,
  str,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { exception, failure } from '../wiring/messages.js';

export abstract class ExceptionInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\ExceptionInterface', kind: 'interface' });
  }
}

/** Marks an exception whose code is the HTTP status to answer with. */
export abstract class HTTPExceptionInterface {
  static {
    describe(this, {
      name: 'CodeIgniter\\Exceptions\\HTTPExceptionInterface',
      kind: 'interface',
      implements: [ExceptionInterface],
    });
  }
}

export abstract class HasExitCodeInterface {
  abstract getExitCode(): number;

  static {
    describe(this, {
      name: 'CodeIgniter\\Exceptions\\HasExitCodeInterface',
      kind: 'interface',
      implements: [ExceptionInterface],
    });
  }
}

export class DebugTraceableTrait {
  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\DebugTraceableTrait', kind: 'trait' });
  }
}

export class FrameworkRuntimeException extends RuntimeException {
  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\RuntimeException', implements: [ExceptionInterface] });
  }
}

export class FrameworkLogicException extends LogicException {
  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\LogicException', implements: [ExceptionInterface] });
  }
}

export class FrameworkInvalidArgumentException extends InvalidArgumentException {
  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\InvalidArgumentException', implements: [ExceptionInterface] });
  }
}

export class FrameworkBadFunctionCallException extends BadFunctionCallException {
  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\BadFunctionCallException', implements: [ExceptionInterface] });
  }
}

export class FrameworkBadMethodCallException extends BadMethodCallException {
  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\BadMethodCallException', implements: [ExceptionInterface] });
  }
}

export class CriticalError extends FrameworkRuntimeException {
  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\CriticalError' });
  }
}

export class FrameworkException extends FrameworkRuntimeException {
  static forEnabledZlibOutputCompression(): FrameworkException {
    return failure(this, 'Core.enabledZlibOutputCompression');
  }

  static forInvalidFile(path: Value = null): FrameworkException {
    return failure(this, 'Core.invalidFile', [path]);
  }

  static forInvalidDirectory(path: Value): FrameworkException {
    return failure(this, 'Core.invalidDirectory', [path]);
  }

  static forCopyError(path: Value): FrameworkException {
    return failure(this, 'Core.copyError', [path]);
  }

  static forMissingExtension(extension: Value = null): FrameworkException {
    return failure(this, 'Core.missingExtension', [extension]);
  }

  static forNoHandlers(name: Value): FrameworkException {
    return failure(this, 'Core.noHandlers', [name]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\FrameworkException' });
  }
}

export class ConfigException extends CriticalError {
  getExitCode(): number {
    return 3;
  }

  static forDisabledMigrations(): ConfigException {
    return failure(this, 'Migrations.disabled');
  }

  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\ConfigException', implements: [HasExitCodeInterface] });
  }
}

export class PageNotFoundException extends FrameworkRuntimeException {
  override code: Mixed = 404;

  /** The exception to throw for a 404 page. */
  static forPageNotFound(message: Value = null): PageNotFoundException {
    return message === null ? failure(this, 'HTTP.pageNotFound') : exception(this, str(message));
  }

  static forEmptyController(): PageNotFoundException {
    return failure(this, 'HTTP.emptyController');
  }

  static forControllerNotFound(controller: Value, method: Value): PageNotFoundException {
    return failure(this, 'HTTP.controllerNotFound', [controller, method]);
  }

  static forMethodNotFound(method: Value): PageNotFoundException {
    return failure(this, 'HTTP.methodNotFound', [method]);
  }

  static forLocaleNotSupported(locale: Value): PageNotFoundException {
    return failure(this, 'HTTP.localeNotSupported', [locale]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Exceptions\\PageNotFoundException', implements: [HTTPExceptionInterface] });
  }
}
