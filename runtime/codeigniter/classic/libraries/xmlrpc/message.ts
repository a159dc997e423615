import { PhpArray, bool, create, eq, fromBytes, isArray, peek, str, toArray, write } from '../../../../php/core.js';
import type { Key, Mixed, Value } from '../../../../php/core.js';
import { htmlspecialchars, var_dump } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { InvalidMessage, MalformedXml } from '../../../xmlrpc/errors.js';
import { readMessage } from '../../../xmlrpc/message.js';
import { escapeText } from '../../../xmlrpc/values.js';
import { XML_RPC_Response, filtered, stockFault } from './response.js';
import { fromWireValue, plainValue } from './values.js';

function isSpared(key: Key): boolean {
  const spared = flags().xmlrpcUnfiltered;
  return spared === 'bits' ? key === 'bits' : spared === 'bitsAndFirst' && eq(key, 'bits');
}

/** A call: what a client sends, and what a server's method is given. */
export class XML_RPC_Message {
  debug: boolean = false;
  xss_clean: boolean = true;
  payload: string | null = null;
  method_name: Mixed = null;
  /** Each an `XML_RPC_Values`. */
  params: PhpArray = new PhpArray();

  __construct(method: Value, pars: Value = false): void {
    this.method_name = method;
    if (isArray(pars)) this.params = PhpArray.list(toArray(pars).values());
  }

  addParam(par: Value): void {
    this.params.push(par);
  }

  createPayload(): void {
    const params = this.params.values().map((param) => `<param>\r\n${param.serialize_class()}</param>\r\n`);
    const name = `<methodName>${escapeText(str(this.method_name))}</methodName>`;
    this.payload = `<?xml version="1.0"?>\r\n<methodCall>\r\n${name}\r\n<params>\r\n${params.join('')}</params>\r\n</methodCall>\r\n`;
  }

  /** The parameters as PHP values, through the XSS filter unless the server turned it off. */
  output_parameters(array: Value = false): PhpArray {
    const clean = (value: Value): Mixed => (this.xss_clean ? filtered(value, isSpared) : value);
    if (isArray(array) && bool(array)) return toArray(clean(array));
    return PhpArray.list(this.params.values().map((param) => clean(this.decode_message(param))));
  }

  /** One parameter as a PHP value, unfiltered. */
  decode_message(param: Mixed): Mixed {
    return plainValue(param);
  }
}

function dataBlock(bytes: Buffer): string {
  return `---DATA---\n${str(htmlspecialchars(fromBytes(bytes)))}\n---END DATA---\n\n`;
}

/** Reads everything that the peer sent, from its status line on. */
export function readReply(reply: Buffer, debug: boolean): XML_RPC_Response {
  if (debug) write(`<pre>${dataBlock(reply)}</pre>`);
  if (!reply.length) return stockFault('no_data');
  const blank = reply.indexOf('\r\n\r\n');
  const headers = fromBytes(reply.subarray(0, blank < 0 ? undefined : blank)).split('\r\n');
  if (headers[0].startsWith('HTTP') && !/^HTTP\/[\d.]+ 200 /.test(headers[0]))
    return stockFault('http_error', ` (${headers[0]})`);
  const body = reply.subarray(blank < 0 ? reply.length : blank + 4);
  try {
    const { fault, params } = readMessage(body, { extensions: false });
    const sent = fault ?? params.at(-1);
    if (!sent) return stockFault('invalid_return', ' 0');
    const value = fromWireValue(sent);
    if (debug) {
      write(`<pre>---HEADERS---\n${headers.join('\n')}\n---END HEADERS---\n\n${dataBlock(body)}---PARSED---\n`);
      var_dump(value);
      write('\n---END PARSED---</pre>');
    }
    const struct = fault && plainValue(value);
    const response = create(
      XML_RPC_Response,
      value,
      fault ? peek(struct, 'faultCode') || -1 : 0,
      peek(struct, 'faultString'),
    );
    response.headers = PhpArray.list(headers);
    return response;
  } catch (error) {
    if (error instanceof MalformedXml) return stockFault('invalid_return');
    if (!(error instanceof InvalidMessage)) throw error;
    const reason = flags().libraryMessages === '3.0' ? error.message : error.message.replace('There is', "'Twas");
    if (debug) write(`---Invalid Return---\n${reason}---Invalid Return---\n\n`);
    return stockFault('invalid_return', ` ${reason}`);
  }
}
