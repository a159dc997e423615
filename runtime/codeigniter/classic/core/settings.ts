// config.php and mimes.php, which are read before any class exists.
import {
  PhpArray,
  type Ref,
  arr,
  asArray,
  copyOf,
  drive,
  exit,
  isArray,
  newScope,
  now,
  perRequest,
  runFile,
  str,
  write,
  type Mixed,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { configFiles, readVariable } from './files.js';
import { SharedArray } from './shared-array.js';
import { set_status_header } from './status.js';
import { stockConfig, stockMimes } from './stock-config.js';

interface Settings {
  config?: SharedArray;
  mimes?: PhpArray;
  answers?: Map<string, Mixed>;
}

const settings = perRequest<Settings>(() => ({}));

/** Reads config.php. The lifecycle does this first, since the file may wait for I/O and `config_item` cannot. */
export function* loadConfig(): Steps<SharedArray> {
  const state = settings();
  if (state.config) return state.config;
  const files = configFiles('config');
  const config = files.length ? yield* readVariable(files, 'config') : stockConfig();
  if (!isArray(config)) {
    if (flags().errorViews) set_status_header(503);
    write('Your config file does not appear to be formatted correctly.');
    exit(3);
  }
  return (state.config = new SharedArray(copyOf(config)));
}

export function mainConfig(): SharedArray {
  return settings().config ?? now(drive(loadConfig()));
}

/** The main configuration, by reference, with `replace` laid over it. */
export function get_config(replace: Value = null): Ref {
  const config = mainConfig();
  if (isArray(replace)) for (const [key, value] of asArray(replace)) config.value.set(key, value);
  return config.ref();
}

/** `get_config` under its name in 1.4. */
export function _get_config(): Ref {
  return get_config();
}

/** One item of the configuration. */
export function config_item(item: Value): Mixed {
  const config = mainConfig().value;
  const release = flags();
  if (!release.configItemCached) return config.get(item) ?? release.absentValue;
  const answers = (settings().answers ??= new Map());
  const value = answers.get(str(item)) ?? config.get(item);
  answers.set(str(item), value);
  return copyOf(value) ?? release.absentValue;
}

/** An item as it stands now, or `null`. */
export function setting(item: string): Mixed {
  return mainConfig().value.get(item);
}

export function subclassPrefix(): string {
  return str(config_item('subclass_prefix'));
}

export function* loadMimes(): Steps<PhpArray> {
  const state = settings();
  if (state.mimes) return state.mimes;
  let mimes: PhpArray | undefined;
  for (const file of configFiles('mimes')) {
    const scope = newScope();
    const returned = yield runFile(file, scope);
    const table = isArray(returned) ? returned : scope.mimes;
    if (isArray(table)) mimes = mimes ? PhpArray.fromEntries([...mimes, ...asArray(table)]) : arr(table);
  }
  return (state.mimes = mimes ?? stockMimes());
}

/** The MIME types of config/mimes.php, by file extension. */
export function get_mimes(): PhpArray {
  return (settings().mimes ?? now(drive(loadMimes()))).copy();
}
