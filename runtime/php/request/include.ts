import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { FatalError, raise, unconverted } from '../objects/exceptions.js';
import { fromBytes, toBytes } from '../values/bytes.js';
import { str } from '../values/casts.js';
import type { MaybePromise, Mixed, Value } from '../values/types.js';
import { current, perProgram, type Scope } from './context.js';
import { warning } from './diagnostics.js';
import { after } from './eventual.js';
import { generatedModule } from './generated.js';
import { iniValue } from './ini.js';
import { write } from './output.js';
import type { PhpModule } from './program.js';
import { mapPerRequest, type RecurringMap } from './recurring.js';
import { newScope, separateArrays } from './scope.js';
import { includedModules } from './symbols.js';

/** The absolute paths included so far, in order. */
export const includedFiles: () => RecurringMap<string, true> = mapPerRequest();

/** Each module, and each folder that leads to one. */
const pathsByLowerCase = perProgram(({ modules }) => {
  const paths = new Map<string, string>();
  for (let path of modules.keys()) {
    for (; !paths.has(path.toLowerCase()); path = dirname(path)) paths.set(path.toLowerCase(), path);
  }
  return paths;
});

function inAnyCase(path: string): string | undefined {
  return pathsByLowerCase().get(resolve(path.replaceAll('\\', '/')).toLowerCase());
}

/** Other absolute spellings of modules' paths, such as those with `..`, which apps repeat on every request. */
const spellings = perProgram(() => new Map<string, string>());
const MOST_SPELLINGS = 5000;

/** An absolute, normalised path. Relative ones start at the request's working directory. */
export function absolutePath(path: string): string {
  const { program, cwd } = current();
  if (program.modules.has(path)) return path;
  const known = spellings().get(path);
  if (known) return known;
  let absolute = resolve(cwd, path);
  if (program.ignoresCase && !program.modules.has(absolute)) absolute = inAnyCase(absolute) ?? absolute;
  if (path[0] === '/' && program.modules.has(absolute) && spellings().size < MOST_SPELLINGS)
    spellings().set(path, absolute);
  return absolute;
}

/** The absolute path of the module that PHP would know as `path`, if there is one. */
export function modulePath(path: string): string | undefined {
  const absolute = absolutePath(path);
  return current().program.modules.has(absolute) ? absolute : undefined;
}

/** Whether `include` would find a file at this path: a module, or a file on the disk. */
export function isIncludable(path: string): boolean {
  return modulePath(path) !== undefined || (!path.endsWith('.php') && isDiskFile(absolutePath(path)));
}

function isDiskFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/**
 * Runs the file at an absolute, normalised path with `scope` as its variables and `self` as `$this`.
 * Gives what the file returns, or 1. The result is a promise only if the file's code is asynchronous.
 */
export function runFile(path: string, scope?: Scope, self?: object, generated?: boolean): MaybePromise<Mixed> {
  const module = current().program.load(path);
  includedFiles().set(path, true);
  return module ? runModule(module, scope, self) : runDiskFile(path, { scope, self, generated });
}

function runModule(module: PhpModule, scope?: Scope, self?: object, usual: Mixed = 1): MaybePromise<Mixed> {
  const modules = includedModules();
  if (!modules.has(module)) modules.set(module, modules.size);
  const main = module.default;
  if (!main) return usual;
  if (scope) separateArrays(scope);
  return after(main.call(self, scope ?? newScope()), (result: Mixed) => (result === undefined ? usual : result));
}

function runDiskFile(path: string, { scope, self, generated }: IncludeSite): MaybePromise<Mixed> {
  const source = readFileSync(path);
  const contents = fromBytes(source);
  if (/<\?(?!xml)/.test(contents)) {
    if (!generated || !current().program.convertGenerated)
      raise(FatalError, `${path} holds PHP that was not converted, so it cannot be included`);
    return after(generatedModule(path, source), (module) => runModule(module, scope, self));
  }
  write(contents);
  return 1;
}

/** Where an `include` statement stands. */
export interface IncludeSite {
  /** The variables that the included file shares. */
  scope?: Scope;
  /** `$this` */
  self?: object;
  /** `__FILE__`, for a relative path. */
  from?: string;
  /** A template engine's own include, which may name a file that it compiled. */
  generated?: boolean;
}

function locate(path: string, from?: string): string | undefined {
  if (!path || path.includes('\0')) return undefined;
  const direct = path[0] === '/' ? modulePath(path) : undefined;
  if (direct) return direct;
  const folders = /^\.{0,2}\//.test(path) ? [''] : [...iniValue('include_path')!.split(':'), from ? dirname(from) : ''];
  const candidates = folders.map((folder) => absolutePath(folder ? `${folder}/${path}` : path));
  const found = candidates.find((candidate) => modulePath(candidate) ?? isDiskFile(candidate));
  // An app written on Windows or macOS may spell a path in another case, or with backslashes.
  return found ?? candidates.map(inAnyCase).find((one) => one && modulePath(one));
}

function includeAs(construct: string, path: Value, { scope, self, from, generated }: IncludeSite): MaybePromise<Mixed> {
  const found = locate(str(path), from);
  if (!found) {
    warning(`${construct}(${str(path)}): failed to open stream: No such file or directory`);
    return (
      construct.startsWith('require') && raise(FatalError, `${construct}(): Failed opening required '${str(path)}'`)
    );
  }
  if (construct.endsWith('once') && includedFiles().has(found)) return true;
  return after(runFile(found, scope, self, generated), (result: Mixed) => {
    if (scope) separateArrays(scope);
    return result;
  });
}

/** The result is a promise if the file's code is asynchronous. */
export function include(path: Value, site: IncludeSite = {}): Mixed {
  return includeAs('include', path, site);
}

export function include_once(path: Value, site: IncludeSite = {}): Mixed {
  return includeAs('include_once', path, site);
}

/** PHP's `require`. */
export function require_file(path: Value, site: IncludeSite = {}): Mixed {
  return includeAs('require', path, site);
}

export function require_once(path: Value, site: IncludeSite = {}): Mixed {
  return includeAs('require_once', path, site);
}

/** The text for `evaluate`, if the project may run it. `where` is the PHP's file and line. */
export function computedCode(code: Value, where: string): string {
  if (current().program.convertGenerated) return str(code);
  return unconverted('computed-code', where, 'This runs PHP that is put together at run time.');
}

/** `eval` of a text that was not known at conversion. */
export function evaluate(code: string, { scope, self, from }: IncludeSite = {}): Mixed {
  const converting = generatedModule(`${from ?? appPath('index.php')} : eval()'d code`, toBytes(`<?php ${code}`));
  return after(
    after(converting, (module) => runModule(module, scope, self, null)),
    (result: Mixed) => {
      if (scope) separateArrays(scope);
      return result;
    },
  );
}

/** `__FILE__` and `__DIR__`: a path of the source tree, where the project now stands. */
export function appPath(relative: string = ''): string {
  const { root } = current().program;
  return relative ? `${root}/${relative}` : root;
}
