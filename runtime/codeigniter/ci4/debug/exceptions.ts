import {
  ErrorException,
  after,
  arr,
  bool,
  className,
  current,
  declaredMethod,
  describe,
  errorState,
  exit,
  float,
  iniEnabled,
  newScope,
  outputBuffers,
  perRequest,
  runFile,
  str,
  takeBuffer,
  toInt,
  write,
  type MaybePromise,
  type Mixed,
  type PhpArray,
  type Throwable,
  type Value,
} from '../../../php/core.js';
import { E_DEPRECATED, E_USER_DEPRECATED, round } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { ApiResponseTrait } from '../api/response-trait.js';
import { env } from '../config/environment.js';
import { HTTPExceptionInterface, HasExitCodeInterface, PageNotFoundException } from '../exceptions/framework.js';
import { clean_path } from '../helpers/general.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import { REASONS } from '../http/reasons.js';
import type { Response } from '../http/response.js';
import { make } from '../wiring/classes.js';
import { appConstant, captured, existingFile } from '../wiring/files.js';
import { log_message } from '../wiring/messages.js';
import { pathsConfig } from '../wiring/namespaces.js';
import { listOf, stripEnd } from '../wiring/reading.js';
import { isCore, request, response, serviceNow } from '../wiring/services.js';

const bufferLevelAtStart = perRequest(() => ({ level: 0 }));

const onError = (...args: [number, string, string, number]): Mixed => serviceNow('exceptions').errorHandler(...args);
const onException = (error: Throwable): Mixed => serviceNow('exceptions').exceptionHandler(error);

function install(): void {
  const state = errorState();
  state.handlers.push({ callable: onError, handler: onError, levels: -1 });
  state.exceptionHandlers.push({ callable: onException, handler: onException });
  bufferLevelAtStart().level = outputBuffers().length;
}

/** From here on warnings are exceptions, and an uncaught one gets an error page. The stock service is made only if needed. */
export function handleErrors(): void {
  if (isCore('exceptions')) install();
  else serviceNow('exceptions').initialize();
}

function displaysErrors(): boolean {
  return iniEnabled('display_errors');
}

export abstract class ExceptionHandlerInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Debug\\ExceptionHandlerInterface', kind: 'interface' });
  }
}

/** The base of the classes that answer for an uncaught exception. */
export abstract class BaseExceptionHandler {
  protected config: Mixed = null;
  protected obLevel: number = 0;
  protected viewPath: string | null = null;

  __construct(config: Mixed): void {
    this.config = config;
    this.obLevel = outputBuffers().length;
    this.viewPath ??= `${stripEnd(config.errorViewPath, '\\/ ')}/`;
  }

  /** The variables of an error view. */
  protected collectVars(exception: Throwable, statusCode: Value): PhpArray {
    const type = className(exception);
    return arr({
      title: type,
      type,
      code: statusCode,
      message: exception.getMessage(),
      file: exception.getFile(),
      line: exception.getLine(),
      trace: exception.getTrace(),
    });
  }

  /** @prints */
  protected render(exception: Throwable, statusCode: Value, viewFile: Value = null): MaybePromise<void> {
    const file = viewFile === null ? undefined : existingFile(str(viewFile));
    if (!file) {
      write(
        viewFile === null
          ? 'The error view file was not specified. Cannot display error view.'
          : `The error view file "${str(viewFile)}" was not found. Cannot display error view.`,
      );
      exit(1);
    }
    const scope = Object.assign(newScope(this.collectVars(exception, statusCode)), { exception, statusCode });
    return after(
      captured(() => runFile(file, scope, this)),
      write,
    );
  }

  static describeMemory(bytes: Value): string {
    const size = float(bytes);
    return size < 1024 ? `${size}B` : size < 2 ** 20 ? `${round(size / 1024, 2)}KB` : `${round(size / 2 ** 20, 2)}MB`;
  }

  /** There is no PHP source to show. */
  static highlightFile(_file: Value, _lineNumber: Value, _lines: Value = 15): false {
    return false;
  }

  static cleanPath(file: Value): string {
    return clean_path(file);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Debug\\BaseExceptionHandler', abstract: true });
  }
}

