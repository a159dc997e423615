import { MAX_BYTES } from './elements.js';
import { MalformedXml } from './errors.js';

/** Collects a message, and stops reading as soon as it is too large. */
export async function readBody(chunks: AsyncIterable<Uint8Array>, maxBytes: number = MAX_BYTES): Promise<Buffer> {
  const read: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > maxBytes) throw new MalformedXml('tooLarge', 1);
    read.push(chunk);
  }
  return Buffer.concat(read);
}
