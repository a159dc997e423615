// Which files a browser may fetch, and which scripts it may run.
import { posix } from 'node:path';
import { AccessRules } from '../../runtime/server/files/access.js';
import { isPrivateName, isWebAsset } from '../../runtime/server/files/private-names.js';
import { finding } from '../report/finding.js';
import type { ConvertedModule } from '../translate-types.js';
import type { App } from './app.js';
import { isWithin } from './tree.js';

const PRIVATE_FOLDER =
  /^(?:logs?|(?:ci_)?sessions?|backups?|dumps?|db|databases?|sql|docker|tests?|config|private|storage)$/i;
const PUBLIC_FILE =
  /^(?!readme|licen[cs]e|change|install|upgrade|phpcs|build\.)[^.].*\.(?:html?|txt|xml|pdf|webmanifest)$|^manifest\.json$/i;
const BUILD_SCRIPT = /^(?:gulpfile|gruntfile|webpack\..*|.*\.config)\.\w+$/i;
const ASSET_FOLDER = /^.*?\/(?:assets?|css|js|images?|img|fonts|public|static|themes?)(?=\/)/i;
const UPLOAD_PATH = /(?:upload_path['"]\]?\s*=>?|\bmkdir\s*\()\s*(?:FCPATH\s*\.\s*)?['"](?:\.?\/)?([a-z][\w-]*)/gi;
const NOT_SCRIPTS =
  /(?:^|\/)(?:controllers|models|views|libraries|helpers|config|language|third_party|vendor|uploads?|attachments|te?mp|cache|logs?)\//i;

function codeFolders({ layout, writable }: App): (string | undefined)[] {
  return [layout.application, layout.system, layout.vendor, writable].filter((folder) => folder !== '.');
}

/** The vendor packages whose files the app's pages link to, as `vendor/acme/theme`. */
export function linkedPackages({ layout, tree }: App, sources: ReadonlyMap<string, string>): Set<string> {
  const links = [...sources.values()].flatMap((code) => [
    ...code.matchAll(/vendor\/([\w.-]+\/[\w.-]+)\/[\w./-]+\.(?:css|js)\b/g),
  ]);
  return new Set(links.map(([, name]) => `${layout.vendor}/${name}`).filter((folder) => tree.folders.has(folder)));
}

/** The `public` list. `copied` are the files that are copied, and `sources` the app's own PHP. */
export function publicEntries(app: App, copied: readonly string[], sources: ReadonlyMap<string, string>): string[] {
  const { tree, layout, findings } = app;
  const home = posix.dirname(layout.index);
  if (!isWithin(layout.application, home) && !isWithin(layout.system, home)) return [home];

  const rules = new AccessRules(posix.join(tree.root, home));
  const entries = new Set(linkedPackages(app, sources));
  const isCode = (path: string): boolean => codeFolders(app).some((folder) => isWithin(path, folder));
  const folders = [...tree.folders].filter((folder) => folder !== home && posix.dirname(folder) === home);
  const made = [...sources.values()].flatMap((code) =>
    [...code.matchAll(UPLOAD_PATH)].map(([, name]) => posix.join(home, name)),
  );
  for (const folder of new Set([...folders, ...made])) {
    const name = posix.basename(folder);
    if (
      isCode(folder) ||
      (/^\.(?!well-known$)|^(?:node_modules|user_guide\w*|var|home|tmp)$/.test(name) &&
        !(name === 'tmp' && tree.folders.has(folder)))
    )
      continue;
    if (!PRIVATE_FOLDER.test(name)) entries.add(folder);
    else if (!name.startsWith('test')) findings.push(finding('folder-not-public', folder, 0));
  }
  for (const path of copied.filter((one) => isWithin(one, home))) {
    const name = posix.basename(path);
    if (posix.dirname(path) === home) {
      if (
        !isPrivateName(name) &&
        !name.startsWith('.') &&
        !BUILD_SCRIPT.test(name) &&
        (isWebAsset(name) || PUBLIC_FILE.test(name))
      )
        entries.add(path);
    } else if (isWebAsset(name) && isWithin(path, layout.application) && !isWithin(path, layout.vendor)) {
      if (rules.accessTo(posix.relative(home, path)) === 'allowed')
        entries.add(ASSET_FOLDER.exec(path)?.[0] ?? posix.dirname(path));
    }
  }
  return [...entries]
    .filter((entry) => ![...entries].some((outer) => outer !== entry && isWithin(entry, outer)))
    .sort();
}

/** The PHP files, beside the front controller, that did something when a browser asked for them. */
export function entryScripts(
  app: App,
  modules: readonly ConvertedModule[],
  sources: ReadonlyMap<string, string>,
): string[] {
  const home = posix.dirname(app.layout.index);
  const rules = new AccessRules(posix.join(app.tree.root, home));
  return modules
    .filter(({ source, code }) => source.endsWith('.php') && /^export default\b/m.test(code))
    .map(({ source }) => source)
    .filter(
      (path) => path !== app.layout.index && isWithin(path, home) && !NOT_SCRIPTS.test(posix.relative(home, path)),
    )
    .filter((path) => !codeFolders(app).some((folder) => isWithin(path, folder)))
    .filter((path) => !/defined\s*\(\s*['"]BASEPATH['"][^;]*\b(?:exit|die)\b/i.test(sources.get(path) ?? ''))
    .filter((path) => rules.accessTo(posix.relative(home, path)) === 'allowed')
    .sort();
}
