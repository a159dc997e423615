import type { Finding } from './finding.js';

export interface FramedFinding extends Finding {
  /** The line and its neighbours, numbered. */
  frame?: string;
}

const WIDTH = 110;
/** Reports are committed and pasted, so the values of these are not quoted. */
const SECRET = /((?:pass(?:word|wd)?|secret|key|token)\w*['"]?\]?\s*(?:=>|=|,)\s*)(['"]).+?\2/gi;

function frameOf(lines: readonly string[], line: number): string {
  const first = Math.max(1, line - 1);
  const shown = lines.slice(first - 1, line + 1).map((text) => text.slice(0, 1000).replaceAll('\t', '    ').trimEnd());
  const indent = Math.min(...shown.filter(Boolean).map((text) => text.search(/\S/)));
  const rows = shown.map((text, offset) => {
    const code = text
      .slice(indent)
      .replace(SECRET, '$1$2…$2')
      .replace(/\p{Cc}/gu, '\ufffd');
    const number = String(first + offset).padStart(String(line + 1).length);
    return `${first + offset === line ? '>' : ' '} ${number} | ${code.length > WIDTH ? `${code.slice(0, WIDTH)}…` : code}`;
  });
  return rows.map((row) => row.trimEnd()).join('\n');
}

export function withFrames(findings: readonly Finding[], read: (path: string) => string): FramedFinding[] {
  const linesByFile = new Map<string, string[]>();
  return findings.map((one) => {
    if (!one.line) return one;
    if (!linesByFile.has(one.file)) linesByFile.set(one.file, read(one.file).split(/\r\n?|\n/));
    return { ...one, frame: frameOf(linesByFile.get(one.file)!, one.line) };
  });
}
