// The files of the system folder that the runtime stands in for, and what each declares in each release.
import type { PhpModule } from '../../php/core.js';
import type { AppSettings } from '../framework.js';
import type { Flags } from '../versions.js';
import { commonFunctions } from './common-functions.js';
import answer from './core/lifecycle.js';
import { coreModule } from './core/registry.js';
import { databaseFiles } from './database/files.js';
import { helperFiles } from './helpers/files.js';
import * as ci from './index.js';
import { libraryFiles } from './libraries/files.js';

function coreModules(release: Flags): Record<string, PhpModule> {
  const { coreFolder, logLevelInfo } = release;
  const [start, classes] = coreFolder ? ['core', 'core'] : ['codeigniter', 'libraries'];
  const modules: Record<string, PhpModule> = {
    [`${start}/CodeIgniter.php`]: { default: answer },
    [`${start}/Common.php`]: Object.fromEntries(commonFunctions(release).map((name) => [name, ci[name]])),
    [`${logLevelInfo ? 'core' : 'libraries'}/Log.php`]: { CI_Log: ci.CI_Log, [coreModule]: true },
  };
  const shared = ['Benchmark', 'Config', 'Exceptions', 'Hooks', 'Input', 'Loader', 'Output', 'Router', 'URI'] as const;
  const own = coreFolder ? (['Lang', 'Model', 'Security', 'Utf8'] as const) : (['Language'] as const);
  for (const name of [...shared, ...own])
    modules[`${classes}/${name}.php`] = { [`CI_${name}`]: ci[`CI_${name}`], [coreModule]: true };
  const { get_instance } = ci;
  if (coreFolder) return { ...modules, 'core/Controller.php': { CI_Controller: ci.CI_Controller, get_instance } };
  return {
    ...modules,
    'codeigniter/Base5.php': { CI_Base: ci.CI_Base, get_instance },
    'libraries/Controller.php': { Controller: ci.Controller },
    'libraries/Model.php': { Model: ci.Model },
  };
}

export function systemFiles(settings: AppSettings): Record<string, () => PhpModule> {
  const modules = Object.entries({ ...coreModules(settings.flags), ...helperFiles(settings.flags) });
  return {
    ...databaseFiles(settings),
    ...libraryFiles(settings),
    ...Object.fromEntries(modules.map(([path, module]) => [path, (): PhpModule => module])),
  };
}
