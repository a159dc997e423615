// The mail around a signed or encrypted message, laid out as OpenSSL does: PDF libraries cut the signature out of it
// by position. Text here has one character per byte.
import { randomBytes } from 'node:crypto';
import { base64Lines, parse, type Node } from './der.js';

export function withLineEnds(text: string): string {
  return text.replace(/(?<!\r)\r*\n/g, '\r\n');
}

export function opaqueMail(kind: 'signed-data' | 'enveloped-data', message: Buffer): string {
  return `MIME-Version: 1.0
Content-Disposition: attachment; filename="smime.p7m"
Content-Type: application/x-pkcs7-mime; smime-type=${kind}; name="smime.p7m"
Content-Transfer-Encoding: base64

${base64Lines(message)}
`;
}

export function mailWithSignature(content: string, signature: Buffer): string {
  const boundary = `----${randomBytes(16).toString('hex').toUpperCase()}`;
  return `MIME-Version: 1.0
Content-Type: multipart/signed; protocol="application/x-pkcs7-signature"; micalg="sha-256"; boundary="${boundary}"

This is an S/MIME signed message

--${boundary}
${content}
--${boundary}
Content-Type: application/x-pkcs7-signature; name="smime.p7s"
Content-Transfer-Encoding: base64
Content-Disposition: attachment; filename="smime.p7s"

${base64Lines(signature)}
--${boundary}--

`;
}

export function splitHead(text: string): [head: string, body: string] {
  const gap = /^\r?\n|\n\r?\n/.exec(text);
  if (!gap) throw new Error('mime parse error');
  return [text.slice(0, gap.index), text.slice(gap.index + gap[0].length)];
}

/** The message's structure, and the content that travels beside it, if any. */
export function readMail(text: string): { message: Node; content?: string } {
  const [head, body] = splitHead(text);
  const type = /^content-type:(.*(?:\r?\n[ \t].*)*)/im.exec(head)?.[1] ?? '';
  if (/pkcs7-mime/i.test(type)) return { message: parse(Buffer.from(body, 'base64')) };
  const boundary = /multipart\/signed[^]*boundary="?([^";\r\n]+)/i.exec(type)?.[1];
  const parts = boundary ? `\n${body}`.split(`\n--${boundary}`).slice(1, -1) : [];
  if (parts.length !== 2) throw new Error('invalid mime type');
  const [content, signature] = parts.map((part) => part.slice(part.indexOf('\n') + 1).replace(/\r$/, ''));
  return { message: parse(Buffer.from(splitHead(signature)[1], 'base64')), content: withLineEnds(content) };
}
