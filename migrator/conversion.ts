// The pipeline for a whole app: choose the files, translate them, and write the project.
import type { App } from './discover/app.js';
import { assignRoles } from './discover/selection.js';
import { isFrameworkFile } from './discover/tree.js';
import { assemble } from './project/assemble.js';
import { checkOutput, settle, stage } from './project/output.js';
import { packRuntime } from './project/packed-runtime.js';
import { reconcile } from './project/reconcile.js';
import type { Finding } from './report/finding.js';
import { withFrames, type FramedFinding } from './report/frames.js';
import { conversionFacts } from './report/html/conversion-facts.js';
import { REPORT_FILE, reportPage } from './report/html/page.js';
import { FINDINGS_FILE, findingsPage } from './report/markdown.js';
import { ranked } from './report/ranking.js';
import type { SourceFile, TranslateInput, Translation } from './translate-types.js';
import { translate } from './translate.js';

export interface Conversion {
  converted: number;
  copied: number;
  /** Files in which hand edits and changes to the PHP were combined. */
  merged: string[];
  /** Ranked. */
  findings: FramedFinding[];
  uses: Translation['uses'];
  types: Awaited<Translation['types']>;
}

export async function convertApp(
  app: App,
  out: string,
  options: Pick<TranslateInput, 'onProgress' | 'format'> = {},
): Promise<Conversion> {
  const { tree, layout } = app;
  checkOutput(out, tree.root);
  const roles = await assignRoles(app);
  const files = [...roles].flatMap(([path, role]): SourceFile[] =>
    role === 'convert' || role === 'onDemand' ? [{ path, bytes: tree.bytes(path), onDemand: role === 'onDemand' }] : [],
  );
  const framework = { release: app.release.version, layout };
  const { extensions } = app;
  const translating = translate({ files, php: app.php.version, framework, extensions, ...options });
  // This thread has nothing else to do meanwhile.
  packRuntime();
  const translation = await translating;
  const plan = assemble(app, roles, translation);

  settle(out);
  const changes = reconcile(out, plan.files);
  // The user can do nothing about framework code that their app does not reach.
  const inCode = translation.findings.map((one): Finding =>
    !one.reachable && isFrameworkFile(one.file, layout) ? { ...one, severity: 'note' } : one,
  );
  const findings = withFrames(ranked([...changes.findings, ...app.findings, ...inCode]), (path) => tree.text(path));
  changes.writes.set(FINDINGS_FILE, { contents: findingsPage(findings) });
  const conversion = conversionFacts(app, roles, translation, findings);
  changes.writes.set(REPORT_FILE, { contents: reportPage({ conversion }) });
  stage(out, changes, plan.folders);
  settle(out);
  return {
    converted: translation.modules.length,
    copied: plan.copied,
    merged: changes.merged,
    findings,
    uses: translation.uses,
    types: await translation.types,
  };
}
