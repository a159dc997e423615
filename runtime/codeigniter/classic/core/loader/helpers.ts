import { str, type Steps, type Value } from '../../../../php/core.js';
import { strtolower } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { show_error } from '../errors.js';
import { appFolder, findFile, findIn, firstIn, runOnce, systemFolder } from '../files.js';
import { logProgress } from '../log.js';
import { subclassPrefix } from '../settings.js';
import { listOf, splitFolder, type LoaderState } from './state.js';

function helperNames(loader: LoaderState, given: Value): string[] {
  if (!flags().helperFolderKeepsCase) return loader._ci_prep_filename(given, '_helper').values();
  return listOf(given).map((path) => {
    const [folder, name] = splitFolder(str(path));
    return `${folder}${strtolower(name).replace(/(?:_helper)?(?:\.php)?$/, '')}_helper`;
  });
}

/** The `MY_` files of a helper. They run first, so that their functions win. */
function extensionsOf(loader: LoaderState, name: string): string[] {
  const { helperExtensions, helperFolderKeepsCase, stockLibrariesFirst } = flags();
  if (!helperExtensions) return [];
  const file = `helpers/${subclassPrefix()}${helperFolderKeepsCase ? splitFolder(name)[1] : name}.php`;
  const folders = stockLibrariesFirst ? loader._ci_helper_paths.values() : [appFolder()];
  return folders.flatMap((folder) => findIn(str(folder), file) ?? []);
}

export function* loadHelpers(loader: LoaderState, given: Value): Steps<void> {
  for (const name of helperNames(loader, given)) {
    if (loader._ci_helpers.has(name)) continue;
    const extensions = extensionsOf(loader, name);
    const folders = extensions.length ? [systemFolder()] : loader._ci_helper_paths.values();
    const file = firstIn(folders, `helpers/${name}.php`);
    if (!file) show_error(`Unable to load the requested file: helpers/${name}.php`);
    for (const one of [...extensions, file]) yield runOnce(one, undefined, loader);
    loader._ci_helpers.set(name, true);
    logProgress(`Helper loaded: ${name}`);
  }
}

export function* loadPlugins(loader: LoaderState, given: Value): Steps<void> {
  for (const name of loader._ci_prep_filename(given, '_pi').values()) {
    const file = firstIn([appFolder(), systemFolder()], `plugins/${name}.php`);
    if (!file) show_error(`Unable to load the requested file: plugins/${name}.php`);
    yield runOnce(file, undefined, loader);
    loader._ci_plugins.set(name, true);
    logProgress(`Plugin loaded: ${name}`);
  }
}

export function* loadScripts(loader: LoaderState, given: Value): Steps<void> {
  for (const script of listOf(given)) {
    const path = `scripts/${strtolower(str(script).replaceAll('.php', ''))}.php`;
    yield runOnce(
      findFile(appFolder() + path) ?? show_error(`Unable to load the requested script: ${path}`),
      undefined,
      loader,
    );
  }
}
