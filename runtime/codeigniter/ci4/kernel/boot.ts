// What happens before the application runs: constants, the environment, the app's own functions and the autoloader.
import { dirname } from 'node:path';
import {
  after,
  appPath,
  current,
  declareClass,
  describe,
  drive,
  exit,
  now,
  perProgram,
  runFile,
  str,
  userConstants,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import {
  E_DEPRECATED,
  E_NOTICE,
  E_STRICT,
  E_USER_DEPRECATED,
  E_USER_NOTICE,
  header,
} from '../../../php/library/index.js';
import { appSettings, flags } from '../../versions.js';
import type { Autoloader } from '../autoloader/autoloader.js';
import { Console, enterConsole } from '../cli/console.js';
import { BaseService } from '../config/base-service.js';
import { DotEnv, variable } from '../config/environment.js';
import { handleErrors } from '../debug/exceptions.js';
import { classNamed, make } from '../wiring/classes.js';
import { appConstant, below, existingFile, holdsModules, includeOnce, normalPath } from '../wiring/files.js';
import { memoized } from '../../../memo.js';
import { earlyConfig, modulesConfig, pathsConfig } from '../wiring/namespaces.js';
import { stripEnd } from '../wiring/reading.js';
import { service } from '../wiring/services.js';
import type { CodeIgniter } from './codeigniter.js';

const STOCK_CONSTANTS = Object.entries({
  APP_NAMESPACE: 'App',
  SECOND: 1,
  MINUTE: 60,
  HOUR: 3600,
  DAY: 86400,
  WEEK: 604800,
  MONTH: 2592000,
  YEAR: 31536000,
  DECADE: 315360000,
  EXIT_SUCCESS: 0,
  EXIT_ERROR: 1,
  EXIT_CONFIG: 3,
  EXIT_UNKNOWN_FILE: 4,
  EXIT_UNKNOWN_CLASS: 5,
  EXIT_UNKNOWN_METHOD: 6,
  EXIT_USER_INPUT: 7,
  EXIT_DATABASE: 8,
  EXIT__AUTO_MIN: 9,
  EXIT__AUTO_MAX: 125,
});

const folder = memoized((path) => `${normalPath(path.startsWith('/') ? stripEnd(path, '\\/ ') : '/')}/`);

const bootFile = memoized((environment) => `Config/Boot/${environment}.php`);
const systemFolder = perProgram(() => folder(appPath(appSettings().layout.system)));

function provide(name: string, value: Value): void {
  const defined = userConstants();
  if (!defined.has(name)) defined.set(name, value);
}

function provideFolder(name: string, path: Value): void {
  const given = str(path);
  provide(name, folder(given.startsWith('/') ? given : `${current().cwd}/${given}`));
}

function runIfThere(path: string): MaybePromise<unknown> {
  return current().program.modules.has(path) && includeOnce(path);
}

/** The app's `Config\Paths`, when there is no front controller to make it. */
export function stockPaths(): Mixed {
  const { root, layout } = appSettings();
  provideFolder('FCPATH', `${root}/${dirname(layout.index)}`);
  now(runIfThere(normalPath(`${root}/${layout.application}/Config/Paths.php`)));
  return pathsConfig();
}

function* defineConstants(paths: Mixed): Steps<void> {
  provideFolder('APPPATH', paths.appDirectory);
  provideFolder('ROOTPATH', below('APPPATH', '..'));
  // The runtime stands in for the framework where the layout has it, whatever `Paths` says.
  provide('SYSTEMPATH', systemFolder());
  provideFolder('WRITEPATH', paths.writableDirectory);
  provideFolder('TESTPATH', paths.testsDirectory);
  if (!userConstants().has('APP_NAMESPACE') && !(yield runIfThere(below('APPPATH', 'Config/Constants.php')))) {
    for (const [name, value] of STOCK_CONSTANTS) provide(name, value);
    provide('COMPOSER_PATH', below('ROOTPATH', 'vendor/autoload.php'));
  }
}

function* startAutoloader(): Steps<void> {
  yield runIfThere(below('APPPATH', 'Common.php'));
  runFile(below('SYSTEMPATH', 'Common.php'));
  const autoloader: Autoloader = yield BaseService.autoloader().initialize(
    yield earlyConfig('Autoload'),
    modulesConfig(),
  );
  yield autoloader.register();
}

function loadDotEnv(paths: Mixed): void {
  make(DotEnv, paths.envDirectory ?? appConstant('ROOTPATH')).load();
}

/** Names the environment and runs its boot file. */
export function enterEnvironment(): MaybePromise<unknown> {
  provide('ENVIRONMENT', variable('CI_ENVIRONMENT') || 'production');
  const environment = appConstant('ENVIRONMENT');
  const file = existingFile(below('APPPATH', bootFile(environment)));
  if (file) return includeOnce(file);
  if (
    holdsModules(below('APPPATH', 'Config/Boot')) ||
    !['production', 'development', 'testing'].includes(environment)
  ) {
    header('HTTP/1.1 503 Service Unavailable.', true, 503);
    exit('The application environment is not set correctly.');
  }
  const context = current();
  const debug = environment !== 'production';
  const ignored = flags().stockNoticesThrow
    ? E_DEPRECATED
    : E_NOTICE | E_DEPRECATED | E_STRICT | E_USER_NOTICE | E_USER_DEPRECATED;
  context.errorReporting = debug ? 32767 : 32767 & ~ignored;
  context.ini.set('display_errors', debug ? '1' : '0');
  if (debug) provide('SHOW_DEBUG_BACKTRACE', true);
  provide('CI_DEBUG', debug);
  return null;
}

/** `system/bootstrap.php`. Its oldest form also gives the application. */
export function* bootstrap(paths: Mixed): Steps<CodeIgniter | undefined> {
  yield* defineConstants(paths);
  if (flags().eventPriorityConstants)
    for (const [name, value] of Object.entries({ LOW: 200, NORMAL: 100, HIGH: 10 }))
      provide(`EVENT_PRIORITY_${name}`, value);
  yield* startAutoloader();
  declareClass(classNamed('Config\\Services')!, 'CodeIgniter\\Services');
  if (flags().bootStyle === 'returnsApp') loadDotEnv(paths);
  yield BaseService.autoloader().loadHelpers();
  return flags().bootStyle === 'returnsApp' ? yield* initialized() : undefined;
}

function* initialized(): Steps<CodeIgniter> {
  const app: CodeIgniter = yield service('codeigniter');
  yield app.initialize();
  return app;
}

/** Everything up to running the application, in the order of the app's release. */
export function* application(paths: Mixed): Steps<CodeIgniter> {
  if (flags().bootStyle !== 'bootClass') {
    const app = yield* bootstrap(paths);
    if (app) return app;
    loadDotEnv(paths);
    return yield* initialized();
  }
  yield* defineConstants(paths);
  loadDotEnv(paths);
  yield enterEnvironment();
  yield* startAutoloader();
  handleErrors();
  yield BaseService.autoloader().loadHelpers();
  return yield* initialized();
}

export class Boot {
  /** Starts the framework and answers the request. */
  static bootWeb(paths: Mixed): MaybePromise<number> {
    return after(drive(application(paths)), (app: CodeIgniter) => after(app.run(), () => 0));
  }

  /** Starts the framework and runs the command on the command line. */
  static bootSpark(paths: Mixed): MaybePromise<number> {
    return after(drive(application(paths)), () => new Console().spark());
  }

  /** Starts the framework for a script of the app's own. */
  static bootConsole(paths: Mixed): MaybePromise<void> {
    return after(drive(application(paths)), enterConsole);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Boot' });
  }
}
