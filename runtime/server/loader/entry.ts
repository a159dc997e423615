// The project's own entry points: `reignite.config.ts` and `server.ts`.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure } from 'esbuild';
import { Refusal } from '../refusal.js';
import { cached, type Compiled } from './cache.js';

async function compileFile(root: string, file: string): Promise<Compiled<undefined>> {
  const { compile } = await import('./compile.js');
  const path = join(root, file);
  const meta = { dirname: root, filename: path, url: pathToFileURL(path).href };
  const define = Object.entries(meta).map(([name, value]) => [`import.meta.${name}`, JSON.stringify(value)]);
  try {
    return await compile(root, { entryPoints: [path], define: Object.fromEntries(define) });
  } catch (error) {
    const [first] = (error as BuildFailure).errors ?? [];
    if (!first) throw error;
    throw new Refusal(`${first.location?.file ?? file}:${first.location?.line ?? 1}: ${first.text}`);
  }
}

/** Compiles a TypeScript file at the project's root, and gives a function that imports it. */
export async function compileEntry<Exports>(root: string, file: string): Promise<() => Promise<Exports>> {
  const name = file.replace(/\.ts$/, '');
  return (await cached<Exports, undefined>(root, { name, build: () => compileFile(root, file) })).load;
}
