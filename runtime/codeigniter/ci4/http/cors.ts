import { PhpArray, bool, describe, isArray, prop, raise, toArray, type Mixed, type Value } from '../../../php/core.js';
import { preg_match } from '../../../php/library/index.js';
import { ConfigException } from '../exceptions/framework.js';
import { make } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { listOf } from '../wiring/reading.js';
import type { IncomingRequest } from './incoming-request.js';
import type { Response } from './response.js';

/** Sets the headers of cross-origin resource sharing by one group of `Config\Cors`. */
export class Cors {
  private settings: PhpArray = new PhpArray();

  __construct(config: Mixed = null): void {
    const given = config ?? configOf('Cors');
    this.settings = toArray(isArray(given) ? given : given.default);
  }

  static factory(configName: Value = 'default'): Cors {
    return make(Cors, prop(configOf('Cors'), configName));
  }

  isPreflightRequest(request: IncomingRequest): boolean {
    return request.is('OPTIONS') && request.hasHeader('Access-Control-Request-Method');
  }

  handlePreflightRequest(request: IncomingRequest, response: Response): Response {
    if (!this.#allowOrigin(request, response.setStatusCode(204))) return response;
    response.setHeader('Access-Control-Allow-Headers', this.#list('allowedHeaders', 'Headers').join(', '));
    response.setHeader('Access-Control-Allow-Methods', this.#list('allowedMethods', 'Methods').join(', '));
    return this.#allowCredentials(response.setHeader('Access-Control-Max-Age', this.settings.get('maxAge') ?? 7200));
  }

  addResponseHeaders(request: IncomingRequest, response: Response): Response {
    if (!this.#allowOrigin(request, response)) return response;
    this.#allowCredentials(response);
    return this.#exposed() ? response.setHeader('Access-Control-Expose-Headers', this.#exposed()) : response;
  }

  hasResponseHeaders(_request: IncomingRequest, response: Response): boolean {
    return (
      response.hasHeader('Access-Control-Allow-Origin') &&
      (!this.#credentials() || response.hasHeader('Access-Control-Allow-Credentials')) &&
      response.getHeaderLine('Access-Control-Expose-Headers').includes(this.#exposed())
    );
  }

  #credentials(): boolean {
    return bool(this.settings.get('supportsCredentials'));
  }

  #exposed(): string {
    return listOf(this.settings.get('exposedHeaders')).join(', ');
  }

  #allowCredentials(response: Response): Response {
    return this.#credentials() ? response.setHeader('Access-Control-Allow-Credentials', 'true') : response;
  }

  #list(setting: string, header: string): readonly string[] {
    const allowed = listOf(this.settings.get(setting));
    if (!allowed.includes('*')) return allowed;
    if (allowed.length > 1)
      raise(
        ConfigException,
        `If wildcard is specified, you must set \`'${setting}' => ['*']\`. But using wildcard is not recommended.`,
      );
    if (this.#credentials()) {
      raise(
        ConfigException,
        `When responding to a credentialed request, the server must not specify the "*" wildcard for the Access-Control-Allow-${header} response-header value.`,
      );
    }
    return allowed;
  }

  #allowOrigin(request: IncomingRequest, response: Response): boolean {
    const [origins, patterns] = [
      this.#list('allowedOrigins', 'Origin'),
      listOf(this.settings.get('allowedOriginsPatterns')),
    ];
    const origin = request.getHeaderLine('Origin');
    if (origins.length === 1 && !patterns.length) response.setHeader('Access-Control-Allow-Origin', origins[0]);
    else if (
      request.hasHeader('Origin') &&
      ((origins.length > 1 && origins.includes(origin)) ||
        patterns.some((pattern) => preg_match(`#\\A${pattern}\\z#`, origin)))
    ) {
      response.setHeader('Access-Control-Allow-Origin', origin).appendHeader('Vary', 'Origin');
    }
    return response.hasHeader('Access-Control-Allow-Origin');
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Cors' });
  }
}
