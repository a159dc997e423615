// An app's files, listed once. Paths are relative to its root, with forward slashes.
import { readFileSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Layout } from '../../runtime/codeigniter/framework.js';

const VERSION_CONTROL = /^\.(?:git|svn|hg|bzr)$/;

export function isWithin(path: string, folder: string | undefined): boolean {
  return folder !== undefined && (folder === '.' || path === folder || path.startsWith(`${folder}/`));
}

/** Whether a file is the framework's. In 1.x the application folder lies inside the system folder. */
export function isFrameworkFile(path: string, { system, application }: Layout): boolean {
  return isWithin(path, system) && !isWithin(path, application);
}

export class Tree {
  /** Each file's size, in sorted order. */
  readonly files: Map<string, number> = new Map();
  readonly folders: Set<string> = new Set(['.']);
  /** Links that lead nowhere, or round in a circle. */
  readonly deadLinks: string[] = [];

  constructor(readonly root: string) {
    this.#list('.', [root]);
  }

  bytes(path: string): Buffer {
    return readFileSync(join(this.root, path));
  }

  /** A file's text for searching, or '' if there is no such file. */
  text(path: string): string {
    if (!this.files.has(path)) return '';
    const bytes = this.bytes(path);
    return bytes[0] === 0xff && bytes[1] === 0xfe ? bytes.toString('utf16le') : bytes.toString('utf8');
  }

  json<T>(path: string): Partial<T> {
    try {
      return JSON.parse(this.text(path)) ?? {};
    } catch {
      return {};
    }
  }

  #list(folder: string, above: readonly string[]): void {
    const entries = readdirSync(join(this.root, folder), { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = posix.join(folder, entry.name);
      if (VERSION_CONTROL.test(entry.name) || path === 'node_modules') continue;
      try {
        const stats = statSync(join(this.root, path));
        if (stats.isFile()) this.files.set(path, stats.size);
        if (!stats.isDirectory()) continue;
      } catch (error) {
        if (!entry.isSymbolicLink()) throw error;
        this.deadLinks.push(path);
        continue;
      }
      const real = realpathSync(join(this.root, path));
      if (above.some((outer) => isWithin(outer, real) || real === '/')) this.deadLinks.push(path);
      else {
        this.folders.add(path);
        this.#list(path, [...above, real]);
      }
    }
  }
}
