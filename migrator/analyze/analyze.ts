import { finding, type Finding } from '../report/finding.js';
import type { TranslateInput } from '../translate-types.js';
import { findCaughtErrors } from './caught-errors.js';
import { findCaveats } from './caveats/caveats.js';
import { placeDestructors } from './destructors.js';
import { decideDispatch } from './dispatch.js';
import { inferEffects } from './effects.js';
import { findOrderHazards } from './evaluation-order.js';
import { findFeedback } from './feedback.js';
import { findLoadedMembers } from './framework-types.js';
import { findInternalsInUse } from './framework-internals.js';
import { Inference } from './inference.js';
import { findLentElements } from './lent-elements.js';
import { link } from './link.js';
import { assignMemberKeys } from './member-keys.js';
import { findOptionalExtensions } from './optional-extensions.js';
import { findOutsideWriters } from './outside-writers.js';
import { Program } from './program.js';
import { proveParameters } from './proven-parameters.js';
import { readSources } from './read-sources.js';
import { describeForReflection } from './reflection.js';
import { findTemplateEngines } from './template-engines.js';
import { surveyUses } from './variables.js';

const PASSES: readonly ((program: Program) => void)[] = [
  describeForReflection,
  link,
  findOutsideWriters,
  findCaughtErrors,
  placeDestructors,
  surveyUses,
  findTemplateEngines,
  findLoadedMembers,
  assignMemberKeys,
  findFeedback,
  (program: Program): void => new Inference(program).run(),
  findLentElements,
  decideDispatch,
  inferEffects,
  findOrderHazards,
  findCaveats,
  findOptionalExtensions,
  findInternalsInUse,
  proveParameters,
  (program: Program): void => new Inference(program, true).runTrusting(),
];

/** Each costs a new start, and so many are no longer the fault of a file. */
const MOST_FAULTS = 10;

/** A file on which analysis fails is left out, as one that does not parse is, and the rest of the app converts. */
export function analyze(input: TranslateInput, faults: ReadonlyMap<string, Finding> = new Map()): Program {
  const program = new Program(input);
  readSources(program, faults);
  try {
    for (const [done, pass] of PASSES.entries()) {
      input.onProgress?.('analyze', done, PASSES.length);
      pass(program);
    }
    return program;
  } catch (error) {
    const path = program.reading?.path;
    if (!path || error instanceof RangeError || faults.has(path) || faults.size >= MOST_FAULTS) throw error;
    return analyze(input, new Map([...faults, [path, finding('converter-fault', path, 0, String(error))]]));
  }
}
