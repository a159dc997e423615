import { bool, className, findMethod, peek, type PhpClass } from '../../../php/core.js';
import { ucfirst } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { PageNotFoundException } from '../exceptions/framework.js';
import { classNamed, parametersOf } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { strip } from '../wiring/reading.js';
import { isIdentifier, notFound, type Target } from './legacy-auto-router.js';
import { routeTable, type RouteCollection } from './route-collection.js';

/** Auto Routing (Improved): methods are named after their verb, and each has exactly one address. */
export class ImprovedAutoRouter {
  readonly #routes: RouteCollection;
  readonly #uri: string;
  readonly #segments: string[];
  readonly #namespace: string;
  readonly #camelCase: boolean;

  constructor(routes: RouteCollection, uri: string) {
    const routing = flags().routingConfig ? configOf('Routing') : {};
    this.#routes = routes;
    this.#uri = uri;
    this.#segments = uri.split('/').filter((segment) => segment !== '');
    this.#camelCase = bool(routing.translateUriToCamelCase);
    const module = this.#segments.length ? peek(routing.moduleRoutes, this.#segments[0]) : null;
    if (module !== null) this.#segments.shift();
    this.#namespace = `\\${strip(module ?? routes.getDefaultNamespace(), '\\')}`;
  }

  target(): Target {
    const verb = this.#routes.getHTTPVerb().toLowerCase();
    const defaultMethod = verb + ucfirst(this.#routes.getDefaultMethod());
    const { improvedFallsBack } = flags();
    const named = this.#namedController();
    const { folders, name, used } = named ?? this.#defaultController();
    const controller = [this.#namespace, ...folders, name].join('\\');
    const isDefault = name.toLowerCase() === this.#routes.getDefaultController().toLowerCase();
    if (named && isDefault)
      notFound(
        `Cannot access the default controller "${improvedFallsBack ? controller : name}" with the controller name URI path.`,
      );

    const cls = classNamed(controller);
    const params = this.#segments.slice(used);
    let method = defaultMethod;
    const asked = params.length ? verb + this.#translated(params[0]) : '';
    const exists = cls && asked ? findMethod(cls, asked) : undefined;
    if (exists && this.#camelCase && (exists.name !== asked || exists.restriction))
      notFound(`"${controller}::${asked}()" is not found.`);
    if (exists || (asked && !improvedFallsBack)) {
      method = asked;
      params.shift();
      if (isDefault) notFound(`Cannot access the default controller "${controller}::${method}"`);
      if (method.toLowerCase() === defaultMethod.toLowerCase())
        notFound(`Cannot access the default method "${method}" with the method name URI path.`);
    } else if (improvedFallsBack && !findMethod(cls!, method))
      throw PageNotFoundException.forControllerNotFound(controller, asked);

    const target = { directory: folders.map((folder) => `${folder}/`).join(''), controller, method, params };
    this.#check(target, cls);
    return target;
  }

  #prohibit(what: string, setting: string, advice: string, handler: string = ''): never {
    return notFound(
      `AutoRouterImproved prohibits access to the URI containing ${what} when $${setting} is enabled. Please use the ${advice}. ${handler}URI:${this.#uri}`,
    );
  }

  #translated(segment: string): string {
    if (!this.#camelCase)
      return ucfirst(this.#routes.shouldTranslateURIDashes() ? segment.replaceAll('-', '_') : segment);
    if (/[A-Z]/.test(segment)) this.#prohibit(`uppercase letters ("${segment}")`, 'translateUriToCamelCase', 'dash');
    if (segment.includes('--')) this.#prohibit(`double dash ("${segment}")`, 'translateUriToCamelCase', 'single dash');
    return segment
      .split(/[- ]/)
      .map((word) => ucfirst(word))
      .join('');
  }

  /** The first run of segments that names a class. */
  #namedController(): { folders: string[]; name: string; used: number } | undefined {
    const folders: string[] = [];
    for (const segment of this.#segments.slice(0, DEEPEST)) {
      const name = this.#translated(segment);
      if (!isIdentifier(name))
        return flags().improvedFallsBack ? undefined : notFound(`${name} is not a valid controller name`);
      const controller = [this.#namespace, ...folders, name].join('\\');
      const cls = classNamed(controller);
      if (cls && this.#camelCase && `\\${className(cls)}` !== controller) notFound(`"${controller}" is not found.`);
      if (cls) return { folders, name, used: folders.length + 1 };
      folders.push(name);
    }
    return undefined;
  }

  /** The default controller of the deepest folder that has one. */
  #defaultController(): { folders: string[]; name: string; used: number } {
    const name = this.#routes.getDefaultController();
    const all = this.#segments.map((segment) => this.#translated(segment));
    if (!flags().improvedFallsBack) return { folders: all, name, used: all.length };
    for (let used = Math.min(all.length, DEEPEST); used >= 0; used--) {
      const folders = all.slice(0, used);
      if (classNamed([this.#namespace, ...folders, name].join('\\'))) return { folders, name, used };
    }
    return notFound(`No controller is found for: ${this.#uri}`);
  }

  #check({ controller, method, params }: Target, cls: PhpClass | undefined): void {
    const defined = this.#routes[routeTable].controllers.find((one) => one.toLowerCase() === controller.toLowerCase());
    if (defined) notFound(`Cannot access the controller in Defined Routes. Controller: ${defined}`);
    if (cls && findMethod(cls, '_remap'))
      notFound(`AutoRouterImproved does not support \`_remap()\` method. Controller:${controller}`);
    const handler = `Handler:${controller}::${method}, `;
    if (flags().improvedRefusesUnderscores && this.#routes.shouldTranslateURIDashes()) {
      const underscored = this.#segments
        .slice(0, this.#segments.length - params.length)
        .find((segment) => segment.includes('_'));
      if (underscored) this.#prohibit(`underscores ("${underscored}")`, 'translateURIDashes', 'dash', handler);
    }
    const found = cls && findMethod(cls, method);
    if (!found || found.restriction) throw PageNotFoundException.forControllerNotFound(controller, method);
    if (parametersOf(found).length < params.length) {
      notFound(`The param count in the URI are greater than the controller method params. ${handler}URI:${this.#uri}`);
    }
  }
}

/** No app nests its controllers deeper, and a long path must not cost more than its length. */
const DEEPEST = 32;
