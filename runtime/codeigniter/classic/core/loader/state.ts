// The loader's properties and search paths. Replacement loaders share these by reference, so their names are fixed.
import {
  PhpArray,
  Ref,
  deref,
  findConstant,
  internalBase,
  isArray,
  isObject,
  outputBuffers,
  ref,
  str,
  toArray,
  visibleProperties,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { array_merge, array_search, array_unique, rtrim, strtolower, ucfirst } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import type { CI_Config } from '../config.js';
import { appFolder, systemFolder } from '../files.js';
import { logProgress } from '../log.js';
import { registry } from '../registry.js';
import { controllerProperty } from '../sharing.js';

const PROPERTY_NAMES = PhpArray.fromEntries([
  ['unit_test', 'unit'],
  ['user_agent', 'agent'],
]);
const FOLDER_LISTS = ['_ci_library_paths', '_ci_model_paths', '_ci_helper_paths'] as const;

function viewFolder(): string {
  return str((flags().errorViews ? findConstant('VIEWPATH') : null) ?? `${appFolder()}views/`);
}

function without(list: PhpArray, value: string): PhpArray {
  const key = array_search(value, list);
  if (key !== false) list.delete(key);
  return list;
}

export function configOf(loader: LoaderState): CI_Config {
  return deref(loader._ci_get_component('config'));
}

export class LoaderState {
  static readonly [internalBase]: boolean = true;

  _ci_ob_level: number = 0;
  _ci_is_php5: boolean = true;
  /** The one view folder of 1.x. */
  _ci_view_path: string = viewFolder();
  /** Each view folder, with whether the search goes on past it. */
  _ci_view_paths: PhpArray = new PhpArray().set(this._ci_view_path, true);
  _ci_library_paths: PhpArray = PhpArray.list([appFolder(), systemFolder()]);
  _ci_model_paths: PhpArray = PhpArray.list([appFolder()]);
  _ci_helper_paths: PhpArray = this._ci_library_paths.copy();
  _base_classes: PhpArray = new PhpArray();
  _ci_cached_vars: PhpArray = new PhpArray();
  _ci_classes: PhpArray = new PhpArray();
  _ci_loaded_files: PhpArray = new PhpArray();
  _ci_models: PhpArray = new PhpArray();
  _ci_helpers: PhpArray = new PhpArray();
  _ci_plugins: PhpArray = new PhpArray();
  _ci_varmap: PhpArray = PROPERTY_NAMES.copy();

  __construct(): MaybePromise<void> {
    this._ci_ob_level = outputBuffers().length;
    if (flags().stockLibrariesFirst) registry().names.bindTo(this, '_ci_classes');
    logProgress('Loader Class Initialized');
  }

  /** The controller's property for a loaded library, or `false`. */
  is_loaded(name: Value): Mixed {
    if (flags().stockLibrariesFirst) return array_search(ucfirst(name), this._ci_classes, true);
    return this._ci_classes.get(name) ?? false;
  }

  /** Looks in this folder first for libraries, models, helpers, views and config. */
  add_package_path(path: Value, view_cascade: Value = true): Mixed {
    const folder = `${rtrim(path, '/')}/`;
    for (const list of FOLDER_LISTS) this[list] = array_merge([folder], this[list]);
    const views = new PhpArray().set(`${folder}views/`, view_cascade);
    for (const [other, cascade] of this._ci_view_paths) if (!views.has(other)) views.set(other, cascade);
    this._ci_view_paths = views;
    const config = configOf(this);
    if (flags().packageConfigLast) config._config_paths.push(folder);
    else config._config_paths = array_merge([folder], config._config_paths);
    return chained(this);
  }

  /** The package folders, with `include_base` also the system folder. */
  get_package_paths(include_base: Value = false): PhpArray {
    return (include_base === true ? this._ci_library_paths : this._ci_model_paths).copy();
  }

  /** Stops looking in a package, by default the last one added. */
  remove_package_path(path: Value = '', _remove_config_path: Value = true): Mixed {
    const config = configOf(this);
    if (str(path) === '') {
      for (const list of [...FOLDER_LISTS, '_ci_view_paths'] as const) this[list].shift();
      if (flags().packageConfigLast) config._config_paths.pop();
      else config._config_paths.shift();
    } else {
      const folder = `${rtrim(path, '/')}/`;
      for (const list of FOLDER_LISTS) without(this[list], folder);
      without(config._config_paths, folder);
      this._ci_view_paths.delete(`${folder}views/`);
    }
    for (const list of FOLDER_LISTS) {
      const always = list === '_ci_model_paths' ? [appFolder()] : [appFolder(), systemFolder()];
      this[list] = array_unique(array_merge(this[list], always));
    }
    this._ci_view_paths.set(`${appFolder()}views/`, true);
    config._config_paths = array_unique(array_merge(config._config_paths, [appFolder()]));
    return chained(this);
  }

  _ci_get_component(component: Value): Ref {
    return ref(controllerProperty(str(component)));
  }

  _ci_object_to_array(object: Value): Mixed {
    return isObject(object) ? visibleProperties(object) : object;
  }

  _ci_prepare_view_vars(vars: Value): PhpArray {
    const prepared = isObject(vars) ? visibleProperties(vars) : toArray(isArray(vars) ? vars : null);
    for (const key of prepared.keys()) if (typeof key === 'string' && key.startsWith('_ci_')) prepared.delete(key);
    return prepared;
  }

  _ci_prep_filename(filename: Value, extension: Value): PhpArray {
    const bare = (name: Value): string => str(name).replaceAll(str(extension), '').replaceAll('.php', '');
    return PhpArray.list(listOf(filename).map((name) => strtolower(bare(name) + str(extension))));
  }
}

/** One name, or an array of them. */
export function listOf(names: Value): Mixed[] {
  return isArray(names) ? toArray(names).values() : [names];
}

/** `sub/folder/name` as its folder, with the slash, and its name. */
export function splitFolder(path: string): [folder: string, name: string] {
  const cut = path.lastIndexOf('/') + 1;
  return [path.slice(0, cut), path.slice(cut)];
}

/** What the loader's methods return: the loader from 3.0, and before that nothing. */
export function chained(loader: LoaderState): Mixed {
  return flags().loaderChains ? loader : null;
}
