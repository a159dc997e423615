// Lays out a message's body as every release of CodeIgniter does.
import { randomBytes } from 'node:crypto';
import { quotedPrintable } from './encodings.js';

export interface Attachment {
  name: string;
  type: string;
  disposition: string;
  /** In base64, already cut into lines. */
  content: string;
  /** Set when the HTML refers to it. */
  cid?: string;
}

export interface Draft {
  /** The plain text; for an HTML message its alternative, if it has one. */
  text?: string;
  html?: string;
  attachments: readonly Attachment[];
  charset: string;
  /** The transfer encoding of the plain text. */
  encoding: string;
  newline: string;
  /** The line end inside quoted-printable text. */
  crlf: string;
}

export interface MimePart {
  /** Its `Content-*` lines. */
  headers: string[];
  body: string;
}

function headerSafe(text: string): string {
  return text.replace(/["\r\n]/g, '');
}

function attachmentPart({ name, type, disposition, content, cid }: Attachment): MimePart {
  const headers = [
    `Content-Type: ${headerSafe(type)}; name="${headerSafe(name)}"`,
    `Content-Disposition: ${headerSafe(disposition)};`,
    'Content-Transfer-Encoding: base64',
    ...(cid ? [`Content-ID: <${headerSafe(cid)}>`] : []),
  ];
  return { headers, body: content };
}

function multipart(kind: 'alternative' | 'related' | 'mixed', parts: readonly MimePart[], newline: string): MimePart {
  if (parts.length === 1) return parts[0];
  const boundary = `B_${{ alternative: 'ALT', related: 'REL', mixed: 'ATC' }[kind]}_${randomBytes(7).toString('hex').slice(1)}`;
  const lines = parts.flatMap(({ headers, body }) => [`--${boundary}`, ...headers, '', body]);
  return {
    headers: [`Content-Type: multipart/${kind}; boundary="${boundary}"`],
    body: [...lines, `--${boundary}--`].join(newline),
  };
}

/** The whole body, and the headers that describe it. */
export function composeBody({ text, html, attachments, charset, encoding, newline, crlf }: Draft): MimePart {
  const textPart = (subtype: string, transfer: string, body: string): MimePart => ({
    headers: [`Content-Type: text/${subtype}; charset=${charset}`, `Content-Transfer-Encoding: ${transfer}`],
    body,
  });
  const versions = [
    ...(text === undefined ? [] : [textPart('plain', encoding, text)]),
    ...(html === undefined ? [] : [textPart('html', 'quoted-printable', quotedPrintable(html, crlf))]),
  ];
  if (versions.length === 1 && !attachments.length) return versions[0];
  for (const version of versions) version.body += newline;
  const isEmbedded = ({ cid }: Attachment): boolean => html !== undefined && cid !== undefined;
  const embedded = attachments.filter(isEmbedded).map(attachmentPart);
  const attached = attachments.filter((attachment) => !isEmbedded(attachment)).map(attachmentPart);
  const shown = multipart('related', [multipart('alternative', versions, newline), ...embedded], newline);
  const { headers, body } = multipart('mixed', [shown, ...attached], newline);
  const preamble = [
    'This is a multi-part message in MIME format.',
    'Your email application may not support this format.',
    '',
  ];
  return { headers, body: [...preamble, body].join(newline) };
}
