// The request's single objects: the core classes, and the controller.
import {
  PhpArray,
  Ref,
  after,
  bool,
  create,
  declaredClass,
  drive,
  exit,
  globals,
  loadClass,
  perRequest,
  ref,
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
import { appFolder, findFile, runOnce, systemFolder } from './files.js';
import type { CI_Input } from './input/input.js';
import type { CI_Output } from './output/output.js';
import type { CI_Router } from './routing/router.js';
import type { CI_URI } from './routing/uri.js';
import type { CI_Security } from './security/security.js';
import { subclassPrefix } from './settings.js';
import { set_status_header } from './status.js';

interface Registry {
  objects: Map<string, Mixed>;
  /** The global variable that holds a class's object. Assigning to it replaces the object for everybody. */
  holders: Map<string, string>;
  names: Ref<PhpArray>;
  controller: Mixed;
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

export const registry: () => Registry = perRequest(() => ({
  objects: new Map(),
  holders: new Map(),
  names: ref(new PhpArray()),
  controller: null,
}));

/** The object of a class that `load_class` has built, or `undefined`. */
export function coreObject<Name extends keyof CoreObjects>(name: Name): CoreObjects[Name];
export function coreObject(name: string): Mixed;
export function coreObject(name: string): Mixed {
  const { objects, holders } = registry();
  const holder = holders.get(name);
  return (holder && globals()[holder]) || objects.get(name);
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
  return names;
}

/** The one object of a core class, built on first use from the app's subclass if it has one. */
export function load_class(name: Value, directory: Value = 'libraries', param: Value = null): MaybePromise<Mixed> {
  const known = coreObject(str(name));
  if (known) return known;
  if (!flags().coreFolder) return drive(build(str(name), 'libraries', null, bool(directory)));
  return drive(build(str(name), str(directory), param, true));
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
    registry().holders.set(name, variable);
    return (globals()[variable] = object);
  });
}

function* build(name: string, folder: string, param: Value, instantiate: boolean): Steps<Mixed> {
  const release = flags();
  const app = `${appFolder()}${folder}/`;
  const subclass = release.subclassPrefix ? subclassPrefix() + name : '';
  const extension = subclass && findFile(`${app}${subclass}.php`);
  const [own, stock] = [findFile(`${app}${name}.php`), findFile(`${systemFolder()}${folder}/${name}.php`)];
  const stockFirst = release.coreFolder ? !release.coreReplacement : Boolean(extension);
  const base = stockFirst ? (stock ?? own) : (own ?? stock);
  if (!base && !extension) {
    if (release.errorViews) set_status_header(503);
    write(`Unable to locate the specified class: ${name}.php`);
    exit(5);
  }
  const prefix = release.loadClassArgument || param == null ? 'CI_' : str(param);
  if (base && !declaredClass(prefix + name)) yield runOnce(base);
  if (extension && !declaredClass(subclass)) yield runOnce(extension);
  let object: Mixed = true;
  if (instantiate) {
    const unprefixed = !release.coreFolder && name === 'Controller';
    const cls = requireClass(extension ? subclass : unprefixed ? name : prefix + name);
    is_loaded(name);
    object = yield release.loadClassArgument && param != null ? create(cls, param) : create(cls);
  }
  registry().objects.set(name, object);
  return object;
}
