// Composer's packages: converted as far as the app reaches them.
import type { App } from './app.js';
import { isPhpName, type Role } from './roles.js';
import { FRAMEWORK_PACKAGES } from './versions.js';

/** The tables that the runtime's autoloader reads. */
const TABLES = /^composer\/(?:autoload_(?:psr4|namespaces|classmap|files)|include_paths|installed)\.php$/;
const NOT_SHIPPED =
  /^(?:tests?|docs?|examples?|samples?|demos?|benchmarks?|\.\w[^/]*)\/|^\.[^/]*$|^(?:rector|phpstan-baseline)\.php$/i;

/** `acme/tool/src/A.php` → `acme/tool` */
export function packageOf(inner: string): string {
  return inner.split('/', 2).join('/');
}

/** CodeIgniter 4 finds the routes, services, helpers and views of these by their file names. */
function frameworkModules({ tree, layout, line }: App): Set<string> {
  const modules = new Set<string>();
  const prefix = `${layout.vendor}/`;
  for (const path of line === 'ci4' ? tree.files.keys() : []) {
    if (!path.startsWith(prefix) || !/\/(?:Config|Helpers|Controllers|Models|Commands|Filters)\/[^/]+\.php$/.test(path))
      continue;
    const name = packageOf(path.slice(prefix.length));
    if (path.endsWith('_helper.php') || (!modules.has(name) && tree.text(path).includes('CodeIgniter\\')))
      modules.add(name);
  }
  return modules;
}

/** Gives the role of each file of the vendor folder, by its path inside it. */
export function vendorRoles(app: App, supplied: ReadonlySet<string>): (inner: string) => Role {
  const table = app.tree.text(`${app.layout.vendor}/composer/autoload_files.php`);
  const alwaysLoaded = new Set([...table.matchAll(/\$vendorDir \. '\/([^']+)'/g)].map(([, inner]) => inner));
  const unused = new Set([
    ...app.composer.development,
    ...FRAMEWORK_PACKAGES,
    ...(app.line === 'ci4' ? ['kint-php/kint'] : []),
  ]);
  const modules = frameworkModules(app);

  return (inner: string): Role => {
    const name = packageOf(inner);
    if (supplied.has(inner) || unused.has(name) || inner.startsWith('bin/')) return 'skip';
    if (TABLES.test(inner) || alwaysLoaded.has(inner)) return 'convert';
    if (NOT_SHIPPED.test(inner.slice(name.length + 1))) return 'skip';
    if (!isPhpName(inner) && !inner.endsWith('.inc')) return 'copy';
    return modules.has(name) ? 'convert' : 'onDemand';
  };
}
