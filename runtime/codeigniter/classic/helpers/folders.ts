import { quietly } from '../../../php/core.js';
import { closedir, opendir, readdir } from '../../../php/library/index.js';

/** Files that keep a web server out of a folder. */
export const GUARD_FILES = /^(?:\.htaccess|index\.(?:html?|php)|web\.config)$/i;

/** A folder's entries in the order that `readdir` gives them, or `undefined` if it cannot be opened. */
export function entriesOf(folder: string): string[] | undefined {
  const handle = quietly(() => opendir(folder));
  if (!handle) return undefined;
  const names: string[] = [];
  for (let name = readdir(handle); name !== false; name = readdir(handle))
    if (name !== '.' && name !== '..') names.push(name);
  closedir(handle);
  return names;
}
