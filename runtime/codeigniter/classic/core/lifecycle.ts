// One request, from index.php's last line to the page: what system/core/CodeIgniter.php does.
import {
  bool,
  current,
  define,
  drive,
  errorState,
  exit,
  globals,
  includedFunction,
  isArray,
  asArray,
  peek,
  Ref,
  shutdownFunctions,
  str,
  type MaybePromise,
  type Mixed,
  type Scope,
  type Steps,
} from '../../../php/core.js';
import { mb_internal_encoding, mb_substitute_character, set_time_limit } from '../../../php/library/index.js';
import { appSettings, flags } from '../../versions.js';
import { dispatch } from './dispatch.js';
import { _error_handler, _exception_handler, _shutdown_handler } from './errors.js';
import { appFolder, configFiles, findFile, findIn, runOnce, systemFolder } from './files.js';
import type { CI_Hooks } from './hooks.js';
import { log_message, openLog } from './log.js';
import { coreObject, load_class, loadGlobal, registry } from './registry.js';
import { config_item, get_config, loadConfig, subclassPrefix } from './settings.js';

const ALL_LEVELS = 32767;

/** Runs the hooks of one point, and says whether it has any. */
export function runHooks(point: string): MaybePromise<boolean> {
  const hooks: CI_Hooks = coreObject('Hooks');
  return flags().hookObjectsKept ? hooks.call_hook(point) : hooks._call_hook(point);
}

/** Marks the start or end of loading the core, under this release's name for it. */
export function markLoading(edge: 'start' | 'end'): void {
  const style = flags().benchmarkMarks;
  if (style !== 'single')
    coreObject('Benchmark').mark(`loading_time${style === 'colon' ? ':' : ''}_base_classes_${edge}`);
}

function installHandlers(): void {
  const { handlers, exceptionHandlers } = errorState();
  const forExceptions = includedFunction('_exception_handler') ?? _exception_handler;
  if (!flags().errorViews) {
    handlers.push({ callable: '_exception_handler', handler: forExceptions, levels: ALL_LEVELS });
    return;
  }
  handlers.push({
    callable: '_error_handler',
    handler: includedFunction('_error_handler') ?? _error_handler,
    levels: ALL_LEVELS,
  });
  exceptionHandlers.push({ callable: '_exception_handler', handler: forExceptions });
  shutdownFunctions().push(includedFunction('_shutdown_handler') ?? _shutdown_handler);
}

function* readConstants(scope: Scope): Steps<void> {
  const { constantsFile, coreFolder, environmentConfig } = flags();
  const common = findIn(systemFolder(), coreFolder ? 'core/Common.php' : 'codeigniter/Common.php');
  // From 3.0 constants.php comes first, so it can declare its own version of a common function.
  if (environmentConfig !== 'after') yield runOnce(common);
  if (constantsFile) for (const file of configFiles('constants').toReversed()) yield runOnce(file, scope);
  yield runOnce(common);
}

function loadComposer(scope: Scope): MaybePromise<unknown> {
  const wanted = config_item('composer_autoload');
  if (!bool(wanted)) return;
  const path = wanted === true ? `${appFolder()}vendor/autoload.php` : str(wanted);
  const file = findFile(path);
  if (file) return runOnce(file, scope);
  const problem =
    wanted === true
      ? `$config['composer_autoload'] is set to TRUE but ${path} was not found.`
      : `Could not find the specified $config['composer_autoload'] path: ${path}`;
  log_message('error', problem);
}

function setUpCharset(): void {
  const charset = str(config_item('charset')).toUpperCase();
  current().ini.set('default_charset', charset);
  if (charset && charset !== 'UTF-8') mb_internal_encoding(charset);
  mb_substitute_character('none');
  define('MB_ENABLED', true);
  define('ICONV_ENABLED', true);
}

function* boot(scope: Scope): Steps<void> {
  const release = flags();
  define(release.versionConstant, appSettings().release);
  if (release.timeLimit) define('CI_CORE', false);
  yield* readConstants(scope);
  installHandlers();
  yield* loadConfig();
  const prefix = release.coreFolder && peek(scope.assign_to_config, 'subclass_prefix');
  if (bool(prefix)) get_config({ subclass_prefix: prefix });
  if (release.timeLimit) set_time_limit(300);
  if (release.composerAutoload) yield loadComposer(scope);
  const benchmark = yield loadGlobal('BM', 'Benchmark');
  benchmark.mark(release.benchmarkMarks === 'single' ? 'code_igniter_start' : 'total_execution_time_start');
  markLoading('start');
  yield loadGlobal('EXT', 'Hooks');
  yield runHooks('pre_system');
  const config = yield loadGlobal('CFG', 'Config');
  yield* openLog();
  if (release.coreFolder && isArray(scope.assign_to_config)) {
    for (const [item, value] of asArray(scope.assign_to_config)) config.set_item(item, value);
  }
  if (release.charsetSetup) setUpCharset();
  if (release.coreFolder) yield loadGlobal('UNI', 'Utf8');
}

function* route(scope: Scope): Steps<void> {
  const { routerStartsItself, loadClassArgument, routerOwnsUri } = flags();
  const uri = yield loadGlobal('URI', 'URI');
  const router = yield loadGlobal('RTR', 'Router', loadClassArgument ? scope.routing : null);
  if (routerOwnsUri) {
    // A router that replaces the stock one has not shared these with the URI.
    const { uri_string: $uri_string, segments, rsegments } = router;
    Object.assign(uri, { router, $uri_string, segments, rsegments });
  }
  if (routerStartsItself) return;
  yield router._set_routing();
  if (scope.routing != null) router._set_overrides(scope.routing);
}

export function* loadBaseController(scope: Scope): Steps<void> {
  if (!flags().coreFolder) {
    yield runOnce(findIn(systemFolder(), 'codeigniter/Base5.php'));
    return yield load_class('Controller', false);
  }
  yield runOnce(findIn(systemFolder(), 'core/Controller.php'));
  yield runOnce(findIn(appFolder(), `core/${subclassPrefix()}Controller.php`), scope);
}

/** A request as far as the router's answer. */
export function* untilRouted(scope: Scope): Steps<void> {
  yield* boot(scope);
  yield* route(scope);
}

function* request(scope: Scope): Steps<void> {
  const { coreFolder, routerOwnsUri } = flags();
  yield* untilRouted(scope);
  const output = yield loadGlobal('OUT', 'Output');
  if ((yield runHooks('cache_override')) === false) {
    const source = coreObject(routerOwnsUri ? 'Router' : 'URI');
    if (bool(yield output._display_cache(new Ref(coreObject('Config')), new Ref(source)))) exit();
  }
  if (coreFolder) yield loadGlobal('SEC', 'Security');
  yield loadGlobal('IN', 'Input');
  yield loadGlobal('LANG', coreFolder ? 'Lang' : 'Language');
  yield* loadBaseController(scope);
  yield* dispatch(scope);
  yield runHooks('post_controller');
  if ((yield runHooks('display_override')) === false) yield finalOutput(output)._display();
  yield runHooks('post_system');
}

/** `$OUT` and the controller's `output` are one variable in PHP, so either may have been replaced. */
function finalOutput(first: Mixed): Mixed {
  const { controller } = registry();
  const own = controller && Object.hasOwn(controller, 'output') ? controller.output : first;
  return own === first ? coreObject('Output') : own;
}

/** index.php includes this at its top level, so its variables are the globals. */
export default function answer(): MaybePromise<void> {
  return drive(request(globals()));
}
