import { dirname } from 'node:path';
import {
  PhpArray,
  after,
  arr,
  bool,
  describe,
  isArray,
  peek,
  raise,
  runFile,
  str,
  symbols,
  toArray,
  userConstants,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { composerMaps, installPaths } from '../../composer/maps.js';
import { flags } from '../../versions.js';
import { ConfigException, FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { includeSkipped } from '../wiring/classes.js';
import { appConstant, existingFile, includeOnce } from '../wiring/files.js';
import { helper } from '../wiring/helpers.js';
import {
  emptyLoaderState,
  loaderState,
  noNamespaces,
  type LoaderState,
  type Namespaces,
} from '../wiring/namespaces.js';
import { listOf, pairsOf, strip, stripEnd } from '../wiring/reading.js';

/** Loads classes through the namespaces and the class map of `Config\Autoload`. */
export class Autoloader {
  protected classmap: PhpArray = new PhpArray();
  protected files: PhpArray = new PhpArray();
  protected helpers: PhpArray = arr(['url']);
  #state: LoaderState = emptyLoaderState();
  readonly #load = (name: string): unknown => this.loadClass(name);

  /** The one whose namespaces the framework looks through. */
  static shared(): Autoloader {
    const made = new Autoloader();
    made.#state = loaderState();
    return made;
  }

  get namespaces(): Namespaces {
    return this.#state.namespaces;
  }

  initialize(config: Mixed, modules: Mixed): MaybePromise<this> {
    this.#state.namespaces = noNamespaces();
    this.addNamespace(config.psr4);
    this.classmap = this.#state.classmap = toArray(config.classmap);
    this.files = toArray(config.files);
    for (const name of listOf(config.helpers)) this.helpers.push(name);
    const composer = existingFile(appConstant('COMPOSER_PATH') ?? '');
    if (!composer) return this;
    const vendor = dirname(composer);
    if (!userConstants().has('VENDORPATH')) userConstants().set('VENDORPATH', `${vendor}/`);
    if (bool(modules.discoverInComposer)) this.#addPackages(vendor, modules.composerPackages);
    return after(runFile(composer), () => this);
  }

  #addPackages(vendor: string, choice: Value): void {
    const [only, exclude] = [listOf(peek(choice, 'only')), listOf(peek(choice, 'exclude'))];
    if (only.length && exclude.length) {
      raise(
        ConfigException,
        'Cannot use "only" and "exclude" at the same time in "Config\\Modules::$composerPackages".',
      );
    }
    const maps = composerMaps(vendor);
    this.#state.namespaces = this.namespaces.changed(maps, `${only}|${exclude}`, (folders) => {
      const joins = flags().composerOnlyAddsNamespaces;
      const own = joins ? ['CodeIgniter', 'Config', appConstant('APP_NAMESPACE')] : ['CodeIgniter'];
      const chosen =
        only.length || exclude.length
          ? [...installPaths(vendor)].filter(([name]) => (only.length ? only.includes(name) : !exclude.includes(name)))
          : null;
      for (const [namespace, paths] of maps.psr4) {
        const prefix = stripEnd(namespace, '\\');
        if (own.includes(prefix) || (chosen && !chosen.some(([, root]) => paths.some((path) => path.startsWith(root)))))
          continue;
        folders.set(prefix, [...((joins && folders.get(prefix)) || []), ...paths.map((path) => `${path}/`)]);
      }
    });
  }

  register(): MaybePromise<void> {
    symbols().autoloaders.unshift({ callable: [this, 'loadClass'], load: this.#load });
    let waiting: MaybePromise<unknown>;
    for (const file of this.files.values()) waiting = after(waiting, () => this.includeFile(file));
    return after(waiting, () => {});
  }

  unregister(): void {
    const state = symbols();
    state.autoloaders = state.autoloaders.filter(({ load }) => load !== this.#load);
  }

  /** Adds a folder to a namespace, or several from an array. */
  addNamespace(namespace: Value, path: Value = null): this {
    for (const [prefix, folders] of isArray(namespace) ? pairsOf(namespace) : [[namespace, path]]) {
      for (const folder of listOf(folders)) this.#state.namespaces = this.namespaces.with(str(prefix), str(folder));
    }
    return this;
  }

  /** The folders of one namespace, or of all by prefix. */
  getNamespace(prefix: Value = null): PhpArray {
    const { folders } = this.namespaces;
    return prefix === null ? PhpArray.fromEntries(folders) : arr(folders.get(strip(str(prefix), '\\')) ?? []);
  }

  removeNamespace(namespace: Value): this {
    this.#state.namespaces = this.namespaces.changed(namespace, null, (folders) =>
      folders.delete(strip(str(namespace), '\\')),
    );
    return this;
  }

  loadClassmap(name: Value): MaybePromise<Mixed> {
    return this.includeFile(this.classmap.get(name));
  }

  loadClass(name: Value): MaybePromise<Mixed> {
    includeSkipped();
    return this.includeFile(this.namespaces.fileOf(str(name)) ?? this.classmap.get(name));
  }

  loadHelpers(): MaybePromise<void> {
    return helper(this.helpers);
  }

  sanitizeFilename(filename: Value): string {
    const name = str(filename);
    const special = name.match(/[^\d\p{L}\s/\-_.:\\]/gu)?.join('');
    if (special)
      raise(
        FrameworkInvalidArgumentException,
        `The file path contains special characters "${special}" that are not allowed: "${name}"`,
      );
    if (name !== strip(name, '.-_'))
      raise(FrameworkInvalidArgumentException, `The characters ".-_" are not allowed in filename edges: "${name}"`);
    return name;
  }

  protected includeFile(file: Value): MaybePromise<string | false> {
    const found = file ? existingFile(str(file)) : undefined;
    return found ? after(includeOnce(found), () => found) : false;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Autoloader\\Autoloader' });
  }
}
