import { setTimeout as pause } from 'node:timers/promises';
import {
  PhpArray,
  arr,
  bool,
  byteLength,
  clone,
  copyOf,
  describe,
  float,
  peekProp,
  str,
  toInt,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import {
  CURLOPT_CUSTOMREQUEST,
  CURLOPT_FAILONERROR,
  CURLOPT_HEADER,
  CURLOPT_HTTPHEADER,
  CURLOPT_NOBODY,
  CURLOPT_POSTFIELDS,
  CURLOPT_RETURNTRANSFER,
  CURLOPT_URL,
  curl_close,
  curl_errno,
  curl_error,
  curl_exec,
  curl_init,
  curl_setopt_array,
  http_build_query,
  json_encode,
  strip_tags,
  trim,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { BaseConfig } from '../../config/base-config.js';
import { HTTPException } from '../../exceptions/http.js';
import { OutgoingRequest } from '../../http/request.js';
import { Response } from '../../http/response.js';
import { esc } from '../../view/escape.js';
import { make } from '../../wiring/classes.js';
import { configOf } from '../../wiring/factories.js';
import { listOf, pairsOf, splitOnce } from '../../wiring/reading.js';
import { taken } from '../helpers/tags.js';
import { spelledByParts } from '../pager/renderer.js';
import { curlSettings, finalAnswer } from './options.js';

export class CURLRequestConfig extends BaseConfig {
  shareOptions: Mixed = !flags().routingConfig;

  static {
    describe(this, { name: 'Config\\CURLRequest' });
  }
}

/** An HTTP client. A status of 400 or more is an `HTTPException`, unless the option `http_errors` is false. */
export class CURLRequest extends OutgoingRequest {
  protected response: Mixed = null;
  protected responseOrig: Mixed = null;
  protected baseURI: Mixed = null;
  protected config: PhpArray = new PhpArray();
  protected defaultConfig: PhpArray = arr({ timeout: 0, connect_timeout: 150, debug: false, verify: true });
  protected delay: number = 0;
  #defaultOptions: Value;

  override __construct(config: Mixed, uri: Mixed, response: Mixed = null, options: Value = []): Mixed {
    super.__construct('GET', uri);
    this.responseOrig = (response ?? make(Response, config)).removeHeader('Content-Type');
    [this.baseURI, this.#defaultOptions] = [uri.useRawQueryString(), copyOf(options)];
    this.resetOptions();
  }

  protected resetOptions(): void {
    for (const name of this.headers().keys()) this.removeHeader(name);
    [this.body, this.config] = [null, this.defaultConfig.copy()];
    this.parseOptions(this.#defaultOptions);
  }

  protected parseOptions(options: Value): void {
    for (const [name, value] of pairsOf(options)) {
      if (name === 'baseURI') this.baseURI = this.baseURI.setURI(value);
      else if (name === 'headers') for (const [header, line] of pairsOf(value)) this.setHeader(header, line);
      else if (name === 'delay') this.delay = float(value) / 1000;
      else if (name === 'body') this.setBody(value);
      else this.config.set(name, value);
    }
  }

  /** Sends a request to a URL, which may be relative to the option `baseURI`. */
  async request(method: Value, url: Value, options: Value = []): Promise<Response> {
    this.response = clone(this.responseOrig);
    this.parseOptions(options);
    await this.send(esc(strip_tags(method)), this.prepareURL(url));
    if (peekProp(configOf('CURLRequest'), 'shareOptions') === false) this.resetOptions();
    return this.response;
  }

  get(url: Value, options: Value = []): Promise<Response> {
    return this.request('GET', url, options);
  }

  head(url: Value, options: Value = []): Promise<Response> {
    return this.request('HEAD', url, options);
  }

  post(url: Value, options: Value = []): Promise<Response> {
    return this.request('POST', url, options);
  }

  put(url: Value, options: Value = []): Promise<Response> {
    return this.request('PUT', url, options);
  }

  patch(url: Value, options: Value = []): Promise<Response> {
    return this.request('PATCH', url, options);
  }

  delete(url: Value, options: Value = []): Promise<Response> {
    return this.request('DELETE', url, options);
  }

  options(url: Value, options: Value = []): Promise<Response> {
    return this.request('OPTIONS', url, options);
  }

  /** `type` is `basic` or `digest`. */
  setAuth(username: Value, password: Value, type: Value = 'basic'): this {
    this.config.set('auth', arr([username, password, type]));
    return this;
  }

  setForm(params: Value, multipart: Value = false): this {
    this.config.set(bool(multipart) ? 'multipart' : 'form_params', params);
    return this;
  }

  setJSON(data: Value): this {
    this.config.set('json', data);
    return this;
  }

  protected prepareURL(url: Value): string {
    return str(url).includes('://') ? str(url) : spelledByParts(this.baseURI.resolveRelativeURI(url));
  }

  /** The body that the options or `setBody()` give, with the headers that describe it set. */
  #payload(method: string): string | undefined {
    const [json, form] = [this.config.get('json'), this.config.get('form_params')];
    const typed = (body: string, type: string): string => {
      this.setHeader('Content-Type', type).setHeader('Content-Length', str(byteLength(body)));
      return body;
    };
    const fields = bool(form) ? typed(http_build_query(form), 'application/x-www-form-urlencoded') : undefined;
    if (json !== null) this.setBody(typed(str(json_encode(json)), 'application/json'));
    const body = str(this.body) || fields;
    if (!body && /^(?:put|post)$/i.test(method) && !this.hasHeader('Content-Length') && !this.config.has('multipart'))
      this.setHeader('Content-Length', '0');
    return body;
  }

  async send(method: Value, url: Value): Promise<Response> {
    const [verb, query] = [
      flags().clientRepeatsHeaders ? str(method) : str(method).toUpperCase(),
      taken(this.config, 'query'),
    ];
    const options = PhpArray.fromEntries([
      [CURLOPT_URL, bool(query) ? `${str(url)}?${http_build_query(query)}` : url],
      [CURLOPT_RETURNTRANSFER, true],
      [CURLOPT_HEADER, true],
      [CURLOPT_FAILONERROR, true],
      ...curlSettings(this.config),
      [CURLOPT_CUSTOMREQUEST, (this.method = verb)],
    ]);
    const body = this.#payload(verb);
    if (body) options.set(CURLOPT_POSTFIELDS, body);
    else if (verb === 'HEAD') options.set(CURLOPT_NOBODY, 1);
    options.set(
      CURLOPT_HTTPHEADER,
      PhpArray.list(
        this.headers()
          .keys()
          .map((name) => `${name}: ${this.getHeaderLine(name)}`),
      ),
    );
    // The framework drops the fraction of a second.
    if (this.delay >= 1) await pause(Math.trunc(this.delay) * 1000);
    const [head, content] = finalAnswer(await this.sendRequest(options), this.config);
    this.setResponseHeaders(head.split('\n'));
    return this.response.setBody(content);
  }

  protected async sendRequest(curlOptions: Value = []): Promise<string> {
    const handle = curl_init();
    curl_setopt_array(handle, curlOptions);
    const received = await curl_exec(handle);
    const [code, problem] = [curl_errno(handle), curl_error(handle)];
    curl_close(handle);
    if (received === false) throw HTTPException.forCurlError(str(code), problem);
    return received;
  }

  protected setResponseHeaders(headers: Value = []): void {
    for (const line of listOf(headers)) {
      const [name, value] = splitOnce(line, ':');
      const [, version, status, reason] = /^HTTP\/([12](?:\.[01])?) (\d+) ([^]+)/.exec(line) ?? [];
      if (value !== undefined)
        this.response[flags().clientRepeatsHeaders ? 'addHeader' : 'setHeader'](trim(name), trim(value));
      else if (status) this.response.setProtocolVersion(version).setStatusCode(toInt(status), reason);
    }
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\CURLRequest' });
  }
}
