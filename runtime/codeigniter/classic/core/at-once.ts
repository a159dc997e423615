// Loading from code that cannot wait, such as a driver built by `__get` or a library's `set_error`.
// A replacement loader's methods are asynchronous once converted, even when they never wait, so there the
// stock method stands in. It sees the application's and the packages' files, though not a module's own.
import { isAsyncFunction } from 'node:util/types';
import { drive, now, type Mixed, type PhpFunction } from '../../../php/core.js';
import { CI_Config } from './config.js';
import { Language } from './lang.js';
import { loadHelpers } from './loader/helpers.js';
import { get_instance } from './registry.js';

function callAtOnce(object: object, own: PhpFunction, stock: PhpFunction, ...args: Mixed[]): Mixed {
  return now((isAsyncFunction(own) ? stock : own).apply(object, args));
}

export function loadLanguageAtOnce(name: string): void {
  const { lang } = get_instance();
  callAtOnce(lang, lang.load, Language.prototype.load, name);
}

/** Loads a config file into a section of its name, and says whether there is one. */
export function loadSectionAtOnce(name: string): boolean {
  const { config } = get_instance();
  return Boolean(callAtOnce(config, config.load, CI_Config.prototype.load, name, true, true));
}

export function loadHelperAtOnce(name: string): void {
  const { load } = get_instance();
  callAtOnce(load, load.helper, () => drive(loadHelpers(load, name)), name);
}
