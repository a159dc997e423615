// What the libraries use of the core.
import type { Mixed } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { log_message } from '../core/log.js';
import { get_instance as controller } from '../core/registry.js';

export { is_cli, is_really_writable } from '../core/common.js';
export { show_error } from '../core/errors.js';
export { config_item, get_mimes } from '../core/settings.js';
export { log_message };

/** The controller, with whatever the app has loaded onto it. */
export function get_instance(): Mixed {
  return controller();
}

export function logLoaded(library: string): void {
  log_message(flags().libraryMessages === '3.0' ? 'info' : 'debug', `${library} Class Initialized`);
}
