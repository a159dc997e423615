// Whole calls and responses, to and from XML.
import { InvalidMessage, XmlRpcFault } from './errors.js';
import { readMessage, type ReadOptions } from './message.js';
import { escapeText, fromWire, valueXml, type XmlRpcValue } from './values.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

function paramsXml(params: readonly (XmlRpcValue | undefined)[]): string {
  return `<params>${params.map((param) => `<param>${valueXml(param)}</param>`).join('')}</params>`;
}

export function encodeCall(method: string, params: readonly XmlRpcValue[] = []): string {
  return `${DECLARATION}<methodCall><methodName>${escapeText(method)}</methodName>${paramsXml(params)}</methodCall>\n`;
}

export function encodeResponse(result: XmlRpcValue | undefined): string {
  return `${DECLARATION}<methodResponse>${paramsXml([result])}</methodResponse>\n`;
}

export function faultStruct({ code, message }: XmlRpcFault): XmlRpcValue {
  return { faultCode: code, faultString: message.toWellFormed().replace(/[^\t\n\r -\uffff]/g, '\ufffd') };
}

export function encodeFault(fault: XmlRpcFault): string {
  return `${DECLARATION}<methodResponse><fault>${valueXml(faultStruct(fault))}</fault></methodResponse>\n`;
}

export function decodeCall(xml: string | Buffer, options?: ReadOptions): { method: string; params: XmlRpcValue[] } {
  const { method, params } = readMessage(xml, options);
  if (method === undefined) throw new InvalidMessage('The message names no method');
  return { method: method.trim(), params: params.map(fromWire) };
}

export function toFault(struct: XmlRpcValue): XmlRpcFault {
  const { faultCode, faultString } = Object(struct);
  return new XmlRpcFault(Number(faultCode), String(faultString));
}

/** The result in a response. A fault is thrown as an `XmlRpcFault`. */
export function decodeResponse(xml: string | Buffer, options?: ReadOptions): XmlRpcValue {
  const { method, params, fault } = readMessage(xml, options);
  if (fault) throw toFault(fromWire(fault));
  if (method !== undefined || params.length !== 1) throw new InvalidMessage('A response holds exactly one value');
  return fromWire(params[0]);
}
