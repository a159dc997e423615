// Finding a library's class and building its object, in the three ways that the releases do.
import {
  bool,
  className,
  create,
  declaredClass,
  includedFiles,
  isA,
  issetProp,
  newScope,
  presentProp,
  runFile,
  str,
  type Mixed,
  type PhpClass,
  type Steps,
  type Value,
} from '../../../../php/core.js';
import { strtolower, trim, ucfirst } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { attach } from '../controller.js';
import { show_error } from '../errors.js';
import { appFolder, configFiles, findFile, findIn, firstIn, readVariable, runOnce, systemFolder } from '../files.js';
import { log_message } from '../log.js';
import { get_instance, knownClass } from '../registry.js';
import { subclassPrefix } from '../settings.js';
import type { CI_Loader } from './loader.js';
import { configOf, splitFolder } from './state.js';

function fail(message: string): never {
  log_message('error', message);
  return show_error(message);
}

function ignoreRepeat(name: string): void {
  log_message('debug', `${name} class already loaded. Second attempt ignored.`);
}

function parseName(given: Value): [folder: string, name: string] {
  const path = trim(given, '/').replaceAll('.php', '');
  return flags().libraryNames ? splitFolder(path) : ['', path];
}

function propertyFor(loader: CI_Loader, name: string, alias: Value): string {
  return bool(alias) ? str(alias) : (loader._ci_varmap.get(strtolower(name)) ?? strtolower(name));
}

/** Whether a class that is already there needs another object. */
function wantsObject(loader: CI_Loader, name: string, alias: Value): boolean {
  if (alias == null && !flags().libraryReloadsByProperty) return false;
  return !issetProp(get_instance(), propertyFor(loader, name, alias));
}

/** The library's own config file, for a constructor that was given nothing. */
function* readLibraryConfig(loader: CI_Loader, name: string): Steps<Mixed> {
  const { libraryConfigExactCase, libraryConfigOnce, libraryNames, loadsPackages } = flags();
  const lower = strtolower(name);
  const spellings = libraryConfigExactCase ? [name] : libraryNames ? [lower, ucfirst(lower)] : [lower];
  for (const folder of loadsPackages ? configOf(loader)._config_paths.values() : [appFolder()]) {
    const files = spellings.map((spelling) => configFiles(spelling, str(folder))).find((found) => found.length);
    if (!files) continue;
    const unread = files.filter((file) => !libraryConfigOnce || !includedFiles().has(file));
    return (yield* readVariable(unread, 'config', loader)) ?? null;
  }
  return null;
}

function* build(cls: PhpClass, property: string, config: Value): Steps<void> {
  attach(get_instance(), property, yield config == null ? create(cls) : create(cls, config));
}

/** 1.4: an `init/` file builds the library, on every load. */
export function* runInitFile(loader: CI_Loader, name: string, params: Value): Steps<void> {
  const bare = strtolower(name.replaceAll('.php', ''));
  if (bare === 'database') return yield loader.database(params ?? '');
  if (bare === 'scaffolding') return loader.scaffolding(params ?? false);
  const file = firstIn([appFolder(), systemFolder()], `init/init_${bare}.php`);
  if (!file) show_error(`Unable to load the class: ${name}`);
  yield runFile(file, newScope({ what: name, params: params ?? false }), get_instance());
}

/** 1.5 to 2.x: a capitalised or lower-case file, each loaded once. */
export function* loadByFile(loader: CI_Loader, given: Value, params: Value, alias: Value): Steps<void> {
  const [folder, bare] = parseName(given);
  for (const name of [ucfirst(bare), strtolower(bare)]) {
    const extension = findFile(`${appFolder()}libraries/${folder}${subclassPrefix()}${name}.php`);
    const base = extension
      ? (findFile(`${systemFolder()}libraries/${ucfirst(name)}.php`) ??
        fail(`Unable to load the requested class: ${name}`))
      : firstIn(loader._ci_library_paths.values(), `libraries/${folder}${name}.php`);
    if (!base) continue;
    if (!loader._ci_loaded_files.values().includes(extension ?? base)) {
      yield runOnce(base, undefined, loader);
      yield runOnce(extension, undefined, loader);
      loader._ci_loaded_files.push(extension ?? base);
    } else if (!wantsObject(loader, name, alias)) return ignoreRepeat(name);
    return yield loader._ci_init_class(name, extension ? subclassPrefix() : '', params, alias);
  }
  const lower = strtolower(bare);
  if (folder || !flags().libraryNames) fail(`Unable to load the requested class: ${lower}`);
  yield loader._ci_load_class(`${lower}/${lower}`, params);
}

