import {
  FatalError,
  PhpArray,
  drive,
  raise,
  setProp,
  str,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { show_404 } from './errors.js';
import type { CI_Loader } from './loader/loader.js';
import { logProgress } from './log.js';
import { ControllerMembers } from './members.js';
import { coreObject, get_instance, load_class, loadCore, registry } from './registry.js';

const CORE_PROPERTIES = new Set('benchmark hooks config log utf8 uri router output security input lang'.split(' '));

/** Sets a property as `$controller->$name = $value` would, taking the short way where no hook can see it. */
export function attach(controller: Mixed, name: string, value: Value): void {
  if (/^[a-z_]+$/.test(name) && !(name in controller) && !('__set' in controller)) controller[name] = value;
  else setProp(controller, name, value, controller.constructor);
}

function* start(controller: CI_Controller): Steps<void> {
  registry().controller = controller;
  const classes = registry().names.value.entries() as [string, string][];
  const hooked = '__set' in controller;
  for (const [name, cls] of classes) {
    const object = coreObject(cls) ?? (yield load_class(cls));
    if (hooked || !CORE_PROPERTIES.has(name)) attach(controller, name, object);
    else (controller as Mixed)[name] = object;
  }
  const [config, lang] = [controller.config, controller.lang];
  const loader: CI_Loader = (controller.load = yield loadCore('Loader'));
  // In PHP these are references to `$CFG` and `$LANG`, which a loader's file may replace as it is included.
  if (controller.config === config) controller.config = coreObject('Config');
  if (controller.lang === lang) controller.lang = coreObject('Lang');
  yield flags().autoloadRepeats ? loader.initialize() : loader.set_base_classes().ci_autoloader();
  logProgress('Controller Class Initialized');
}

/** The base of every controller. */
export class CI_Controller extends ControllerMembers {
  __construct(..._arguments: Mixed[]): MaybePromise<void> {
    return drive(start(this));
  }

  /** The controller that is answering this request. */
  static get_instance(): CI_Controller {
    return get_instance();
  }
}

export class CI_Base extends ControllerMembers {
  __construct(..._arguments: Mixed[]): MaybePromise<void> {
    registry().controller = this;
  }

  static get_instance(): CI_Controller {
    return get_instance();
  }
}

const CORE_OF_1X = {
  config: 'Config',
  input: 'Input',
  benchmark: 'Benchmark',
  uri: 'URI',
  output: 'Output',
  lang: 'Language',
};

function* startOld(controller: Controller): Steps<void> {
  const { routerProperty, initFiles } = flags();
  for (const [name, cls] of Object.entries(CORE_OF_1X)) attach(controller, name, coreObject(cls));
  if (routerProperty) controller.router = coreObject('Router');
  if (initFiles) controller.ci_is_loaded = PhpArray.list([...Object.keys(CORE_OF_1X), 'load']);
  controller.load = yield loadCore('Loader');
  yield controller.load._ci_autoloader();
}

/** The base of every controller in 1.x. */
export class Controller extends CI_Base {
  _ci_scaffolding: boolean = false;
  _ci_scaff_table: Mixed = false;
  /** In 1.4, the properties that views and models see. */
  declare ci_is_loaded: PhpArray;

  override __construct(..._arguments: Mixed[]): MaybePromise<void> {
    registry().controller = this;
    logProgress('Controller Class Initialized');
    return this._ci_initialize();
  }

  _ci_initialize(): MaybePromise<void> {
    return drive(startOld(this));
  }

  _ci_is_loaded(name: Value): boolean {
    return this.ci_is_loaded.values().includes(str(name));
  }
}

export function refuseScaffolding(controller: Controller): never {
  if (!controller._ci_scaffolding || controller._ci_scaff_table === false) show_404('Scaffolding unavailable');
  return raise(FatalError, "CodeIgniter's scaffolding pages are not carried over.");
}
