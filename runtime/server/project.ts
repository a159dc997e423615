// A converted project, loaded and ready to run requests.
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { AppSettings, Framework } from '../codeigniter/framework.js';
import { attachSettings, flagsFor, resolveRelease } from '../codeigniter/versions.js';
import { Program } from '../php/core.js';
import * as library from '../php/library/index.js';
import { problemWithExtensions } from '../php/request/optional-extensions.js';
import { DEFAULT_LIMITS, type Config, type Limits } from './config.js';
import { frameworkFor, suppliedFiles } from './frameworks.js';
import { compileEntry } from './loader/entry.js';
import { loadModules, type LoadedModules } from './loader/modules.js';
import { codePaths, findModules } from './loader/scan.js';
import { logToStderr, type Logger } from './log.js';
import { CONFIG_FILE, readManifest, type Manifest } from './manifest.js';
import { resolvePhp } from './php-version.js';
import { Refusal } from './refusal.js';

export interface Project {
  root: string;
  config: Config;
  limits: Limits;
  log: Logger;
  program: Program;
  framework: Framework;
  /** The modules that do not compile, as `file:line: message`. */
  problems: string[];
}

export function isSealedByEnvironment(): boolean {
  return /^(?:1|true|yes)$/i.test(process.env.REIGNITE_SEALED ?? '');
}

function settingsOf(root: string, config: Config): AppSettings {
  const missing = (['codeigniter', 'php', 'layout'] as const).find((name) => !config[name]);
  if (missing) throw new Refusal(`${CONFIG_FILE} has no "${missing}". It must export default defineConfig({ … }).`);
  const problem = problemWithExtensions(config.extensions ?? []);
  if (problem) throw new Refusal(`${CONFIG_FILE}: ${problem}`);
  try {
    const release = resolveRelease(config.codeigniter);
    return { release, flags: flagsFor(release, config.flags), root, layout: config.layout };
  } catch (error) {
    throw new Refusal(`${CONFIG_FILE}: ${(error as Error).message}`);
  }
}

/** The migrator's table, with the classes written by hand since. A name that two files declare is left out. */
function classFilesOf(
  root: string,
  manifest: Manifest,
  modules: Map<string, string>,
  loaded: LoadedModules,
): Map<string, string> {
  const owners = new Map<string, string | undefined>();
  for (const [path, source] of modules) {
    for (const name of loaded.classes.get(path)!.map((one) => one.toLowerCase())) {
      owners.set(name, owners.has(name) || Object.hasOwn(manifest.modules, path) ? undefined : source);
    }
  }
  const all = [...owners, ...Object.entries(manifest.classFiles)];
  return new Map(all.flatMap(([name, source]) => (source ? [[name, join(root, source)] as const] : [])));
}

/** Reads, compiles and links the project in `folder`. `overrides` take the place of its configuration's entries. */
export async function loadProject(folder: string, overrides: Partial<Config> = {}): Promise<Project> {
  const manifest = readManifest(folder);
  const root = realpathSync(folder);
  const importConfig = await compileEntry<{ default: Config }>(root, CONFIG_FILE);
  const config = { ...(await importConfig()).default, ...overrides };
  const settings = settingsOf(root, config);
  const { layout } = config;
  const framework = await frameworkFor(settings.release);
  const code = config.code ?? [layout.application];
  const modules = findModules(root, manifest, code);
  const loaded = await loadModules(root, modules);
  const supplied = [...(await suppliedFiles(settings))];
  const program = new Program({
    php: resolvePhp(config.php),
    root,
    cwd: dirname(join(root, layout.index)),
    // Where the app has its own version of a system file, that one is used.
    modules: new Map([...supplied.map(([path, load]) => [join(root, path), load] as const), ...loaded.table]),
    builtins: [library, ...framework.builtins(settings)],
    classFiles: classFilesOf(root, manifest, modules, loaded),
    magicCalls: manifest.magicCalls,
    ini: process.env.FALLBACK || config.fallback ? { 'reignite.php_shares_sessions': '1', ...config.ini } : config.ini,
    extensions: config.extensions,
    isCode: codePaths(root, modules.keys(), code),
    convertGenerated: config.convertGenerated,
    ignoresCase: settings.flags.caseInsensitiveFiles,
    sealed: isSealedByEnvironment(),
  });
  attachSettings(program, settings);
  const limits = { ...DEFAULT_LIMITS, ...config.limits };
  return { root, config, limits, log: config.log ?? logToStderr, program, framework, problems: loaded.problems };
}
