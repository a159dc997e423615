// What the app names and nothing declares: a finding, and an error that says where.
import { shortName } from '../parse/ast.js';
import type { Context } from './context.js';
import * as js from './js.js';
import type { Js } from './js.js';

type Missing = 'unknown-function' | 'unknown-class' | 'unknown-method';

/** Says whether the line is taken to fail. One that the app guards with `function_exists` or its kin is not. */
export function reportMissing({ program, unit }: Context, code: Missing, line: number, name: string): boolean {
  const key = shortName(name).toLowerCase();
  // A method is often probed for, or reached, by a name in a variable.
  const guarded = program.probed.has(key) || (code === 'unknown-method' && program.namesInStrings.has(key));
  if (!guarded) program.report(code, unit, line, name);
  else if (code !== 'unknown-method' && !unit.module.library && !program.builtins.otherVersions.has(key))
    program.reportOnce('', 'probed-for', unit, line, code === 'unknown-function' ? `${name}()` : name);
  return !guarded;
}

/** `lookup`, whose error gets this file and line. */
export function failingAt(context: Context, line: number, lookup: Js): Js {
  return context.helper('failingAt', js.value(context.unit.module.path), js.value(line), js.thunk(lookup));
}
