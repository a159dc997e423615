import { BlockList, isIP } from 'node:net';
import {
  PhpArray,
  bool,
  clone,
  copyOf,
  describe,
  isArray,
  isObject,
  peek,
  raise,
  str,
  toInt,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { FILTER_UNSAFE_RAW, filter_var } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { ConfigException } from '../exceptions/framework.js';
import { URI } from '../uri/uri.js';
import { configOf } from '../wiring/factories.js';
import { listOf, pairsOf, splitOnce, strip } from '../wiring/reading.js';
import { OutgoingRequestInterface, RequestInterface } from './interfaces.js';
import { Message, lowerCased } from './message.js';
import { inputArray, replaceInput, serverValue } from './superglobals.js';

function hostOf(uri: URI): string {
  return uri.getPort() ? `${uri.getHost()}:${uri.getPort()}` : uri.getHost();
}

export class OutgoingRequest extends Message {
  protected method: string = '';
  uri!: URI;

  __construct(...[method, uri = null, headers = [], body = null, version = '1.1']: Mixed[]): Mixed {
    this.method = str(method);
    this.uri = uri;
    for (const [name, value] of pairsOf(headers)) this.setHeader(name, value);
    this.body = body;
    this.protocolVersion = str(version);
    if (!this.hasHeader('Host') && this.uri.getHost()) this.setHeader('Host', hostOf(uri));
  }

  /** The HTTP method: in upper case from 4.5, and before then only if asked. */
  getMethod(upper: Value = false): string {
    if (flags().upperCaseMethods) return this.method;
    return bool(upper) ? this.method.toUpperCase() : lowerCased(this.method);
  }

  setMethod(method: Value): this {
    this.method = str(method);
    return this;
  }

  withMethod(method: Value): this {
    return clone(this).setMethod(method);
  }

  getUri(): URI {
    return this.uri;
  }

  withUri(uri: URI, preserveHost: Value = false): this {
    const twin = clone(this);
    twin.uri = uri;
    const keep = bool(preserveHost) && this.getHeaderLine('Host') !== '';
    return keep || !uri.getHost() ? twin : twin.setHeader('Host', hostOf(uri));
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\OutgoingRequest', implements: [OutgoingRequestInterface] });
  }
}

/** Passes every scalar in a value through `filter_var`. */
export function filtered(
  value: Mixed,
  filter: Value,
  options: Value,
  each: (value: Mixed) => Mixed = (one) => filter_var(one, filter ?? FILTER_UNSAFE_RAW, options ?? 0),
): Mixed {
  if (!isArray(value)) return each(value);
  return PhpArray.fromEntries(pairsOf(value).map(([key, one]) => [key, filtered(one, filter, options, each)]));
}

export function isUnfiltered(filter: Value, options: Value): boolean {
  return (filter === null || filter === FILTER_UNSAFE_RAW) && !bool(options);
}

/** `field[a][b]` names an element of an element. */
function element(values: PhpArray, index: Value): Mixed {
  const parts = typeof index === 'string' && index.includes('[') ? index.match(/^[^[]+|\[[^\]]*\]/g) : null;
  if (!parts || parts.length < 2) return values.get(index);
  let value: Mixed = values;
  for (const part of parts) {
    if (part === '[]') break;
    value = peek(value, strip(part, '[]'));
  }
  return copyOf(value);
}

function isWithin(address: string, range: string): boolean {
  const [network, bits] = splitOnce(range, '/');
  if (bits === undefined) return network === address;
  const version = isIP(network);
  if (!version || version !== isIP(address)) return false;
  const family = version === 6 ? 'ipv6' : 'ipv4';
  const list = new BlockList();
  list.addSubnet(network, Math.min(toInt(bits), version === 6 ? 128 : 32), family);
  return list.check(address, family);
}

/** The header that names the client behind each trusted proxy. Older releases list only the proxies. */
function proxiesIn(setting: Value): [range: string, headers: string[]][] {
  const usual = ['X-Forwarded-For', 'Client-IP', 'X-Client-IP', 'X-Cluster-Client-IP'];
  const pairs = pairsOf(
    typeof setting === 'string'
      ? setting
          .split(',')
          .map((one) => one.trim())
          .filter(Boolean)
      : setting,
  );
  if (typeof pairs[0]?.[0] === 'number' && flags().proxiesNameTheirHeader) {
    raise(
      ConfigException,
      'You must set an array with Proxy IP address key and HTTP header name value in Config\\App::$proxyIPs.',
    );
  }
  return pairs.map(([key, value]) => (typeof key === 'number' ? [str(value), usual] : [key, [str(value)]]));
}

export class Request extends OutgoingRequest {
  config: Mixed = null;
  protected ipAddress: string = '';
  protected globals: PhpArray = new PhpArray();

  override __construct(...[config]: Mixed[]): Mixed {
    this.config = config ?? configOf('App');
    this.method ||= serverValue('REQUEST_METHOD') ?? 'GET';
    this.uri ??= new URI();
  }

  /** The visitor's address, taken from a header if the request came through one of `$proxyIPs`. */
  getIPAddress(): string {
    if (this.ipAddress) return this.ipAddress;
    let address = str(this.getServer('REMOTE_ADDR'));
    const headers = proxiesIn(this.config.proxyIPs).flatMap(([range, names]) =>
      isWithin(address, range) ? names : [],
    );
    address = headers.map((name) => this.getHeaderLine(name).split(',')[0]).find(isIP) ?? address;
    return (this.ipAddress = isIP(address) ? address : '0.0.0.0');
  }

  isValidIP(ip: Value = null, which: Value = null): boolean {
    const version = isIP(str(ip));
    return /^ipv[46]$/i.test(str(which)) ? str(which).endsWith(`${version}`) : version > 0;
  }

  getServer(index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    return this.fetchGlobal('server', index, filter, flags);
  }

  getEnv(index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    return this.fetchGlobal('env', index, filter, flags);
  }

  /** Replaces what the request gives for `get`, `post` and the like. */
  setGlobal(name: Value, value: Value): this {
    this.globals.set(name, value);
    if (flags().inputFrozenAtStart) replaceInput(str(name), value);
    return this;
  }

  /** One element of a superglobal, several, or all, each passed through `filter_var`. */
  fetchGlobal(name: Value, index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    if (!this.globals.has(name)) this.populateGlobals(name);
    const values: PhpArray = this.globals.borrow(name);
    if (isArray(index))
      return PhpArray.fromEntries(listOf(index).map((key) => [key, this.fetchGlobal(name, key, filter, flags)]));
    const value = index === null ? values : element(values, index);
    if (value === null || isObject(value)) return value;
    if (!isUnfiltered(filter, flags)) return filtered(value, filter, flags);
    if (index !== null) return isArray(value) ? value : str(value);
    return PhpArray.fromEntries(values.entries().map(([key, one]) => [key, isArray(one) ? one : str(one)]));
  }

  protected populateGlobals(name: Value): void {
    this.globals.set(name, inputArray(str(name)).copy());
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Request', implements: [RequestInterface] });
  }
}
