import { perRequest, warning, type Mixed } from '../../../core.js';

export class LibXMLError {
  level: Mixed = 3;
  code: Mixed = 0;
  column: Mixed = 0;
  message: Mixed = '';
  file: Mixed = '';
  line: Mixed = 0;
}

export interface Problem {
  /** libxml's number for it. */
  code: number;
  message: string;
  line: number;
  column: number;
}

export const libxmlState: () => {
  collecting: boolean;
  errors: LibXMLError[];
  last?: LibXMLError;
  loaderDisabled: boolean;
} = perRequest(() => ({ collecting: false, errors: [], loaderDisabled: false }));

/** Keeps a problem for `libxml_get_errors`, or else raises it as a warning of `caller`. */
export function reportProblem(caller: string, problem: Problem, silent: boolean = false): void {
  const state = libxmlState();
  state.last = Object.assign(new LibXMLError(), problem, { message: `${problem.message}\n` });
  if (state.collecting) state.errors.push(state.last);
  else if (!silent)
    warning(`${caller}(): ${problem.line ? `Entity: line ${problem.line}: parser error : ` : ''}${problem.message}`);
}
