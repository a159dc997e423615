// From the router's answer to the controller's method. The class and method are kept in the globals
// `$class` and `$method`, where hooks can change them.
import {
  ArgumentCountError,
  className,
  functionInfo,
  phpAtLeast,
  raise,
  type PhpFunction,
  PhpArray,
  applyFunction,
  bool,
  boundMethod,
  call,
  classOf,
  create,
  declaredClass,
  findMethod,
  requireClass,
  runFile,
  str,
  warning,
  type Mixed,
  type PhpClass,
  type Scope,
  type Steps,
} from '../../../php/core.js';
import { ucfirst } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { CI_Controller, Controller, refuseScaffolding } from './controller.js';
import { show_404, show_error } from './errors.js';
import { appFolder, findIn, runOnce } from './files.js';
import { markLoading, runHooks } from './lifecycle.js';
import { coreObject, knownClass } from './registry.js';
import { splitTarget } from './routing/targets.js';

function controllerFile(path: string): string | null {
  return findIn(appFolder(), `controllers/${path}.php`);
}

export function isReserved(method: string): boolean {
  const { coreFolder, reservedInAnyCase, initFiles } = flags();
  if (method[0] === '_') return true;
  if (coreFolder) return findMethod(CI_Controller, method) !== undefined;
  const inherited = findMethod(requireClass('Controller'), method)?.name;
  const names = ['controller', 'Controller', 'CI_Base', inherited];
  if (initFiles && inherited === 'get_instance') return false;
  return names.some((name) => (reservedInAnyCase ? name?.toLowerCase() === method.toLowerCase() : name === method));
}

function segmentArguments(skipped: number = 2): PhpArray {
  return PhpArray.list(coreObject('URI').rsegments.values().slice(skipped));
}

function mark(scope: Scope, edge: 'start' | 'end'): void {
  if (flags().benchmarkMarks === 'single') return;
  coreObject('Benchmark').mark(`controller_execution_time_( ${str(scope.class)} / ${str(scope.method)} )_${edge}`);
}

function* construct(scope: Scope): Steps<void> {
  yield runHooks('pre_controller');
  mark(scope, 'start');
  scope.CI = yield create(requireClass(scope.class));
}

/** From PHP 7.1 a URL with too few segments for its method is an error. */
function checkArgumentCount(controller: object, page: PhpFunction, method: string, given: number): void {
  const parameters = functionInfo(page)?.parameters ?? [];
  const needed = parameters.findLastIndex(({ optional, variadic }) => !optional && !variadic) + 1;
  if (given >= needed || !phpAtLeast(7, 1)) return;
  const expected = `${needed === parameters.length ? 'exactly' : 'at least'} ${needed} expected`;
  raise(
    ArgumentCountError,
    `Too few arguments to function ${className(controller)}::${method}(), ${given} passed and ${expected}`,
  );
}

/** As `call_user_func_array` does, this only warns about a method that cannot be called. */
function callPage(controller: object, method: string, args: PhpArray): Mixed {
  const page = boundMethod(controller, method, undefined);
  if (page) {
    checkArgumentCount(controller, page, method, args.size);
    return applyFunction(page, undefined, args.values());
  }
  warning(`call_user_func_array() expects parameter 1 to be a valid callback, cannot call method '${method}'`);
}

export function isPage(cls: PhpClass, name: string): boolean {
  const method = findMethod(cls, name);
  if (!method || method.restriction) return false;
  return !(flags().constructorIsNoPage && isOldConstructor(method.owner, name));
}

/** A converted old-style constructor is a method named as its class, which `__construct` calls. */
function isOldConstructor(owner: PhpClass, name: string): boolean {
  const constructor = findMethod(owner, '__construct');
  if (name.toLowerCase() !== owner.name.toLowerCase() || constructor?.owner !== owner) return false;
  return new RegExp(`^[^{]*\\{\\s*(?:return |await )*this\\.${owner.name}\\(`, 'i').test(
    String(constructor.implementation),
  );
}

