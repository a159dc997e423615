// Changes a project all at once. Files are staged beside it, and a journal then commits the whole set of renames.
import { chmodSync, copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, realpathSync } from 'node:fs';
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { JOURNAL_FILE, MANIFEST_FILE } from '../../runtime/server/manifest.js';
import { Refusal } from '../../runtime/server/refusal.js';
import { STATE_FOLDER } from './plan.js';
import type { Changes } from './reconcile.js';

interface Journal {
  /** The staged file named by a position here goes to that path. */
  writes: string[];
  removals: string[];
  folders: string[];
}

const STAGED = dirname(JOURNAL_FILE);

/** The real path of something that may not exist yet. */
function realPlace(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPlace(dirname(path)), basename(path));
}

function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !/^\.\.(?:[\\/]|$)/.test(way) && !isAbsolute(way);
}

/** Refuses a folder that is not this app's to write to. */
export function checkOutput(out: string, source: string): void {
  const place = realPlace(resolve(out));
  if (contains(source, place) || contains(place, source)) {
    throw new Refusal(`--out ${out} overlaps the app, which is never written to. Choose a folder beside it.`);
  }
  if (!existsSync(place)) return;
  if (!statSync(place).isDirectory()) throw new Refusal(`--out ${out} is a file. Choose a new or empty folder.`);
  const names = readdirSync(place).filter((name) => name !== '.git' && name !== '.DS_Store');
  if (names.length && !names.includes(STATE_FOLDER) && !names.includes(MANIFEST_FILE)) {
    throw new Refusal(`--out ${out} holds files that reignite did not write. Choose a new or empty folder.`);
  }
}

/** Completes a committed set of changes, or drops one that was never committed. */
export function settle(out: string): void {
  if (existsSync(join(out, JOURNAL_FILE))) {
    const { writes, removals, folders }: Journal = JSON.parse(readFileSync(join(out, JOURNAL_FILE), 'utf8'));
    for (const path of removals) rmSync(join(out, path), { force: true });
    for (const folder of new Set([...folders, ...writes.map(dirname)]))
      mkdirSync(join(out, folder), { recursive: true });
    for (const [position, path] of writes.entries()) {
      const staged = join(out, STAGED, String(position));
      if (existsSync(staged)) move(staged, join(out, path));
    }
  }
  rmSync(join(out, STAGED), { recursive: true, force: true });
}

/** An uploads folder may be another disk, which a rename cannot reach. */
function move(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
    copyFileSync(from, to);
  }
}

/** Writes the changes where they have no effect yet. `settle` applies them. */
export function stage(out: string, { writes, removals }: Changes, folders: string[]): void {
  mkdirSync(join(out, STAGED), { recursive: true });
  for (const [position, planned] of [...writes.values()].entries()) {
    const staged = join(out, STAGED, String(position));
    if ('contents' in planned) writeFileSync(staged, planned.contents);
    else {
      copyFileSync(planned.from, staged);
      chmodSync(staged, statSync(planned.from).mode | 0o600);
    }
  }
  const journal: Journal = { writes: [...writes.keys()], removals, folders };
  writeFileSync(join(out, `${JOURNAL_FILE}.new`), JSON.stringify(journal));
  renameSync(join(out, `${JOURNAL_FILE}.new`), join(out, JOURNAL_FILE));
}
