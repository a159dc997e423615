// PHP attributes on controllers.
import {
  PhpArray,
  arr,
  bool,
  classInfo,
  copyOf,
  describe,
  findFunction,
  findMethod,
  isset,
  str,
  toArray,
  toInt,
  type Mixed,
  type PhpClass,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { md5, time } from '../../../php/library/index.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import { Request } from '../http/request.js';
import { Response } from '../http/response.js';
import { classNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { appConstant } from '../wiring/files.js';
import { listOf, pairsOf, textOrNull } from '../wiring/reading.js';
import { cache, response } from '../wiring/services.js';
import { parse_subdomain } from './hosts.js';
import { notFound } from './legacy-auto-router.js';

export const NO_ATTRIBUTES: { class: Mixed[]; method: Mixed[] } = { class: [], method: [] };

function declaredOn(cls: PhpClass | undefined, member: string): Mixed[] {
  const all: Mixed[] = (cls && classInfo(cls).attributes?.[member]?.()) ?? [];
  return all.filter((attribute) => attribute instanceof RouteAttributeInterface);
}

export function attributesOf(controller: string, methodName: string): typeof NO_ATTRIBUTES {
  const cls = classNamed(controller);
  const method = cls && findMethod(cls, methodName);
  const found = { class: declaredOn(cls, 'class'), method: method ? declaredOn(method.owner, `${method.name}()`) : [] };
  return (found.class.length || found.method.length) && configOf('Routing').useControllerAttributes !== false
    ? found
    : NO_ATTRIBUTES;
}

export function* runBefore(attributes: readonly Mixed[], request: Mixed): Steps<Mixed> {
  let latest = request;
  for (const attribute of attributes) {
    const result = yield attribute.before(latest);
    if (result instanceof Response) return result;
    if (result instanceof Request) latest = result;
  }
  return latest;
}

export function* runAfter(attributes: readonly Mixed[], request: Mixed, response: Response): Steps<Response> {
  let latest = response;
  for (const attribute of attributes) latest = (yield attribute.after(request, latest)) ?? latest;
  return latest;
}

export abstract class RouteAttributeInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Router\\Attributes\\RouteAttributeInterface', kind: 'interface' });
  }
}

/** Applies a filter to a controller or one of its methods. */
export class FilterAttribute {
  by: string = '';
  having: PhpArray = new PhpArray();

  __construct(by: Value, having: Value = []): void {
    [this.by, this.having] = [str(by), toArray(having)];
  }

  before(_request: Value): null {
    return null;
  }

  after(_request: Value, _response: Value): null {
    return null;
  }

  getFilters(): PhpArray {
    return arr([this.having.size ? `${this.by}:${this.having.values().join(',')}` : this.by]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Router\\Attributes\\Filter', implements: [RouteAttributeInterface] });
  }
}

/** Answers 404 outside some environments, hosts or subdomains. */
export class RestrictAttribute {
  environment: Mixed = null;
  hostname: Mixed = null;
  subdomain: Mixed = null;

  __construct(environment: Value = null, hostname: Value = null, subdomain: Value = null): void {
    [this.environment, this.hostname, this.subdomain] = [environment, hostname, subdomain].map(copyOf);
  }

  before(request: IncomingRequest): null {
    const [environments, environment] = [listOf(this.environment), appConstant('ENVIRONMENT')];
    if (environments.includes(`!${environment}`)) notFound('Access denied: Current environment is blocked.');
    if (environments.some((one) => !one.startsWith('!')) && !environments.includes(environment))
      notFound('Access denied: Current environment is not allowed.');
    const lacks = (allowed: Value, name: string): boolean =>
      bool(allowed) && !listOf(allowed).some((one) => one.toLowerCase() === name);
    const host = request.getUri().getHost();
    if (lacks(this.hostname, host.toLowerCase())) notFound('Access denied: Host is not allowed.');
    if (lacks(this.subdomain, parse_subdomain(host)))
      notFound(`Access denied: ${parse_subdomain(host) ? 'subdomain is blocked.' : 'Subdomain required'}`);
    return null;
  }

  after(_request: Value, _response: Value): null {
    return null;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Router\\Attributes\\Restrict', implements: [RouteAttributeInterface] });
  }
}

/** Keeps a method's answers to GET in the cache for some seconds. */
export class CacheAttribute {
  for: number = 3600;
  key: string | null = null;
  #served = false;

  __construct(_for: Value = 3600, key: Value = null): void {
    [this.for, this.key] = [toInt(_for), textOrNull(key)];
  }

  async before(request: IncomingRequest): Promise<Response | null> {
    const kept = request.is('GET') ? await cache(await this.#keyFor(request)) : null;
    if (!isset(kept, 'body')) return null;
    this.#served = true;
    const answer = response().setBody(kept.get('body')).setStatusCode(kept.get('status'));
    for (const [name, value] of pairsOf(kept.get('headers'))) answer.setHeader(name, value);
    return answer.setHeader('Age', time() - kept.get('timestamp'));
  }

  async after(request: IncomingRequest, response: Response): Promise<null> {
    if (this.#served || !request.is('GET')) return null;
    const headers = PhpArray.fromEntries(
      response
        .headers()
        .entries()
        .map(([name, all]) => [
          name,
          listOf(all)
            .map((one) => one.getValueLine())
            .join(', '),
        ]),
    );
    await (
      await cache()
    ).save(
      await this.#keyFor(request),
      arr({ body: response.getBody(), headers, status: response.getStatusCode(), timestamp: time() }),
      this.for,
    );
    return null;
  }

  async #keyFor(request: IncomingRequest): Promise<string> {
    const uri = request.getUri();
    return (
      this.key ??
      `route_cache_${md5([uri.getPath(), uri.getQuery(), str(await findFunction('user_id')?.())].join('\n'))}`
    );
  }

  static {
    describe(this, { name: 'CodeIgniter\\Router\\Attributes\\Cache', implements: [RouteAttributeInterface] });
  }
}
