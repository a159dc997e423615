// esbuild, set up so that a project needs no install and shares the running runtime's one instance.
import { createRequire, isBuiltin } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, stop, type BuildOptions, type OnResolveArgs, type OnResolveResult, type Plugin } from 'esbuild';
import { CACHE_FOLDER, type Compiled } from './cache.js';

const { resolve: resolveHere } = createRequire(import.meta.url);

/** `reignite/php` → the URL of the running runtime's file. */
export function runtimeUrl(specifier: string): string {
  return pathToFileURL(resolveHere(specifier)).href;
}

/** Leaves packages to Node, once it is known that they are there: a missing one would fail the whole bundle. */
const packages: Plugin = {
  name: 'packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, async (args: OnResolveArgs): Promise<OnResolveResult | undefined> => {
      const { path, kind, resolveDir } = args;
      if (args.pluginData === packages || kind === 'entry-point') return undefined;
      if (isBuiltin(path) || path.startsWith('file:')) return { path, external: true };
      if (/^reignite(?:\/|$)/.test(path)) return { path: runtimeUrl(path), external: true };
      const { errors } = await bundler.resolve(path, { kind, resolveDir, pluginData: packages });
      if (!errors.length) return { path, external: true };
      if (path === 'express') return { path: runtimeUrl(path), external: true };
      return { errors: [{ text: `The package "${path}" is not installed. Run npm install.` }] };
    });
  },
};

const IDLE_MILLISECONDS = 2000;
let builds = 0;

/** esbuild's process would otherwise keep the memory of its largest build for as long as the server runs. */
function stopWhenIdle(): void {
  setTimeout(() => --builds || void stop(), IDLE_MILLISECONDS).unref();
}

export async function compile(root: string, options: BuildOptions): Promise<Compiled<undefined>> {
  builds++;
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    outfile: join(root, CACHE_FOLDER, 'out.mjs'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    keepNames: true,
    sourcemap: 'external',
    sourcesContent: false,
    legalComments: 'none',
    logLevel: 'silent',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: true } },
    ...options,
    plugins: [...(options.plugins ?? []), packages],
    write: false,
    metafile: true,
  }).finally(stopWhenIdle);
  const [map, code] = ['.map', '.mjs'].map((end) => outputFiles.find(({ path }) => path.endsWith(end))!.text);
  const inputs = Object.keys(metafile.inputs).filter((path) => !/^(?:[\w-]+:|<)/.test(path));
  return { code, map, inputs: inputs.map((path) => resolve(root, path)), facts: undefined };
}
