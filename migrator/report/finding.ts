import { CODE_FINDINGS } from './code-findings.js';
import { PROJECT_FINDINGS } from './project-findings.js';

/** `blocking`: the line throws if it runs. `difference`: it runs, and may answer differently. `note`: worth knowing. */
export type Severity = 'blocking' | 'difference' | 'note';

export interface FindingKind {
  severity: Severity;
  /** `{}` stands for the finding's subject. */
  message: string;
  remedy: string;
}

/** Every finding's text, by code. */
export const CATALOGUE = { ...CODE_FINDINGS, ...PROJECT_FINDINGS };

export type FindingCode = keyof typeof CATALOGUE;

export interface Finding {
  code: FindingCode;
  severity: Severity;
  message: string;
  remedy: string;
  /** Relative to the app's root. */
  file: string;
  /** From 1; 0 for a whole file. */
  line: number;
  /** The function or `Class::method` that holds the line. */
  within?: string;
  /** Whether a route can reach it. */
  reachable: boolean;
  /** The public controller methods that can reach it, as `Class::method`. */
  reachedFrom?: string[];
}

export function finding(code: FindingCode, file: string, line: number, subject: string = ''): Finding {
  const { severity, message, remedy }: FindingKind = CATALOGUE[code];
  return { code, severity, message: message.replace('{}', () => subject), remedy, file, line, reachable: true };
}
