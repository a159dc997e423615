import {
  FatalError,
  PhpArray,
  after,
  arr,
  bool,
  callStatic,
  coerce,
  copyOf,
  describe,
  isArray,
  isset,
  newScope,
  peek,
  raise,
  runFile,
  startBuffer,
  str,
  supertypes,
  takeBuffer,
  toArray,
  toInt,
  write,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { FrameworkException, FrameworkRuntimeException } from '../exceptions/framework.js';
import { classNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { existingFile } from '../wiring/files.js';
import { memoized } from '../../../memo.js';
import { failure } from '../wiring/messages.js';
import { listOf, pairsOf, stripEnd } from '../wiring/reading.js';
import { cache, serviceNow } from '../wiring/services.js';
import { esc } from './escape.js';

export interface RendererInterface extends View {}
export abstract class RendererInterface {
  static {
    describe(this, { name: 'CodeIgniter\\View\\RendererInterface', kind: 'interface' });
  }
}

export abstract class ViewDecoratorInterface {
  static {
    describe(this, { name: 'CodeIgniter\\View\\ViewDecoratorInterface', kind: 'interface' });
  }
}

export class ViewException extends FrameworkException {
  static forInvalidCellMethod(cell: Value, method: Value): ViewException {
    return failure(this, 'View.invalidCellMethod', { class: cell, method });
  }

  static forMissingCellParameters(cell: Value, method: Value): ViewException {
    return failure(this, 'View.missingCellParameters', { class: cell, method });
  }

  static forInvalidCellParameter(key: Value): ViewException {
    return failure(this, 'View.invalidCellParameter', [key]);
  }

  static forNoCellClass(): ViewException {
    return failure(this, 'View.noCellClass');
  }

  static forInvalidCellClass(cell: Value = null): ViewException {
    return failure(this, 'View.invalidCellClass', [cell]);
  }

  static forTagSyntaxError(output: Value): ViewException {
    return failure(this, 'View.tagSyntaxError', [output]);
  }

  static forInvalidDecorator(className: Value): ViewException {
    return failure(this, 'View.invalidDecoratorClass', [className]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\View\\Exceptions\\ViewException' });
  }
}

/** A view's name with `.php`, unless it has an extension already. */
export const viewFileName: (view: string) => string = memoized((view) =>
  /\.[^./]+$/.test(view) ? view : `${view}.php`,
);

const viewFolder = memoized((path) => `${stripEnd(path, '\\/ ')}/`);

/** Renders views. Inside one, `$this` is this object. */
export class View {
  protected data: PhpArray = new PhpArray();
  /** The data of the render under way, which lasts only if it is saved. */
  protected tempData: PhpArray | null = null;
  protected viewPath: string = '';
  protected config: Mixed = null;
  protected saveData: boolean = true;
  protected layout: string | null = null;
  protected sections: PhpArray = new PhpArray();
  protected sectionStack: PhpArray = new PhpArray();
  #rendering: { view: string; file: string; options: Value } | undefined;

  __construct(config: Mixed, viewPath: Value = null, ..._others: Value[]): void {
    this.config = config;
    this.viewPath = viewFolder(str(viewPath));
    this.saveData = bool(config.saveData);
  }

  protected get renderVars(): PhpArray {
    return arr({ ...this.#rendering, options: this.#rendering?.options ?? [] });
  }

  /** A view's output. The options `cache` and `cache_name` keep it for some seconds. */
  render(view: Value, options: Value = null, saveData: Value = null): MaybePromise<string> {
    const name = viewFileName(str(view));
    const produce = (): MaybePromise<string> => this.#render(name, options, bool(saveData ?? this.saveData));
    return options === null || !isset(options, 'cache')
      ? produce()
      : cachedOutput(
          str(peek(options, 'cache_name') ?? name.replaceAll('.php', '')).replace(/[\\/]/g, ''),
          peek(options, 'cache'),
          produce,
        );
  }

  #render(view: string, options: Value, saveData: boolean): MaybePromise<string> {
    const file = this.findFile(view);
    if (!file) throw ViewException.forInvalidFile(view);
    this.prepareTemplateData(saveData);
    const outer = this.#rendering;
    this.#rendering = { view, file, options };
    startBuffer();
    return after(runFile(file, newScope(this.tempData!), this), () => {
      const output = takeBuffer();
      const layout = this.sectionStack.size ? null : this.layout;
      if (layout !== null) this.layout = null;
      return after(layout === null ? output : this.render(layout, options, saveData), (page: string) => {
        this.#rendering = outer;
        this.tempData = null;
        return this.decorateOutput(page);
      });
    });
  }

  protected findFile(view: string): string | undefined {
    const namespaced = view.includes('\\');
    const overrides =
      namespaced && flags().viewOverridesFolder
        ? `${this.viewPath}${str(this.config.appOverridesFolder)}/${view.replaceAll('\\', '/')}`
        : undefined;
    return (
      existingFile(overrides ?? this.viewPath + view) ??
      (serviceNow('locator').locateFile(view, 'Views', view.slice(view.lastIndexOf('.') + 1)) || undefined)
    );
  }

  protected decorateOutput(html: string): MaybePromise<string> {
    let output: MaybePromise<string> = html;
    for (const name of listOf(this.config.decorators)) {
      const decorator = classNamed(name);
      if (!decorator || !supertypes(decorator).has(ViewDecoratorInterface))
        throw ViewException.forInvalidDecorator(name);
      output = after(output, (page: string) => callStatic(decorator, 'decorate', page));
    }
    return output;
  }

  /**
   * Only text without PHP in it can be rendered, since that PHP was never converted.
   * @differs Text with PHP in it throws, since that PHP was never converted.
   */
  renderString(view: Value, _options: Value = null, saveData: Value = null): MaybePromise<string> {
    if (/<\?(?!xml)/.test(str(view)))
      raise(FatalError, 'View::renderString() was given PHP code, which cannot be run because it was not converted.');
    this.prepareTemplateData(bool(saveData ?? this.saveData));
    this.tempData = null;
    return str(view);
  }

  excerpt(string: Value, length: Value = 20): string {
    const characters = Array.from(str(string));
    return characters.length > toInt(length) ? `${characters.slice(0, toInt(length) - 3).join('')}...` : str(string);
  }

  /** Adds variables for the next render, escaped for `context` if one is given. */
  setData(data: Value = [], context: Value = null): this {
    const values = context === null || context === 'raw' ? data : esc(data, context);
    if (!this.tempData && !this.data.size) this.tempData = toArray(values);
    else {
      this.tempData ??= this.data.copy();
      for (const [name, value] of pairsOf(values)) this.tempData.set(name, value);
    }
    return this;
  }

  setVar(name: Value, value: Value = null, context: Value = null): this {
    (this.tempData ??= this.data.copy()).set(name, context === null ? copyOf(value) : esc(value, context));
    return this;
  }

  resetData(): this {
    this.data = new PhpArray();
    return this;
  }

  getData(): PhpArray {
    return (this.tempData ?? this.data).copy();
  }

  /** Names the layout that this view's sections go into. */
  extend(layout: Value): void {
    this.layout = str(layout);
  }

  /**
   * Starts a section: what is printed until `endSection` is kept under this name.
   * @prints
   */
  section(name: Value): void {
    this.sectionStack.push(str(name));
    startBuffer();
  }

  /** @prints */
  endSection(): void {
    const contents = takeBuffer();
    if (!this.sectionStack.size) raise(FrameworkRuntimeException, 'View themes, no current section.');
    this.sections.at(this.sectionStack.pop()).push(contents);
  }

  /**
   * A section's contents, which are then dropped unless `saveData`. Before 4.6 it prints them instead.
   * @prints
   */
  renderSection(sectionName: Value, saveData: Value = false): string {
    const contents = listOf(this.sections.get(sectionName)).join('');
    if (!bool(saveData) && this.sections.has(sectionName)) this.sections.set(sectionName, new PhpArray());
    if (flags().renderSectionReturns) return contents;
    write(contents);
    return '';
  }

  /** Another view's output, with the same variables. */
  include(view: Value, options: Value = null, saveData: Value = true): MaybePromise<string> {
    return this.render(view, options, saveData);
  }

  protected prepareTemplateData(saveData: boolean): void {
    this.tempData ??= this.data.copy();
    if (saveData) this.data = this.tempData.copy();
  }

  static {
    describe(this, { name: 'CodeIgniter\\View\\View', implements: [RendererInterface] });
  }
}

/** What the cache holds under a name, or else what `produce` gives, which is then kept for some seconds. */
export async function cachedOutput(name: string, seconds: Value, produce: () => MaybePromise<string>): Promise<string> {
  const store = await cache();
  const kept = await store.get(name);
  if (typeof kept === 'string' && kept !== '') return kept;
  const output = await produce();
  await store.save(name, output, toInt(seconds));
  return output;
}

/** A view's output, with these variables. */
export function view(name: Value, data: Value = [], options: Value = []): MaybePromise<string> {
  const saveData = peek(options, 'saveData') ?? configOf('View').saveData;
  return serviceNow('renderer')
    .setData(isArray(data) ? data : coerce(data, 'array', 'view(): Argument #2 ($data)'), 'raw')
    .render(name, options, bool(saveData));
}
