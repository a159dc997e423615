// Lays out the project: the modules, the copied files, and the project's own.
import { hash } from 'node:crypto';
import { basename, join, posix } from 'node:path';
import type { Config } from '../../runtime/server/config.js';
import { MANIFEST_FILE, MANIFEST_FORMAT, type Manifest } from '../../runtime/server/manifest.js';
import { readServerSettings } from '../discover/apache.js';
import type { App } from '../discover/app.js';
import { letterCaseFlags } from '../discover/letter-case.js';
import { entryScripts, linkedPackages, publicEntries } from '../discover/public-files.js';
import { readAsText } from '../discover/read-as-text.js';
import { isPhpName, type Role } from '../discover/roles.js';
import { scaffoldingFindings } from '../discover/scaffolding.js';
import { isFrameworkFile, isWithin } from '../discover/tree.js';
import { packageOf } from '../discover/vendor-folder.js';
import { finding } from '../report/finding.js';
import { FINDINGS_FILE } from '../report/markdown.js';
import type { Translation } from '../translate-types.js';
import { packagesUsed } from './packages.js';
import { ownPackage, packRuntime } from './packed-runtime.js';
import { STATE_FOLDER, type Plan, type Planned } from './plan.js';
import { json, scaffold } from './scaffold.js';
import { withSecretsFromEnvironment } from './secrets.js';

/** Beside the project's own package.json, these would describe the wrong packages. */
const LOCK_FILES = ['package-lock.json', 'npm-shrinkwrap.json', 'yarn.lock', 'pnpm-lock.yaml'];

/** The files to copy. A package that nothing reaches is left out whole. */
function copiedFiles(
  app: App,
  roles: ReadonlyMap<string, Role>,
  modules: readonly string[],
  sources: Map<string, string>,
): string[] {
  const { vendor } = app.layout;
  const packageFolder = (path: string): string | undefined =>
    isWithin(path, vendor) && !isWithin(path, app.layout.system)
      ? `${vendor}/${packageOf(path.slice(vendor!.length + 1))}`
      : undefined;
  const used = new Set([undefined, ...modules.map(packageFolder), ...linkedPackages(app, sources)]);
  const plain = [...roles].flatMap(([path, role]) => (role === 'copy' && used.has(packageFolder(path)) ? [path] : []));
  // A view such as `mail.html` may be read as well as included.
  const templates = modules.filter((path) => !isPhpName(path) && !path.endsWith('.inc'));
  return [...new Set([...plain, ...templates, ...readAsText(app, sources, modules)])];
}

/** Folders with no files are kept, since apps write into them. */
function emptyFolders({ tree, layout }: App): string[] {
  const parents = new Set([...tree.files.keys(), ...tree.folders].map((path) => posix.dirname(path)));
  return [...tree.folders].filter((folder) => !parents.has(folder) && !isWithin(folder, layout.vendor));
}

/** The application folder, and others that hold controllers or models of the app's own. */
function codeFolders({ layout }: App, sources: Iterable<string>): string[] {
  const others = [...sources].flatMap((path) =>
    [layout.application, layout.system, layout.vendor].some((folder) => isWithin(path, folder))
      ? []
      : (/^(.*?modules)\/|^(.+?)\/(?:controllers|models)\//i.exec(path)?.slice(1).find(Boolean) ?? []),
  );
  return [...new Set([layout.application, ...others])];
}

function dataFolders({ tree, layout, writable }: App): string[] {
  const homes = writable ? [writable] : [layout.application, layout.system];
  return homes
    .flatMap((home) => ['cache', 'logs', 'session', 'sessions', 'debugbar'].map((name) => `${home}/${name}`))
    .filter((folder) => tree.folders.has(folder));
}

export function assemble(
  app: App,
  roles: ReadonlyMap<string, Role>,
  translation: Translation,
): Plan & { copied: number } {
  const { tree, layout } = app;
  const modules = translation.modules
    .map((module) => withSecretsFromEnvironment(module, layout.application))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const converted = modules.map(({ source }) => source);
  const sources = new Map(
    converted.filter((path) => roles.get(path) === 'convert').map((path) => [path, tree.text(path)]),
  );
  app.findings.push(...scaffoldingFindings(app, sources));
  const copied = copiedFiles(app, roles, converted, sources);
  const modulePaths = new Set(modules.map(({ path }) => path));
  const manifest: Manifest = {
    format: MANIFEST_FORMAT,
    server: modulePaths.has('server.ts') ? 'reignite.server.ts' : 'server.ts',
    modules: Object.fromEntries(modules.map(({ path, source }) => [path, source])),
    assets: copied
      .filter((path) => path.endsWith('.ts'))
      .map((path) => (modulePaths.has(path) || path === 'server.ts' ? renamed(path) : path)),
    classFiles: translation.classFiles,
    magicCalls: translation.magicCalls,
  };
  const { ini, server } = readServerSettings(app, copied);
  const config: Config = {
    codeigniter: app.release.version,
    php: app.php.version,
    flags: letterCaseFlags(app, sources),
    layout,
    code: codeFolders(app, sources.keys()),
    public: publicEntries(app, copied, sources),
    scripts: entryScripts(app, modules, sources),
    ini,
    extensions: app.extensions,
    ...(Object.keys(server).length > 0 && { server }),
  };

  const packed = packRuntime();
  const runtime = `${STATE_FOLDER}/reignite-${ownPackage.version}-${hash('sha1', packed).slice(0, 8)}.tgz`;
  const name =
    basename(tree.root)
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .replace(/^-|-$/g, '') || 'app';
  const packages = packagesUsed([
    ...modules.flatMap(({ source, code }) => (isFrameworkFile(source, layout) ? [] : [code])),
    tree.text(posix.join(layout.application, '../.env')),
  ]);
  const { generatesCode } = translation;
  if (generatesCode) packages.push('php-parser');
  const own = scaffold({ name, config, manifest, runtime, packages, generatesCode, dataFolders: dataFolders(app) });
  const made = { ...own, [runtime]: packed, [MANIFEST_FILE]: json(manifest), [FINDINGS_FILE]: '' };

  const files = new Map<string, Planned>(Object.entries(made).map(([path, contents]) => [path, { contents }]));
  for (const { path, code } of modules) files.set(path, { contents: code });
  // Compared without case, since the project may be checked out on a disk that ignores it.
  const taken = new Set([...files.keys(), ...LOCK_FILES].map((path) => path.toLowerCase()));
  for (const path of copied) {
    const target = taken.has(path.toLowerCase()) ? renamed(path) : path;
    if (target !== path && !/^(?:readme\.md|\.\w+ignore)$/i.test(path))
      app.findings.push(finding('name-taken', path, 0, target));
    files.set(target, { from: join(tree.root, path) });
  }
  return { files, folders: emptyFolders(app), copied: copied.length };
}

/** `package.json` → `package.original.json` */
function renamed(path: string): string {
  const extension = posix.extname(path);
  return `${path.slice(0, path.length - extension.length)}.original${extension}`;
}
