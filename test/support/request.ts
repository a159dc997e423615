import { PhpArray, Program, runRequest, type Exchange, type ProgramOptions } from '../../runtime/php/core.js';
import * as library from '../../runtime/php/library/index.js';

/** Runs `work` as one PHP request. Gives its result, its output and its log; rethrows what it throws. */
export async function inRequest<T>(work: () => T, options: Partial<ProgramOptions> | Program = {}) {
  const program =
    options instanceof Program
      ? options
      : new Program({ php: '8.2', root: process.cwd(), builtins: [library], ...options });
  let [output, result, failure]: [string, Awaited<T>?, { error: unknown }?] = [''];
  const log: string[] = [];
  const exchange: Exchange = {
    sapi: 'cli',
    variables: () => new PhpArray(),
    body: () => Buffer.alloc(0),
    headers: () => [],
    uploads: new Set(),
    write: (text) => void (output += text),
    flush: () => {},
    log: (message) => void log.push(message),
  };
  await runRequest(program, exchange, async () => {
    try {
      result = await work();
    } catch (error) {
      failure = { error };
    }
  });
  if (failure) throw failure.error;
  return { result: result as Awaited<T>, output, log };
}
