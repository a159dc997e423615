// The files of the system folder that the runtime stands in for, and what each declares in each release.
import type { PhpModule } from '../../php/core.js';
import type { AppSettings } from '../framework.js';
import type { Flags } from '../versions.js';
import answer from './core/lifecycle.js';
import { coreModule } from './core/registry.js';
import { databaseFiles } from './database/files.js';
import { helperFiles } from './helpers/files.js';
import * as ci from './index.js';
import { libraryFiles } from './libraries/files.js';

function commonFunctions(release: Flags): PhpModule {
  const { show_error, show_404, log_message, _exception_handler } = ci;
  const groups: [exists: boolean, functions: PhpModule][] = [
    [true, { show_error, show_404, log_message, _exception_handler }],
    [release.initFiles, { _load_class: ci._load_class, _get_config: ci._get_config }],
    [!release.initFiles, { load_class: ci.load_class, get_config: ci.get_config, config_item: ci.config_item }],
    [release.constantsFile, { is_really_writable: ci.is_really_writable }],
    [release.errorStatus, { is_php: ci.is_php, set_status_header: ci.set_status_header }],
    [release.errorStatus && !release.coreFolder, { instantiate_class: ci.instantiate_class }],
    [release.coreFolder, { is_loaded: ci.is_loaded, remove_invisible_characters: ci.remove_invisible_characters }],
    [release.htmlEscape, { html_escape: ci.html_escape }],
    [
      release.errorViews,
      { is_cli: ci.is_cli, is_https: ci.is_https, get_mimes: ci.get_mimes, function_usable: ci.function_usable },
    ],
    [
      release.errorViews,
      {
        _error_handler: ci._error_handler,
        _shutdown_handler: ci._shutdown_handler,
        _stringify_attributes: ci._stringify_attributes,
      },
    ],
  ];
  return Object.assign({}, ...groups.map(([exists, functions]) => exists && functions));
}

function coreModules(release: Flags): Record<string, PhpModule> {
  const { coreFolder, logLevelInfo } = release;
  const [start, classes] = coreFolder ? ['core', 'core'] : ['codeigniter', 'libraries'];
  const modules: Record<string, PhpModule> = {
    [`${start}/CodeIgniter.php`]: { default: answer },
    [`${start}/Common.php`]: commonFunctions(release),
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
