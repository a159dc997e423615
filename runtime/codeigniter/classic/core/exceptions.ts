import {
  PhpArray,
  asArray,
  bool,
  drive,
  exit,
  findConstant,
  flushBuffer,
  isArray,
  newScope,
  outputBuffers,
  runFile,
  startBuffer,
  str,
  takeBuffer,
  write,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { is_cli } from './common.js';
import { appFolder, findTemplate } from './files.js';
import { log_message } from './log.js';
import { config_item } from './settings.js';
import { set_status_header } from './status.js';

const LEVELS = PhpArray.fromEntries(
  [
    'Error',
    'Warning',
    'Parsing Error',
    'Notice',
    'Core Error',
    'Core Warning',
    'Compile Error',
    'Compile Warning',
    'User Error',
    'User Warning',
    'User Notice',
    'Runtime Notice',
  ].map((name, bit) => [1 << bit, name]),
);

function plainText(): boolean {
  return flags().errorViews && is_cli();
}

function templatePath(template: string): string {
  if (!flags().errorViews) return `${appFolder()}errors/${template}.php`;
  const folder = str(config_item('error_views_path')) || `${str(findConstant('VIEWPATH'))}errors/`;
  return `${folder}${is_cli() ? 'cli' : 'html'}/${template}.php`;
}

/** An app that lacks the template gets an empty page with the right status, as it does from CodeIgniter. */
function* render(errors: CI_Exceptions, template: string, variables: Record<string, Mixed>): Steps<string> {
  if (outputBuffers().length > errors.ob_level + 1) yield flushBuffer();
  const file = findTemplate(templatePath(template));
  startBuffer();
  if (file) yield runFile(file, newScope(variables), errors);
  return takeBuffer();
}

function* print(page: Steps<string>): Steps<void> {
  write(yield* page);
}

function* notFound(errors: CI_Exceptions, heading: string, message: string): Steps<never> {
  write(str(yield errors.show_error(heading, message, 'error_404', 404)));
  return exit(flags().errorViews ? 4 : 0);
}

/** Renders the error pages. */
export class CI_Exceptions {
  ob_level: number = 0;
  levels: PhpArray = LEVELS.copy();

  __construct(): MaybePromise<void> {
    this.ob_level = outputBuffers().length;
  }

  log_exception(severity: Value, message: Value, filepath: Value, line: Value): void {
    const level = str(this.levels.get(severity) ?? severity) + (flags().logLevelInfo ? '' : ' ');
    log_message('error', `Severity: ${level} --> ${str(message)} ${str(filepath)} ${str(line)}`);
  }

  /** Prints the 404 page and ends the request. */
  show_404(page: Value = '', log_error: Value = true): MaybePromise<void> {
    const [heading, message] = plainText()
      ? ['Not Found', 'The controller/method pair you requested was not found.']
      : ['404 Page Not Found', 'The page you requested was not found.'];
    if (bool(log_error)) log_message('error', `${heading}${flags().logLevelInfo ? ':' : ' -->'} ${str(page)}`);
    return drive(notFound(this, heading, message));
  }

  /** Sets the status and returns an error page. */
  show_error(
    heading: Value,
    message: Value,
    template: Value = 'error_general',
    status_code: Value = 500,
  ): MaybePromise<string> {
    if (flags().errorStatus) set_status_header(status_code);
    const lines = isArray(message) ? asArray(message).values().map(str) : [str(message)];
    const text = plainText() ? `\t${lines.join('\n\t')}` : `<p>${lines.join('</p><p>')}</p>`;
    return drive(render(this, str(template), { heading, message: text, template, status_code }));
  }

  /** @prints */
  show_exception(exception: Mixed): MaybePromise<void> {
    const message = bool(exception.getMessage()) ? exception.getMessage() : '(null)';
    return drive(print(render(this, 'error_exception', { exception, message })));
  }

  /** @prints */
  show_php_error(severity: Value, message: Value, filepath: Value, line: Value): MaybePromise<void> {
    const shortPath = plainText() ? filepath : str(filepath).split(/[\\/]/).slice(-2).join('/');
    const variables = { severity: this.levels.get(severity) ?? severity, message, filepath: shortPath, line };
    return drive(print(render(this, 'error_php', variables)));
  }
}
