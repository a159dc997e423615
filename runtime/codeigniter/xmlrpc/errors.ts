/** A fault: what a method throws to send one, and what a client's call rejects with on getting one. */
export class XmlRpcFault extends Error {
  override readonly name: string = 'XmlRpcFault';

  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

/** The codes that XML-RPC servers agree on for their own faults. */
export const FaultCode = {
  malformedXml: -32700,
  invalidRequest: -32600,
  unknownMethod: -32601,
  invalidParameters: -32602,
  internalError: -32603,
  transportError: -32300,
} as const;

/** libxml2's number and PHP's text for each way in which XML can be malformed, since PHP servers send them. */
export const XML_PROBLEMS = {
  tooLarge: [1, 'No memory'],
  notXml: [4, 'Not well-formed (invalid token)'],
  cutShort: [5, 'Invalid document end'],
  badCharacter: [9, 'Invalid character'],
  missingSemicolon: [23, "EntityRef: expecting ';'"],
  undeclaredEntity: [26, 'Undeclared entity error'],
  documentType: [61, 'DOCTYPE improperly terminated'],
  lateDeclaration: [64, 'Reserved XML Name'],
  missingName: [68, 'XML_ERR_NAME_REQUIRED'],
  unclosedTag: [73, '> required'],
  mismatchedTag: [76, 'Mismatched tag'],
} as const;

export class MalformedXml extends XmlRpcFault {
  readonly libxmlCode: number;

  constructor(problem: keyof typeof XML_PROBLEMS, line: number) {
    super(FaultCode.malformedXml, `XML error: ${XML_PROBLEMS[problem][1]} at line ${line}`);
    [this.libxmlCode] = XML_PROBLEMS[problem];
  }
}

/** Well-formed XML that is not XML-RPC. */
export class InvalidMessage extends XmlRpcFault {
  constructor(message: string) {
    super(FaultCode.invalidRequest, message);
  }
}
