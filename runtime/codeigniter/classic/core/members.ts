// What code usually finds on `$this`. These are types only: the loader puts the objects there.
// The three lists cannot share a base class, because `__get` on a model would then slow every controller.
import { internalBase } from '../../../php/core.js';
import type { Mixed } from '../../../php/core.js';
import type { CI_DB, CI_DB_forge, CI_DB_utility } from '../database/index.js';
import type { CI_Email, CI_Form_validation, CI_Pagination, CI_Session, CI_Upload } from '../libraries/index.js';
import type { CI_Benchmark } from './benchmark.js';
import type { CI_Config } from './config.js';
import type { CI_Hooks } from './hooks.js';
import type { CI_Input } from './input/input.js';
import type { CI_Lang } from './lang.js';
import type { CI_Loader } from './loader/loader.js';
import type { CI_Output } from './output/output.js';
import type { CI_Router } from './routing/router.js';
import type { CI_URI } from './routing/uri.js';
import type { CI_Security } from './security/security.js';

export class ControllerMembers {
  static readonly [internalBase]: boolean = true;

  declare benchmark: CI_Benchmark;
  declare config: CI_Config;
  declare hooks: CI_Hooks;
  declare input: CI_Input;
  declare lang: CI_Lang;
  declare load: CI_Loader;
  declare output: CI_Output;
  declare router: CI_Router;
  declare security: CI_Security;
  declare uri: CI_URI;
  declare db: CI_DB;
  declare dbforge: CI_DB_forge;
  declare dbutil: CI_DB_utility;
  declare session: CI_Session;
  declare form_validation: CI_Form_validation;
  declare upload: CI_Upload;
  declare email: CI_Email;
  declare pagination: CI_Pagination;
}

export class ModelMembers {
  static readonly [internalBase]: boolean = true;

  declare benchmark: CI_Benchmark;
  declare config: CI_Config;
  declare hooks: CI_Hooks;
  declare input: CI_Input;
  declare lang: CI_Lang;
  declare load: CI_Loader;
  declare output: CI_Output;
  declare router: CI_Router;
  declare security: CI_Security;
  declare uri: CI_URI;
  declare db: CI_DB;
  declare dbforge: CI_DB_forge;
  declare dbutil: CI_DB_utility;
  declare session: CI_Session;
  declare form_validation: CI_Form_validation;
  declare upload: CI_Upload;
  declare email: CI_Email;
  declare pagination: CI_Pagination;
}

/** `$this` in a view: the loader, with the controller's public properties. */
export declare class View extends CI_Loader {
  /** Whatever else the controller has loaded. */
  [member: string]: Mixed;
  declare benchmark: CI_Benchmark;
  declare $config: CI_Config;
  declare hooks: CI_Hooks;
  declare input: CI_Input;
  declare lang: CI_Lang;
  declare load: CI_Loader;
  declare output: CI_Output;
  declare router: CI_Router;
  declare security: CI_Security;
  declare uri: CI_URI;
  declare db: CI_DB;
  declare $dbforge: CI_DB_forge;
  declare $dbutil: CI_DB_utility;
  declare session: CI_Session;
  declare form_validation: CI_Form_validation;
  declare upload: CI_Upload;
  declare email: CI_Email;
  declare pagination: CI_Pagination;
}
