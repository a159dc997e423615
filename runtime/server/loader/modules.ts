// From TypeScript files to the `ModuleTable` of a `Program`.
import { fork } from 'node:child_process';
import { join } from 'node:path';
import type { ModuleTable, PhpModule } from '../../php/core.js';
import { logToStderr } from '../log.js';
import type { BundleFacts } from './bundle.js';
import { cached, importOnce, type Compiled } from './cache.js';
import { loadLinked } from './declarations.js';

export interface LoadedModules {
  table: ModuleTable;
  /** The classes that each module exports, by its relative path. */
  classes: Map<string, string[]>;
  /** `file:line: message` for each module that does not compile. It throws when it is used; the others work. */
  problems: string[];
}

type BundleExports = { default: (() => PhpModule)[] };

/** Past this many modules another process does the work, because a server keeps the memory that bundling takes. */
const MOST_BUNDLED_HERE = 50;

function reportLink(error: unknown): void {
  logToStderr({ level: 'error', message: `A module failed to load: ${(error as Error).stack}` });
}

function tableOf(
  root: string,
  modules: Map<string, string>,
  exports: BundleExports,
  facts: BundleFacts,
): LoadedModules {
  const loaded: LoadedModules = { table: new Map(), classes: new Map(), problems: Object.values(facts.broken) };
  for (const [position, [path, source]] of [...modules].entries()) {
    const problem = facts.broken[join(root, path)];
    loaded.classes.set(path, facts.classes[position]);
    loaded.table.set(join(root, source), (): PhpModule => {
      if (problem) throw new SyntaxError(problem);
      return loadLinked(exports.default[position], reportLink);
    });
  }
  return loaded;
}

/** Nothing if the process fails: bundling here then gives the reason. */
function bundledApart(root: string, paths: readonly string[]): Promise<Compiled<BundleFacts> | undefined> {
  return new Promise((resolve) => {
    fork(new URL('bundle-process.js', import.meta.url), {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    })
      .once('message', (compiled: Compiled<BundleFacts>) => resolve(compiled))
      .once('close', () => resolve(undefined))
      .on('error', () => resolve(undefined))
      .send({ root, paths });
  });
}

async function bundled(root: string, paths: readonly string[]): Promise<Compiled<BundleFacts>> {
  const apart = paths.length > MOST_BUNDLED_HERE ? await bundledApart(root, paths) : undefined;
  return apart ?? (await import('./bundle-files.js')).bundleFiles(root, paths);
}

/** Loads a project's modules, given as module path → PHP path. None of them runs until it is asked for. */
export async function loadModules(root: string, modules: Map<string, string>): Promise<LoadedModules> {
  const paths = [...modules.keys()];
  const { facts, load } = await cached<BundleExports, BundleFacts>(root, {
    name: 'app',
    key: paths.join('\n'),
    build: () => bundled(root, paths),
    // What mends a broken module may lie outside it: a package, or a file that it imports.
    reusable: ({ broken }) => Object.keys(broken).length === 0,
  });
  return tableOf(root, modules, await load(), facts);
}

/** Loads modules that are not on the disk, as if they lay under `root`. */
export async function loadSources(
  root: string,
  modules: readonly { path: string; source: string; code: string }[],
): Promise<LoadedModules> {
  const { bundle } = await import('./bundle.js');
  const compiled = await bundle(root, new Map(modules.map(({ path, code }) => [join(root, path), code])));
  const exports = await importOnce<BundleExports>(root, compiled);
  return tableOf(root, new Map(modules.map(({ path, source }) => [path, source])), exports, compiled.facts);
}
