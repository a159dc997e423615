// From PHP files to TypeScript that is neither checked nor formatted: parse, analyze, emit.
import { analyze } from './analyze/analyze.js';
import { outputPath } from './emit/imports.js';
import { emitModule } from './emit/module.js';
import { markReachable } from './report/reachability.js';
import { pagesOf } from './routes/pages.js';
import type { TranslateInput, Translation } from './translate-types.js';

type Progress = TranslateInput['onProgress'];

/** A hundred steps a phase are enough, and each wakes another thread. */
function sparingly(report: Progress): Progress {
  return report && ((phase, done, total): void => void (done % Math.ceil(total / 100) || report(phase, done, total)));
}

export function draft(input: TranslateInput, report?: Progress): Translation {
  const onProgress = sparingly(report);
  // A `Buffer` that has come from another thread is a plain array of bytes.
  const files = input.files.map((file) => ({
    ...file,
    bytes: Buffer.from(file.bytes.buffer, file.bytes.byteOffset, file.bytes.length),
  }));
  const program = analyze({ ...input, files, onProgress });
  const modules = program.modules.map((module, done) => {
    onProgress?.('emit', done, program.modules.length);
    return { source: module.path, path: outputPath(module.path), code: emitModule(program, module) };
  });
  markReachable(program);
  const unique = [...program.classes].filter(([, declared]) => declared.length === 1 && !declared[0].conditional);
  return {
    modules,
    findings: program.findings,
    pages: input.framework ? pagesOf(program) : [],
    classFiles: Object.fromEntries(unique.map(([name, [cls]]) => [name, cls.module!.path])),
    generatesCode: program.generatesCode,
    magicCalls: [...program.magicCalls].sort(),
    uses: { resolved: Object.fromEntries(program.uses.resolved), missing: Object.fromEntries(program.uses.missing) },
  };
}
