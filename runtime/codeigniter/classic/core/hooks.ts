import {
  PhpArray,
  applyFunction,
  asArray,
  bool,
  call,
  copyOf,
  create,
  describe,
  drive,
  findCallable,
  findFunction,
  findMethod,
  invoke,
  isArray,
  peek,
  requireClass,
  str,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import type { CI_Config } from './config.js';
import { appFolder, configFiles, findFile, readVariable, runOnce } from './files.js';
import { logProgress } from './log.js';
import { methodsWhen } from './methods.js';
import { knownClass, loadCore } from './registry.js';

function* readHooks(self: CI_Hooks): Steps<void> {
  const config: CI_Config = yield loadCore('Config');
  logProgress('Hooks Class Initialized');
  const enabled = config.item('enable_hooks');
  if (flags().hookObjectsKept ? enabled === false : !bool(enabled)) return;
  const hooks = yield* readVariable(configFiles('hooks'), 'hook', self);
  if (!isArray(hooks)) return;
  self.hooks = copyOf(hooks);
  self.enabled = true;
}

function* runPoint(self: CI_Hooks, entry: Mixed): Steps<boolean> {
  const isList =
    isArray(entry) && (flags().hookObjectsKept ? peek(entry, 'function') === null : isArray(peek(entry, 0)));
  for (const hook of isList ? asArray(entry).values() : [entry]) yield self._run_hook(hook);
  return true;
}

function* runTarget(self: CI_Hooks, file: string, hook: PhpArray): Steps<boolean> {
  const { hookObjectsKept } = flags();
  const [owner, name, params] = [str(hook.get('class')), str(hook.get('function')), hook.get('params') ?? ''];
  if (!owner) {
    if (!findFunction(name)) yield runOnce(file, undefined, self);
    if (hookObjectsKept && !findFunction(name)) return false;
    yield invoke(name, params);
    return true;
  }
  if (!(yield knownClass(owner))) yield runOnce(file, undefined, self);
  if (!hookObjectsKept) {
    yield call(yield create(requireClass(owner)), name, params);
    return true;
  }
  const cls = yield knownClass(owner);
  if (!cls || !findMethod(cls, name)) return false;
  if (!self._objects.has(owner)) self._objects.set(owner, yield create(cls));
  yield call(self._objects.get(owner), name, params);
  return true;
}

function* runHook(self: CI_Hooks, hook: Mixed): Steps<boolean | null> {
  const callback = flags().hookObjectsKept ? findCallable(hook) : undefined;
  if (callback) {
    yield applyFunction(callback, undefined, []);
    return true;
  }
  if (!isArray(hook)) return false;
  const busy = flags().hookObjectsKept ? '_in_progress' : 'in_progress';
  if (self[busy]) return null;
  const entry = asArray(hook);
  const file =
    entry.get('filepath') !== null &&
    findFile(`${appFolder()}${str(entry.get('filepath'))}/${str(entry.get('filename'))}`);
  if (!file || !bool(entry.get('function'))) return false;
  self[busy] = true;
  const ran = yield* runTarget(self, file, entry);
  self[busy] = false;
  return ran;
}

/** Runs what config/hooks.php attaches to the points of a request. */
export class CI_Hooks {
  enabled: boolean = false;
  hooks: PhpArray = new PhpArray();
  _objects: PhpArray = new PhpArray();
  _in_progress: boolean = false;
  /** `_in_progress` under its name before 3.0. */
  in_progress: boolean = false;

  __construct(): MaybePromise<void> {
    return this._initialize();
  }

  _initialize(): MaybePromise<void> {
    return drive(readHooks(this));
  }

  /** Runs the hooks of one point, and says whether it has any. */
  call_hook(which: Value = ''): MaybePromise<boolean> {
    const entry = this.enabled ? this.hooks.get(which) : null;
    return entry !== null && drive(runPoint(this, entry));
  }

  /** `call_hook` under its name before 3.0. */
  _call_hook(which: Value = ''): MaybePromise<boolean> {
    return CI_Hooks.prototype.call_hook.call(this, which);
  }

  _run_hook(data: Value): MaybePromise<Mixed> {
    return drive(runHook(this, data));
  }

  static {
    describe(
      this,
      methodsWhen({
        call_hook: (release) => release.hookObjectsKept,
        _call_hook: (release) => !release.hookObjectsKept,
      }),
    );
  }
}
