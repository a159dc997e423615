import { posix } from 'node:path';
import type { AppSettings, Framework } from '../codeigniter/framework.js';
import type { ModuleTable } from '../php/core.js';

/** Imports only the framework line that a release belongs to. */
export async function frameworkFor(release: string): Promise<Framework> {
  const line = release.startsWith('4')
    ? import('../codeigniter/ci4/framework.js')
    : import('../codeigniter/classic/framework.js');
  return (await line).framework;
}

/** The PHP files that the runtime stands in for, by path from the app's root: the framework's, and Composer's loader. */
export async function suppliedFiles(settings: AppSettings): Promise<ModuleTable> {
  const { system, vendor } = settings.layout;
  const framework = await frameworkFor(settings.release);
  const composer = vendor ? (await import('../codeigniter/composer/index.js')).composerFiles : {};
  return new Map([
    ...Object.entries(framework.systemFiles(settings)).map(([path, load]) => [posix.join(system, path), load] as const),
    ...Object.entries(composer).map(([path, load]) => [posix.join(vendor!, path), load] as const),
  ]);
}
