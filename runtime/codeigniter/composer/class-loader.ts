import {
  InvalidArgumentException,
  PhpArray,
  after,
  arr,
  bool,
  describe,
  includedFiles,
  modulePath,
  perRequest,
  raise,
  runFile,
  str,
  symbols,
  toArray,
  type MaybePromise,
  type Value,
} from '../../php/core.js';
import type { ComposerMaps } from './maps.js';

type Folders = ReadonlyMap<string, readonly string[]>;

const NO_MAPS: ComposerMaps = { psr4: new Map(), psr0: new Map(), classes: new Map(), files: [] };

function firstModule(folders: readonly string[] | undefined, relative: string): string | undefined {
  for (const folder of folders ?? []) {
    const found = modulePath(`${folder}/${relative}.php`);
    if (found) return found;
  }
  return undefined;
}

function withFolders(map: Folders, prefix: Value, paths: Value, place: 'first' | 'last' | 'only'): Folders {
  const [old, added] = [place === 'only' ? [] : (map.get(str(prefix)) ?? []), toArray(paths).values()];
  return new Map(map).set(str(prefix), place === 'first' ? [...added, ...old] : [...old, ...added]);
}

/** Composer's loader. The maps are shared by the app's requests until one of them changes its own. */
export class ClassLoader {
  #maps: ComposerMaps = NO_MAPS;
  #authoritative = false;
  readonly #load = (name: string): unknown => this.loadClass(name);

  constructor(maps: ComposerMaps = NO_MAPS) {
    this.#maps = maps;
  }

  getPrefixes(): PhpArray {
    return PhpArray.fromEntries([...this.#maps.psr0].filter(([prefix]) => prefix));
  }

  getPrefixesPsr4(): PhpArray {
    return PhpArray.fromEntries([...this.#maps.psr4].filter(([prefix]) => prefix));
  }

  getFallbackDirs(): PhpArray {
    return arr(this.#maps.psr0.get('') ?? []);
  }

  getFallbackDirsPsr4(): PhpArray {
    return arr(this.#maps.psr4.get('') ?? []);
  }

  getClassMap(): PhpArray {
    return PhpArray.fromEntries(this.#maps.classes);
  }

  addClassMap(classMap: Value): void {
    this.#maps = {
      ...this.#maps,
      classes: new Map([...this.#maps.classes, ...(toArray(classMap).entries() as [string, string][])]),
    };
  }

  add(prefix: Value, paths: Value, prepend: Value = false): void {
    this.#change('psr0', prefix, paths, bool(prepend) ? 'first' : 'last');
  }

  addPsr4(prefix: Value, paths: Value, prepend: Value = false): void {
    this.#change('psr4', prefix, paths, bool(prepend) ? 'first' : 'last');
  }

  set(prefix: Value, paths: Value): void {
    this.#change('psr0', prefix, paths, 'only');
  }

  setPsr4(prefix: Value, paths: Value): void {
    this.#change('psr4', prefix, paths, 'only');
  }

  #change(kind: 'psr0' | 'psr4', prefix: Value, paths: Value, place: 'first' | 'last' | 'only'): void {
    if (kind === 'psr4' && bool(prefix) && !str(prefix).endsWith('\\')) {
      raise(InvalidArgumentException, 'A non-empty PSR-4 prefix must end with a namespace separator.');
    }
    this.#maps = { ...this.#maps, [kind]: withFolders(this.#maps[kind], prefix, paths, place) };
  }

  setClassMapAuthoritative(classMapAuthoritative: Value): void {
    this.#authoritative = bool(classMapAuthoritative);
  }

  isClassMapAuthoritative(): boolean {
    return this.#authoritative;
  }

  register(prepend: Value = false): void {
    symbols().autoloaders[bool(prepend) ? 'unshift' : 'push']({ callable: [this, 'loadClass'], load: this.#load });
  }

  unregister(): void {
    const state = symbols();
    state.autoloaders = state.autoloaders.filter(({ load }) => load !== this.#load);
  }

  loadClass(name: Value): MaybePromise<true | null> {
    const file = this.findFile(name);
    if (!file) return null;
    return includedFiles().has(file) ? true : after(runFile(file), () => true as const);
  }

  /** The file of a class: by the class map, then the longest PSR-4 prefix, then PSR-0. */
  findFile(name: Value): string | false {
    const { classes, psr4, psr0 } = this.#maps;
    const wanted = str(name);
    const mapped = classes.get(wanted);
    if (mapped || this.#authoritative) return (mapped && modulePath(mapped)) ?? false;
    const path = wanted.replaceAll('\\', '/');
    const lastPart = path.lastIndexOf('/') + 1;
    for (let end = lastPart; ; end = path.lastIndexOf('/', end - 2) + 1) {
      const found = firstModule(psr4.get(wanted.slice(0, end)), path.slice(end));
      if (found) return found;
      if (end < 2) break;
    }
    const underscored = path.slice(0, lastPart) + path.slice(lastPart).replaceAll('_', '/');
    for (const [prefix, folders] of psr0) {
      const found = wanted.startsWith(prefix) && firstModule(folders, underscored);
      if (found) return found;
    }
    return false;
  }

  static getRegisteredLoaders(): PhpArray {
    return PhpArray.fromEntries(registeredLoaders());
  }

  static {
    describe(this, { name: 'Composer\\Autoload\\ClassLoader' });
  }
}

/** This request's loaders, by vendor folder. */
export const registeredLoaders: () => Map<string, ClassLoader> = perRequest(() => new Map());
