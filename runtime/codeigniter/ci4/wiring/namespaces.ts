import {
  PhpArray,
  after,
  bool,
  classInfo,
  create,
  isClass,
  now,
  perProgram,
  perRequest,
  requireClass,
  type MaybePromise,
  type Method,
  type Mixed,
  type PhpClass,
} from '../../../php/core.js';
import { construct } from './construct.js';
import { appConstant, declaresOnly, existingFile, includeOnce, normalPath } from './files.js';
import { memoized } from '../../../memo.js';
import { strip, stripEnd } from './reading.js';

const MOST_BRANCHES = 16;

/**
 * The autoloader's namespaces at one moment. It never changes, and the same additions lead every request to the same
 * one, so what was found through it is remembered.
 */
export class Namespaces {
  /** What `autoloaded` has found. An inert file declares its class and does nothing else. */
  readonly classes: Map<string, { cls: PhpClass; file?: string; inert?: boolean }> = new Map();
  /** Which class offers each service. */
  readonly providers: Map<string, Method> = new Map();
  /** Every namespace's folders, with the framework's last. */
  readonly roots: readonly (readonly [prefix: string, folder: string])[];
  readonly #branches: { first: unknown; second: unknown; next: Namespaces }[] = [];

  constructor(readonly folders: ReadonlyMap<string, readonly string[]> = new Map()) {
    const roots = [...folders].flatMap(([prefix, paths]) => paths.map((path) => [prefix, path] as const));
    this.roots = roots.sort(([a], [b]) => Number(a === 'CodeIgniter') - Number(b === 'CodeIgniter'));
  }

  /** The namespaces after a change, which the first two arguments identify. */
  changed(first: unknown, second: unknown, change: (folders: Map<string, readonly string[]>) => void): Namespaces {
    for (const branch of this.#branches) if (branch.first === first && branch.second === second) return branch.next;
    const folders = new Map(this.folders);
    change(folders);
    const next = new Namespaces(folders);
    if (this.#branches.unshift({ first, second, next }) > MOST_BRANCHES) this.#branches.pop();
    return next;
  }

  with(prefix: string, folder: string): Namespaces {
    return this.changed(prefix, folder, (folders) => {
      const name = strip(prefix, '\\');
      folders.set(name, [...(folders.get(name) ?? []), `${stripEnd(folder, '\\/')}/`]);
    });
  }

  /** The file that PSR-4 gives a class. */
  readonly fileOf: (name: string) => string | undefined = memoized((name) => {
    if (!name.includes('\\')) return undefined;
    for (const [prefix, folders] of this.folders) {
      if (!name.startsWith(prefix)) continue;
      const relative = name.slice(prefix.length).replaceAll('\\', '/');
      for (const folder of folders) {
        const file = existingFile(`${folder.slice(0, -1)}${relative}.php`);
        if (file) return file;
      }
    }
    return undefined;
  });

  /** The files at a relative path in every namespace. */
  search(path: string): readonly string[] {
    return path.endsWith('.php') ? this.#modulesAt(path) : this.#filesAt(path);
  }

  /** The names that PSR-4 could give the class in a file. */
  namesOf(file: string): string[] {
    return this.roots.flatMap(([prefix, folder]) => {
      const root = `${normalPath(folder)}/`;
      return file.startsWith(root) ? [`${prefix}\\${file.slice(root.length, -4).replaceAll('/', '\\')}`] : [];
    });
  }

  readonly #modulesAt = memoized((path) => this.#filesAt(path));

  #filesAt(path: string): string[] {
    return [...new Set(this.roots.flatMap(([, folder]) => existingFile(folder + path) ?? []))];
  }
}

export const noNamespaces: () => Namespaces = perProgram(() => new Namespaces());

export interface LoaderState {
  namespaces: Namespaces;
  classmap: PhpArray;
  /** Inert files whose classes were used without including them. */
  skipped: string[];
  /** Files that were included from code that cannot wait, and whose top-level code is still running. */
  unfinished: Promise<unknown>[];
}

export function emptyLoaderState(): LoaderState {
  return { namespaces: noNamespaces(), classmap: new PhpArray(), skipped: [], unfinished: [] };
}

/** What this request's shared autoloader knows. */
export const loaderState: () => LoaderState = perRequest(emptyLoaderState);

export const modulesConfig: () => Mixed = perRequest(() => now(earlyConfig('Modules')));

/** The files of one kind that the app and its modules offer, if `Config\Modules` lets them be discovered. */
export function discovered(kind: string, path: string): readonly string[] {
  const files = loaderState().namespaces.search(path);
  return files.length && bool(modulesConfig().shouldDiscover(kind)) ? files : [];
}

/** The first class that a file declares. */
export function classIn(file: string): PhpClass | undefined {
  return classesByFile()(file);
}

const classesByFile = perProgram((program) =>
  memoized(
    (file) =>
      Object.values(program.load(file) ?? {}).find((value) => isClass(value) && classInfo(value).kind === 'class') as
        | PhpClass
        | undefined,
  ),
);

export const pathsConfig: () => Mixed = perRequest(() => now(create(requireClass('Config\\Paths'))));

const bootFiles = perProgram(() =>
  memoized((name) => {
    const file = existingFile(`${appConstant('APPPATH')}Config/${name}.php`);
    return {
      cls: (file && classIn(file)) || requireClass(`Config\\${name}`),
      file: file && !declaresOnly(file) ? file : undefined,
    };
  }),
);

/** One of the configuration objects that are needed before there is an autoloader. */
export function earlyConfig(name: 'Autoload' | 'Modules'): MaybePromise<Mixed> {
  const { cls, file } = bootFiles()(name);
  return after(file && includeOnce(file), () => construct(cls));
}
