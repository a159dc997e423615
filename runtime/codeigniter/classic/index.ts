// `reignite/ci1`, `reignite/ci2` and `reignite/ci3`: every class and function that converted code may name.
export { CI_Benchmark } from './core/benchmark.js';
export {
  _stringify_attributes,
  function_usable,
  html_escape,
  is_cli,
  is_https,
  is_php,
  is_really_writable,
  remove_invisible_characters,
} from './core/common.js';
export { CI_Config } from './core/config.js';
export { CI_Base, CI_Controller, Controller } from './core/controller.js';
export { _error_handler, _exception_handler, _shutdown_handler, show_404, show_error } from './core/errors.js';
export { CI_Exceptions } from './core/exceptions.js';
export { CI_Hooks } from './core/hooks.js';
export { CI_Input } from './core/input/input.js';
export { CI_Lang, CI_Language } from './core/lang.js';
export { CI_Loader } from './core/loader/loader.js';
export { CI_Log, log_message } from './core/log.js';
export type { View } from './core/members.js';
export { CI_Model, Model } from './core/model.js';
export { CI_Output } from './core/output/output.js';
export { _load_class, get_instance, instantiate_class, is_loaded, load_class } from './core/registry.js';
export { CI_Router } from './core/routing/router.js';
export { CI_URI } from './core/routing/uri.js';
export { CI_Security } from './core/security/security.js';
export { _get_config, config_item, get_config, get_mimes } from './core/settings.js';
export { set_status_header } from './core/status.js';
export { CI_Utf8 } from './core/utf8.js';
export * from './database/index.js';
export * from './helpers/index.js';
export * from './libraries/index.js';
