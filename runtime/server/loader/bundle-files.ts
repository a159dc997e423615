import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, type BundleFacts } from './bundle.js';
import { readCached, runtimeKey, writeCached, type Compiled } from './cache.js';
import type { Outline } from './outline.js';

/** Bundles modules that are on the disk. Only those that have changed since last time are outlined again. */
export async function bundleFiles(root: string, paths: readonly string[]): Promise<Compiled<BundleFacts>> {
  const kept = readCached<{ key: string; outlines: [string, Outline][] }>(root, 'outlines.json');
  const outlines = new Map(kept?.key === runtimeKey() ? kept.outlines : []);
  const sources = new Map(paths.map((path) => [join(root, path), readFileSync(join(root, path), 'utf8')]));
  const compiled = await bundle(root, sources, outlines);
  writeCached(root, 'outlines.json', JSON.stringify({ key: runtimeKey(), outlines: [...outlines] }));
  return compiled;
}
