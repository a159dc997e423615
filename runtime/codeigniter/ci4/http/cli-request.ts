import { PhpArray, bool, className, describe, isArray, raise, type Mixed, type Value } from '../../../php/core.js';
import { Locale } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { commandLine, is_cli, optionString } from '../cli/arguments.js';
import { FrameworkRuntimeException } from '../exceptions/framework.js';
import { SiteURI } from '../uri/site-uri.js';
import { make } from '../wiring/classes.js';
import { Request } from './request.js';

function nothing(index: Value): Mixed {
  return index === null || isArray(index) ? new PhpArray() : null;
}

/** The request of a run from the command line. */
export class CLIRequest extends Request {
  protected override method: string = 'CLI';
  protected segments: PhpArray = new PhpArray();
  protected options: PhpArray = new PhpArray();
  protected args: PhpArray = new PhpArray();

  override __construct(config: Mixed): void {
    if (!is_cli()) raise(FrameworkRuntimeException, `${className(this)} needs to run from the command line.`);
    super.__construct(config);
    ({ all: this.args, segments: this.segments, options: this.options } = commandLine());
    if (flags().siteUri) this.uri = make(SiteURI, config, this.getPath());
  }

  getPath(): string {
    return this.segments.values().join('/');
  }

  getOptions(): PhpArray {
    return this.options.copy();
  }

  getArgs(): PhpArray {
    return this.args.copy();
  }

  getSegments(): PhpArray {
    return this.segments.copy();
  }

  getOption(key: Value): string | null {
    return this.options.get(key);
  }

  getOptionString(useLongOpts: Value = false): string {
    return optionString(this.options, bool(useLongOpts)).trim();
  }

  isCLI(): boolean {
    return true;
  }

  getGet(index: Value = null): Mixed {
    return nothing(index);
  }

  getPost(index: Value = null): Mixed {
    return nothing(index);
  }

  getPostGet(index: Value = null): Mixed {
    return nothing(index);
  }

  getGetPost(index: Value = null): Mixed {
    return nothing(index);
  }

  getCookie(index: Value = null): Mixed {
    return nothing(index);
  }

  getLocale(): string {
    return Locale.getDefault();
  }

  is(_type: Value): boolean {
    return false;
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\CLIRequest' });
  }
}
