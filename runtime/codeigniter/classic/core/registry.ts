// The request's single objects: the core classes, and the controller.
import {
  PhpArray,
  type Ref,
  after,
  bool,
  create,
  declaredClass,
  drive,
  exit,
  globals,
  loadClass,
  perRequest,
  current,
  runFile,
  requireClass,
  str,
  write,
  type MaybePromise,
  type Mixed,
  type PhpClass,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import type { CI_Benchmark } from './benchmark.js';
import type { CI_Config } from './config.js';
import type { CI_Controller } from './controller.js';
import { appFolder, findFile, remembered, runOnce, systemFolder } from './files.js';
import type { CI_Input } from './input/input.js';
import type { CI_Output } from './output/output.js';
import type { CI_Router } from './routing/router.js';
import type { CI_URI } from './routing/uri.js';
import type { CI_Security } from './security/security.js';
import { subclassPrefix } from './settings.js';
import { SharedArray } from './shared-array.js';
import { set_status_header } from './status.js';

interface Loaded {
  object: Mixed;
  /** The global variable that holds the object. Assigning to it replaces the object for everybody. */
  holder: string;
}

interface Registry {
  loaded: Map<string, Loaded>;
  names: SharedArray;
  controller: Mixed;
}

/** Where a class comes from, which is the same for every request. */
interface Source {
  folder: string;
  prefix: string;
  system: string;
  base: string | null;
  extension: string | null;
  /** The class, if it is the runtime's own with no subclass. */
  stock?: new () => Mixed;
  property: string;
}

interface CoreObjects {
  Benchmark: CI_Benchmark;
  Config: CI_Config;
  Input: CI_Input;
  Output: CI_Output;
  Router: CI_Router;
  Security: CI_Security;
  URI: CI_URI;
}

/** Marks a module as one of the runtime's core classes. */
export const coreModule: unique symbol = Symbol('coreModule');

export const registry: () => Registry = perRequest(() => ({
  loaded: new Map(),
  names: new SharedArray(new PhpArray()),
  controller: null,
}));

/** The object of a class that `load_class` has built, or `undefined`. */
export function coreObject<Name extends keyof CoreObjects>(name: Name): CoreObjects[Name];
export function coreObject(name: string): Mixed;
export function coreObject(name: string): Mixed {
  const entry = registry().loaded.get(name);
  return entry && ((entry.holder && globals()[entry.holder]) || entry.object);
}

/** The controller that is answering this request. */
export function get_instance(): CI_Controller {
  return registry().controller;
}

/** `class_exists`, with or without the autoloaders as this release asks it. */
export function knownClass(name: string): MaybePromise<PhpClass | undefined> {
  return flags().coreAutoloads ? loadClass(name) : declaredClass(name);
}

/** The names of the classes loaded so far, by property name. Adds `name` if one is given. */
export function is_loaded(name: Value = ''): Ref {
  const { names } = registry();
  if (name !== '' && name != null) names.value.set(str(name).toLowerCase(), name);
  return names.ref();
}

/** The one object of a core class, built on first use from the app's subclass if it has one. */
export function load_class(name: Value, directory: Value = 'libraries', param: Value = null): MaybePromise<Mixed> {
  const known = coreObject(str(name));
  if (known) return known;
  return flags().coreFolder
    ? build(str(name), str(directory), param, true)
    : build(str(name), 'libraries', null, bool(directory));
}

/** `load_class` under its name in 1.4, which takes the `CI_` name. */
export function _load_class(name: Value, instantiate: Value = true): MaybePromise<Mixed> {
  return load_class(str(name).replaceAll('CI_', ''), instantiate);
}

export function instantiate_class(object: Ref): Ref {
  return object;
}

/** `load_class` of a class that lives where this release keeps its core. */
export function loadCore(name: string, param: Value = null): MaybePromise<Mixed> {
  return load_class(name, 'core', param);
}

/** Loads a core class and leaves its object in a global variable. */
export function loadGlobal(variable: string, name: string, param: Value = null): MaybePromise<Mixed> {
  return after(loadCore(name, param), (object: Mixed) => {
    registry().loaded.get(name)!.holder = variable;
    return (globals()[variable] = object);
  });
}

function findSource(name: string, folder: string, prefix: string, system: string): Source {
  const release = flags();
  const app = `${appFolder()}${folder}/`;
  const extension = release.subclassPrefix ? findFile(`${app}${prefix}${name}.php`) : null;
  const [own, supplied] = [findFile(`${app}${name}.php`), findFile(`${system}${folder}/${name}.php`)];
  const suppliedFirst = release.coreFolder ? !release.coreReplacement : Boolean(extension);
  const base = suppliedFirst ? (supplied ?? own) : (own ?? supplied);
  const module = base && !extension ? current().program.load(base) : undefined;
  const stock = module && Object.hasOwn(module, coreModule) ? (module[`CI_${name}`] as Source['stock']) : undefined;
  return { folder, prefix, system, base, extension, stock, property: lowerCaseKey(name) };
}

/** Text that has been a property's key is quick to use as one again. */
function lowerCaseKey(name: string): string {
  return Object.keys({ [name.toLowerCase()]: true })[0];
}

function sourceOf(name: string, folder: string): Source {
  const [prefix, system] = [subclassPrefix(), systemFolder()];
  const sources = remembered(appFolder(), 'class sources', () => new Map<string, Source>());
  const known = sources.get(name);
  if (known?.folder === folder && known.prefix === prefix && known.system === system) return known;
  const found = findSource(name, folder, prefix, system);
  if (found.base) sources.set(name, found);
  return found;
}

function keep(name: string, object: Mixed): Mixed {
  registry().loaded.set(name, { object, holder: '' });
  return object;
}

function build(name: string, folder: string, param: Value, instantiate: boolean): MaybePromise<Mixed> {
  const source = sourceOf(name, folder);
  if (!source.stock || !instantiate || param != null) return drive(buildFromFiles(name, source, param, instantiate));
  // Most requests use most core classes as they come, which needs no search and no reflection.
  runFile(source.base!);
  registry().names.value.set(source.property, name);
  const object = new source.stock();
  const started = object.__construct();
  return started instanceof Promise ? started.then(() => keep(name, object)) : keep(name, object);
}

function* buildFromFiles(name: string, source: Source, param: Value, instantiate: boolean): Steps<Mixed> {
  const release = flags();
  const { base, extension } = source;
  if (!base && !extension) {
    if (release.errorViews) set_status_header(503);
    write(`Unable to locate the specified class: ${name}.php`);
    exit(5);
  }
  const [prefix, subclass] = [release.loadClassArgument || param == null ? 'CI_' : str(param), source.prefix + name];
  if (base && !declaredClass(prefix + name)) yield runOnce(base);
  if (extension && !declaredClass(subclass)) yield runOnce(extension);
  if (!instantiate) return keep(name, true);
  const unprefixed = !release.coreFolder && name === 'Controller';
  const cls = requireClass(extension ? subclass : unprefixed ? name : prefix + name);
  registry().names.value.set(source.property, name);
  return keep(name, yield release.loadClassArgument && param != null ? create(cls, param) : create(cls));
}
