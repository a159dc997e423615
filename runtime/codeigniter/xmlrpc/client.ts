import { currentIfAny } from '../../php/request/context.js';
import { readBody } from './body.js';
import { decodeResponse, encodeCall, toFault } from './codec.js';
import { FaultCode, InvalidMessage, XmlRpcFault } from './errors.js';
import type { ReadOptions } from './message.js';
import type { XmlRpcValue } from './values.js';

export interface ClientOptions extends ReadOptions {
  /** In milliseconds, for the whole call. 30 seconds by default. */
  timeout?: number;
  headers?: Readonly<Record<string, string>>;
}

export class XmlRpcClient {
  readonly #url: URL;
  readonly #options: ClientOptions;
  readonly #headers: Record<string, string>;

  /** A login in the URL is sent as Basic authorization. */
  constructor(url: string | URL, options: ClientOptions = {}) {
    this.#url = new URL(url);
    this.#options = options;
    this.#headers = { 'content-type': 'text/xml', ...options.headers };
    if (!this.#url.username) return;
    const login = decodeURIComponent(`${this.#url.username}:${this.#url.password}`);
    this.#headers.authorization = `Basic ${Buffer.from(login).toString('base64')}`;
    this.#url.username = this.#url.password = '';
  }

  /** The method's result. Rejects with an `XmlRpcFault`, whether the server sent one or could not be reached. */
  async call<Result = XmlRpcValue>(method: string, ...params: XmlRpcValue[]): Promise<Result> {
    return decodeResponse(await this.#post(encodeCall(method, params)), this.#options) as Result;
  }

  /** Several calls in one request. Each gives its result or its fault. */
  async multicall(
    calls: readonly [method: string, ...params: XmlRpcValue[]][],
  ): Promise<(XmlRpcValue | XmlRpcFault)[]> {
    const results = await this.call(
      'system.multicall',
      calls.map(([methodName, ...params]) => ({ methodName, params })),
    );
    if (!Array.isArray(results)) throw new InvalidMessage('system.multicall gave no array');
    return results.map((result) => (Array.isArray(result) ? result[0] : toFault(result)));
  }

  async #post(body: string): Promise<Buffer> {
    const { timeout = 30_000, maxBytes } = this.#options;
    try {
      if (currentIfAny()?.program.sealed) throw new Error('outgoing connections are turned off');
      const signal = AbortSignal.timeout(timeout);
      const response = await fetch(this.#url, {
        method: 'POST',
        headers: this.#headers,
        body,
        signal,
        redirect: 'manual',
      });
      if (response.status === 200) return await readBody(response.body!, maxBytes);
      await response.body?.cancel();
      throw new Error(`HTTP status ${response.status}`);
    } catch (error) {
      if (error instanceof XmlRpcFault) throw error;
      const { message } = ((error as Error).cause ?? error) as Error;
      throw new XmlRpcFault(FaultCode.transportError, `The call to ${this.#url.host} failed: ${message}`);
    }
  }
}
