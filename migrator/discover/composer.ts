// What Composer's own files say about an app.
import { posix } from 'node:path';
import type { Layout } from '../../runtime/codeigniter/framework.js';
import type { Tree } from './tree.js';

interface Package {
  name: string;
  version: string;
}

interface Lock {
  packages: Package[];
  'packages-dev': Package[];
  'dev-package-names': string[];
}

export interface Composer {
  /** The path of composer.json. */
  file: string;
  requires: Record<string, string>;
  /** `config.platform.php` */
  platform?: string;
  /** The locked or installed version of each package. */
  versions: Map<string, string>;
  /** Packages that only development needs. */
  development: Set<string>;
}

export function readComposer(tree: Tree, { vendor, application, index }: Layout): Composer {
  const homes = [posix.dirname(vendor ?? '.'), '.', posix.dirname(application), posix.dirname(index), application];
  const home = homes.find((folder) => tree.files.has(posix.join(folder, 'composer.json'))) ?? '.';
  const file = posix.join(home, 'composer.json');
  const json = tree.json<{ require: Record<string, string>; config: { platform?: { php?: string } } }>(file);
  const lock = tree.json<Lock>(posix.join(home, 'composer.lock'));
  const installed = tree.json<Lock>(`${vendor}/composer/installed.json`);
  const packages = [...(lock.packages ?? []), ...(Array.isArray(installed) ? installed : (installed.packages ?? []))];
  return {
    file,
    requires: json.require ?? {},
    platform: json.config?.platform?.php,
    versions: new Map(packages.map(({ name, version }: Package) => [name, String(version).replace(/^v/, '')])),
    development: new Set(installed['dev-package-names'] ?? lock['packages-dev']?.map(({ name }) => name)),
  };
}
