// Compares a new conversion with the last one and with the disk, so that nothing changed in the project is overwritten.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { merge } from 'node-diff3';
import { MANIFEST_FILE } from '../../runtime/server/manifest.js';
import { finding, type Finding } from '../report/finding.js';
import { FINDINGS_FILE } from '../report/markdown.js';
import { STATE_FOLDER, type Planned } from './plan.js';

/** A file as a conversion made it. `text` is kept for what can be merged. */
interface Version {
  digest: string;
  text?: string;
  /** The common ancestor, while a conflict is open. */
  before?: Version;
}

export interface Changes {
  writes: Map<string, Planned>;
  removals: string[];
  merged: string[];
  findings: Finding[];
}

export const BASELINE_FILE = `${STATE_FOLDER}/baseline.json.gz`;
const ALWAYS_REWRITTEN = [MANIFEST_FILE, FINDINGS_FILE];

function digestOfFile(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return stats && 'not a file';
  const [digest, file, buffer] = [
    createHash('sha1'),
    openSync(path, 'r'),
    Buffer.allocUnsafe(Math.min(stats.size, 1 << 20)),
  ];
  for (let size; (size = readSync(file, buffer)) > 0;) digest.update(buffer.subarray(0, size));
  closeSync(file);
  return digest.digest('hex');
}

function versionOf(planned: Planned): Version {
  if ('from' in planned) return { digest: digestOfFile(planned.from)! };
  const { contents } = planned;
  return {
    digest: createHash('sha1').update(contents).digest('hex'),
    text: typeof contents === 'string' ? contents : undefined,
  };
}

function readBaseline(out: string): Map<string, Version> {
  const path = join(out, BASELINE_FILE);
  return new Map(existsSync(path) ? JSON.parse(gunzipSync(readFileSync(path)).toString()) : []);
}

/** A three-way merge by lines. A checkout may have changed the line ends. */
function mergeText(edited: string, base: string, next: string): { text: string; conflict: boolean } {
  const [ours, ancestor, theirs] = [edited, base, next].map((text) => text.split(/\r?\n/));
  const { conflict, result } = merge(ours, ancestor, theirs, { label: { a: 'project', b: 'PHP app' } });
  return { text: result.join(edited.includes('\r\n') ? '\r\n' : '\n'), conflict };
}

export function reconcile(out: string, files: ReadonlyMap<string, Planned>): Changes {
  const changes: Changes = { writes: new Map(), removals: [], merged: [], findings: [] };
  const old = readBaseline(out);
  const baseline = new Map<string, Version>();
  for (const [path, planned] of files) {
    if (ALWAYS_REWRITTEN.includes(path)) {
      changes.writes.set(path, planned);
      continue;
    }
    const [place, aside] = [join(out, path), `${path}.conflict`];
    const unresolved = old.get(path)?.before && existsSync(join(out, aside));
    const base = unresolved ? old.get(path)!.before : old.get(path);
    const [next, onDisk] = [versionOf(planned), digestOfFile(place)];
    baseline.set(path, next);
    if (onDisk === next.digest) continue;
    if (onDisk === base?.digest || path.startsWith(STATE_FOLDER)) changes.writes.set(path, planned);
    else if (next.digest !== base?.digest) {
      const mergeable = onDisk && base?.text !== undefined && next.text !== undefined;
      const result = mergeable ? mergeText(readFileSync(place, 'utf8'), base.text!, next.text!) : undefined;
      if (result && !result.conflict) {
        changes.writes.set(path, { contents: result.text });
        changes.merged.push(path);
        if (unresolved) changes.removals.push(aside);
      } else {
        changes.writes.set(aside, result ? { contents: result.text } : planned);
        changes.findings.push(finding('merge-conflict', path, 0, aside));
        next.before = { digest: base?.digest ?? '', text: base?.text };
      }
    }
  }
  for (const [path, { digest }] of old) {
    const onDisk = files.has(path) ? undefined : digestOfFile(join(out, path));
    if (onDisk === digest) changes.removals.push(path);
    else if (onDisk) changes.findings.push(finding('source-removed', path, 0));
  }
  changes.writes.set(BASELINE_FILE, { contents: gzipSync(JSON.stringify([...baseline])) });
  return changes;
}
