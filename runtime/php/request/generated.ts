// PHP that a template engine writes. Only the engine's own `include` and `eval` come here.
import { hash } from 'node:crypto';
import { FatalError, raise } from '../objects/exceptions.js';
import type { MaybePromise } from '../values/types.js';
import { current, perProgram } from './context.js';
import type { PhpModule } from './program.js';

/** A module is never unloaded, so code that differs on every request must not be taken for ever. */
const MOST_MODULES = 10_000;

const converted = perProgram(() => new Map<string, MaybePromise<PhpModule>>());

/** The module for `source`, as if it lay at `path`. Only the first request to meet a text waits. */
export function generatedModule(path: string, source: Buffer): MaybePromise<PhpModule> {
  const { program } = current();

  const [modules, key] = [converted(), `${hash('sha1', source)} ${path}`];
  if (!modules.has(key)) {
    if (modules.size >= MOST_MODULES)
      raise(FatalError, `The app has generated more than ${MOST_MODULES} pieces of PHP`);
    const loading = program.convertGenerated!({ root: program.root, php: program.version, path, source }).then(
      (load) => {
        const module = program.adopt(path, load());
        modules.set(key, module);
        return module;
      },
    );
    loading.catch(() => modules.delete(key));
    modules.set(key, loading);
  }
  return modules.get(key)!;
}
