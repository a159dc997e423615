// The pipeline from PHP files to TypeScript modules: parse, analyze, emit.
import { analyze } from './analyze/analyze.js';
import { outputPath } from './emit/imports.js';
import { emitModule } from './emit/module.js';
import { markReachable } from './report/reachability.js';
import { pagesOf } from './routes/pages.js';
import type { ConvertedModule, TranslateInput, Translation } from './translate-types.js';

/** Below this much source, starting a thread costs more than it saves. */
const THREAD_FROM = 1_000_000;
const STYLE = { printWidth: 120, singleQuote: true, embeddedLanguageFormatting: 'off' } as const;

async function formatted(module: ConvertedModule): Promise<ConvertedModule> {
  const { format } = await import('oxfmt');
  const { code, errors } = await format('module.ts', module.code, STYLE);
  return errors.length ? module : { ...module, code };
}

export async function translateHere(input: TranslateInput): Promise<Translation> {
  const program = analyze(input);
  const modules = program.modules.map((module, done) => {
    input.onProgress?.('emit', done, program.modules.length);
    return { source: module.path, path: outputPath(module.path), code: emitModule(program, module) };
  });
  markReachable(program);
  const checked = input.framework && input.format !== false ? await import('./typecheck/mend.js') : undefined;
  const typeErrors = await checked?.mendTypes(modules);
  const unique = [...program.classes].filter(([, declared]) => declared.length === 1 && !declared[0].conditional);
  return {
    modules: input.format === false ? modules : await Promise.all(modules.map(formatted)),
    findings: program.findings,
    types: typeErrors && {
      errors: typeErrors.length,
      ...(await import('./typecheck/type-share.js')).typeShare(modules)!,
    },
    pages: input.framework ? pagesOf(program) : [],
    classFiles: Object.fromEntries(unique.map(([name, [cls]]) => [name, cls.module!.path])),
    generatesCode: program.generatesCode,
    magicCalls: [...program.magicCalls].sort(),
    uses: { resolved: Object.fromEntries(program.uses.resolved), missing: Object.fromEntries(program.uses.missing) },
  };
}

export async function translate(input: TranslateInput): Promise<Translation> {
  const size = input.files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const built = import.meta.url.endsWith('.js');
  if (size < THREAD_FROM || !built) {
    const result = await translateHere(input).catch((error: unknown) => {
      if (!(error instanceof RangeError && built)) throw error;
    });
    if (result && !(built && result.findings.some(({ code }) => code === 'nested-too-deep'))) return result;
  }
  const { translateInThread } = await import('./translate-in-thread.js');
  return translateInThread(input);
}
