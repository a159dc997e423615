// What a URL's path names: a public file, a script, or the front controller.
import { readdirSync, statSync, type Stats } from 'node:fs';
import { posix } from 'node:path';
import type { Project } from '../project.js';
import { AccessRules } from './access.js';
import { isInPrivateFolder, isOddSegment, isPrivateName, isWebAsset } from './private-names.js';

export type Resolution =
  | { kind: 'file'; path: string }
  | { kind: 'app' | 'script'; scriptName: string; pathInfo: string }
  | { kind: 'denied' }
  /** A folder, asked for without its last slash. */
  | { kind: 'folder' };

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function isWithin(path: string, folder: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

export class Site {
  readonly #documentRoot: string;
  readonly #index: string;
  /** These are relative to the document root. */
  readonly #public: readonly string[];
  readonly #codeFolders: readonly string[];
  readonly #scripts: ReadonlySet<string>;
  readonly #rules: AccessRules;
  #listing: { at: number; names: Set<string> } = { at: 0, names: new Set() };

  constructor({ config, program }: Project) {
    const { index, application, system, vendor } = config.layout;
    const below = (paths: readonly string[] = []): string[] =>
      paths
        .map((path) => posix.relative(`/${posix.dirname(index)}`, `/${path}`))
        .filter((path) => !/^\.\.(?:\/|$)/.test(path));
    this.#documentRoot = program.cwd;
    this.#index = `/${posix.basename(index)}`;
    this.#public = below(config.public);
    this.#codeFolders = below([application, system, vendor ?? system, 'node_modules'])
      .filter(Boolean)
      .map((path) => path.toLowerCase());
    this.#scripts = new Set(below(config.scripts?.filter((path) => program.modules.has(`${program.root}/${path}`))));
    this.#rules = new AccessRules(program.cwd);
  }

  /** `path` is decoded, and starts with a slash. */
  resolve(path: string): Resolution {
    const scriptName = this.#index;
    if (isWithin(path, scriptName)) return { kind: 'app', scriptName, pathInfo: path.slice(scriptName.length) };
    const relative = path.slice(1).replace(/\/{2,}/g, '/');
    const found = path === '/' ? undefined : (this.#script(relative) ?? this.#file(relative));
    return found ?? { kind: 'app', scriptName, pathInfo: path === '/' ? '' : path };
  }

  #guarded(path: string, resolution: Resolution): Resolution | undefined {
    const access = this.#rules.accessTo(path);
    return access === 'allowed' ? resolution : access === 'denied' ? { kind: 'denied' } : undefined;
  }

  #script(path: string): Resolution | undefined {
    if (!this.#scripts.size) return undefined;
    const end = path.indexOf('.php/');
    const named = end >= 0 ? path.slice(0, end + 4) : path;
    const script = this.#scripts.has(named) ? named : `${path.replace(/\/$/, '')}/index.php`;
    if (!this.#scripts.has(script)) return undefined;
    if (script !== named && !path.endsWith('/')) return this.#guarded(script, { kind: 'folder' });
    const pathInfo = script === named ? path.slice(named.length) : '';
    return this.#guarded(script, { kind: 'script', scriptName: `/${script}`, pathInfo });
  }

  /** The names in the document root, as of a second ago: most paths without a dot are routes, and need no `stat`. */
  #topLevel(): ReadonlySet<string> {
    const now = Date.now();
    if (Math.abs(now - this.#listing.at) > 1000) {
      this.#listing = { at: now, names: new Set(statOf(this.#documentRoot) ? readdirSync(this.#documentRoot) : []) };
    }
    return this.#listing.names;
  }

  #file(asked: string): Resolution | undefined {
    const path = asked.endsWith('/') ? `${asked}index.html` : asked;
    if (!this.#public.some((entry) => isWithin(path, entry))) return undefined;
    if (!path.includes('.') && !this.#topLevel().has(path.split('/', 1)[0])) return undefined;
    if (!this.#public.includes(path)) {
      const name = posix.basename(path);
      if (path.split('/').some(isOddSegment) || isPrivateName(name) || isInPrivateFolder(path)) return undefined;
      if (!isWebAsset(name) && this.#codeFolders.some((folder) => isWithin(path.toLowerCase(), folder)))
        return undefined;
    }
    const absolute = `${this.#documentRoot}/${path}`;
    return statOf(absolute)?.isFile() ? this.#guarded(path, { kind: 'file', path: absolute }) : undefined;
  }
}
