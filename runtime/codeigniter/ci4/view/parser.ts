import { existsSync, readFileSync } from 'node:fs';
import {
  PhpArray,
  after,
  bool,
  call,
  className,
  declaredMethod,
  describe,
  drive,
  entries,
  fromBytes,
  invoke,
  isArray,
  isObject,
  isset,
  now,
  peek,
  runFile,
  str,
  toArray,
  type Key,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { md5, preg_match } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { captured } from '../wiring/files.js';
import { listOf, pairsOf, strip } from '../wiring/reading.js';
import { literalPattern, withConditionsResolved } from './conditions.js';
import { View, ViewException, cachedOutput, viewFileName } from './view.js';

const PLUGIN_ARGUMENTS = String.raw`([\p{L}\w=\-:+\s()/"@.]*)`;
const FILTER_CHAIN = String.raw`(\s*\|[|\p{L}\w<>=(),:.\-\s+\\/]*)?`;

function asRow(value: Mixed): Mixed {
  if (!isObject(value)) return value;
  return declaredMethod(value, 'toArray') ? now(call(value, 'toArray')) : toArray(value);
}

function matchesItself(loop: string): boolean {
  return preg_match(`#${loop.replace(/[|$#]/g, '\\$&')}#s`, loop) === 1;
}

/** A template that holds no PHP was converted to a module that prints it. */
function templateIn(file: string): MaybePromise<string> {
  return existsSync(file) ? fromBytes(readFileSync(file)) : captured(() => runFile(file));
}

/** Renders templates of `{variables}`, `{loops}…{/loops}`, `{if}` tags, filters and plugins. */
export class Parser extends View {
  leftDelimiter: string = '{';
  rightDelimiter: string = '}';
  protected leftConditionalDelimiter: string = '{';
  protected rightConditionalDelimiter: string = '}';
  protected plugins: PhpArray = new PhpArray();
  protected dataContexts: PhpArray = new PhpArray();

  override __construct(config: Mixed, viewPath: Value = null, ..._others: Value[]): void {
    super.__construct(config, viewPath);
    this.plugins = toArray(config.plugins);
  }

  override render(view: Value, options: Value = null, saveData: Value = null): MaybePromise<string> {
    const name = viewFileName(str(view));
    const produce = (): MaybePromise<string> => {
      const file = this.findFile(name);
      if (!file) throw ViewException.forInvalidFile(this.viewPath + name);
      return after(templateIn(file), (template: string) =>
        after(this.renderString(template, options, saveData), (page: string) => this.decorateOutput(page)),
      );
    };
    return isset(options, 'cache')
      ? cachedOutput(peek(options, 'cache_name') ?? name.replaceAll('.php', ''), peek(options, 'cache'), produce)
      : produce();
  }

  override renderString(template: Value, options: Value = null, saveData: Value = null): MaybePromise<string> {
    this.prepareTemplateData(bool(saveData ?? this.saveData));
    return after(this.parse(template, this.tempData, options), (page: string) => {
      this.tempData = null;
      return page;
    });
  }

  /** Adds variables. They are escaped when they are filled in, for `context` if one is given. */
  override setData(data: Value = [], context: Value = null): this {
    if (!bool(context)) return super.setData(data);
    for (const [name, value] of pairsOf(data)) {
      this.dataContexts.set(name, context);
      this.setVar(
        name,
        isArray(value) ? PhpArray.fromEntries(pairsOf(value).map(([key, row]) => [key, asRow(row)])) : asRow(value),
      );
    }
    return this;
  }

  protected parse(template: Value, data: Value = [], _options: Value = null): MaybePromise<string> {
    const literal = new Map<string, string>();
    const source = str(template)
      .replaceAll('<?', '&lt;?')
      .replaceAll('?>', '?&gt;')
      .replace(/\{#.*?#\}/gs, '')
      .replace(/\{\s*noparse\s*\}(.*?)\{\s*\/noparse\s*\}/gs, (_, inner: string) => {
        literal.set(md5(inner), inner);
        return `noparse_${md5(inner)}`;
      });
    const chosen = withConditionsResolved(
      source,
      this.leftConditionalDelimiter,
      this.rightConditionalDelimiter,
      toArray(data),
    );
    return after(drive(this.#runPlugins(chosen)), (page: string) =>
      this.#fill(page, pairsOf(data), false).replace(
        /noparse_([\da-f]{32})/g,
        (whole, hash: string) => literal.get(hash) ?? whole,
      ),
    );
  }

  #delimited(inner: string): string {
    return `${this.leftDelimiter.replace(/(?<!\\)[{}]/g, '\\$&')}${inner}${this.rightDelimiter.replace(/(?<!\\)[{}]/g, '\\$&')}`;
  }

  #fill(template: string, variables: [Key, Mixed][], inLoop: boolean): string {
    const ordered =
      flags().parserPairsFirst && !inLoop
        ? variables.toSorted((a, b) => Number(isArray(b[1])) - Number(isArray(a[1])))
        : variables;
    return ordered.reduce((page, [key, value]) => {
      const name = literalPattern(str(key));
      if (isArray(value)) {
        const loop = new RegExp(
          `${this.#delimited(`\\s*${name}\\s*`)}(.+?)${this.#delimited(`\\s*\\/${name}\\s*`)}`,
          'gsu',
        );
        return page.replace(loop, (whole, body: string) =>
          flags().parserLoopsMatchAsPatterns && !matchesItself(whole)
            ? whole
            : listOf(value)
                .map((row) => this.#fill(body, [...entries(asRow(row))], true))
                .join(''),
        );
      }
      const shown = inLoop && isObject(value) ? `Class: ${className(value)}` : str(value);
      return page.replace(
        new RegExp(this.#delimited(`(!?)\\s*${name}${FILTER_CHAIN}\\s*(!?)`), 'gu'),
        (tag, open: string, chain: string | undefined, close: string) => {
          const filters =
            chain
              ?.split('|')
              .map((one) => one.trim())
              .filter(Boolean) ?? [];
          const context = !filters.length && !(open && close) && this.shouldAddEscaping(tag);
          return this.applyFilters(shown, context ? [`esc(${context})`] : filters);
        },
      );
    }, template);
  }

  /** The context to escape a tag's value for, or false. */
  shouldAddEscaping(key: Value): string | false {
    const tag = str(key).replace(/[{}]/g, '').trim();
    const context = this.dataContexts.get(tag);
    if (context !== null) return context !== 'raw' && context;
    return !(tag.includes('|') && /noescape|\sesc/.test(tag)) && 'html';
  }

  protected applyFilters(replace: Value, filters: Value): string {
    let value = replace;
    for (const filter of listOf(filters)) {
      const [, name, list] = /^([^(]*)(?:\((.+)\))?/s.exec(filter)!;
      const callable = peek(this.config.filters, list ? name.trim().toLowerCase() : name.trim());
      if (callable !== null)
        value = now(invoke(callable, value, ...(list?.split(',').map((one) => strip(one, ' "')) ?? [])));
    }
    return str(value);
  }

  *#runPlugins(template: string): Steps<string> {
    let page = template;
    for (const [name, plugin] of template.includes('{+') ? this.plugins.entries() : []) {
      const closing = isArray(plugin) ? `(.+?)\\{\\+\\s*/${name}\\s*\\+\\}` : '';
      for (const [tag, written, body] of page.matchAll(
        new RegExp(`\\{\\+\\s*${name}${PLUGIN_ARGUMENTS}\\+\\}${closing}`, 'gisu'),
      )) {
        const params = new PhpArray();
        for (const word of written.match(/[\w-]+="[^"]+"|"[^"]+"|\S+/g) ?? []) {
          const parts = word.replaceAll('"', '').split('=');
          if (parts.length === 2) params.set(parts[0], parts[1]);
          else params.push(parts.join('='));
        }
        const result = str(yield closing ? invoke(listOf(plugin)[0], body, params) : invoke(plugin, params));
        page = page.replaceAll(tag, () => result);
      }
    }
    return page;
  }

  setDelimiters(leftDelimiter: Value = '{', rightDelimiter: Value = '}'): this {
    [this.leftDelimiter, this.rightDelimiter] = [str(leftDelimiter), str(rightDelimiter)];
    return this;
  }

  setConditionalDelimiters(leftDelimiter: Value = '{', rightDelimiter: Value = '}'): this {
    [this.leftConditionalDelimiter, this.rightConditionalDelimiter] = [str(leftDelimiter), str(rightDelimiter)];
    return this;
  }

  /** Adds a `{+ alias +}` tag, or a pair of them around some text. */
  addPlugin(alias: Value, callback: Value, isPair: Value = false): this {
    this.plugins.set(alias, bool(isPair) ? [callback] : callback);
    return this;
  }

  removePlugin(alias: Value): this {
    this.plugins.delete(alias);
    return this;
  }

  static {
    describe(this, { name: 'CodeIgniter\\View\\Parser' });
  }
}
