import { bool, isObject, presentProp, type Mixed, type Steps, type Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { DB, loadForge, loadUtility } from '../../database/index.js';
import { attach } from '../controller.js';
import { findIn, runOnce, systemFolder } from '../files.js';
import { get_instance } from '../registry.js';
import type { CI_Loader } from './loader.js';
import { assignToModels } from './models.js';
import { chained } from './state.js';

function connected(): Mixed {
  const db = presentProp(get_instance(), 'db');
  return isObject(db) ? db : null;
}

export function* loadDatabase(loader: CI_Loader, params: Value, returned: Value, builder: Value): Steps<Mixed> {
  const { loaderChains, initFiles } = flags();
  const db = connected();
  const reusable = loaderChains
    ? returned === false && builder == null && bool(db?.conn_id)
    : db && !bool(returned) && !bool(builder);
  if (reusable) return false;
  yield runOnce(findIn(systemFolder(), 'database/DB.php'));
  const made = yield DB(params, builder);
  if (returned === true) return made;
  const controller: Mixed = get_instance();
  attach(controller, 'db', made);
  if (initFiles) controller.ci_is_loaded.push('db');
  assignToModels(loader);
  return chained(loader);
}

export function* loadTool(loader: CI_Loader, name: 'dbforge' | 'dbutil', given: Value, returned: Value): Steps<Mixed> {
  const { loaderChains } = flags();
  const own = loaderChains && isObject(given) ? given : null;
  if (!own && !connected()) yield loader.database();
  if (name === 'dbutil' && !loaderChains) yield loader.dbforge();
  const tool = yield (name === 'dbforge' ? loadForge : loadUtility)(own ?? connected());
  if (loaderChains && returned === true) return tool;
  attach(get_instance(), name, tool);
  assignToModels(loader);
  return chained(loader);
}