export function* initByFile(loader: CI_Loader, name: string, prefix: string, params: Value, alias: Value): Steps<void> {
  const config = params === null ? yield* readLibraryConfig(loader, name) : params;
  const prefixes = prefix ? [prefix] : ['CI_', ...(flags().libraryNames ? [subclassPrefix()] : []), ''];
  let cls: PhpClass | undefined;
  for (const one of prefixes) cls ??= yield knownClass(one + name);
  if (!cls) fail(`Non-existent class: ${name}`);
  const property = propertyFor(loader, name, alias);
  loader._ci_classes.set(strtolower(name), property);
  yield* build(cls, property, config);
}

/** 3.x: a stock library, then one of the app or a package, then one in a folder of its own name. */
export function* loadByClass(loader: CI_Loader, given: Value, params: Value, alias: Value): Steps<void> {
  const [folder, bare] = parseName(given);
  const name = ucfirst(bare);
  const path = `libraries/${folder}${name}.php`;
  if (findIn(systemFolder(), path)) return yield loader._ci_load_stock_library(name, folder, params, alias);
  if (!declaredClass(name)) {
    const file = firstIn(loader._ci_library_paths.values(), path);
    if (!file && folder) fail(`Unable to load the requested class: ${name}`);
    if (!file) return yield loader._ci_load_library(`${name}/${name}`, params, alias);
    yield runOnce(file, undefined, loader);
  } else if (!wantsObject(loader, name, alias)) return ignoreRepeat(name);
  yield loader._ci_init_library(name, '', params, alias);
}

/** Includes the app's or a package's `file` until one declares `cls`, and says whether one did. */
function* declareFromPackages(loader: CI_Loader, file: string, cls: string): Steps<boolean> {
  for (const root of [appFolder(), ...loader._ci_library_paths.values().slice(0, -2)]) {
    const found = findIn(str(root), `libraries/${file}.php`);
    yield runOnce(found, undefined, loader);
    if (found && declaredClass(cls)) return true;
  }
  return false;
}

export function* loadStock(loader: CI_Loader, name: string, folder: string, params: Value, alias: Value): Steps<void> {
  const subclass = subclassPrefix() + name;
  let extended = false;
  if (declaredClass(`CI_${name}`)) {
    if (!wantsObject(loader, name, alias)) return ignoreRepeat(name);
    extended = declaredClass(subclass) !== undefined;
  } else if (!(yield* declareFromPackages(loader, folder + name, `CI_${name}`))) {
    yield runOnce(findFile(`${systemFolder()}libraries/${folder}${name}.php`), undefined, loader);
    extended = yield* declareFromPackages(loader, folder + subclass, subclass);
  }
  yield loader._ci_init_library(name, extended ? subclassPrefix() : 'CI_', params, alias);
}

export function* initByClass(
  loader: CI_Loader,
  name: string,
  prefix: string,
  params: Value,
  alias: Value,
): Steps<void> {
  const config = params === null ? yield* readLibraryConfig(loader, name) : params;
  const cls = declaredClass(prefix + name) ?? fail(`Non-existent class: ${prefix}${name}`);
  const property = propertyFor(loader, name, alias);
  const existing = presentProp(get_instance(), property);
  if (existing !== null) {
    if (!isA(existing, cls))
      show_error(`Resource '${property}' already exists and is not a ${prefix}${name} instance.`);
    return log_message(
      'debug',
      `${className(cls)} has already been instantiated as '${property}'. Second attempt aborted.`,
    );
  }
  loader._ci_classes.set(property, name);
  yield* build(cls, property, config);
}
