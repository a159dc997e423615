import {
  arr,
  className,
  classOf,
  describe,
  raise,
  shortName,
  str,
  type MaybePromise,
  type Mixed,
  type PhpArray,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { classNamed } from '../wiring/classes.js';
import { componentNamed, components, config, produce, resetComponent } from '../wiring/factories.js';
import { listOf, pairsOf } from '../wiring/reading.js';

/** Finds, makes and shares the components of an app by name: `Factories::models('UserModel')`. */
export class Factories {
  static __callStatic(component: Value, args: Value): MaybePromise<Mixed> {
    const [name, options, ...rest] = listOf(args);
    const overrides = options ? Object.fromEntries(pairsOf(options)) : null;
    return produce(componentNamed(str(component).toLowerCase()), str(name), overrides, rest);
  }

  static config(...args: Mixed[]): MaybePromise<Mixed> {
    return this.__callStatic('config', args);
  }

  static models(...args: Mixed[]): MaybePromise<Mixed> {
    return this.__callStatic('models', args);
  }

  static get(component: Value, alias: Value): MaybePromise<Mixed> {
    return this.__callStatic(component, [alias]);
  }

  /** Says which class a name stands for. */
  static define(component: Value, alias: Value, classname: Value): void {
    const kind = str(component).toLowerCase();
    const { aliases } = componentNamed(kind);
    const [cls, known] = [classNamed(str(classname)), aliases.get(str(alias))];
    if (known && known !== cls) {
      raise(
        FrameworkInvalidArgumentException,
        `Already defined in Factories: ${kind} ${str(alias)} -> ${className(known)}`,
      );
    }
    aliases.set(str(alias), cls ?? raise(FrameworkInvalidArgumentException, `No such class: ${str(classname)}`));
  }

  static getOptions(component: Value): PhpArray {
    return arr({ ...componentNamed(str(component).toLowerCase()).options });
  }

  static setOptions(component: Value, values: Value): PhpArray {
    return arr({ ...resetComponent(str(component).toLowerCase(), values).options });
  }

  static reset(component: Value = null): void {
    if (component === null) components().clear();
    else components().delete(str(component));
  }

  /** Makes an object the shared instance for a name. */
  static injectMock(component: Value, alias: Value, instance: object): void {
    const { aliases, instances, options } = componentNamed(str(component).toLowerCase());
    const [name, short] = [str(alias), shortName(str(alias))];
    instances.set(classOf(instance), instance);
    const others =
      options.component === 'config' ? [short, `Config\\${short}`] : flags().factoriesByBasename ? [short] : [];
    for (const one of [name, ...others]) aliases.set(one, classOf(instance));
  }

  static getBasename(alias: Value): string {
    return shortName(str(alias));
  }

  static {
    describe(this, { name: 'CodeIgniter\\Config\\Factories' });
  }
}

/** What `Factories` replaced for configuration objects. */
export class ConfigFactory {
  static get(name: Value, getShared: Value = true): MaybePromise<Mixed> {
    return config(name, getShared);
  }

  static injectMock(name: Value, instance: object): void {
    Factories.injectMock('config', name, instance);
  }

  static reset(): void {
    Factories.reset('config');
  }

  static {
    describe(this, { name: 'CodeIgniter\\Config\\Config' });
  }
}
