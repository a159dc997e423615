// Reads a call or a response into typed values whose scalars are still text, as they were sent.
import { parseXml, type Limits, type XmlElement } from './elements.js';
import { InvalidMessage } from './errors.js';

export type ScalarType = 'int' | 'i4' | 'i8' | 'boolean' | 'double' | 'string' | 'dateTime.iso8601' | 'base64' | 'nil';

export type WireValue =
  | { type: ScalarType; text: string }
  | { type: 'array'; items: WireValue[] }
  | { type: 'struct'; members: [name: string, value: WireValue][] };

export interface Message {
  /** Present in a call. */
  method?: string;
  params: WireValue[];
  fault?: WireValue;
}

export interface ReadOptions extends Limits {
  /** Whether `<nil/>` and `<i8>`, which the specification lacks, are read. They are by default. */
  extensions?: boolean;
}

const TYPES = ['INT', 'I4', 'BOOLEAN', 'DOUBLE', 'STRING', 'DATETIME.ISO8601', 'BASE64', 'ARRAY', 'STRUCT'];
const EXTENSIONS = ['NIL', 'I8'];

/** What each element may hold. */
const CONTENTS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    METHODCALL: ['METHODNAME', 'PARAMS'],
    METHODRESPONSE: ['PARAMS', 'FAULT'],
    PARAMS: ['PARAM'],
    PARAM: ['VALUE'],
    FAULT: ['VALUE'],
    VALUE: TYPES,
    ARRAY: ['DATA'],
    DATA: ['VALUE'],
    STRUCT: ['MEMBER'],
    MEMBER: ['NAME', 'VALUE'],
  }),
);

function typeOf({ name }: XmlElement): string {
  return name === 'DATETIME.ISO8601' ? 'dateTime.iso8601' : name.toLowerCase();
}

function check(parent: XmlElement, extensions: boolean): void {
  for (const [position, child] of parent.children.entries()) {
    const isExtension = extensions && parent.name === 'VALUE' && EXTENSIONS.includes(child.name);
    if (!isExtension && !CONTENTS.get(parent.name)?.includes(child.name)) {
      throw new InvalidMessage(`XML-RPC element ${child.name} cannot be child of ${parent.name}`);
    }
    if (position && parent.name === 'VALUE') {
      const first = typeOf(parent.children[0]);
      throw new InvalidMessage(`There is a ${child.name} element following a ${first} element inside a single value`);
    }
    check(child, extensions);
  }
}

function childNamed(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.findLast((child) => child.name === name);
}

function valuesIn(holders: readonly XmlElement[]): WireValue[] {
  return holders.flatMap((holder) => holder.children.filter(({ name }) => name === 'VALUE')).map(toValue);
}

function toValue(value: XmlElement): WireValue {
  const [typed] = value.children;
  if (!typed) return { type: 'string', text: value.text };
  if (typed.name === 'ARRAY') return { type: 'array', items: valuesIn(typed.children) };
  if (typed.name !== 'STRUCT') return { type: typeOf(typed) as ScalarType, text: typed.text };
  const members = typed.children.flatMap((member) =>
    valuesIn([member]).map((item): [string, WireValue] => [childNamed(member, 'NAME')?.text ?? '', item]),
  );
  return { type: 'struct', members };
}

/** Throws `MalformedXml` or `InvalidMessage` for anything that is not XML-RPC. */
export function readMessage(xml: string | Buffer, options: ReadOptions = {}): Message {
  const root = parseXml(xml, options);
  if (root.name !== 'METHODCALL' && root.name !== 'METHODRESPONSE') {
    throw new InvalidMessage('Top level XML-RPC element is missing');
  }
  check(root, options.extensions ?? true);
  const fault = childNamed(root, 'FAULT');
  return {
    method: childNamed(root, 'METHODNAME')?.text,
    params: valuesIn(childNamed(root, 'PARAMS')?.children ?? []),
    fault: fault && valuesIn([fault])[0],
  };
}
