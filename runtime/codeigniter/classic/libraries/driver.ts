import { BadMethodCallException, PhpArray, call, classOf, className, constants, create } from '../../../php/core.js';
import {
  declaredClass,
  defineProp,
  describe,
  findClass,
  findMethod,
  include_once,
  isIncludable,
} from '../../../php/core.js';
import { now, prop, raise, setProp, str, toArray, visibleProperties } from '../../../php/core.js';
import type { Mixed, PhpClass, Value } from '../../../php/core.js';
import { ucfirst } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { config_item, get_instance, log_message, show_error } from './services.js';

function refuse(message: string): never {
  log_message('error', message);
  return show_error(message);
}

/** The first of these driver files in the app, its packages and the system folder. */
function driverFile(library: string, names: string[]): string | undefined {
  const roots: string[] = toArray(get_instance().load.get_package_paths(true)).values();
  return roots
    .flatMap((root) => names.map((name) => `${root}libraries/${library}/drivers/${name}.php`))
    .find(isIncludable);
}

function included(path: string | undefined, name: string): PhpClass | undefined {
  if (path) now(include_once(path));
  return declaredClass(name);
}

/** A library whose properties are drivers, each loaded on first use. */
export class CI_Driver_Library {
  [driver: string]: Mixed;

  valid_drivers: PhpArray = new PhpArray();
  lib_name: string | null = null;

  __get(child: string): Mixed {
    return this.load_driver(child);
  }

  /** Builds a driver and keeps it as a property. */
  load_driver(child: Value): Mixed {
    const driver = now(
      create(flags().driversByShortName ? this.#byShortName(str(child)) : this.#byFullName(str(child))),
    );
    driver.decorate(this);
    defineProp(this, str(child), driver);
    return driver;
  }

  #byShortName(child: string): PhpClass {
    const prefix = str(config_item('subclass_prefix'));
    const library = (this.lib_name ??= className(this).replaceAll('CI_', '').replaceAll(prefix, ''));
    const name = `${library}_${child}`;
    if (!toArray(this.valid_drivers).values().includes(child)) refuse(`Invalid driver requested: ${name}`);
    const extension = driverFile(library, [prefix + name]);
    if (extension) {
      const stock = `${constants.BASEPATH}libraries/${library}/drivers/${name}.php`;
      if (!isIncludable(stock)) refuse(`Unable to load the requested class: CI_${name}`);
      now(include_once(stock));
    }
    return (
      included(extension, prefix + name) ??
      included(driverFile(library, [name]), `CI_${name}`) ??
      declaredClass(name) ??
      refuse(`Unable to load the requested driver: CI_${name}`)
    );
  }

  #byFullName(child: string): PhpClass {
    const name = `${(this.lib_name ??= className(this))}_${child}`;
    const [library, file] = [this.lib_name, name].map((full) => full.replaceAll('CI_', '').toLowerCase());
    const listed = toArray(this.valid_drivers)
      .values()
      .some((valid) => str(valid).toLowerCase() === file);
    if (!listed) refuse(`Invalid driver requested: ${name}`);
    const path = driverFile(ucfirst(library), [ucfirst(file), file]);
    return included(path, name) ?? findClass(name) ?? refuse(`Unable to load the requested driver: ${name}`);
  }

  static {
    describe(this, { protected: ['valid_drivers', 'lib_name'] });
  }
}

/** A driver, through which its library's public methods and properties can be reached. */
export class CI_Driver {
  [member: string]: Mixed;

  _parent: Mixed = null;
  /** Its name in 2.x. */
  parent: Mixed = null;
  #shared: PhpArray = new PhpArray();

  decorate(parent: Mixed): void {
    this._parent = this.parent = parent;
    this.#shared = visibleProperties(parent);
  }

  __call(method: string, args: Value = []): Mixed {
    const found = findMethod(classOf(this._parent), method);
    if (!found || found.restriction) raise(BadMethodCallException, `No such method: ${method}()`);
    return call(this._parent, method, ...toArray(args).values());
  }

  __get(name: string): Mixed {
    return this.#shared.has(name) ? prop(this._parent, name) : null;
  }

  __set(name: string, val: Value): void {
    if (this.#shared.has(name)) setProp(this._parent, name, val);
  }

  static {
    describe(this, { protected: ['_parent', 'parent'] });
  }
}
