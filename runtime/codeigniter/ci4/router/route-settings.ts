import { bool, internalBase, str, type Mixed, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { memoized } from '../../../memo.js';
import { stripEnd } from '../wiring/reading.js';
import { sanitized } from './changes.js';

/** The settings of a route collection. */
export abstract class RouteSettings {
  static readonly [internalBase]: boolean = true;

  protected defaultNamespace: string = '\\';
  protected defaultController: string = 'Home';
  protected defaultMethod: string = 'index';
  protected translateURIDashes: boolean = false;
  protected autoRoute: boolean = flags().autoRouteByDefault;
  protected override404: Mixed = null;
  protected prioritize: boolean = false;
  protected $useSupportedLocalesOnly: boolean = false;
  protected HTTPVerb: string = '*';

  setDefaultNamespace(value: Value): this {
    this.defaultNamespace = withSeparator(sanitized(str(value)));
    return this;
  }

  setDefaultController(value: Value): this {
    this.defaultController = sanitized(str(value));
    return this;
  }

  setDefaultMethod(value: Value): this {
    this.defaultMethod = sanitized(str(value));
    return this;
  }

  setTranslateURIDashes(value: Value): this {
    this.translateURIDashes = bool(value);
    return this;
  }

  setAutoRoute(value: Value): this {
    this.autoRoute = bool(value);
    return this;
  }

  /** Sets the `Class::method` or closure that answers in place of the 404 page. */
  set404Override(callable: Value = null): this {
    this.override404 = callable;
    return this;
  }

  /** Makes the `priority` option count. */
  setPrioritize(enabled: Value = true): this {
    this.prioritize = bool(enabled);
    return this;
  }

  useSupportedLocalesOnly(useOnly: Value): this {
    this.$useSupportedLocalesOnly = bool(useOnly);
    return this;
  }

  setHTTPVerb(verb: Value): this {
    this.HTTPVerb = flags().upperCaseMethods ? upperCased(str(verb)) : str(verb);
    return this;
  }

  get404Override(): Mixed {
    return this.override404;
  }

  getDefaultController(): string {
    return this.defaultController;
  }

  getDefaultMethod(): string {
    return this.defaultMethod;
  }

  getDefaultNamespace(): string {
    return this.defaultNamespace;
  }

  getHTTPVerb(): string {
    return this.HTTPVerb;
  }

  shouldTranslateURIDashes(): boolean {
    return this.translateURIDashes;
  }

  shouldAutoRoute(): boolean {
    return this.autoRoute;
  }

  shouldUseSupportedLocalesOnly(): boolean {
    return this.$useSupportedLocalesOnly;
  }
}

export const upperCased: (verb: string) => string = memoized((verb) => verb.toUpperCase());
export const withSeparator: (namespace: string) => string = memoized((namespace) => `${stripEnd(namespace, '\\')}\\`);
