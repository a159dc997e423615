// A lone PHP script, with the files below its folder that it may include.
import { readFileSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { Program, type ProgramOptions, globals, runFile } from '../runtime/php/core.js';
import * as library from '../runtime/php/library/index.js';
import { invoke, type Invocation } from '../runtime/server/command-line.js';
import { loadSources } from '../runtime/server/loader/modules.js';
import { resolvePhp } from '../runtime/server/php-version.js';
import { isSealedByEnvironment } from '../runtime/server/project.js';
import { Refusal } from '../runtime/server/refusal.js';
import type { SourceFile, Translation } from './translate-types.js';
import { translate } from './translate.js';

/** A script may lie in a home folder. Past these counts, the search for its neighbours stops. */
const MAX_FOLDERS = 2000;
const MAX_NEIGHBOURS = 5000;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Nearest first. */
function neighbours(root: string, script: string): SourceFile[] {
  const files: SourceFile[] = [];
  const folders = ['.'];
  for (const folder of folders) {
    for (const entry of entriesOf(join(root, folder))) {
      const path = posix.join(folder, entry.name);
      if (entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name) && folders.length < MAX_FOLDERS)
        folders.push(path);
      if (!entry.isFile() || !/\.(?:php\d?|inc|tpl|[pt]?html?)$/i.test(path) || path === script) continue;
      const bytes = readFileSync(join(root, path));
      if (/\.(?:tpl|html?)$/i.test(path) && !/<\?(?!xml)/.test(bytes.toString('latin1'))) continue;
      if (files.push({ path, bytes, onDemand: true }) >= MAX_NEIGHBOURS) return files;
    }
  }
  return files;
}

export interface TranslatedScript extends Translation {
  root: string;
  /** The script's path inside `root`. */
  name: string;
}

export async function translateScript(file: string, php: string, format: boolean): Promise<TranslatedScript> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new Refusal(`${file} is not a file. Give a PHP script.`);
  const path = realpathSync(file);
  const [root, name, bytes] = [dirname(path), basename(path), readFileSync(path)];
  const mayInclude = /\b(?:include|require)(?:_once)?\b|\bspl_autoload/i.test(bytes.toString('latin1'));
  const files = [{ path: name, bytes }, ...(mayInclude ? neighbours(root, name) : [])];
  return { ...(await translate({ files, php: resolvePhp(php), format })), root, name };
}

export interface ScriptOptions extends Pick<Invocation, 'write' | 'log'>, Pick<ProgramOptions, 'extensions' | 'ini'> {
  php: string;
  args?: readonly string[];
}

/** Converts and runs a script as `php FILE ARGS` would, and gives its exit status. */
export async function runScript(file: string, options: ScriptOptions): Promise<number> {
  const { php, args = [], extensions, ini, ...streams } = options;
  const { root, name, modules, classFiles, magicCalls } = await translateScript(file, php, false);
  const program = new Program({
    php: resolvePhp(php),
    root,
    modules: (await loadSources(root, modules)).table,
    builtins: [library],
    classFiles: new Map(Object.entries(classFiles).map(([cls, path]) => [cls, join(root, path)])),
    magicCalls,
    extensions,
    ini,
    sealed: isSealedByEnvironment(),
  });
  const invocation = { argv: [file, ...args], cwd: process.cwd(), ...streams };
  return invoke(program, invocation, () => runFile(join(root, name), globals()));
}
