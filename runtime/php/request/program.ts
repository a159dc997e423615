import { classInfo, isClass, type PhpClass } from '../objects/classes.js';
import { functionName } from '../objects/functions.js';
import type { Mixed, PhpFunction } from '../values/types.js';
import type { Scope } from './context.js';
import { extensionOwning, type OptionalExtension } from './optional-extensions.js';

/**
 * A PHP file as an ES module. Its exported functions and classes are declared when it is included,
 * and its default export is its top-level code.
 */
export interface PhpModule {
  default?: (this: Mixed, scope: Scope) => Mixed;
  /** The PHP namespace of the exports. */
  namespace?: string;
  /** Exports that exist only once `declareFunction` or `declareClass` has run. */
  declaredLater?: readonly unknown[];
  [name: string]: unknown;
}

/** The PHP files that exist as modules, by absolute `.php` path. They need not be on the disk. */
export type ModuleTable = Map<string, () => PhpModule>;

/** PHP that did not exist when the app was converted. */
export interface GeneratedCode {
  root: string;
  php: string;
  /** Absolute. Evaluated text has one that is not on the disk. */
  path: string;
  source: Buffer;
}

export type GeneratedCodeConverter = (code: GeneratedCode) => Promise<() => PhpModule>;

export interface ProgramOptions {
  /** Such as `7.4` or `8.2.12`. */
  php: string;
  /** The folder that mirrors the PHP source tree. */
  root: string;
  /** Where requests start: the front controller's folder. */
  cwd?: string;
  modules?: ModuleTable;
  /** Functions, classes and constants that exist without an include: the standard library, then a framework's. */
  builtins?: readonly object[];
  /** Lower-case class name → absolute path, for names that one file alone declares. */
  classFiles?: ReadonlyMap<string, string>;
  /** Names that, when an object lacks them, are calls for `__call` and not properties for `__get`. */
  magicCalls?: Iterable<string>;
  /** php.ini values. */
  ini?: Readonly<Record<string, string>>;
  /** The extensions, of those that a stock PHP lacks, that this one has. */
  extensions?: readonly OptionalExtension[];
  /** Mail, outgoing connections and subprocesses fail as they do when PHP disables them. */
  sealed?: boolean;
  /** Modules and their folders are found in any letter case, as on Windows and macOS. */
  ignoresCase?: boolean;
  /** Without it, PHP that was not converted with the app is a fatal error. */
  convertGenerated?: GeneratedCodeConverter;
  /** Whether a file at this absolute path would be run as the project's code. The app may not write one. */
  isCode?: (path: string) => boolean;
}

export interface Declaration<T> {
  module: PhpModule;
  value: T;
}

const CONSTANT_NAME = /^[A-Z][A-Z0-9_]*$/;

/** One app's code and settings: what all its requests share. */
export class Program {
  readonly version: string;
  readonly versionId: number;
  readonly root: string;
  readonly cwd: string;
  readonly modules: ModuleTable;
  readonly classFiles: ReadonlyMap<string, string>;
  readonly magicCalls: ReadonlySet<string>;
  readonly ini: Readonly<Record<string, string>>;
  readonly extensions: ReadonlySet<OptionalExtension>;
  readonly sealed: boolean;
  readonly convertGenerated?: GeneratedCodeConverter;
  readonly ignoresCase: boolean;
  readonly isCode: (path: string) => boolean;
  /** By lower-case name. */
  readonly builtinFunctions: Map<string, PhpFunction> = new Map();
  readonly builtinClasses: Map<string, PhpClass> = new Map();
  readonly builtinConstants: Map<string, Mixed> = new Map();
  /** What the modules loaded so far declare, by lower-case name. */
  readonly functions: Map<string, Declaration<PhpFunction>[]> = new Map();
  readonly classes: Map<string, Declaration<PhpClass>[]> = new Map();
  /** What `perProgram` has made. */
  readonly slots: ({ value: unknown } | undefined)[] = [];
  readonly #loaded: Map<string, PhpModule> = new Map();

  constructor(options: ProgramOptions) {
    const [major, minor = 0, patch = 0] = options.php.split('.').map(Number);
    this.version = `${major}.${minor}.${patch}`;
    this.versionId = major * 10000 + minor * 100 + patch;
    this.root = options.root;
    this.cwd = options.cwd ?? options.root;
    this.modules = options.modules ?? new Map();
    this.classFiles = options.classFiles ?? new Map();
    this.magicCalls = new Set(options.magicCalls);
    this.ini = options.ini ?? {};
    this.extensions = new Set(options.extensions);
    this.sealed = options.sealed ?? false;
    this.ignoresCase = options.ignoresCase ?? false;
    this.convertGenerated = options.convertGenerated;
    this.isCode = options.isCode ?? ((): boolean => false);
    for (const exports of options.builtins ?? []) this.addBuiltins(exports);
  }

  addBuiltins(exports: object): void {
    for (const [name, value] of Object.entries(exports)) {
      const extension = extensionOwning(name);
      if (extension && !this.extensions.has(extension)) continue;
      if (isClass(value)) this.builtinClasses.set(classInfo(value).name.toLowerCase(), value);
      else if (typeof value === 'function') this.builtinFunctions.set(functionName(value, name).toLowerCase(), value);
      else if (CONSTANT_NAME.test(name)) this.builtinConstants.set(name, value);
    }
  }

  /** The module at an absolute, normalised `.php` path. Loading it runs none of its PHP. */
  load(path: string): PhpModule | undefined {
    let module = this.#loaded.get(path);
    if (module) return module;
    module = this.modules.get(path)?.();
    if (!module) return undefined;
    this.#loaded.set(path, module);
    return this.adopt(path, module);
  }

  /** Makes a module's declarations known, for the requests that include it. */
  adopt(path: string, module: PhpModule): PhpModule {
    const prefix = module.namespace ? `${module.namespace}\\` : '';
    for (const [name, value] of Object.entries(module)) {
      if (name === 'default' || typeof value !== 'function') continue;
      if (isClass(value)) classInfo(value).file ??= path;
      if (module.declaredLater?.includes(value)) continue;
      if (isClass(value)) addDeclaration(this.classes, classInfo(value).name, { module, value });
      else addDeclaration(this.functions, functionName(value, prefix + name), { module, value: value as PhpFunction });
    }
    return module;
  }
}

function addDeclaration<T>(table: Map<string, Declaration<T>[]>, name: string, declaration: Declaration<T>): void {
  const key = name.toLowerCase();
  table.set(key, [...(table.get(key) ?? []), declaration]);
}
