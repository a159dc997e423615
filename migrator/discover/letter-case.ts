import type { Flags } from '../../runtime/codeigniter/versions.js';
import { finding } from '../report/finding.js';
import type { App } from './app.js';

/**
 * On Linux, 3.x finds only controllers and models whose file names start with a capital. An app in which most do not
 * can only have run on a disk that ignores case. A few may be dead code, so they are reported and not decided.
 */
export function letterCaseFlags({ tree, layout, release, findings }: App): Partial<Flags> {
  if (!release.version.startsWith('3')) return {};
  const folders = ['controllers', 'models'].map((name) => `${layout.application}/${name}/`);
  const classes = [...tree.files.keys()].filter(
    (path) => path.endsWith('.php') && folders.some((folder) => path.startsWith(folder)),
  );
  const lower = classes.filter((path) => /\/[a-z][^/]*$/.test(path));
  if (lower.length * 2 > classes.length) return { caseInsensitiveFiles: true };
  findings.push(...lower.map((path) => finding('lower-case-file', path, 0)));
  return {};
}