/** Turns to `404_override` as 3.x does: in the request's folder first, and with no arguments. */
function* turnToOverride(scope: Scope): Steps<void> {
  const router = coreObject('Router');
  const [given, method] = splitTarget(str(router.routes.get('404_override')));
  const name = ucfirst(given);
  if (name && !declaredClass(name)) {
    const inFolder = controllerFile(str(router.directory) + name);
    yield runOnce(inFolder ?? controllerFile(name), scope);
    if (!inFolder && bool(router.directory) && declaredClass(name)) router.directory = '';
  }
  if (!name || !declaredClass(name)) show_404(`${str(router.directory)}${scope.class}/${scope.method}`);
  [scope.class, scope.method] = [name, method];
  coreObject('URI').rsegments = new PhpArray().set(1, name).set(2, method);
}

/** 3.x: everything is checked before the controller is built. */
function* checkThenBuild(scope: Scope): Steps<void> {
  const router = coreObject('Router');
  markLoading('end');
  const [name, method] = [ucfirst(str(router.class)), str(router.method)];
  [scope.class, scope.method] = [name, method];
  const file = name && controllerFile(str(router.directory) + name);
  if (file) yield runOnce(file, scope);
  const cls = file && !isReserved(method) ? declaredClass(name) : undefined;
  if (cls && findMethod(cls, '_remap')) {
    [scope.method, scope.params] = ['_remap', PhpArray.list([method, segmentArguments()])];
  } else {
    if (!cls || !isPage(cls, method)) yield* turnToOverride(scope);
    scope.params = segmentArguments();
  }
  yield* construct(scope);
  yield runHooks('post_controller_constructor');
  yield callPage(scope.CI, str(scope.method), scope.params);
}

/** Turns to `404_override` as 2.x does. Says whether that loaded a new class. */
function* turnToOldOverride(scope: Scope, allowed: boolean): Steps<boolean> {
  const target = allowed ? str(coreObject('Router').routes.get('404_override')) : '';
  if (bool(target)) {
    const [name, method = 'index'] = target.split('/');
    [scope.class, scope.method] = [name, method];
    if (yield knownClass(name)) return false;
    const file = controllerFile(name);
    if (file) {
      yield runOnce(file, scope);
      return true;
    }
  }
  return show_404(flags().routerOwnsUri ? '' : `${scope.class}/${scope.method}`);
}

function* callOldPage(scope: Scope): Steps<void> {
  const release = flags();
  const cls = classOf(scope.CI);
  if (findMethod(cls, '_remap')) {
    return yield call(scope.CI, '_remap', scope.method, ...(release.remapGetsSegments ? [segmentArguments()] : []));
  }
  // Before 1.7 the base class's old-style constructor can be reached in another letter case.
  if (str(scope.method).toLowerCase() === 'controller' && !release.coreFolder) {
    return yield Controller.prototype.__construct.call(scope.CI);
  }
  const method = findMethod(cls, str(scope.method));
  if (!method || (method.restriction && !release.hiddenMethodIsBlank)) {
    const isNew = yield* turnToOldOverride(scope, release.notFoundOverride !== 'none');
    if (isNew) scope.CI = yield create(requireClass(scope.class));
  }
  const skipped = release.folderDropsArgument && coreObject('Router').fetch_directory() !== '' ? 3 : 2;
  yield callPage(scope.CI, str(scope.method), segmentArguments(skipped));
}

/** 1.x and 2.x: an unknown method is only noticed once the controller has been built. */
function* buildThenCheck(scope: Scope): Steps<void> {
  const { notFoundOverride, coreFolder } = flags();
  const router = coreObject('Router');
  const file = controllerFile(str(router.fetch_directory()) + str(router.fetch_class()));
  if (!file) {
    const gap = coreFolder ? ' ' : '  ';
    show_error(
      `Unable to load your default controller.${gap}Please make sure the controller specified in your Routes.php file is valid.`,
    );
  }
  yield runFile(file, scope);
  markLoading('end');
  [scope.class, scope.method] = [str(router.fetch_class()), str(router.fetch_method())];
  if (!(yield knownClass(scope.class)) || isReserved(scope.method))
    yield* turnToOldOverride(scope, notFoundOverride === 'all');
  yield* construct(scope);
  if (router.scaffolding_request === true) {
    if ((yield runHooks('scaffolding_override')) === false) refuseScaffolding(scope.CI);
    return;
  }
  yield runHooks('post_controller_constructor');
  yield* callOldPage(scope);
}

export function* dispatch(scope: Scope): Steps<void> {
  yield* flags().methodCheckedFirst ? checkThenBuild(scope) : buildThenCheck(scope);
  mark(scope, 'end');
}
