// Decides what becomes of each file of an app.
import { posix } from 'node:path';
import { flagsFor } from '../../runtime/codeigniter/versions.js';
import { suppliedFiles } from '../../runtime/server/frameworks.js';
import { finding } from '../report/finding.js';
import type { App } from './app.js';
import { isPhpName, type Role } from './roles.js';
import { systemRoles } from './system-folder.js';
import { isWithin } from './tree.js';
import { vendorRoles } from './vendor-folder.js';

const DEVELOPMENT_TOOL =
  /^(?:\.[^/]*\.php|\.[^/]+\/.*\.php|(?:preload|rector|phpstan[\w-]*|psalm[\w-]*)\.php|user_guide(?:_src)?\/.*)$/;
const NOT_TEXT = /\.(?:png|jpe?g|gif|ico|webp|pdf|zip|gz|ttf|woff2?|eot|swf|mp[34]|md|rst|sql|map)$/i;
const TEMPLATE_FOLDER = /(?:^|\/)(?:views|templates?|themes?|layouts?)\//i;
const FRAMEWORK_MARK = /^(.+?)\/(?:core\/|codeigniter\/)?CodeIgniter\.php$/;
const FRAMEWORK_PARTS = [
  'database/DB_driver.php',
  'libraries/Benchmark.php',
  'core/Benchmark.php',
  'Config/BaseService.php',
];
const MAX_TEMPLATE_BYTES = 1024 * 1024;

/** Folders of PHPUnit tests, which nothing served can reach. */
function testFolders({ tree, layout }: App): string[] {
  const homes = new Set(['.', layout.application, posix.dirname(layout.application)]);
  const folders = [...homes].flatMap((home) => ['tests', 'test', '.tests'].map((name) => posix.join(home, name)));
  const isTest = (path: string): boolean => isPhpName(path) && /TestCase\b|PHPUnit/.test(tree.text(path));
  return folders.filter(
    (folder) =>
      tree.folders.has(folder) && [...tree.files.keys()].some((path) => isWithin(path, folder) && isTest(path)),
  );
}

/** Copies of CodeIgniter beside the one that the app runs on: an old release, or one that came with an editor's plugin. */
function otherFrameworks({ tree, layout }: App): string[] {
  return [...tree.files.keys()]
    .flatMap((path) => FRAMEWORK_MARK.exec(path)?.[1] ?? [])
    .filter((folder) => !isWithin(layout.system, folder) && !isWithin(layout.application, folder))
    .filter((folder) => folder !== layout.system && folder !== layout.application)
    .filter((folder) => FRAMEWORK_PARTS.some((part) => tree.files.has(`${folder}/${part}`)));
}

/** `include` runs any file, and the loader includes views of any extension. */
function holdsPhp({ tree, layout }: App, path: string): boolean {
  const isTemplate = TEMPLATE_FOLDER.test(path) && isWithin(path, layout.application) && !NOT_TEXT.test(path);
  if (!(isTemplate || /\.(?:inc|tpl|thtml)$/i.test(path)) || tree.files.get(path)! > MAX_TEMPLATE_BYTES) return false;
  // An editor's backup of a view is no view.
  return !/\.php\W|~$|\.(?:bak|old|orig|ts)$/i.test(path) && /<\?(?:php\b|=|\s)/i.test(tree.text(path));
}

function ownRoles(app: App): (path: string) => Role {
  const { layout, writable, findings } = app;
  const tests = testFolders(app);
  findings.push(...tests.map((folder) => finding('tests-left-out', folder, 0)));
  const dataFolders = [writable, `${layout.application}/logs`, `${layout.application}/cache`];
  return (path: string): Role => {
    if (DEVELOPMENT_TOOL.test(path) || tests.some((folder) => isWithin(path, folder))) return 'skip';
    if (dataFolders.some((folder) => folder !== '.' && isWithin(path, folder))) return 'copy';
    return isPhpName(path) || holdsPhp(app, path) ? 'convert' : 'copy';
  };
}

export async function assignRoles(app: App): Promise<Map<string, Role>> {
  const { tree, layout } = app;
  const release = app.release.version;
  const supplied = await suppliedFiles({ release, flags: flagsFor(release), root: tree.root, layout });
  const below = (folder?: string): Set<string> =>
    new Set([...supplied.keys()].filter((path) => isWithin(path, folder)).map((path) => posix.relative(folder!, path)));
  // A file belongs to the innermost of these: 1.x has the application inside system, and Composer has system inside vendor.
  const own = ownRoles(app);
  const areas: [folder: string | undefined, roleOf: (inner: string, path: string) => Role][] = [
    [layout.application, (_, path) => own(path)],
    [layout.system, systemRoles(app, below(layout.system))],
    [layout.vendor, vendorRoles(app, below(layout.vendor))],
  ];
  areas.sort(([a = ''], [b = '']) => b.length - a.length);
  const roles = new Map<string, Role>();
  const copies = otherFrameworks(app);
  app.findings.push(...copies.map((folder) => finding('framework-copy', folder, 0)));
  for (const path of tree.files.keys()) {
    if (isPhpName(path) && copies.some((folder) => isWithin(path, folder))) {
      roles.set(path, 'skip');
      continue;
    }
    const [folder, roleOf] = areas.find(([area]) => isWithin(path, area)) ?? [];
    roles.set(path, roleOf ? roleOf(path.slice(folder!.length + 1), path) : own(path));
  }
  return roles;
}
