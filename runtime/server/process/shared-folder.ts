import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Names a folder for what a server's workers share, such as APCu's entries. A worker makes it, if one needs it. */
export function sharedFolder(): string {
  const folder = join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), `reignite-${randomUUID()}`);
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
