// The functions that read an archive before `ZipArchive` did.
import { Resource, deprecation, fromBytes, phpAtLeast, str, toBytes, toInt, wrongType } from '../../../core.js';
import type { Mixed, PhpArray, Value } from '../../../core.js';
import { ZipArchive } from './archive.js';

class Directory extends Resource {
  next: number = 0;

  constructor(readonly archive: ZipArchive) {
    super('Zip Directory');
  }
}

class Entry extends Resource {
  /** What has not been read, once reading has begun. */
  rest: Buffer | undefined;

  constructor(
    readonly archive: ZipArchive,
    readonly status: PhpArray,
  ) {
    super('Zip Entry');
  }
}

function deprecated(caller: string): void {
  if (phpAtLeast(8)) deprecation(`Function ${caller}() is deprecated`);
}

function using<T extends Resource>(
  caller: string,
  kind: new (...args: never[]) => T,
  handle: Value,
  work: (found: T) => Mixed,
): Mixed {
  deprecated(caller);
  return handle instanceof kind
    ? work(handle)
    : wrongType(caller, 1, kind.name === 'Entry' ? 'zip_entry' : 'zip', 'resource', handle);
}

/** A resource, or the number of what went wrong. */
export function zip_open(filename: Value): Mixed {
  deprecated('zip_open');
  const archive = new ZipArchive();
  const outcome = archive.open(filename);
  return outcome === true ? new Directory(archive) : outcome;
}

export function zip_read(zip: Value): Mixed {
  return using('zip_read', Directory, zip, (directory) => {
    const status = directory.archive.statIndex(directory.next++);
    return status && new Entry(directory.archive, status);
  });
}

export function zip_close(zip: Value): void {
  using('zip_close', Directory, zip, (directory) => (directory.closed = true));
}

export function zip_entry_open(zip_dp: Value, zip_entry: Value, _mode: Value = 'rb'): boolean {
  return using('zip_entry_open', Directory, zip_dp, () => zip_entry instanceof Entry);
}

export function zip_entry_close(zip_entry: Value): boolean {
  return using('zip_entry_close', Entry, zip_entry, (entry) => (entry.closed = true));
}

export function zip_entry_read(zip_entry: Value, len: Value = 1024): string {
  return using('zip_entry_read', Entry, zip_entry, (entry) => {
    const rest = entry.rest ?? toBytes(str(entry.archive.getFromIndex(entry.status.get('index'))));
    const size = toInt(len) > 0 ? toInt(len) : 1024;
    entry.rest = rest.subarray(size);
    return fromBytes(rest.subarray(0, size));
  });
}

export function zip_entry_name(zip_entry: Value): string {
  return using('zip_entry_name', Entry, zip_entry, ({ status }) => status.get('name'));
}

export function zip_entry_filesize(zip_entry: Value): number {
  return using('zip_entry_filesize', Entry, zip_entry, ({ status }) => status.get('size'));
}

export function zip_entry_compressedsize(zip_entry: Value): number {
  return using('zip_entry_compressedsize', Entry, zip_entry, ({ status }) => status.get('comp_size'));
}

export function zip_entry_compressionmethod(zip_entry: Value): string {
  return using('zip_entry_compressionmethod', Entry, zip_entry, ({ status }) =>
    status.get('comp_method') ? 'deflated' : 'stored',
  );
}
