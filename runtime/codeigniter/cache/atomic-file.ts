import { randomBytes } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** Writes a file so that a reader, or a crash, never meets half of it. Says whether it could. */
export function replaceFile(path: string, contents: Buffer, mode: number): boolean {
  const draft = `${dirname(path)}/.${randomBytes(8).toString('hex')}.tmp`;
  try {
    writeFileSync(draft, contents, { mode });
    renameSync(draft, path);
    return true;
  } catch {
    try {
      rmSync(draft, { force: true });
    } catch {
      // The folder itself is missing or closed, so there is no draft.
    }
    return false;
  }
}
