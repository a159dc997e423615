// `$_FILES`, and the temporary files behind it.
import { randomBytes } from 'node:crypto';
import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Program } from '../../php/core.js';
import type { Field } from './fields.js';
import type { PartSink } from './multipart.js';

const UploadError = { none: 0, iniSize: 1, formSize: 2, partial: 3, noFile: 4 } as const;
const UNITS = 'kmg';

export interface Upload {
  field: string;
  filename: string;
  type: string;
  path: string;
  error: number;
  size: number;
}

/** php.ini's `8M` → bytes. Absent, 0 or -1 is no limit. */
export function sizeLimit(setting: string | undefined): number {
  const unit = UNITS.indexOf(setting?.at(-1)?.toLowerCase() ?? '?') + 1;
  return Math.max(0, Number.parseInt(setting ?? '')) * 1024 ** unit || Infinity;
}

/** Saves one part. `formLimit` is the form's own `MAX_FILE_SIZE`. */
export function saveUpload(upload: Upload, { ini }: Program, formLimit: number): PartSink | undefined {
  if (!upload.filename) {
    upload.error = UploadError.noFile;
    return undefined;
  }
  upload.path = join(ini.upload_tmp_dir || tmpdir(), `php${randomBytes(9).toString('hex')}`);
  const file = openSync(upload.path, 'wx', 0o600);
  const iniLimit = sizeLimit(ini.upload_max_filesize);
  return {
    write(bytes: Buffer): void {
      upload.size += bytes.length;
      if (upload.size > iniLimit) upload.error ||= UploadError.iniSize;
      if (upload.size > formLimit) upload.error ||= UploadError.formSize;
      if (!upload.error) writeFileSync(file, bytes);
    },
    end(complete: boolean): void {
      closeSync(file);
      if (!complete) upload.error ||= UploadError.partial;
    },
  };
}

export function removeUploads(uploads: readonly Upload[]): void {
  for (const { path } of uploads) if (path) rmSync(path, { force: true });
}

/** `photo[a]` gives `photo[name][a]`, `photo[size][a]` and so on. */
export function uploadFields({ field, filename, type, path, error, size }: Upload, program: Program): Field[] {
  const bracket = field.endsWith(']') ? field.indexOf('[') : -1;
  const [base, rest] = bracket < 0 ? [field, ''] : [field.slice(0, bracket), field.slice(bracket)];
  const entries = {
    name: filename.slice(Math.max(filename.lastIndexOf('/'), filename.lastIndexOf('\\')) + 1),
    ...(program.versionId >= 80100 && { full_path: filename }),
    type: error ? '' : type,
    tmp_name: error ? '' : path,
    error,
    size: error ? 0 : size,
  };
  return Object.entries(entries).map(([key, value]) => [`${base}[${key}]${rest}`, value]);
}

/** PHP skips a file whose field has stray brackets, which could forge another file's `tmp_name`. */
export function isUploadName(field: string): boolean {
  return /^[^[\]]+(?:\[[^[\]]*\])*$/.test(field);
}
