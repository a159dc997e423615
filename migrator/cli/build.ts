import { compileEntry } from '../../runtime/server/loader/entry.js';
import { readManifest } from '../../runtime/server/manifest.js';
import { loadProject } from '../../runtime/server/project.js';

/** Fills a project's cache, so that it starts without compiling. Gives the exit status. */
export async function build(folder: string): Promise<number> {
  const { root, problems } = await loadProject(folder);
  await compileEntry(root, readManifest(root).server);
  for (const problem of problems) console.error(problem);
  if (!problems.length) console.log('Built.');
  return problems.length ? 1 : 0;
}
