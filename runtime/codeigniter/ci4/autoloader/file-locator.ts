import { PhpArray, bool, className, describe, str, type Value } from '../../../php/core.js';
import { classNamed } from '../wiring/classes.js';
import { appConstant, existingFile, filesBelow, normalPath } from '../wiring/files.js';
import { classIn } from '../wiring/namespaces.js';
import { strip, stripStart } from '../wiring/reading.js';
import type { Autoloader } from './autoloader.js';

function withExtension(path: string, extension: Value): string {
  return !bool(extension) || path.endsWith(`.${str(extension)}`) ? path : `${path}.${str(extension)}`;
}

export abstract class FileLocatorInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Autoloader\\FileLocatorInterface', kind: 'interface' });
  }
}

/** Finds files through the autoloader's namespaces. */
export class FileLocator {
  protected autoloader!: Autoloader;

  __construct(autoloader: Autoloader): void {
    this.autoloader = autoloader;
  }

  /** The path of a namespaced file such as `Blog\Views\index`, or of one in a folder of the app. */
  locateFile(file: Value, folder: Value = null, ext: Value = 'php'): string | false {
    const within = str(folder);
    let name = withExtension(str(file), ext);
    if (within && name.startsWith(within)) name = name.slice(within.length + 1);
    if (!name.includes('\\')) return existingFile(`${appConstant('APPPATH')}${within && `${within}/`}${name}`) ?? false;
    name = stripStart(name.replaceAll('/', '\\'), '\\');
    const [prefix, roots] = [...this.autoloader.namespaces.folders].findLast(([one]) =>
      name.startsWith(`${one}\\`),
    ) ?? ['', []];
    const relative = name.slice(prefix.length + 1).replaceAll('\\', '/');
    for (const root of roots) {
      const between = within && !(root + relative).includes(`/${within}/`) ? `${strip(within, '/')}/` : '';
      const found = existingFile(root + between + relative);
      if (found) return found;
    }
    return false;
  }

  /** The full name of the class that a file declares. */
  getClassname(file: Value): string {
    const cls = classIn(normalPath(str(file)));
    return cls ? className(cls).replace(/^(?=[^\\]*$)/, '\\') : '';
  }

  /** Every file at this relative path, in the order of the namespaces; the app's come last unless prioritized. */
  search(path: Value, ext: Value = 'php', prioritizeApp: Value = true): PhpArray {
    const files = this.autoloader.namespaces.search(withExtension(str(path), ext));
    return PhpArray.list(bool(prioritizeApp) ? files : appFilesLast(files));
  }

  findQualifiedNameFromPath(path: Value): string | false {
    const file = existingFile(str(path));
    return (file && this.autoloader.namespaces.namesOf(file).find(classNamed)) ?? false;
  }

  /** The files below a folder of every namespace. */
  listFiles(path: Value): PhpArray {
    return PhpArray.list(
      bool(path) ? this.autoloader.namespaces.roots.flatMap(([, root]) => filesBelow(root + str(path))) : [],
    );
  }

  listNamespaceFiles(prefix: Value, path: Value): PhpArray {
    const roots = bool(prefix) && bool(path) ? this.autoloader.getNamespace(prefix).values() : [];
    return PhpArray.list(roots.flatMap((root) => filesBelow(root + str(path))));
  }

  static {
    describe(this, { name: 'CodeIgniter\\Autoloader\\FileLocator', implements: [FileLocatorInterface] });
  }
}

export function appFilesLast(files: readonly string[]): readonly string[] {
  const app = appConstant('APPPATH');
  return files.toSorted((a, b) => Number(a.startsWith(app)) - Number(b.startsWith(app)));
}
