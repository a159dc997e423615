import type { Mixed } from '../../runtime/php/values/types.js';
import type { Notes } from './ast.js';
import type { Comments } from './comments.js';
import type { Names } from './names.js';

/** A node of php-parser, whose own type declarations do not match what it builds. */
export type Raw = Mixed;

/** The state of reading one file. */
export interface Reader {
  /** As `PHP_VERSION_ID`. */
  php: number;
  source: string;
  names: Names;
  comments: Comments;
  strictTypes: boolean;
  /** For code that stands in a string: the line of that string. */
  fixedLine?: number;
  /** Where the data after `__halt_compiler();` starts. */
  haltOffset?: number;
}

export class PhpSyntaxError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

export function lineOf(reader: Reader, node: Raw): number {
  return reader.fixedLine ?? node.loc?.start.line ?? 0;
}

export function withNotes<T>(reader: Reader, node: Raw, read: () => T): [T, Notes | undefined] {
  return node.loc ? reader.comments.around(node.loc.start.offset, node.loc.end.offset, read) : [read(), undefined];
}

/** php-parser gives some names as text and some as identifier nodes. */
export function identifier(node: Raw): string {
  return typeof node === 'string' ? node : node.name;
}

export function writtenName(node: Raw): string {
  return node.kind.endsWith('reference')
    ? (node.raw ?? node.name)
    : node.resolution === 'rn'
      ? `namespace\\${node.name}`
      : node.name;
}
