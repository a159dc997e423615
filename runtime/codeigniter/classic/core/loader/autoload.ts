import { PhpArray, includedFiles, isArray, peek, toArray, type Mixed, type Steps } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { configFiles, readVariable } from '../files.js';
import { get_instance } from '../registry.js';
import type { CI_Loader } from './loader.js';

function* loadLibraries(loader: CI_Loader, listed: PhpArray): Steps<void> {
  const { loaderChains, initFiles, scaffolding } = flags();
  // From 1.5 the database comes first, wherever it is listed.
  const isSpecial = (name: Mixed): boolean =>
    !initFiles && (name === 'database' || (scaffolding && name === 'scaffolding'));
  if (!initFiles && listed.values().includes('database')) yield loader.database();
  const rest = listed.entries().filter(([, name]) => !isSpecial(name));
  if (loaderChains && rest.length) yield loader.library(PhpArray.fromEntries(rest));
  else for (const [, name] of rest) yield loader.library(name);
}

/** Loads what config/autoload.php lists, in this release's order. */
export function* autoload(loader: CI_Loader): Steps<void> {
  const release = flags();
  const files = configFiles('autoload').filter((file) => release.autoloadRepeats || !includedFiles().has(file));
  const lists = yield* readVariable(files, 'autoload', loader);
  if (!isArray(lists)) return;
  const listed = (kind: string): PhpArray => toArray(peek(lists, kind));
  const libraries = listed(peek(lists, 'libraries') === null && !release.loaderChains ? 'core' : 'libraries');

  if (release.loadsPackages) for (const path of listed('packages').values()) loader.add_package_path(path);
  for (const name of listed('config').values()) {
    yield release.loaderChains ? loader.config(name) : get_instance().config.load(name);
  }
  if (release.initFiles) yield* loadLibraries(loader, libraries);
  const kinds = {
    helper: true,
    plugin: release.loadsPlugins,
    script: release.loadsScripts,
    language: release.autoloadsLanguages,
  };
  for (const kind of ['helper', 'plugin', 'script', 'language'] as const) {
    if (kinds[kind] && listed(kind).size) yield loader[kind](listed(kind));
  }
  if (release.loaderChains && listed('drivers').size) yield loader.driver(listed('drivers'));
  if (!release.initFiles && libraries.size) yield* loadLibraries(loader, libraries);
  if (release.autoloadsModels && listed('model').size) yield loader.model(listed('model'));
}
