import {
  PhpArray,
  after,
  append,
  arr,
  bool,
  className,
  coerce,
  copyOf,
  describe,
  drive,
  get,
  isset,
  newScope,
  now,
  peek,
  put,
  rewriteProp,
  runFile,
  str,
  writableProp,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { md5, urldecode } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { STOCK_ALIASES, STOCK_REQUIRED } from '../config/bases.js';
import { FilterException } from '../exceptions/http.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import { Request } from '../http/request.js';
import { Response } from '../http/response.js';
import { classNamed, newNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { classIn, discovered } from '../wiring/namespaces.js';
import { listOf, strip } from '../wiring/reading.js';
import {
  globalFilters,
  isIdle,
  methodFilters,
  parsedFilter,
  pathFilters,
  toolbarLast,
  type Position,
} from './selection.js';

export abstract class FilterInterface {
  abstract before(request: IncomingRequest, args?: Mixed): MaybePromise<Mixed>;
  abstract after(request: IncomingRequest, response: Response, args?: Mixed): MaybePromise<Mixed>;

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\FilterInterface', kind: 'interface' });
  }
}

type FilterCall = readonly [className: string, args: readonly string[] | null];

/** Whether filters run outside in: globals, methods, paths and the route's before, and the reverse after. */
export function nestedOrder(): boolean {
  return flags().requiredFilters && !bool(configOf('Feature')?.oldFilterOrder);
}

/** Runs the filters that apply to a request. */
export class Filters {
  protected config: Mixed = null;
  protected request: Mixed = null;
  protected response!: Response;
  protected initialized: boolean = false;
  #chosen: Record<Position, readonly string[]> = { before: [], after: [] };
  /** Before 4.6 an alias has one set of arguments: the last that it was given. */
  #arguments: Map<string, readonly string[]> | undefined;
  #instances: Map<string, FilterInterface> | undefined;

  __construct(config: Mixed, request: Mixed, response: Response): void {
    this.config = config;
    this.request = request;
    this.response = response;
    for (const file of discovered('filters', 'Config/Filters.php')) {
      if (!classIn(file)) now(runFile(file, newScope({ filters: config }), this));
    }
  }

  setResponse(response: Response): void {
    this.response = response;
  }

  /** Runs the filters for a path. Before the controller, a filter that returns anything but a request stops the rest. */
  run(uri: Value, position: Value = 'before'): MaybePromise<Mixed> {
    this.initialize(str(uri).toLowerCase());
    return this.#runAll(this.#calls(this.#chosen[position as Position], this.config.aliases), position);
  }

  /** Runs the filters that apply to every request, routed or not. */
  runRequired(position: Value = 'before'): MaybePromise<Mixed> {
    const [filters, aliases] = this.#required(position);
    const busy = filters.filter((alias) => !isIdle(peek(aliases, alias), position));
    return this.#runAll(this.#calls(busy, aliases), position);
  }

  #runAll(calls: FilterCall[], position: Value): MaybePromise<Mixed> {
    if (!calls.length) return position === 'before' ? this.request : this.response;
    return drive(position === 'before' ? this.#before(calls) : this.#after(calls));
  }

  *#before(calls: FilterCall[]): Steps<Mixed> {
    for (const [name, args] of calls) {
      const filter = this.#instances?.get(name) ?? (yield this.#create(name));
      const result = yield filter.before(this.request, args && arr(args));
      if (result instanceof Request) this.request = result;
      else if (bool(result)) return result;
    }
    return this.request;
  }

  *#after(calls: FilterCall[]): Steps<Response> {
    for (const [name, args] of calls) {
      const filter = this.#instances?.get(name) ?? (yield this.#create(name));
      const result = yield filter.after(this.request, this.response, args && arr(args));
      if (result instanceof Response) this.response = result;
    }
    return this.response;
  }

  #create(name: string): MaybePromise<FilterInterface> {
    return after(newNamed(name), (filter: Mixed) => {
      if (!(filter instanceof FilterInterface)) throw FilterException.forIncorrectInterface(className(filter));
      if (flags().filterRunsPerArguments) (this.#instances ??= new Map()).set(name, filter);
      return filter;
    });
  }

  #calls(filters: readonly string[], aliases: Value): FilterCall[] {
    const calls: FilterCall[] = [];
    for (const filter of filters) {
      const { alias, args } = parsedFilter(filter);
      const classes = peek(aliases, alias);
      if (classes === null) throw FilterException.forNoAlias(alias);
      for (const name of listOf(classes)) calls.push([name, args ?? this.#arguments?.get(alias) ?? null]);
    }
    return calls;
  }

  #required(position: Value): [filters: readonly string[], aliases: Value] {
    const own = peek(this.config.required, position);
    const filters = listOf(own ?? STOCK_REQUIRED.get(position));
    const ordered =
      position !== 'after'
        ? filters
        : this.#chosen.after.includes('toolbar')
          ? filters.filter((one) => one !== 'toolbar')
          : toolbarLast(filters);
    return [ordered, own === null ? STOCK_ALIASES : this.config.aliases];
  }

  getRequiredFilters(position: Value = 'before'): PhpArray {
    return PhpArray.list(this.#required(position).map(copyOf));
  }

  getRequiredClasses(position: Value): PhpArray {
    return arr(this.#calls(...this.#required(position)).map(([name]) => [name, []]));
  }

  /** Works out the filters for a path, once. */
  initialize(uri: Value = null): this {
    if (this.initialized) return this;
    this.initialized = true;
    const { config } = this;
    const given = str(uri);
    const path = strip(
      flags().filtersSeeDecodedPath && /[%+]/.test(given) ? urldecode(given) : given,
      '/ ',
    ).toLowerCase();
    for (const position of ['before', 'after'] as const) {
      const globals = globalFilters(config, position, path);
      const methods = position === 'before' ? methodFilters(config, this.request.getMethod()) : [];
      const paths = pathFilters(config, position, path).map((filter) => this.#entry(filter));
      const route = this.#chosen[position];
      if (!globals.length && !methods.length && !paths.length && route.length < 2) continue;
      const all = !nestedOrder()
        ? [...route, ...globals, ...methods, ...paths]
        : position === 'before'
          ? [...globals, ...methods, ...paths, ...route]
          : [...route, ...paths.reverse(), ...globals];
      const distinct = flags().filtersRunOnce ? [...new Set(all)] : all;
      this.#chosen[position] = position === 'after' ? toolbarLast(distinct) : distinct;
    }
    return this;
  }

  #entry(filter: string): string {
    const { alias, args } = parsedFilter(filter);
    if (!args) return alias;
    if (flags().filterRunsPerArguments) return `${alias}:${args.join(',')}`;
    (this.#arguments ??= new Map()).set(alias, args);
    return alias;
  }

  reset(): this {
    [this.initialized, this.#chosen, this.#arguments] = [false, { before: [], after: [] }, undefined];
    return this;
  }

  /** The aliases that apply, under `before` and `after`. */
  getFilters(): PhpArray {
    return arr(this.#chosen);
  }

  getFiltersClass(): PhpArray {
    const classes = (position: Position): Mixed[] =>
      this.#calls(this.#chosen[position], this.config.aliases).map(([name, args]) =>
        flags().filterRunsPerArguments ? [name, args ?? []] : name,
      );
    return arr({ before: classes('before'), after: classes('after') });
  }

  /** Adds a filter class to the configuration. */
  addFilter(name: Value, alias: Value = null, position: Value = 'before', section: Value = 'globals'): this {
    const key = alias ?? md5(name);
    this.config.aliases = put(this.config.aliases, key, name);
    rewriteProp(this.config, section, append(writableProp(this.config, section), position, key));
    return this;
  }

  /** Turns on a filter, given as `alias:arguments` or by its class, for this request. */
  enableFilter(name: Value, when: Value = 'before'): this {
    const filter = str(coerce(name, 'string'));
    const { alias } = parsedFilter(filter);
    if (!isset(this.config.aliases, alias)) {
      if (!flags().filterClassNames || !classNamed(alias)) throw FilterException.forNoAlias(alias);
      this.config.aliases = put(this.config.aliases, alias, alias);
    }
    this.#chosen[when as Position] = [...this.#chosen[when as Position], this.#entry(filter)];
    return this;
  }

  enableFilters(names: Value, when: Value = 'before'): this {
    for (const name of listOf(names)) this.enableFilter(name, when);
    return this;
  }

  getArguments(key: Value = null): Mixed {
    const all = PhpArray.fromEntries(this.#arguments ?? []);
    return key === null ? all : get(all, key);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Filters\\Filters' });
  }
}
