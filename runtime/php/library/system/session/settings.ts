import { PhpArray, arr, asArray, bool, current, isArray, phpAtLeast, str, toInt, warning } from '../../../core.js';
import type { Value } from '../../../core.js';
import { setting } from '../core/settings.js';
import { cookieSettings } from './headers.js';
import { mayChange, sessionState } from './state.js';

export const PHP_SESSION_DISABLED: number = 0;
export const PHP_SESSION_NONE: number = 1;
export const PHP_SESSION_ACTIVE: number = 2;

/** @since 5.4 */
export function session_status(): number {
  return sessionState().active ? PHP_SESSION_ACTIVE : PHP_SESSION_NONE;
}

export function session_id(id: Value = null): string | false {
  const state = sessionState();
  const previous = state.id;
  if (id != null && !mayChange('session_id(): Session ID')) return false;
  state.id = str(id ?? previous);
  return previous;
}

function exchange(subject: string, name: string, value: Value): string | false {
  const previous = setting(`session.${name}`)!;
  if (value == null) return previous;
  if (!mayChange(subject)) return false;
  current().ini.set(`session.${name}`, str(value));
  return previous;
}

export function session_name(name: Value = null): string | false {
  const unusable = name != null && /^\d*$/.test(str(name));
  if (unusable) warning(`session_name(): session.name "${str(name)}" cannot be numeric or empty`);
  return exchange('session_name(): Session name', 'name', unusable ? null : name);
}

export function session_save_path(path: Value = null): string | false {
  return exchange('session_save_path(): Session save path', 'save_path', path);
}

export function session_module_name(module: Value = null): string | false {
  if (module == null || module === 'files') {
    const previous = exchange('session_module_name(): Session save handler module', 'save_handler', module);
    if (module && previous) sessionState().handler = undefined;
    return previous;
  }
  warning(`session_module_name(): Session handler module "${str(module)}" cannot be found`);
  return false;
}

export function session_cache_limiter(value: Value = null): string | false {
  return exchange('session_cache_limiter(): Session cache limiter', 'cache_limiter', value);
}

export function session_cache_expire(value: Value = null): number | false {
  const previous = exchange('session_cache_expire(): Session cache expiration', 'cache_expire', value);
  return previous !== false && toInt(previous);
}

export function session_get_cookie_params(): PhpArray {
  const parameters = arr(cookieSettings());
  if (!phpAtLeast(7, 3)) parameters.delete('samesite');
  return parameters;
}

export function session_set_cookie_params(
  lifetime_or_options: Value,
  path: Value = null,
  domain: Value = null,
  secure: Value = null,
  httponly: Value = null,
): boolean {
  if (!mayChange('session_set_cookie_params(): Session cookie parameters')) return false;
  const positional = { lifetime: lifetime_or_options, path, domain, secure, httponly };
  for (const [key, value] of asArray(isArray(lifetime_or_options) ? lifetime_or_options : positional)) {
    const name = String(key).toLowerCase();
    if (!Object.hasOwn(cookieSettings(), name)) warning(`session_set_cookie_params(): Unrecognized key "${key}"`);
    else if (value != null)
      current().ini.set(`session.cookie_${name}`, str(/secure|httponly/.test(name) ? +bool(value) : value));
  }
  return true;
}
