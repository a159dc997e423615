// `reignite/xmlrpc`: XML-RPC as its specification has it, for hand-written code. It needs no converted app.
export { XmlRpcClient, type ClientOptions } from './client.js';
export { decodeCall, decodeResponse, encodeCall, encodeFault, encodeResponse } from './codec.js';
export { FaultCode, InvalidMessage, MalformedXml, XmlRpcFault } from './errors.js';
export { readMessage, type Message, type ReadOptions, type WireValue } from './message.js';
export { XmlRpcServer, type Handler, type Method, type ServerOptions, type TypeName } from './server.js';
export { Double, type XmlRpcValue } from './values.js';