/** Answers with an error view, or with data if the client does not accept HTML. */
export class ExceptionHandler extends BaseExceptionHandler {
  /** @prints */
  handle(
    exception: Throwable,
    request: IncomingRequest,
    response: Response,
    statusCode: Value,
    exitCode: Value,
  ): MaybePromise<void> {
    const web = !request.isCLI();
    const status = REASONS[toInt(statusCode)] ? toInt(statusCode) : 500;
    if (web) {
      response.setStatusCode(status);
      if (!current().headersSent) Object.assign(current().head, { status, reason: response.getReasonPhrase() });
      if (!request.getHeaderLine('accept').includes('text/html')) {
        const detailed = flags().errorDataByDisplayErrors
          ? displaysErrors()
          : appConstant('ENVIRONMENT') === 'development';
        Object.assign(new ApiResponseTrait(), { request, response })
          .respond(detailed ? this.collectVars(exception, status) : '', status)
          .send();
        exit(exitCode);
      }
    }
    if (!flags().lateResponse && outputBuffers().length > bufferLevelAtStart().level + 1) takeBuffer();
    const folders = [this.viewPath, `${stripEnd(pathsConfig().viewDirectory, '\\/ ')}/errors/`].map(
      (base) => `${base}${web ? 'html' : 'cli'}/`,
    );
    const file = folders.map((folder) => folder + this.determineView(exception, folder, status)).find(existingFile);
    if (!file && !web) write(`[${className(exception)}]\n${exception.getMessage()}\n`);
    return after((file || web) && this.render(exception, status, file ?? null), () => exit(exitCode));
  }

  protected determineView(exception: Throwable, templatePath: string, statusCode: number = 500): string {
    if (exception instanceof PageNotFoundException) return 'error_404.php';
    const own = `error_${flags().exceptionHandlerClasses ? statusCode : exception.getCode()}.php`;
    if (existingFile(templatePath + own)) return own;
    return displaysErrors() ? 'error_exception.php' : 'production.php';
  }

  static {
    describe(this, { name: 'CodeIgniter\\Debug\\ExceptionHandler', implements: [ExceptionHandlerInterface] });
  }
}

/** Turns warnings into exceptions, and logs and answers for those that nothing caught. */
export class Exceptions extends ExceptionHandler {
  ob_level: Mixed = null;
  protected request: Mixed = null;
  protected response: Mixed = null;

  /** Before 4.4 the service is given the request and the response. */
  override __construct(config: Mixed, request: Mixed = null, response: Mixed = null): void {
    super.__construct(config);
    [this.ob_level, this.request, this.response] = [this.obLevel, request, response];
  }

  initialize(): void {
    install();
  }

  /** @prints */
  exceptionHandler(exception: Throwable): MaybePromise<void> {
    const [status, exitCode] = listOf(this.determineCodes(exception));
    [this.request, this.response] = [request(), response()];
    if (this.config.log === true && !listOf(this.config.ignoreCodes).includes(status)) logException(exception);
    const handler =
      flags().exceptionHandlerClasses && declaredMethod(this.config, 'handler')
        ? this.config.handler(status, exception)
        : this;
    return after(handler, (chosen: Mixed) => chosen.handle(exception, this.request, this.response, status, exitCode));
  }

  errorHandler(severity: number, message: string, file: Value = null, line: Value = null): boolean {
    const deprecated = flags().logsDeprecations && (severity & (E_DEPRECATED | E_USER_DEPRECATED)) !== 0;
    if (deprecated && bool(this.config.logDeprecations) && !bool(env('CODEIGNITER_SCREAM_DEPRECATIONS'))) {
      log_message(this.config.deprecationLogLevel ?? 'warning', '[DEPRECATED] {message}', { message });
      return true;
    }
    if (deprecated || current().errorReporting & severity) throw make(ErrorException, message, 0, severity, file, line);
    return false;
  }

  /** The HTTP status and the exit status for an exception. */
  protected determineCodes(exception: Throwable): PhpArray {
    const code = Math.abs(toInt(exception.getCode()));
    if (!flags().statusFromAnyExceptionCode) {
      return arr([
        exception instanceof HTTPExceptionInterface ? code : 500,
        exception instanceof HasExitCodeInterface ? exception.getExitCode() : 1,
      ]);
    }
    return arr(code >= 100 && code <= 599 ? [code, 1] : [500, code + 9 > 125 ? 1 : code + 9]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Debug\\Exceptions' });
  }
}

function logException(exception: Throwable): void {
  const route = `[Method: ${request().getMethod()}, Route: ${request().getPath() || '/'}]\n`;
  for (let one: Throwable | null = exception; one; one = one.getPrevious()) {
    const heading = one === exception ? '' : '[Caused by] ';
    log_message('critical', `${heading}${className(one)}: {message}\n{route}{trace}`, {
      message: one.getMessage(),
      route: heading ? '' : route,
      trace: one.getTraceAsString(),
    });
  }
}
