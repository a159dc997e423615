import type { Framework } from '../codeigniter/framework.js';

/** Imports only the framework line that a release belongs to. */
export async function frameworkFor(release: string): Promise<Framework> {
  const line = release.startsWith('4') ? 'ci4' : 'classic';
  return (await import(`../codeigniter/${line}/framework.js`)).framework;
}
