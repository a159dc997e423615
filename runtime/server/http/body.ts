// Reads a request's body within the limits. As in PHP, only a POST fills `$_POST` and `$_FILES`.
import type { IncomingMessage } from 'node:http';
import { fromBytes } from '../../php/core.js';
import type { Project } from '../project.js';
import { addField, encodedFields, type Field } from './fields.js';
import { MultipartParser, boundaryOf, type PartHead, type PartSink } from './multipart.js';
import { Rejection } from './rejection.js';
import { isUploadName, removeUploads, saveUpload, type Upload } from './uploads.js';

export interface Body {
  /** Empty for a multipart form, as `php://input` is. */
  raw: Buffer;
  fields: readonly Field[];
  uploads: readonly Upload[];
}

export const NO_BODY: Body = { raw: Buffer.alloc(0), fields: [], uploads: [] };

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

async function eachChunk(request: IncomingMessage, limit: number, take: (chunk: Buffer) => void): Promise<void> {
  const tooLarge = (): Rejection => new Rejection(413, `The body is larger than ${limit} bytes.`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  if (request.readableEnded) {
    const { body } = request as { body?: unknown };
    if (Buffer.isBuffer(body)) return take(body);
    throw new Error('Other middleware has read the body. Mount the app before express.json() and its kin.');
  }
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    if ((size += chunk.length) > limit) throw tooLarge();
    take(chunk);
  }
}

async function readMultipart(request: IncomingMessage, boundary: string, project: Project): Promise<Body> {
  const { limits, program } = project;
  const fields: Field[] = [];
  const uploads: Upload[] = [];
  const names: Field[] = [];
  let [formLimit, saved] = [Infinity, 0];

  function textSink(name: string): PartSink {
    const chunks: Buffer[] = [];
    const end = (): void => {
      const value = fromBytes(Buffer.concat(chunks));
      if (name.toUpperCase() === 'MAX_FILE_SIZE') formLimit = Number.parseInt(value) || Infinity;
      fields.push([name, value]);
    };
    return { write: (bytes) => void chunks.push(bytes), end };
  }

  const parser = new MultipartParser(boundary, ({ name, filename, type }: PartHead): PartSink | undefined => {
    addField(names, [name ?? '', ''], limits);
    if (name === undefined) return undefined;
    if (filename === undefined) return textSink(name);
    if (!isUploadName(name)) return undefined;
    if (filename && ++saved > limits.files) throw new Rejection(400, `More than ${limits.files} files.`);
    uploads.push({ field: name, filename, type, path: '', error: 0, size: 0 });
    return saveUpload(uploads.at(-1)!, program, formLimit);
  });
  try {
    await eachChunk(request, limits.bodyBytes, (chunk) => parser.write(chunk)).finally(() => parser.end());
    return { raw: NO_BODY.raw, fields, uploads };
  } catch (error) {
    removeUploads(uploads);
    throw error;
  }
}

export async function readBody(request: IncomingMessage, project: Project): Promise<Body> {
  const contentType = request.method === 'POST' ? (request.headers['content-type'] ?? '') : '';
  const type = contentType.split(/[;, ]/, 1)[0].toLowerCase();
  const boundary = type === 'multipart/form-data' ? boundaryOf(contentType) : undefined;
  if (boundary) return readMultipart(request, boundary, project);
  const chunks: Buffer[] = [];
  await eachChunk(request, project.limits.bodyBytes, (chunk) => chunks.push(chunk));
  const raw = Buffer.concat(chunks);
  const isForm = type === 'application/x-www-form-urlencoded';
  return { raw, fields: isForm ? encodedFields(fromBytes(raw), project.limits) : [], uploads: [] };
}
