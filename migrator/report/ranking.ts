import type { Finding, Severity } from './finding.js';

export const SEVERITIES: readonly Severity[] = ['blocking', 'difference', 'note'];

/** The same for repeats. */
export function findingKey({ file, line, message }: Finding): string {
  return `${file}:${line} ${message}`;
}

/** What a route can reach comes first, and within that the gravest. Repeats are dropped. */
export function ranked(findings: readonly Finding[]): Finding[] {
  const distinct = new Map(findings.map((one) => [findingKey(one), one]));
  const weight = ({ reachable, severity }: Finding): number =>
    SEVERITIES.indexOf(severity) + (severity === 'note' ? 6 : 0) + (reachable ? 0 : 3);
  const byFile = (a: Finding, b: Finding): number => (a.file < b.file ? -1 : a.file > b.file ? 1 : 0);
  return [...distinct.values()].sort((a, b) => weight(a) - weight(b) || byFile(a, b) || a.line - b.line);
}

/** `2 blocking (1 that no route reaches), 5 differences, 1 note` */
export function tally(findings: readonly Finding[]): string {
  const parts = SEVERITIES.flatMap((severity) => {
    const own = findings.filter((one) => one.severity === severity);
    const unreached = own.filter(({ reachable }) => !reachable).length;
    const name = severity === 'blocking' || own.length === 1 ? severity : `${severity}s`;
    return own.length ? [`${own.length} ${name}${unreached ? ` (${unreached} that no route reaches)` : ''}`] : [];
  });
  return parts.join(', ') || 'none';
}

export function placeOf({ file, line }: Finding): string {
  return line ? `${file}:${line}` : file;
}
