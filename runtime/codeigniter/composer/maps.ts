// Composer's generated maps, read once for each app.
import { resolve } from 'node:path';
import { PhpArray, current, modulePath, now, peek, perProgram, runFile, toArray } from '../../php/core.js';

export interface ComposerMaps {
  /** Folders by prefix, which ends in a backslash. */
  psr4: ReadonlyMap<string, readonly string[]>;
  psr0: ReadonlyMap<string, readonly string[]>;
  classes: ReadonlyMap<string, string>;
  /** The files to include at once. Those of packages that were not converted are left out. */
  files: readonly string[];
}

function generated(vendor: string, name: string): PhpArray {
  const path = `${vendor}/composer/${name}.php`;
  return current().program.modules.has(path) ? toArray(now(runFile(path))) : new PhpArray();
}

function foldersByPrefix(map: PhpArray): Map<string, string[]> {
  return new Map(
    map.entries().map(([prefix, paths]) => [
      String(prefix),
      toArray(paths)
        .values()
        .map((path) => resolve(path)),
    ]),
  );
}

const mapsByVendor = perProgram(() => new Map<string, ComposerMaps>());

export function composerMaps(vendor: string): ComposerMaps {
  let maps = mapsByVendor().get(vendor);
  if (maps) return maps;
  maps = {
    psr4: foldersByPrefix(generated(vendor, 'autoload_psr4')),
    psr0: foldersByPrefix(generated(vendor, 'autoload_namespaces')),
    classes: new Map(generated(vendor, 'autoload_classmap').entries() as [string, string][]),
    files: generated(vendor, 'autoload_files')
      .values()
      .flatMap((path) => modulePath(path) ?? []),
  };
  mapsByVendor().set(vendor, maps);
  return maps;
}

/** The folder of each installed package, by name. */
export function installPaths(vendor: string): Map<string, string> {
  const packages = toArray(generated(vendor, 'installed').get('versions')).entries();
  return new Map(
    packages.flatMap(([name, about]) =>
      peek(about, 'install_path') ? [[String(name), resolve(peek(about, 'install_path'))] as const] : [],
    ),
  );
}
