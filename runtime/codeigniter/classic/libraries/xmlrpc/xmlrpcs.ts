import {
  PhpArray,
  arr,
  bool,
  byteLength,
  call,
  create,
  current,
  declaredMethod,
  eq,
  exit,
} from '../../../../php/core.js';
import { findFunction, findMethod, globals, invoke, isArray, isObject, loadClass } from '../../../../php/core.js';
import { peek, same, str, toArray, toBytes, visibleProperties, write } from '../../../../php/core.js';
import type { MaybePromise, Mixed, Value } from '../../../../php/core.js';
import { array_merge, header, html_entity_decode, print_r } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { InvalidMessage, MalformedXml } from '../../../xmlrpc/errors.js';
import { readMessage } from '../../../xmlrpc/message.js';
import { get_instance } from '../services.js';
import { XML_RPC_Message } from './message.js';
import { FAULTS, XML_RPC_Response, faultText, type FaultName } from './response.js';
import { XML_RPC_Values, fromWireValue, plainValue, typed } from './values.js';
import { CI_Xmlrpc } from './xmlrpc.js';

const SYSTEM_METHODS: readonly [name: string, signatures: string[][], help: string][] = [
  ['listMethods', [['array', 'string'], ['array']], 'Returns an array of available methods on this server'],
  ['methodHelp', [['string', 'string']], 'Returns a documentation string for the specified method'],
  [
    'methodSignature',
    [['array', 'string']],
    'Returns an array describing the return type and required parameters of a method',
  ],
  [
    'multicall',
    [['array', 'array']],
    'Combine multiple RPC calls in one request. See http://www.xmlrpc.com/discuss/msgReader$1208 for details',
  ],
];

function answer(value: Value, type: string): XML_RPC_Response {
  return create(XML_RPC_Response, typed(value, type));
}

/** In CodeIgniter a value inherits every setting of the library, and the debugging text shows them all. */
function dump(param: XML_RPC_Values): string {
  const settings = visibleProperties(new CI_Xmlrpc());
  if (flags().xmlrpcUnfiltered === 'nothing') settings.delete('xss_clean');
  return str(print_r(array_merge(visibleProperties(param), settings), true));
}

function strings(values: Value[]): XML_RPC_Values[] {
  return values.map((value) => typed(value, 'string'));
}

/** How the parameters miss the signatures of their length, if they do. CodeIgniter wants all of those met. */
function mismatch(signatures: Value, params: XML_RPC_Values[]): string | undefined {
  const check = flags().xmlrpcSignatureCheck;
  const typeOf = (type: Value): Value => (type === 'i4' ? 'int' : type);
  const seen = params.map((param) => {
    if (param.kindOf() !== 'scalar') return param.kindOf();
    return check === 'type' ? typeOf(param.me.firstKey()) : param.scalarval();
  });
  const forms = toArray(signatures)
    .values()
    .map((signature) => toArray(signature).values().slice(1));
  const misses = forms
    .filter((form) => form.length === params.length)
    .map((form) => {
      const at = form.findIndex(
        (wanted, index) =>
          !(check === 'looseValue' ? eq : same)(seen[index], check === 'type' ? typeOf(wanted) : wanted),
      );
      return at < 0 ? undefined : `: Wanted ${str(form[at])}, got ${str(seen[at])} at param ${at + 1})`;
    });
  return check === 'type' && misses.includes(undefined) ? undefined : misses.find(Boolean);
}

/** An XML-RPC server. */
export class CI_Xmlrpcs extends CI_Xmlrpc {
  /** By public name: its `function`, and perhaps a `signature` and a `docstring`. */
  methods: PhpArray = new PhpArray();
  debug_msg: string = '';
  system_methods: PhpArray = new PhpArray();
  object: Mixed = false;

  /** Only `functions` is taken from the loader's settings. */
  override __construct(config: Value = []): void {
    super.__construct();
    this.set_system_methods();
    this.#addFunctions(config);
  }

  CI_Xmlrpcs(config: Value = []): void {
    CI_Xmlrpcs.prototype.__construct.call(this, config);
  }

  /** Takes `functions`, `object`, `debug` and `xss_clean`. */
  override initialize(config: Value = []): void {
    this.#addFunctions(config);
    this.debug = peek(config, 'debug') ?? this.debug;
    if (isObject(peek(config, 'object'))) this.object = peek(config, 'object');
    if (flags().xmlrpcUnfiltered !== 'nothing') this.xss_clean = peek(config, 'xss_clean') ?? this.xss_clean;
  }

