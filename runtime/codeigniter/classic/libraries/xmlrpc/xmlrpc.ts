import {
  PhpArray,
  arr,
  bool,
  create,
  isArray,
  isObject,
  peek,
  str,
  toArray,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { parse_url } from '../../../../php/library/index.js';
import { applyPreferences } from '../preferences.js';
import { logLoaded } from '../services.js';
import { AGENT_NAME, XML_RPC_Client } from './client.js';
import { XML_RPC_Message } from './message.js';
import { FAULTS, XML_RPC_Response, faultText, type FaultName } from './response.js';
import { TYPE_KINDS, fromNotation, type XML_RPC_Values } from './values.js';

const FAULT_NAMES = Object.keys(FAULTS) as FaultName[];

/** Where each element may stand. Apps see this in debugging output; the reader has its own grammar. */
const PARENTS = {
  ...Object.fromEntries(
    'BOOLEAN I4 INT STRING DOUBLE DATETIME.ISO8601 BASE64 ARRAY STRUCT'.split(' ').map((type) => [type, ['VALUE']]),
  ),
  PARAM: ['PARAMS'],
  METHODNAME: ['METHODCALL'],
  PARAMS: ['METHODCALL', 'METHODRESPONSE'],
  MEMBER: ['STRUCT'],
  NAME: ['MEMBER'],
  DATA: ['ARRAY'],
  FAULT: ['METHODRESPONSE'],
  VALUE: ['MEMBER', 'DATA', 'PARAM', 'FAULT'],
};

/** An XML-RPC client, and the maker of a server's answers. */
export class CI_Xmlrpc {
  debug: boolean = false;
  xmlrpcI4: string = 'i4';
  xmlrpcInt: string = 'int';
  xmlrpcBoolean: string = 'boolean';
  xmlrpcDouble: string = 'double';
  xmlrpcString: string = 'string';
  xmlrpcDateTime: string = 'dateTime.iso8601';
  xmlrpcBase64: string = 'base64';
  xmlrpcArray: string = 'array';
  xmlrpcStruct: string = 'struct';
  xmlrpcTypes: PhpArray = PhpArray.fromEntries([...TYPE_KINDS].map(([type, kind]) => [type, `${kind}`]));
  valid_parents: PhpArray = arr(PARENTS);
  xmlrpcerr: PhpArray = PhpArray.fromEntries(FAULT_NAMES.map((name) => [name, FAULTS[name][0]]));
  xmlrpcstr: PhpArray = PhpArray.fromEntries(FAULT_NAMES.map((name) => [name, faultText(name)]));
  xmlrpc_defencoding: string = 'UTF-8';
  xmlrpcName: string = AGENT_NAME;
  xmlrpcVersion: string = '1.1';
  xmlrpcerruser: number = 800;
  xmlrpcerrxml: number = 100;
  xmlrpc_backslash: string = '\\\\';
  client: Mixed = null;
  $method: Mixed = null;
  data: Mixed = null;
  message: Mixed = '';
  error: string = '';
  result: Mixed = null;
  response: Mixed = new PhpArray();
  xss_clean: boolean = true;

  __construct(config: Value = []): void {
    this.initialize(config);
    logLoaded('XML-RPC');
  }

  CI_Xmlrpc(config: Value = []): void {
    CI_Xmlrpc.prototype.__construct.call(this, config);
  }

  initialize(config: Value = []): void {
    applyPreferences(this, config, 'set');
  }

  /** Names the server. A port in the URL is ignored: only the argument counts. */
  server(url: Value, port: Value = 80, proxy: Value = false, proxy_port: Value = 8080): void {
    const parts = parse_url(/^http/i.test(str(url)) ? url : `http://${str(url)}`);
    const [user, pass, host, path, query] = ['user', 'pass', 'host', 'path', 'query'].map((part) => peek(parts, part));
    const login = user !== null && pass !== null ? `${user}:${pass}@` : '';
    this.client = create(
      XML_RPC_Client,
      (path ?? '/') + (bool(query) ? `?${query}` : ''),
      login + str(host),
      port,
      proxy,
      proxy_port,
    );
  }

  /** How long to wait for the server. Call it after `server`. */
  timeout(seconds: Value = 5): void {
    if (this.client && Number.isInteger(seconds)) this.client.timeout = seconds;
  }

  /** Names the method to call. */
  method(name: Value): void {
    this.$method = name;
  }

  /** Sets the parameters, each a string or `[value, type]`. */
  request(incoming: Value): void {
    if (!isArray(incoming)) return;
    this.data = PhpArray.fromEntries(
      toArray(incoming)
        .entries()
        .map(([key, value]) => [key, this.values_parsing(value)]),
    );
  }

  /** Prints what the server sends. */
  set_debug(flag: Value = true): void {
    this.debug = bool(flag);
  }

  values_parsing(value: Value): XML_RPC_Values {
    return fromNotation(value, (item) => this.values_parsing(item));
  }

  /** Makes the call. On false, `display_error` says why. */
  async send_request(): Promise<boolean> {
    this.message = create(XML_RPC_Message, this.$method, this.data);
    this.message.debug = this.debug;
    this.result = await this.client.send(this.message);
    const succeeded = isObject(this.result.val);
    if (succeeded) this.response = this.result.decode();
    else this.error = this.result.errstr;
    return succeeded;
  }

  /** The text of the last fault. */
  display_error(): string {
    return this.error;
  }

  /** The result of the last call that succeeded. */
  display_response(): Mixed {
    return this.response instanceof PhpArray ? this.response.copy() : this.response;
  }

  /** A fault, for a server's method to return. */
  send_error_message(number: Value, message: Value): XML_RPC_Response {
    return create(XML_RPC_Response, 0, number, message);
  }

  /** A result, for a server's method to return. */
  send_response(response: Value): XML_RPC_Response {
    return create(XML_RPC_Response, this.values_parsing(response));
  }
}
