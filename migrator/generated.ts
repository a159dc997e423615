// `reignite/generated`: the converter, for a project whose template engine writes PHP while it runs.
import { relative } from 'node:path';
import type { GeneratedCode, PhpModule } from '../runtime/php/core.js';

/** The value of `convertGenerated` in `reignite.config.ts`. The translator is loaded when it is first needed. */
export async function convertGenerated({ root, php, path, source }: GeneratedCode): Promise<() => PhpModule> {
  const [{ analyze }, { emitModule }, { loadSources }] = await Promise.all([
    import('./analyze/analyze.js'),
    import('./emit/module.js'),
    import('../runtime/server/loader/modules.js'),
  ]);
  const name = relative(root, path);
  const program = analyze({ files: [{ path: name, bytes: source }], php, generated: true });
  const code = emitModule(program, program.modules[0]);
  const { table } = await loadSources(root, [{ path: 'generated.ts', source: name, code }]);
  return [...table.values()][0];
}
