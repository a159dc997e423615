import { PhpArray, bool, current, phpAtLeast, str, toInt, warning, type Value } from '../../../core.js';
import { mayChange, sessionState } from '../session/state.js';
import { isChangeable, setting, settingEnabled, settingNames } from './settings.js';

export function ini_get(option: Value): string | false {
  return setting(str(option)) ?? false;
}

export function ini_set(option: Value, value: Value): string | false {
  const name = str(option);
  const previous = setting(name);
  if (previous === undefined || !isChangeable(name)) return false;
  if (name.startsWith('session.') && !mayChange('ini_set(): Session ini settings')) return false;
  const context = current();
  if (name === 'precision') context.precision = toInt(value);
  if (name === 'max_execution_time') context.exchange.restartClock?.();
  if (name === 'error_reporting') context.errorReporting = toInt(value);
  if (name === 'session.save_handler') sessionState().handler = undefined;
  context.ini.set(name, str(value));
  return previous;
}

export function ini_alter(option: Value, value: Value): string | false {
  return ini_set(option, value);
}

export function ini_restore(option: Value): void {
  const context = current();
  context.ini.delete(str(option));
  if (option === 'precision') context.precision = toInt(setting('precision'));
}

export function get_cfg_var(option: Value): string | false {
  const { ini } = current().program;
  return Object.hasOwn(ini, str(option)) ? ini[str(option)] : false;
}

export function ini_get_all(extension: Value = null, details: Value = true): PhpArray {
  const all = new PhpArray();
  for (const name of settingNames()) {
    const value = setting(name);
    if (value === undefined || (extension != null && !name.startsWith(`${str(extension)}.`))) continue;
    const detailed = {
      global_value: get_cfg_var(name) || value,
      local_value: value,
      access: isChangeable(name) ? 7 : 4,
    };
    all.set(name, bool(details) ? detailed : value);
  }
  return all;
}

export function php_ini_loaded_file(): string | false {
  return false;
}

export function get_include_path(): string {
  return setting('include_path')!;
}

export function set_include_path(include_path: Value): string | false {
  return str(include_path) !== '' && ini_set('include_path', include_path);
}

/** @until 7.4 */
export function restore_include_path(): void {
  ini_restore('include_path');
}

export function set_time_limit(seconds: Value): boolean {
  return ini_set('max_execution_time', toInt(seconds)) !== false;
}

export function ignore_user_abort(enable: Value = null): number {
  const previous = +settingEnabled('ignore_user_abort');
  if (enable != null) ini_set('ignore_user_abort', +bool(enable));
  return previous;
}

/**
 * Magic quotes are always off.
 * @until 7.4
 */
export function get_magic_quotes_gpc(): number | false {
  return phpAtLeast(5, 4) ? false : 0;
}

/** @until 7.4 */
export function get_magic_quotes_runtime(): number | false {
  return get_magic_quotes_gpc();
}

/** @until 5.6 */
export function set_magic_quotes_runtime(new_setting: Value): boolean {
  if (bool(new_setting)) warning('magic_quotes_runtime is not supported anymore');
  return !phpAtLeast(5, 4) && !bool(new_setting);
}
