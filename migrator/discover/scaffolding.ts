// The table editor of CodeIgniter 1.x, which the runtime does not have.
import { flagsFor } from '../../runtime/codeigniter/versions.js';
import { finding, type Finding } from '../report/finding.js';
import type { App } from './app.js';
import { lineAt, withoutComments } from './source-text.js';

const LOAD = /->load->(?:scaffolding\s*\(|library\(\s*['"]scaffolding['"])/gi;

/** The places that turn scaffolding on. `sources` is the app's own PHP, by path. */
export function scaffoldingFindings({ release }: App, sources: ReadonlyMap<string, string>): Finding[] {
  if (!flagsFor(release.version).scaffolding) return [];
  return [...sources].flatMap(([file, source]) => {
    const code = withoutComments(source);
    return [...code.matchAll(LOAD)].map(({ index }) => finding('scaffolding', file, lineAt(code, index)));
  });
}