  #addFunctions(config: Value): void {
    const functions = peek(config, 'functions');
    if (isArray(functions)) this.methods = array_merge(this.methods, functions);
  }

  set_system_methods(): void {
    this.methods = new PhpArray();
    for (const [name, signatures, help] of SYSTEM_METHODS)
      this.add_to_map(`system.${name}`, `this.${name}`, signatures, help);
  }

  /** Adds one method. */
  add_to_map(methodname: Value, target: Value, sig: Value, doc: Value): void {
    this.methods.set(methodname, { function: target, signature: sig, docstring: doc });
  }

  /**
   * Answers the request and ends it.
   * @prints
   */
  async serve(): Promise<never> {
    const response = await this.parseRequest();
    const payload = `<?xml version="1.0" encoding="${this.xmlrpc_defencoding}"?>\n${this.debug_msg}${response.prepare_response()}`;
    header('Content-Type: text/xml');
    // Debugging text comes first, and CodeIgniter's length leaves it out.
    if (this.debug !== true) header(`Content-Length: ${byteLength(payload)}`);
    return exit(payload);
  }

  /** Runs the call in `data`, or in the request's body. */
  async parseRequest(data: Value = ''): Promise<Mixed> {
    const raw = str(data) || (flags().xmlrpcReadsRawPost && str(globals().HTTP_RAW_POST_DATA));
    let message: XML_RPC_Message;
    try {
      const {
        method = '',
        params,
        fault,
      } = readMessage(raw ? toBytes(raw) : current().exchange.body(), { extensions: false });
      if (fault) return this.#fault('invalid_return');
      message = create(XML_RPC_Message, method.trimStart(), params.map(fromWireValue));
    } catch (error) {
      if (error instanceof InvalidMessage) return this.#fault('invalid_return');
      if (!(error instanceof MalformedXml)) throw error;
      this.#noteForDebugging('');
      return this.send_error_message(this.xmlrpcerrxml + error.libxmlCode, error.message);
    }
    if (this.debug === true) {
      const list = message.params
        .entries()
        .map(([at, param]) => `${at} - ${dump(param)};\n`)
        .join('');
      write(`<pre>---PLIST---\n${list}\n---PLIST END---\n\n</pre>`);
      this.#noteForDebugging(list);
    }
    return this._execute(message);
  }

  #noteForDebugging(text: string): void {
    if (this.debug === true) this.debug_msg = `<!-- DEBUG INFO:\n\n${text.replaceAll('--', '- -')}\n END DEBUG-->\n`;
  }

  #fault(name: FaultName, detail: string = ''): XML_RPC_Response {
    return this.send_error_message(
      this.xmlrpcerr.get(name) ?? FAULTS[name][0],
      (this.xmlrpcstr.get(name) ?? faultText(name)) + detail,
    );
  }

  async _execute(m: XML_RPC_Message): Promise<Mixed> {
    if (!bool(this.xss_clean)) m.xss_clean = false;
    const entry = this.methods.get(m.method_name);
    const handler = await this.#handler(str(m.method_name), str(peek(entry, 'function')));
    if (!handler) return this.#fault('unknown_method');
    const miss = mismatch(peek(entry, 'signature'), m.params.values());
    return miss ? this.#fault('incorrect_params', miss) : handler(m);
  }

  /** In `Class.method` the class is only checked: the call goes to `object`, or else to the controller. */
  async #handler(name: string, target: string): Promise<((m: XML_RPC_Message) => Mixed) | undefined> {
    const [owner, method] = target.split('.');
    if (!method) return findFunction(target) && ((m: XML_RPC_Message): Mixed => invoke(target, m));
    const isSystem = name.startsWith('system');
    if (isSystem && owner === 'this') return declaredMethod(this, method)?.bind(this);
    const cls = isSystem ? undefined : await loadClass(owner);
    const found = cls && findMethod(cls, method);
    if (!found || found.restriction) return undefined;
    return (m: XML_RPC_Message): Mixed => call(this.object || get_instance(), method, m);
  }

  listMethods(_m: Value): XML_RPC_Response {
    return answer(strings([...this.methods.keys(), ...this.system_methods.keys()]), 'array');
  }

  methodSignature(m: XML_RPC_Message): XML_RPC_Response {
    const entry = this.methods.get(m.output_parameters().get(0));
    if (entry === null) return this.#fault('introspect_unknown');
    const forms = toArray(peek(entry, 'signature'))
      .values()
      .map((form) => typed(strings(toArray(form).values()), 'array'));
    return bool(peek(entry, 'signature')) ? answer(forms, 'array') : answer('undef', 'string');
  }

  methodHelp(m: XML_RPC_Message): XML_RPC_Response {
    const entry = this.methods.get(m.output_parameters().get(0));
    return entry === null ? this.#fault('introspect_unknown') : answer(peek(entry, 'docstring') ?? '', 'string');
  }

  multicall(m: XML_RPC_Message): MaybePromise<XML_RPC_Response> {
    return flags().xmlrpcMulticall
      ? this.#callEach(toArray(peek(m.params.get(0)?.me, 'array')).values())
      : this.#fault('unknown_method');
  }

  async #callEach(calls: XML_RPC_Values[]): Promise<XML_RPC_Response> {
    const results: XML_RPC_Values[] = [];
    for (const one of calls) results.push(await this.do_multicall(one));
    return answer(results, 'array');
  }

  /** One call of a multicall: its result in an array, or its fault as a struct. */
  async do_multicall(one: XML_RPC_Values): Promise<XML_RPC_Values> {
    const name = peek(plainValue(one), 'methodName');
    const params = peek(peek(one.me, 'struct', 'params')?.me, 'array');
    const isValid = typeof name === 'string' && name !== 'system.multicall' && params !== null;
    const response = isValid
      ? await this._execute(create(XML_RPC_Message, name, params))
      : this.#fault('incorrect_params');
    if (!bool(response.faultCode())) return typed([response.value()], 'array');
    const text = html_entity_decode(response.faultString());
    return typed(arr({ faultCode: typed(response.faultCode(), 'int'), faultString: typed(text, 'string') }), 'struct');
  }
}
