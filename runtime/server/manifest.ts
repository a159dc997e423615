import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from './refusal.js';

export const MANIFEST_FILE = 'reignite.manifest.json';
export const CONFIG_FILE = 'reignite.config.ts';
/** Exists only while `convert` is moving its files into place. */
export const JOURNAL_FILE = '.conversion/staged/journal.json';
/** Raised when a runtime can no longer run the projects of an older migrator. */
export const MANIFEST_FORMAT = 1;

/** What `convert` learned that the runtime needs. Paths are relative to the project. */
export interface Manifest {
  format: number;
  /** The module that starts the Express server. */
  server: string;
  /** Each converted module, with the PHP file that it stands for. */
  modules: Record<string, string>;
  /** `.ts` files that were the app's own, such as front-end code. They are not modules. */
  assets: string[];
  classFiles: Record<string, string>;
  magicCalls: string[];
}

export function readManifest(root: string): Manifest {
  const path = join(root, MANIFEST_FILE);
  if (existsSync(join(root, JOURNAL_FILE))) {
    throw new Refusal(`A conversion into ${root} stopped as it was finishing. Run it again.`);
  }
  if (!existsSync(path)) {
    throw new Refusal(`${root} has no ${MANIFEST_FILE}. Give the folder that "reignite convert APP --out DIR" wrote.`);
  }
  let manifest: Manifest;
  try {
    manifest = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new Refusal(`${path} cannot be read (${(error as Error).message}). Restore it, or convert again.`);
  }
  if (manifest.format === MANIFEST_FORMAT) return manifest;
  throw new Refusal(
    `${root} has project format ${manifest.format}, and this reignite runs format ${MANIFEST_FORMAT}. ` +
      'Run it with its own runtime (npm install, npm start), or convert again.',
  );
}
