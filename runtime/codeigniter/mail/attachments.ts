import { peek, str, type Value } from '../../php/core.js';
import { basename } from '../../php/library/index.js';
import type { Attachment } from './mime.js';

/** An attachment, from the array in which every release keeps it. */
export function toAttachment(row: Value): Attachment {
  const [type, disposition, content] = ['type', 'disposition', 'content'].map((key) => str(peek(row, key)));
  return {
    name: str(peek(row, 'name', 1) ?? basename(peek(row, 'name', 0))),
    type,
    disposition,
    content,
    cid: peek(row, 'cid') ?? undefined,
  };
}
