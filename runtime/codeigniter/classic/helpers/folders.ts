import { quietly } from '../../../php/core.js';
import { closedir, opendir, readdir } from '../../../php/library/index.js';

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
