import {
  RuntimeException,
  bool,
  className,
  classOf,
  create,
  declaredClass,
  issetProp,
  prop,
  raise,
  requireClass,
  str,
  supertypes,
  type Mixed,
  type Steps,
  type Value,
} from '../../../../php/core.js';
import { strtolower, ucfirst } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { attach } from '../controller.js';
import { show_error } from '../errors.js';
import { appFolder, findIn, firstIn, runOnce, systemFolder } from '../files.js';
import { logProgress } from '../log.js';
import { get_instance, knownClass, load_class } from '../registry.js';
import { subclassPrefix } from '../settings.js';
import type { CI_Loader } from './loader.js';
import { splitFolder } from './state.js';

function refuse(message: string): never {
  return flags().modelErrorsThrow ? raise(RuntimeException, message) : show_error(message);
}

function* requireDeclaration(root: string, path: string, name: string): Steps<void> {
  const file = findIn(root, path);
  if (!file) return;
  yield runOnce(file);
  if (!declaredClass(name)) refuse(`${root}${path} exists, but doesn't declare class ${name}`);
}

/** Declares the base model, and the app's `MY_Model`. */
function* loadBase(): Steps<void> {
  const { modelErrorsThrow, coreFolder, baseModelSubclass } = flags();
  if (yield knownClass(coreFolder ? 'CI_Model' : 'Model')) return;
  if (modelErrorsThrow) {
    yield* requireDeclaration(appFolder(), 'core/Model.php', 'CI_Model');
    if (!declaredClass('CI_Model')) yield runOnce(findIn(systemFolder(), 'core/Model.php'));
    yield* requireDeclaration(appFolder(), `core/${subclassPrefix()}Model.php`, `${subclassPrefix()}Model`);
  } else if (baseModelSubclass) yield load_class('Model', coreFolder && 'core');
  else yield runOnce(findIn(systemFolder(), 'libraries/Model.php'));
}

function* connect(loader: CI_Loader, connection: Value): Steps<void> {
  if (connection !== false && !declaredClass('CI_DB'))
    yield loader.database(connection === true ? '' : connection, false, true);
}

/** 3.x: a class that exists is used as it is, and its file starts with a capital. */
function* declareCapitalised(loader: CI_Loader, folder: string, model: string): Steps<void> {
  yield* loadBase();
  const existing = declaredClass(model);
  if (existing) {
    const base = declaredClass('CI_Model')!;
    if (existing === base || !supertypes(existing).has(base))
      refuse(`Class ${model} already exists and doesn't extend CI_Model`);
    return;
  }
  const path = `models/${folder}${model}.php`;
  const root = loader._ci_model_paths.values().find((one) => findIn(str(one), path));
  yield* requireDeclaration(root ?? refuse(`Unable to locate the model you have specified: ${model}`), path, model);
}

export function* loadModel(loader: CI_Loader, given: string, alias: Value, connection: Value): Steps<void> {
  const { capitalisedFiles, coreFolder, initFiles } = flags();
  const [folder, model] = initFiles ? ['', given] : splitFolder(given);
  const name = bool(alias) ? str(alias) : model;
  if (loader._ci_models.values().includes(name)) return;
  const controller = get_instance();
  if (issetProp(controller, name)) {
    refuse(`The model name you are loading is the name of a resource that is already being used: ${name}`);
  }
  if (capitalisedFiles) {
    yield* connect(loader, connection);
    yield* declareCapitalised(loader, folder, ucfirst(flags().modelNameLowered ? strtolower(model) : model));
    loader._ci_models.push(name);
  } else {
    const file = firstIn(loader._ci_model_paths.values(), `models/${folder}${strtolower(model)}.php`);
    if (!file) refuse(`Unable to locate the model you have specified: ${strtolower(model)}`);
    yield* connect(loader, connection);
    yield* loadBase();
    yield runOnce(file, undefined, loader);
  }
  const object: Mixed = yield create(requireClass(model));
  attach(controller, name, object);
  if (capitalisedFiles) return logProgress(`Model "${className(object)}" initialized`);
  loader._ci_models.push(name);
  if (!coreFolder) object._assign_libraries();
}

/** In 1.x each model is handed what the controller has gained since it was built. */
export function assignToModels(loader: CI_Loader): void {
  if (flags().coreFolder) return;
  const controller = get_instance();
  for (const name of loader._ci_models.values()) prop(controller, name, classOf(controller))?._assign_libraries();
}
