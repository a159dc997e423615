import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Mixed } from '../../php/values/types.js';
import { readBody } from './body.js';
import { decodeCall, encodeFault, encodeResponse, faultStruct } from './codec.js';
import { FaultCode, XmlRpcFault } from './errors.js';
import type { ReadOptions } from './message.js';
import type { XmlRpcValue } from './values.js';

export type Handler = (...params: Mixed[]) => XmlRpcValue | void | Promise<XmlRpcValue | void>;
export type TypeName =
  | 'int'
  | 'double'
  | 'boolean'
  | 'string'
  | 'dateTime.iso8601'
  | 'base64'
  | 'array'
  | 'struct'
  | 'nil';

export interface Method {
  handler: Handler;
  /** The forms it takes, each the result's type and then the parameters'. A call that fits none is refused. */
  signatures?: readonly (readonly TypeName[])[];
  help?: string;
}

export interface ServerOptions extends ReadOptions {
  /** Gets what a method throws that is no `XmlRpcFault`. The caller learns only that the method failed. */
  onError?: (error: unknown) => void;
}

function hasType(value: XmlRpcValue, type: TypeName): boolean {
  if (typeof value === 'number') return type === 'double' || (type === 'int' && Number.isInteger(value));
  if (typeof value !== 'object') return type === (typeof value === 'bigint' ? 'int' : typeof value);
  if (value === null) return type === 'nil';
  if (value instanceof Date) return type === 'dateTime.iso8601';
  if (value instanceof Uint8Array) return type === 'base64';
  return type === (Array.isArray(value) ? 'array' : 'struct');
}

export class XmlRpcServer {
  readonly #methods: Map<string, Method> = new Map();
  readonly #options: ServerOptions;

  constructor(methods: Readonly<Record<string, Handler | Method>> = {}, options: ServerOptions = {}) {
    this.#options = options;
    this.#addSystemMethods();
    for (const [name, method] of Object.entries(methods)) this.add(name, method);
  }

  add(name: string, method: Handler | Method): this {
    this.#methods.set(name, typeof method === 'function' ? { handler: method } : method);
    return this;
  }

  /** The response to a call. It never rejects: whatever goes wrong is a fault. */
  async handle(xml: string | Buffer): Promise<string> {
    try {
      const { method, params } = decodeCall(xml, this.#options);
      return encodeResponse(await this.#run(method, params));
    } catch (error) {
      return encodeFault(this.#toFault(error));
    }
  }

  /** For `http.createServer` or `app.post('/rpc', …)`, with no body parser before it. */
  readonly listener = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const xml = await readBody(request.iterator({ destroyOnReturn: false }), this.#options.maxBytes).then(
      (body) => this.handle(body),
      (error: unknown) => {
        response.setHeader('Connection', 'close');
        return encodeFault(this.#toFault(error));
      },
    );
    response
      .writeHead(200, { 'Content-Type': 'text/xml; charset=utf-8', 'Content-Length': Buffer.byteLength(xml) })
      .end(xml);
  };

  #toFault(error: unknown): XmlRpcFault {
    if (error instanceof XmlRpcFault) return error;
    (this.#options.onError ?? console.error)(error);
    return new XmlRpcFault(FaultCode.internalError, 'The method failed');
  }

  #find(name: string): Method {
    const method = this.#methods.get(name);
    if (!method) throw new XmlRpcFault(FaultCode.unknownMethod, `There is no method "${name}"`);
    return method;
  }

  async #run(name: string, params: XmlRpcValue[]): Promise<XmlRpcValue> {
    const { handler, signatures } = this.#find(name);
    const fits = ([, ...types]: readonly TypeName[]): boolean =>
      types.length === params.length && types.every((type, position) => hasType(params[position], type));
    if (signatures && !signatures.some(fits)) {
      const forms = signatures.map(([, ...types]) => `(${types.join(', ')})`).join(' or ');
      throw new XmlRpcFault(FaultCode.invalidParameters, `${name} takes ${forms}`);
    }
    return (await handler(...params)) ?? null;
  }

  async #multicall(calls: Mixed[]): Promise<XmlRpcValue> {
    const results: XmlRpcValue[] = [];
    for (const call of calls) {
      try {
        if (
          typeof call?.methodName !== 'string' ||
          !Array.isArray(call.params) ||
          call.methodName === 'system.multicall'
        ) {
          throw new XmlRpcFault(
            FaultCode.invalidRequest,
            'Each call needs a methodName and params, and cannot be a multicall',
          );
        }
        results.push([await this.#run(call.methodName, call.params)]);
      } catch (error) {
        results.push(faultStruct(this.#toFault(error)));
      }
    }
    return results;
  }

  #addSystemMethods(): void {
    const system = (name: string, signature: TypeName[], help: string, handler: Handler): this =>
      this.add(`system.${name}`, { handler, help, signatures: [signature] });
    system('listMethods', ['array'], 'Lists the methods.', () => [...this.#methods.keys()]);
    system('methodHelp', ['string', 'string'], 'Describes a method.', (name) => this.#find(name).help ?? '');
    system(
      'methodSignature',
      ['array', 'string'],
      "Gives a method's types.",
      (name) => this.#find(name).signatures ?? 'undef',
    );
    system('multicall', ['array', 'array'], 'Makes several calls.', (calls) => this.#multicall(calls));
  }
}
