// What PHP keeps in shared memory. One process keeps it in a map; the workers of a server keep it in one folder,
// which is in memory where the system has /dev/shm.
import { hash } from 'node:crypto';
import { mkdirSync, openSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { canonical, current, toBytes } from '../../core.js';
import { lockBlocking, unlockFile } from '../system/filesystem/locks.js';

export interface Entry {
  key: string;
  /** Serialized. */
  value: string;
  /** In seconds, as the times are. 0 is for ever. */
  ttl: number;
  created: number;
  modified: number;
}

export interface SharedTable {
  get(key: string): Entry | undefined;
  set(entry: Entry): void;
  delete(key: string): void;
  all(): Entry[];
  /** Runs `work` while no other worker runs one. Every change is made inside it. */
  alone<T>(work: () => T): T;
}

const LOCK_PATIENCE = 10_000;

class MemoryTable implements SharedTable {
  readonly #entries: Map<string, Entry> = new Map();

  get(key: string): Entry | undefined {
    return this.#entries.get(canonical(key));
  }

  set(entry: Entry): void {
    this.#entries.set(canonical(entry.key), entry);
  }

  delete(key: string): void {
    this.#entries.delete(canonical(key));
  }

  all(): Entry[] {
    return [...this.#entries.values()];
  }

  alone<T>(work: () => T): T {
    return work();
  }
}

class FolderTable implements SharedTable {
  readonly #lock: number;

  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.#lock = openSync(join(folder, '.lock'), 'a');
  }

  #path(key: string): string {
    return join(this.folder, hash('sha256', toBytes(key)));
  }

  #read(path: string): Entry | undefined {
    try {
      return JSON.parse(readFileSync(path, 'utf8'));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw error;
    }
  }

  get(key: string): Entry | undefined {
    return this.#read(this.#path(key));
  }

  /** Readers take no lock, so an entry is put in place whole. */
  set(entry: Entry): void {
    const draft = join(this.folder, '.draft');
    writeFileSync(draft, JSON.stringify(entry));
    renameSync(draft, this.#path(entry.key));
  }

  delete(key: string): void {
    rmSync(this.#path(key), { force: true });
  }

  all(): Entry[] {
    const names = readdirSync(this.folder).filter((name) => name[0] !== '.');
    return names.flatMap((name) => this.#read(join(this.folder, name)) ?? []);
  }

  alone<T>(work: () => T): T {
    if (!lockBlocking(this.#lock, LOCK_PATIENCE)) throw new Error(`Another worker does not unlock ${this.folder}.`);
    try {
      return work();
    } finally {
      unlockFile(this.#lock, this.folder);
    }
  }
}

/** The app's table of this name. A server with several workers names their folder in `REIGNITE_SHARED_FOLDER`. */
export function sharedTable(name: string): SharedTable {
  const folder = process.env.REIGNITE_SHARED_FOLDER;
  return folder ? new FolderTable(join(folder, `${name}-${hash('sha1', current().program.root)}`)) : new MemoryTable();
}
