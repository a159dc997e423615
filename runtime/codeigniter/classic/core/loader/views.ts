import { extname } from 'node:path';
import {
  PhpArray,
  asArray,
  flushBuffer,
  isArray,
  newScope,
  outputBuffers,
  runFile,
  startBuffer,
  str,
  takeBuffer,
  bool,
  type Mixed,
  type Steps,
} from '../../../../php/core.js';
import { memoized } from '../../../../memo.js';
import { flags } from '../../../versions.js';
import { show_error } from '../errors.js';
import { findIn, findTemplate } from '../files.js';
import { logProgress } from '../log.js';
import { coreObject, get_instance } from '../registry.js';
import { shareController } from '../sharing.js';
import { chained, splitFolder, type LoaderState } from './state.js';

const OWN_NAMES = ['data', 'view', 'vars', 'path', 'return', 'file', 'CI'];
const PREFIXED_NAMES = ['_ci_data', '_ci_view', '_ci_vars', '_ci_path', '_ci_return', '_ci_file', '_ci_CI'];

const viewFile = memoized((view) => (extname(view).length > 1 ? view : `${view}.php`));
/** One string for all requests is quick to look up. */
const pathBelow = memoized((folder) => memoized((file) => folder + file));
const prefixed = memoized((name) => `_ci_${name}`);

/** The path of a view, or of the last place where it could have been. */
function locate(loader: LoaderState, file: string): string {
  if (!flags().loadsPackages) return loader._ci_view_path + file;
  const folders: string[] = [];
  for (const [folder, cascade] of loader._ci_view_paths) {
    if (findIn(`${folder}`, file)) return pathBelow(`${folder}`)(file);
    folders.push(`${folder}`);
    if (!bool(cascade)) break;
  }
  return (folders.find((folder) => findTemplate(folder + file)) ?? folders.at(-1)) + file;
}

/** The argument of `_ci_load`, whose keys gained a prefix in 1.6. */
export function viewRequest(parts: Record<string, Mixed>): PhpArray {
  const names = Object.keys(parts);
  return PhpArray.fromColumns(flags().viewDataCollides ? names : names.map(prefixed), Object.values(parts));
}

export function* render(loader: LoaderState, request: PhpArray, copied: Map<string, object>): Steps<Mixed> {
  const { viewDataCollides, outputAppends, coreFolder } = flags();
  const [view, vars, given, returned] = (viewDataCollides ? OWN_NAMES : PREFIXED_NAMES)
    .slice(1, 5)
    .map((name) => request.get(name) ?? false);
  const file = given ? splitFolder(str(given))[1] : viewFile(str(view));
  const path = given ? str(given) : locate(loader, file);
  const found = findTemplate(path) ?? show_error(`Unable to load the requested file: ${file}`);
  shareController(loader, { copied });
  if (isArray(vars)) for (const [name, value] of asArray(vars)) loader._ci_cached_vars.set(name, value);

  // The loader's own variables are in the view's scope too, and the view's data is laid over them.
  const scope = newScope();
  const own = [request, view, vars, path, returned, file, get_instance()];
  (viewDataCollides ? OWN_NAMES : PREFIXED_NAMES).forEach((name, index) => (scope[name] = own[index]));
  for (const [name, value] of loader._ci_cached_vars) scope[name] = value;
  const template = viewDataCollides ? findTemplate(str(scope.path)) : found;
  startBuffer();
  if (template) yield runFile(template, scope, loader);
  logProgress(`File loaded: ${path}`);

  if ((viewDataCollides ? scope.return : returned) === true) return takeBuffer();
  if (outputBuffers().length > loader._ci_ob_level + 1) yield flushBuffer();
  else {
    const output = coreFolder ? get_instance().output : coreObject('Output');
    if (outputAppends) output.append_output(takeBuffer());
    else output.set_output(takeBuffer());
  }
  return chained(loader);
}
