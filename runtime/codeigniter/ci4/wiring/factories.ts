// Configs, models and cells by name: what `Factories` does.
import {
  after,
  bool,
  className,
  create,
  findClass,
  isA,
  now,
  peekProp,
  perRequest,
  shortName,
  str,
  type MaybePromise,
  type Mixed,
  type PhpClass,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import { classNamed, finishIncluding, leaveRunning } from './classes.js';
import { construct } from './construct.js';
import { appConstant, includeOnce } from './files.js';
import { memoized } from '../../../memo.js';
import { classIn, loaderState } from './namespaces.js';
import { pairsOf, strip, stripEnd } from './reading.js';
import { serviceNow } from './services.js';

export interface FactoryOptions {
  component: string;
  path: string;
  instanceOf: string | null;
  getShared: boolean;
  preferApp: boolean;
}

export interface Component {
  options: FactoryOptions;
  /** What each name that was asked for stands for. */
  aliases: Map<string, PhpClass>;
  instances: Map<PhpClass, Mixed>;
}

export const components: () => Map<string, Component> = perRequest(() => new Map());

export function resetComponent(name: string, settings?: Value): Component {
  const options = {
    component: name,
    path: name[0].toUpperCase() + name.slice(1),
    instanceOf: null,
    getShared: true,
    preferApp: true,
  };
  if (settings) {
    for (const [key, value] of pairsOf(settings)) if (value !== null) Object.assign(options, { [key]: value });
    options.path = strip(options.path, '\\ ');
  }
  const made = { options, aliases: new Map(), instances: new Map() };
  components().set(name, made).set(options.component.toLowerCase(), made);
  return made;
}

export function componentNamed(name: string): Component {
  const known = components().get(name);
  if (known) return known;
  const configured = name !== 'config' && loaderState().namespaces.fileOf('Config\\Factory');
  return resetComponent(name, configured ? peekProp(configOf('Factory'), name) : undefined);
}

function fits(cls: PhpClass | undefined, { instanceOf }: FactoryOptions): cls is PhpClass {
  return cls !== undefined && (!instanceOf || isA(cls.prototype, instanceOf) || cls === findClass(instanceOf));
}

const configClass = memoized((alias) => `Config\\${shortName(alias)}`);

function locate(alias: string, options: FactoryOptions): PhpClass | undefined {
  const home = options.component === 'config' ? 'Config' : stripEnd(appConstant('APP_NAMESPACE'), '\\');
  const namespaced = alias.includes('\\');
  const first = namespaced && (alias.startsWith(home) || !options.preferApp) ? classNamed(alias) : undefined;
  if (fits(first, options)) return first;
  if (options.preferApp && (!namespaced || flags().factoriesByBasename)) {
    const own = classNamed(home === 'Config' ? configClass(alias) : `${home}\\${options.path}\\${shortName(alias)}`);
    if (fits(own, options) && (flags().factoriesIgnoreCase || shortName(className(own)) === shortName(alias)))
      return own;
  }
  const named = classNamed(alias);
  if (fits(named, options)) return named;
  const files = namespaced
    ? [serviceNow('locator').locateFile(alias, options.path)].filter(Boolean)
    : loaderState().namespaces.search(`${options.path}/${alias}.php`);
  const file = files.find((one) => fits(classIn(one), options));
  if (!file) return undefined;
  leaveRunning(includeOnce(file));
  return classIn(file);
}

/** An instance of the class that `name` stands for, or null if there is none. */
export function produce(
  component: Component,
  name: string,
  overrides: Partial<FactoryOptions> | null,
  args: Mixed[],
): MaybePromise<Mixed> {
  const options = overrides ? { ...component.options, ...overrides } : component.options;
  const alias = strip(name, '\\ ');
  const key = flags().factoriesByBasename && options.getShared ? shortName(alias) : alias;
  const known = component.aliases.get(key);
  const running = loaderState().unfinished.length;
  const cls =
    fits(known, options) && (options.getShared || !flags().factoriesByBasename) ? known : locate(alias, options);
  // A settings class is asked for where nothing can wait.
  const including = options.component === 'config' ? undefined : finishIncluding(running);
  if (including) return including.then(() => produce(component, name, overrides, args));
  if (!cls) return null;
  if (!options.getShared) return create(cls, ...args);
  component.aliases.set(key, cls);
  return (
    component.instances.get(cls) ??
    after(construct(cls, args), (instance: Mixed) => {
      component.instances.set(cls, instance);
      return instance;
    })
  );
}

/** A configuration object by class name, shared unless told otherwise; null if there is no such class. */
export function config(name: Value, getShared: Value = true): MaybePromise<Mixed> {
  const component = componentNamed('config');
  if (!bool(getShared)) return produce(component, str(name), { getShared: false }, []);
  const cls = component.aliases.get(name as string);
  return (cls && component.instances.get(cls)) ?? produce(component, str(name), null, []);
}

/** One of the framework's own configuration objects, whose constructors cannot wait for I/O. */
export function configOf(name: string): Mixed {
  return now(config(name));
}

/** A model by class name, shared unless told otherwise; null if there is no such class. */
export function model(name: Value, getShared: Value = true, conn: Value = null): MaybePromise<Mixed> {
  return produce(componentNamed('models'), str(name), { getShared: bool(getShared) }, [conn]);
}
