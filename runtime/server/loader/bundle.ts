// An app's modules as one ES module, whose default export lists a function that loads each.
import { dirname, relative, resolve } from 'node:path';
import type { BuildFailure, Plugin } from 'esbuild';
import { SUPPORT_SPECIFIER, annotate, importedPath, type OutlinedModule } from './annotate.js';
import { digest, type Compiled } from './cache.js';
import { compile, runtimeUrl } from './compile.js';
import { outlineOf, type Outline } from './outline.js';

export interface BundleFacts {
  /** Why a module does not compile, by its absolute path. */
  broken: Record<string, string>;
  /** The classes that each module exports, in the order of the sources. */
  classes: string[][];
}

/** Stands in for a module that does not compile. Its importers load, and fail only where they use it. */
function brokenModule(reason: string): string {
  const fail = `if (key !== '__esModule') throw new SyntaxError(${JSON.stringify(reason)});`;
  return `module.exports = Object.create(new Proxy({}, { get(_, key) { ${fail} } }));`;
}

/** Names the exports one by one, so that importing a wrong name is the error of one module. */
async function runtimeModule(specifier: string): Promise<string> {
  const url =
    specifier === SUPPORT_SPECIFIER ? new URL('declarations.js', import.meta.url).href : runtimeUrl(specifier);
  return `export { ${Object.keys(await import(url)).join(', ')} } from ${JSON.stringify(url)};`;
}

/** esbuild takes paths that differ only in letter case for one file, unless a suffix tells them apart. */
function caseSuffixes(paths: Iterable<string>): Map<string, string> {
  const seen = new Set<string>();
  const suffixes = new Map<string, string>();
  for (const path of paths) {
    if (seen.has(path.toLowerCase())) suffixes.set(path, `?${suffixes.size}`);
    seen.add(path.toLowerCase());
  }
  return suffixes;
}

function modulesPlugin(sources: ReadonlyMap<string, string>, broken: Readonly<Record<string, string>>): Plugin {
  const suffixes = caseSuffixes(sources.keys());
  return {
    name: 'modules',
    setup(bundler) {
      bundler.onResolve({ filter: /^reignite[/:]/ }, ({ path }) => {
        if (path !== SUPPORT_SPECIFIER) runtimeUrl(path);
        return { path, namespace: 'runtime' };
      });
      bundler.onResolve({ filter: /^\./ }, (args) => {
        const path = importedPath(args.resolveDir, args.path);
        if (!sources.has(path)) return undefined;
        return { path, namespace: path in broken ? 'broken' : 'file', suffix: suffixes.get(path) };
      });
      bundler.onLoad({ filter: /./, namespace: 'runtime' }, async ({ path }) => ({
        contents: await runtimeModule(path),
      }));
      bundler.onLoad({ filter: /./, namespace: 'broken' }, ({ path }) => ({ contents: brokenModule(broken[path]) }));
      bundler.onLoad({ filter: /\.ts$/, namespace: 'file' }, ({ path }) =>
        sources.has(path) ? { contents: sources.get(path), loader: 'ts', resolveDir: dirname(path) } : undefined,
      );
    },
  };
}

/** Adds the modules that a failed build blames to `broken`, and says whether there was a new one. */
function blame(root: string, failure: BuildFailure, known: ReadonlyMap<string, string>, facts: BundleFacts): boolean {
  const before = Object.keys(facts.broken).length;
  for (const { location, text } of failure.errors ?? []) {
    const path = resolve(root, location?.file ?? '');
    if (known.has(path)) facts.broken[path] ??= `${location!.file}:${location!.line}: ${text}`;
  }
  return Object.keys(facts.broken).length > before;
}

/** `sources` is TypeScript by absolute path. `outlines`, by digest, is left holding the outlines of these sources. */
export async function bundle(
  root: string,
  sources: ReadonlyMap<string, string>,
  outlines: Map<string, Outline> = new Map(),
): Promise<Compiled<BundleFacts>> {
  const earlier = new Map(outlines);
  const modules = new Map<string, OutlinedModule>();
  const facts: BundleFacts = { broken: {}, classes: [] };
  outlines.clear();
  for (const [path, code] of sources) {
    const key = digest(code);
    const outline = earlier.get(key) ?? outlineOf(path, code);
    outlines.set(key, outline);
    modules.set(path, { code, outline });
    facts.classes.push(outline.classes);
    if (outline.error) facts.broken[path] = `${relative(root, path)}:${outline.error}`;
  }
  const loaders = [...sources.keys()].map((path) => `() => require(${JSON.stringify(`./${relative(root, path)}`)})`);
  const options = {
    stdin: { contents: `export default [\n${loaders.join(',\n')}\n];`, resolveDir: root },
    plugins: [modulesPlugin(annotate(modules), facts.broken)],
  };
  for (;;) {
    try {
      return { ...(await compile(root, options)), facts };
    } catch (error) {
      if (!blame(root, error as BuildFailure, sources, facts)) throw error;
    }
  }
}
