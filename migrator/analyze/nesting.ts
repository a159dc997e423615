const NOT_CODE_OR_BRACKET =
  /\?>[^]*?(?:<\?|$)|\/\*[^]*?(?:\*\/|$)|(?:\/\/|#)(?:[^\n\r?]|\?(?!>))*|'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|[[\](){}]/g;

/** How deep a file's brackets go, by a scan that cannot run out of stack as a parser would. */
export function nestingDepth(bytes: Buffer): number {
  let [depth, deepest] = [0, 0];
  for (const [token] of `?>${bytes.toString('latin1')}`.matchAll(NOT_CODE_OR_BRACKET)) {
    if (token.length > 1) continue;
    if ('([{'.includes(token)) deepest = Math.max(deepest, ++depth);
    else if (token !== '#' && depth) depth--;
  }
  return deepest;
}
