import { randomBytes } from 'node:crypto';
import { bool, describe, raise, str, type Mixed, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import type { Response } from '../http/response.js';
import { configOf } from '../wiring/factories.js';
import { listOf, pairsOf } from '../wiring/reading.js';
import { serviceNow } from '../wiring/services.js';

/** The setting of each directive that takes a list, in the order they are sent. */
export const CSP_DIRECTIVES: Readonly<Record<string, string>> = {
  'base-uri': 'baseURI',
  'child-src': 'childSrc',
  'connect-src': 'connectSrc',
  'default-src': 'defaultSrc',
  'font-src': 'fontSrc',
  'form-action': 'formAction',
  'frame-ancestors': 'frameAncestors',
  'frame-src': 'frameSrc',
  'img-src': 'imageSrc',
  'media-src': 'mediaSrc',
  'object-src': 'objectSrc',
  'plugin-types': 'pluginTypes',
  'script-src': 'scriptSrc',
  'style-src': 'styleSrc',
  sandbox: 'sandbox',
  'manifest-src': 'manifestSrc',
  'script-src-elem': 'scriptSrcElem',
  'script-src-attr': 'scriptSrcAttr',
  'style-src-elem': 'styleSrcElem',
  'style-src-attr': 'styleSrcAttr',
  'worker-src': 'workerSrc',
};

const KEYWORD = /^(?:self|none|unsafe-inline|unsafe-eval)$|^nonce-/;
const NEWER_KEYWORD =
  /^(?:strict-dynamic|unsafe-hashes|unsafe-allow-redirects|wasm-unsafe-eval|trusted-types-eval|report-(?:sample|sha\d{3}))$|^sha(?:256|384|512)-/;

/** Each source, and whether it is only reported; null follows the policy's own setting. */
type Sources = Map<string, boolean | null>;

/** Builds the Content-Security-Policy headers. */
export class ContentSecurityPolicy {
  #sources = new Map<string, Sources>();
  #endpoints = new Map<string, string>();
  #nonces: Record<string, string> = {};
  #settings: Mixed = {};
  #reportOnly = false;
  #upgrade = false;
  #enabled = false;

  __construct(config: Mixed): void {
    this.#settings = config;
    this.#enabled = bool(configOf('App').CSPEnabled);
    this.#reportOnly = bool(config.reportOnly);
    this.#upgrade = bool(config.upgradeInsecureRequests);
    for (const [directive, setting] of Object.entries({
      ...CSP_DIRECTIVES,
      'report-uri': 'reportURI',
      'report-to': 'reportTo',
    })) {
      if (!bool(config[setting])) continue;
      this.#sources.set(
        directive,
        new Map(
          pairsOf(config[setting]).map(([key, value]) =>
            typeof key === 'number' ? [value, null] : [key, bool(value)],
          ),
        ),
      );
    }
  }

  enabled(): boolean {
    return this.#enabled;
  }

  getStyleNonce(): string {
    return this.#nonce('style');
  }

  getScriptNonce(): string {
    return this.#nonce('script');
  }

  #nonce(kind: string): string {
    if (!this.#nonces[kind]) {
      this.#nonces[kind] = randomBytes(12).toString(flags().compactCspHeader ? 'base64' : 'hex');
      this.#add(`${kind}-src`, `nonce-${this.#nonces[kind]}`, null);
    }
    return this.#nonces[kind];
  }

  /** Fills in the body's nonce tags and sets the headers. */
  finalize(response: Response): void {
    if (bool(this.#settings.autoNonce ?? true) && bool(response.getBody())) {
      let body = str(response.getBody());
      for (const kind of ['style', 'script'])
        body = body.replaceAll(
          this.#settings[`${kind}NonceTag`] ?? `{csp-${kind}-nonce}`,
          () => `nonce="${this.#nonce(kind)}"`,
        );
      response.setBody(body);
    }
    for (const directive of ['base-uri', 'default-src'])
      if (!this.#sources.get(directive)?.size) this.#add(directive, 'self', null);
    const headers = {
      'Content-Security-Policy': this.#policy(false),
      'Content-Security-Policy-Report-Only': this.#policy(true),
      ...(flags().compactCspHeader && {
        'Reporting-Endpoints': [...this.#endpoints].map(([name, url]) => `${name}="${url}"`).join(', '),
      }),
    };
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value ? [value] : []);
  }

  #policy(reported: boolean): string {
    const { compactCspHeader } = flags();
    const order = [...Object.keys(CSP_DIRECTIVES), 'report-uri', 'report-to'];
    if (!compactCspHeader) order.splice(order.indexOf('sandbox'), 2, 'manifest-src', 'sandbox');
    const rules = order.flatMap((directive) => {
      const sources = [...(this.#sources.get(directive) ?? [])].filter(
        ([, only]) => (only ?? this.#reportOnly) === reported,
      );
      const words = sources.map(([source]) =>
        KEYWORD.test(source) || (compactCspHeader && NEWER_KEYWORD.test(source)) ? `'${source}'` : source,
      );
      return words.length ? `${directive} ${words.join(' ')}` : [];
    });
    if (rules.length && !reported && this.#upgrade) rules.push('upgrade-insecure-requests');
    return compactCspHeader ? rules.join('; ') : rules.map((rule) => ` ${rule};`).join('');
  }

  #add(directive: string, sources: Value, reported: Value): this {
    const known = this.#sources.get(directive) ?? new Map();
    for (const source of listOf(sources)) known.set(str(source), bool(reported ?? this.#reportOnly));
    this.#sources.set(directive, known);
    return this;
  }

  /** Makes what is added from now on be reported and not enforced. */
  reportOnly(value: Value = true): this {
    this.#reportOnly = bool(value);
    return this;
  }

  setDefaultSrc(uri: Value, explicitReporting: Value = null): this {
    this.clearDirective('default-src');
    return this.#add('default-src', str(uri), explicitReporting);
  }

  addBaseURI(uri: Value, explicitReporting: Value = null): this {
    return this.#add('base-uri', uri, explicitReporting);
  }

  addChildSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('child-src', uri, explicitReporting);
  }

  addConnectSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('connect-src', uri, explicitReporting);
  }

  addFontSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('font-src', uri, explicitReporting);
  }

  addFormAction(uri: Value, explicitReporting: Value = null): this {
    return this.#add('form-action', uri, explicitReporting);
  }

  addFrameAncestor(uri: Value, explicitReporting: Value = null): this {
    return this.#add('frame-ancestors', uri, explicitReporting);
  }

  addFrameSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('frame-src', uri, explicitReporting);
  }

  addImageSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('img-src', uri, explicitReporting);
  }

  addMediaSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('media-src', uri, explicitReporting);
  }

  addManifestSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('manifest-src', uri, explicitReporting);
  }

  addObjectSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('object-src', uri, explicitReporting);
  }

  addPluginType(uri: Value, explicitReporting: Value = null): this {
    return this.#add('plugin-types', uri, explicitReporting);
  }

  addSandbox(uri: Value, explicitReporting: Value = null): this {
    return this.#add('sandbox', uri, explicitReporting);
  }

  addScriptSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('script-src', uri, explicitReporting);
  }

  addScriptSrcElem(uri: Value, explicitReporting: Value = null): this {
    return this.#add('script-src-elem', uri, explicitReporting);
  }

  addScriptSrcAttr(uri: Value, explicitReporting: Value = null): this {
    return this.#add('script-src-attr', uri, explicitReporting);
  }

  addStyleSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('style-src', uri, explicitReporting);
  }

  addStyleSrcElem(uri: Value, explicitReporting: Value = null): this {
    return this.#add('style-src-elem', uri, explicitReporting);
  }

  addStyleSrcAttr(uri: Value, explicitReporting: Value = null): this {
    return this.#add('style-src-attr', uri, explicitReporting);
  }

  addWorkerSrc(uri: Value, explicitReporting: Value = null): this {
    return this.#add('worker-src', uri, explicitReporting);
  }

  upgradeInsecureRequests(value: Value = true): this {
    this.#upgrade = bool(value);
    return this;
  }

  setReportURI(uri: Value): this {
    this.#sources.set('report-uri', new Map(bool(uri) ? [[str(uri), null]] : []));
    return this;
  }

  setReportToEndpoint(endpoint: Value): this {
    const url = this.#endpoints.get(str(endpoint));
    if (bool(endpoint) && url === undefined)
      raise(FrameworkInvalidArgumentException, `The reporting endpoint "${str(endpoint)}" has not been defined.`);
    this.#sources.set('report-to', new Map(url ? [[str(endpoint), null]] : []));
    return this.setReportURI(url);
  }

  addReportingEndpoints(endpoint: Value): this {
    for (const [name, url] of pairsOf(endpoint)) this.#endpoints.set(str(name), str(url));
    return this;
  }

  clearDirective(directive: Value): void {
    this.#sources.delete(str(directive));
    if (directive === 'report-to') this.#sources.delete('report-uri');
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\ContentSecurityPolicy' });
  }
}

/** The `nonce` attribute for a style tag; empty while the policy is off. */
export function csp_style_nonce(): string {
  return serviceNow('csp').enabled() ? `nonce="${serviceNow('csp').getStyleNonce()}"` : '';
}

/** The `nonce` attribute for a script tag; empty while the policy is off. */
export function csp_script_nonce(): string {
  return serviceNow('csp').enabled() ? `nonce="${serviceNow('csp').getScriptNonce()}"` : '';
}
