// The pipeline from PHP files to TypeScript modules: a draft, whose types are then mended and counted, and its format.
import type * as Drafting from './draft.js';
import { Thread } from './thread.js';
import type { ConvertedModule, TranslateInput, Translation } from './translate-types.js';
import type * as Checking from './typecheck/jobs.js';
import { runtimePaths } from './typecheck/runtime-paths.js';

/** Below this much source, starting a thread costs more than it saves. */
const THREAD_FROM = 1_000_000;
/** The formatter keeps memory for each module that it is working on. */
const FORMATTED_AT_ONCE = 2;
const STYLE = { printWidth: 120, singleQuote: true, embeddedLanguageFormatting: 'off' } as const;

async function formatted(modules: readonly ConvertedModule[]): Promise<ConvertedModule[]> {
  const { format } = await import('oxfmt');
  const result = [...modules];
  const queue = modules.entries();
  const work = async (): Promise<void> => {
    for (const [position, module] of queue) {
      const { code, errors } = await format('module.ts', module.code, STYLE);
      if (!errors.length) result[position] = { ...module, code };
    }
  };
  await Promise.all(Array.from({ length: FORMATTED_AT_ONCE }, work));
  return result;
}

/** `undefined` if the code is nested too deeply for this thread's stack. */
async function draftHere(input: TranslateInput): Promise<Translation | undefined> {
  try {
    const result = (await import('./draft.js')).draft(input, input.onProgress);
    return result.findings.some(({ code }) => code === 'nested-too-deep') ? undefined : result;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function draftInThread({ onProgress, ...input }: TranslateInput): Promise<Translation> {
  const thread = new Thread<typeof Drafting>(new URL('draft.js', import.meta.url));
  return thread.run('draft', input, onProgress).finally(() => thread.end());
}

async function drafted(input: TranslateInput): Promise<Translation> {
  const size = input.files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  return (size < THREAD_FROM ? await draftHere(input) : undefined) ?? draftInThread(input);
}

export async function translate(input: TranslateInput): Promise<Translation> {
  if (input.format === false) return drafted(input);
  if (!input.framework || !runtimePaths()) {
    const translation = await drafted(input);
    return { ...translation, modules: await formatted(translation.modules) };
  }
  const checking = new Thread<typeof Checking>(new URL('typecheck/jobs.js', import.meta.url));
  try {
    const line = Number.parseInt(input.framework.release);
    const [translation] = await Promise.all([drafted(input), checking.run('prepare', line)]);
    const { mended, errors } = await checking.run('mend', translation.modules);
    const counting = checking.run('count', undefined).finally(() => checking.end());
    return {
      ...translation,
      types: counting.then((share) => ({ errors, ...share })),
      modules: await formatted(mended),
    };
  } catch (error) {
    await checking.end();
    throw error;
  }
}
