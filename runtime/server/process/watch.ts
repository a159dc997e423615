import { readdirSync, statSync, watch } from 'node:fs';
import { join } from 'node:path';

const SETTLE_MILLISECONDS = 150;
const IGNORED = /^\.|^node_modules$/;

/** Calls `changed` after edits to a project's code. Node's recursive watch would take in node_modules, file by file. */
export function watchCode(root: string, changed: () => void): void {
  let timer: NodeJS.Timeout | undefined;

  function noticed(folder: string, name: string, event: string): void {
    if (/\.ts$|^\.env$/.test(name)) {
      clearTimeout(timer);
      timer = setTimeout(changed, SETTLE_MILLISECONDS);
    } else if (event === 'rename' && !IGNORED.test(name)) {
      if (statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory()) add(join(folder, name), true);
    }
  }

  function add(folder: string, isNew: boolean): void {
    try {
      watch(folder, (event, name) => name && noticed(folder, name, event)).on('error', () => {});
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.isDirectory() && !IGNORED.test(entry.name)) add(join(folder, entry.name), isNew);
        else if (isNew) noticed(folder, entry.name, 'change');
      }
    } catch (error) {
      // The app may remove a folder of its own as fast as it made it.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }

  add(root, false);
}
