// Compiled code is kept in the project's `.reignite` folder, and used again while its inputs are unchanged.
import { hash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const CACHE_FOLDER = '.reignite';

export interface Compiled<Facts> {
  code: string;
  map: string;
  /** The absolute paths of the files that went into it. */
  inputs: string[];
  facts: Facts;
}

interface Stamp<Facts> {
  key: string;
  file: string;
  inputs: Record<string, string>;
  facts: Facts;
}

export function digest(contents: string | Buffer): string {
  return hash('sha1', contents, 'base64url');
}

function digestOfFile(path: string): string {
  return existsSync(path) ? digest(readFileSync(path)) : '';
}

/** Changes when the runtime is moved or rebuilt, since compiled code names its files and exports. */
export function runtimeKey(): string {
  const files = ['../../../signatures.json', '../../php/language.js', 'outline.js', 'class-facts.js', 'annotate.js'];
  const digests = files.map((file) => digestOfFile(fileURLToPath(new URL(file, import.meta.url))));
  return digest(`${import.meta.url} ${digests}`);
}

export function readCached<T>(root: string, name: string): T | undefined {
  try {
    return JSON.parse(readFileSync(join(root, CACHE_FOLDER, name), 'utf8'));
  } catch {
    return undefined;
  }
}

/** Writes whole or not at all, since other workers may be reading. Gives false in a read-only project. */
export function writeCached(root: string, name: string, contents: string): boolean {
  const path = join(root, CACHE_FOLDER, name);
  try {
    mkdirSync(join(root, CACHE_FOLDER), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
    return true;
  } catch {
    return false;
  }
}

function importMapped<Exports>(path: string): Promise<Exports> {
  process.setSourceMapsEnabled(true);
  return import(pathToFileURL(path).href);
}

/** Imports code that is not kept, from a private temporary folder. */
export async function importOnce<Exports>(root: string, { code, map }: Compiled<unknown>): Promise<Exports> {
  const folder = mkdtempSync(join(tmpdir(), 'reignite-'));
  try {
    const sourceRoot = `${pathToFileURL(join(root, CACHE_FOLDER)).href}/`;
    if (existsSync(join(root, 'node_modules'))) {
      symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
    }
    writeFileSync(join(folder, 'out.mjs.map'), JSON.stringify({ ...JSON.parse(map), sourceRoot }));
    writeFileSync(join(folder, 'out.mjs'), `${code}//# sourceMappingURL=out.mjs.map\n`);
    return await importMapped(join(folder, 'out.mjs'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export interface CachedBuild<Facts> {
  name: string;
  /** Whatever decides the result beside the contents of its inputs. */
  key?: string;
  build(): Promise<Compiled<Facts>>;
  /** Whether a kept result may be used again. */
  reusable?(facts: Facts): boolean;
}

/** Brings a build up to date, and gives its facts and a function that imports it. */
export async function cached<Exports, Facts>(
  root: string,
  { name, key = '', build, reusable }: CachedBuild<Facts>,
): Promise<{ facts: Facts; load: () => Promise<Exports> }> {
  const fullKey = digest(`${runtimeKey()} ${root} ${key}`);
  const place = (file: string): string => join(root, CACHE_FOLDER, file);
  const old = readCached<Stamp<Facts>>(root, `${name}.json`);
  const unchanged = ([path, seen]: [string, string]): boolean => digestOfFile(path) === seen;
  if (old?.key === fullKey && existsSync(place(old.file)) && reusable?.(old.facts) !== false) {
    if (Object.entries(old.inputs).every(unchanged)) return { ...old, load: () => importMapped(place(old.file)) };
  }
  const compiled = await build();
  const { code, map, facts } = compiled;
  const file = `${name}-${digest(code + map).slice(0, 10)}.mjs`;
  const inputs = Object.fromEntries(compiled.inputs.map((path) => [path, digestOfFile(path)]));
  const kept =
    writeCached(root, `${file}.map`, map) &&
    writeCached(root, file, `${code}//# sourceMappingURL=${file}.map\n`) &&
    writeCached(root, `${name}.json`, JSON.stringify({ key: fullKey, file, inputs, facts }));
  if (kept && old && old.file !== file) for (const end of ['', '.map']) rmSync(place(old.file + end), { force: true });
  return { facts, load: () => (kept ? importMapped(place(file)) : importOnce(root, compiled)) };
}
