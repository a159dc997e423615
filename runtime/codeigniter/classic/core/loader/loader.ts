import {
  PhpArray,
  after,
  asArray,
  declaredClass,
  describe,
  drive,
  empty,
  eq,
  isArray,
  str,
  toArray,
  type Key,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../../php/core.js';
import { ucfirst } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { show_error } from '../errors.js';
import { findFile, runOnce, systemFolder } from '../files.js';
import { methodsWhen } from '../methods.js';
import { get_instance, registry } from '../registry.js';
import { autoload } from './autoload.js';
import { loadDatabase, loadTool } from './databases.js';
import { loadHelpers, loadPlugins, loadScripts } from './helpers.js';
import { initByClass, initByFile, loadByClass, loadByFile, loadStock, runInitFile } from './libraries.js';
import { assignToModels, loadModel } from './models.js';
import { LoaderState, chained, listOf } from './state.js';
import { render, viewRequest } from './views.js';

/** Loads each of a list. From 3.0 a text key is the thing to load, and its value the property to put it in. */
function* eachAliased(list: PhpArray, load: (name: Key, alias: Value) => unknown): Steps<void> {
  const { loaderChains } = flags();
  for (const [key, value] of list) yield typeof key === 'string' && loaderChains ? load(key, value) : load(value, null);
}

function finish(loader: CI_Loader, work: MaybePromise<unknown>): MaybePromise<Mixed> {
  return after(work, () => chained(loader));
}

function viewData(loader: CI_Loader, vars: Value): Mixed {
  return flags().viewVarsPrepared ? loader._ci_prepare_view_vars(vars) : loader._ci_object_to_array(vars);
}

/** Loads libraries, models, helpers and views. It is also `$this` in a view. */
export class CI_Loader extends LoaderState {
  /** The controller's objects that views have been given. */
  #shared: Map<string, object> = new Map();

  initialize(): MaybePromise<Mixed> {
    if (!flags().stockLibrariesFirst) {
      [this._ci_classes, this._ci_loaded_files, this._ci_models] = [new PhpArray(), new PhpArray(), new PhpArray()];
      this.set_base_classes();
    }
    return after(this._ci_autoloader(), () => this);
  }

  set_base_classes(): this {
    registry().names.bindTo(this, '_base_classes');
    return this;
  }

  /** Builds a library and puts it on the controller, under `object_name` if one is given. */
  library(library: Value = '', params: Value = null, object_name: Value = null): MaybePromise<Mixed> {
    const release = flags();
    if (isArray(library)) {
      return finish(this, drive(eachAliased(asArray(library), (name, alias) => this.library(name, params, alias))));
    }
    if (empty(library) || this._base_classes.has(library)) return release.loaderChains && this;
    const config = isArray(params) || !release.libraryNames ? params : null;
    if (release.stockLibrariesFirst) return finish(this, this._ci_load_library(library, config, object_name));
    const loaded = release.initFiles
      ? drive(runInitFile(this, str(library), config))
      : this._ci_load_class(library, config, release.libraryNames ? object_name : null);
    return finish(
      this,
      after(loaded, () => this._ci_assign_to_models()),
    );
  }

  /** Builds a model and puts it on the controller, under `name` if one is given. */
  model(model: Value, name: Value = '', db_conn: Value = false): MaybePromise<Mixed> {
    if (empty(model)) return chained(this);
    if (!isArray(model)) return finish(this, drive(loadModel(this, str(model), name, db_conn)));
    const connection = flags().loaderChains && db_conn;
    return finish(this, drive(eachAliased(asArray(model), (one, alias) => this.model(one, alias ?? '', connection))));
  }

  /** Connects and sets the controller's `db`, or with `returned` gives the connection instead. */
  database(params: Value = '', returned: Value = false, query_builder: Value = null): MaybePromise<Mixed> {
    return drive(loadDatabase(this, params, returned, query_builder));
  }

  /** Sets the controller's `dbutil`, or with `returned` gives it. */
  dbutil(db: Value = null, returned: Value = false): MaybePromise<Mixed> {
    return drive(loadTool(this, 'dbutil', db, returned));
  }

  /** Sets the controller's `dbforge`, or with `returned` gives it. */
  dbforge(db: Value = null, returned: Value = false): MaybePromise<Mixed> {
    return drive(loadTool(this, 'dbforge', db, returned));
  }

  /**
   * Renders a view into the page, or with `returned` gives its text.
   * @prints
   */
  view(view: Value, vars: Value = [], returned: Value = false): MaybePromise<Mixed> {
    return this._ci_load(viewRequest({ view, vars: viewData(this, vars), return: returned }));
  }

  /**
   * Renders a file by its path, as `view` does.
   * @prints
   */
  file(path: Value, returned: Value = false): MaybePromise<Mixed> {
    return this._ci_load(viewRequest({ path, return: returned }));
  }

  /** Gives variables to every view that follows. */
  vars(vars: Value = [], val: Value = ''): Mixed {
    const { namedViewVariable, loaderChains } = flags();
    const named = typeof vars === 'string' && namedViewVariable && (loaderChains || !eq(val, ''));
    const data = named ? new PhpArray().set(vars, val) : viewData(this, vars);
    if (isArray(data)) for (const [name, value] of asArray(data)) this._ci_cached_vars.set(name, value);
    return chained(this);
  }

  clear_vars(): this {
    this._ci_cached_vars = new PhpArray();
    return this;
  }

  /** A variable that views have been given, or `null`. */
  get_var(key: Value): Mixed {
    return this._ci_cached_vars.get(key);
  }

  get_vars(): PhpArray {
    return this._ci_cached_vars.copy();
  }

  /** Declares the functions of one helper or several. */
  helper(helpers: Value = []): MaybePromise<Mixed> {
    return finish(this, drive(loadHelpers(this, helpers)));
  }

  helpers(helpers: Value = []): MaybePromise<Mixed> {
    return this.helper(helpers);
  }

  plugin(plugins: Value = []): MaybePromise<Mixed> {
    return finish(this, drive(loadPlugins(this, plugins)));
  }

  plugins(plugins: Value = []): MaybePromise<Mixed> {
    return this.plugin(plugins);
  }

  script(scripts: Value = []): MaybePromise<Mixed> {
    return finish(this, drive(loadScripts(this, scripts)));
  }

  /** Loads one language file or several. */
  language(files: Value = [], lang: Value = ''): MaybePromise<Mixed> {
    const lines = get_instance().lang;
    if (flags().loaderChains) return finish(this, lines.load(files, lang));
    return finish(this, drive(eachAliased(PhpArray.list(listOf(files)), (file) => lines.load(file, lang))));
  }

  /** Loads a config file. */
  config(file: Value = '', use_sections: Value = false, fail_gracefully: Value = false): MaybePromise<Mixed> {
    const { config } = get_instance();
    const loaded = flags().initFiles ? config.load(file) : config.load(file, use_sections, fail_gracefully);
    return flags().loaderChains ? loaded : finish(this, loaded);
  }

  /** Loads a library that has drivers, such as `cache`. */
  driver(library: Value = '', params: Value = null, object_name: Value = null): MaybePromise<Mixed> {
    if (isArray(library)) {
      return finish(this, drive(eachAliased(asArray(library), (name, alias) => this.driver(name, params, alias))));
    }
    if (empty(library)) return false;
    const path = str(library).indexOf('/') > 0 ? library : `${ucfirst(library)}/${str(library)}`;
    const base = declaredClass('CI_Driver_Library') ? null : findFile(`${systemFolder()}libraries/Driver.php`);
    return after(runOnce(base), () => this.library(path, params, object_name));
  }

  scaffolding(table: Value = ''): void {
    if (table === false) {
      show_error('You must include the name of the table you would like to access when you initialize scaffolding');
    }
    Object.assign(get_instance(), { _ci_scaffolding: true, _ci_scaff_table: table });
  }

  /** @prints */
  _ci_load(_ci_data: Value): MaybePromise<Mixed> {
    return drive(render(this, toArray(_ci_data), this.#shared));
  }

  _ci_load_library(name: Value, params: Value = null, object_name: Value = null): MaybePromise<Mixed> {
    return drive(loadByClass(this, name, params, object_name));
  }

  _ci_load_stock_library(
    library_name: Value,
    file_path: Value,
    params: Value,
    object_name: Value,
  ): MaybePromise<Mixed> {
    return drive(loadStock(this, str(library_name), str(file_path), params, object_name));
  }

  _ci_init_library(name: Value, prefix: Value, config: Value = false, object_name: Value = null): MaybePromise<Mixed> {
    return drive(initByClass(this, str(name), str(prefix), config, object_name));
  }

  _ci_load_class(name: Value, params: Value = null, object_name: Value = null): MaybePromise<Mixed> {
    return drive(loadByFile(this, name, params, object_name));
  }

  _ci_init_class(
    name: Value,
    prefix: Value = '',
    config: Value = false,
    object_name: Value = null,
  ): MaybePromise<Mixed> {
    return drive(initByFile(this, str(name), str(prefix), config, object_name));
  }

  _ci_autoloader(): MaybePromise<Mixed> {
    return drive(autoload(this));
  }

  /** `_ci_autoloader` under its name in 2.0. */
  ci_autoloader(): MaybePromise<Mixed> {
    return this._ci_autoloader();
  }

  _ci_assign_to_models(): void {
    assignToModels(this);
  }

  _ci_is_instance(): boolean {
    return true;
  }

  static {
    describe(
      this,
      methodsWhen({
        'plugin plugins scaffolding _ci_assign_to_models _ci_is_instance': (release) => release.loadsPlugins,
        script: (release) => release.loadsScripts,
        'driver add_package_path get_package_paths remove_package_path get_var is_loaded': (release) =>
          release.loadsPackages,
        'clear_vars get_vars _ci_load_library _ci_load_stock_library _ci_init_library': (release) =>
          release.loaderChains,
        '_ci_load_class _ci_init_class': (release) => !release.loaderChains,
        _ci_prepare_view_vars: (release) => release.viewVarsPrepared,
        '_ci_object_to_array _ci_prep_filename': (release) => !release.viewVarsPrepared,
      }),
    );
  }
}
