import { realpathSync } from 'node:fs';
import { compileEntry } from '../loader/entry.js';
import { readManifest } from '../manifest.js';

/** Runs a project's `server.ts` in this process. */
export async function startServer(folder: string): Promise<void> {
  const { server } = readManifest(folder);
  const load = await compileEntry(realpathSync(folder), server);
  await load();
}
