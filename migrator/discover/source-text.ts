// Searching PHP as text, where that is enough.
const COMMENT = /^[ \t]*(?:\/\/|#).*$|^[ \t]*\/\*[^]*?\*\//gm;

/** Without the comments that start a line. Line numbers stay. */
export function withoutComments(source: string): string {
  return source.replace(COMMENT, (comment) => comment.replace(/[^\n]/g, ''));
}

export function lineAt(code: string, offset: number): number {
  return code.slice(0, offset).split('\n').length;
}
