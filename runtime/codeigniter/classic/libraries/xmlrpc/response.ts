import { PhpArray, bool, create, eq, isArray, isObject, str, toArray } from '../../../../php/core.js';
import type { Key, Mixed, Value } from '../../../../php/core.js';
import { gmmktime, htmlentities, mktime } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { escapeText } from '../../../xmlrpc/values.js';
import { xssFilter } from '../xss-filter.js';
import { XML_RPC_Values, plainValue } from './values.js';

/** A value with each scalar in it put through the XSS filter, which also makes it a string. */
export function filtered(value: Value, isSpared: (key: Key) => boolean = (): boolean => false): Mixed {
  if (!isArray(value)) return xssFilter().xss_clean(value);
  const filterItem = ([key, item]: [Key, Value]): [Key, Value] => [
    key,
    !isArray(item) && isSpared(key) ? item : filtered(item, isSpared),
  ];
  return PhpArray.fromEntries(toArray(value).entries().map(filterItem));
}

function faultMember(name: string, type: string, text: Value): string {
  return `\t\t\t<member>\n\t\t\t\t<name>${name}</name>\n\t\t\t\t<value><${type}>${str(text)}</${type}></value>\n\t\t\t</member>\n`;
}

/** A result or a fault. */
export class XML_RPC_Response {
  val: Mixed = 0;
  errno: Mixed = 0;
  errstr: string = '';
  headers: PhpArray = new PhpArray();
  xss_clean: boolean = true;

  __construct(val: Value, code: Value = 0, fstr: Value = ''): void {
    const { xmlrpcFaultEntities } = flags();
    if (xmlrpcFaultEntities ? eq(code, 0) : code === 0) {
      this.val = isObject(val) ? val : create(XML_RPC_Values);
      return;
    }
    this.errno = code;
    this.errstr = xmlrpcFaultEntities ? str(htmlentities(fstr)) : escapeText(str(fstr));
  }

  /** 0 unless it is a fault. */
  faultCode(): Mixed {
    return this.errno;
  }

  faultString(): string {
    return this.errstr;
  }

  value(): Mixed {
    return this.val;
  }

  /** The response as XML, without a declaration. */
  prepare_response(): string {
    const fault = (): string =>
      faultMember('faultCode', 'int', escapeText(str(this.errno))) + faultMember('faultString', 'string', this.errstr);
    const body = bool(this.errno)
      ? `<fault>\n\t<value>\n\t\t<struct>\n${fault()}\t\t</struct>\n\t</value>\n</fault>`
      : `<params>\n<param>\n${this.val.serialize_class()}</param>\n</params>`;
    return `<methodResponse>\n${body}\n</methodResponse>`;
  }

  /** The result as PHP values, through the XSS filter. */
  decode(array: Value = null): Mixed {
    const result = isArray(array) ? toArray(array) : this.xmlrpc_decoder(this.val);
    return this.xss_clean ? filtered(result) : result;
  }

  xmlrpc_decoder(xmlrpc_val: Mixed): Mixed {
    return plainValue(xmlrpc_val);
  }

  /** The timestamp of an XML-RPC date, or 0. */
  iso8601_decode(time: Value, utc: Value = false): Mixed {
    const [found, year, month, day, hour, minute, second] =
      /(\d{4})(\d\d)(\d\d)T(\d\d):(\d\d):(\d\d)/.exec(str(time)) ?? [];
    return found ? (bool(utc) ? gmmktime : mktime)(hour, minute, second, month, day, year) : 0;
  }
}

/** The library's own faults, whose codes are strings. */
export const FAULTS = {
  unknown_method: ['1', 'This is not a known method for this XML-RPC Server'],
  invalid_return: ['2', 'The XML data received was either invalid or not in the correct form for XML-RPC.'],
  incorrect_params: ['3', 'Incorrect parameters were passed to method'],
  introspect_unknown: ['4', 'Cannot inspect signature for request: method unknown'],
  http_error: ['5', "Did not receive a '200 OK' response from remote server."],
  no_data: ['6', 'No data received from server.'],
} as const;

export type FaultName = keyof typeof FAULTS;

export function faultText(name: FaultName): string {
  const [, text] = FAULTS[name];
  if (name !== 'invalid_return') return text;
  const wording = flags().libraryMessages;
  const advice = `${wording === '3.0' ? ' ' : '  '}Turn on debugging to examine the XML data further.`;
  return (wording === '1.4' ? text.replace('received', 'receieved') : text) + advice;
}

export function stockFault(name: FaultName, detail: string = ''): XML_RPC_Response {
  return create(XML_RPC_Response, 0, FAULTS[name][0], faultText(name) + detail);
}
