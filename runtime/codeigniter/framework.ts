// What the host and the migrator need of a framework line. `classic/framework.ts` and `ci4/framework.ts` supply it.
import type { PhpModule } from '../php/core.js';
import type { Flags } from './versions.js';

/** An app's folders and files, relative to its root, with forward slashes. The root itself is `.`. */
export interface Layout {
  /** The front controller, such as `public/index.php`. Its folder is the document root. It may be absent in 4.x. */
  index: string;
  /** The application folder. */
  application: string;
  /** The framework's folder, whether or not the app holds a copy. */
  system: string;
  /** Composer's folder, if there is one. */
  vendor?: string;
}

export interface AppSettings {
  /** A full release, such as `3.1.13`. */
  release: string;
  flags: Flags;
  /** Absolute. */
  root: string;
  layout: Layout;
}

export interface Framework {
  /** Modules whose functions, classes and constants exist without an include. */
  builtins(settings: AppSettings): readonly object[];
  /**
   * The files of the system folder that the runtime stands in for, by path inside it, such as
   * `helpers/url_helper.php`. Any other file that the app reaches is converted from the app's own copy.
   */
  systemFiles(settings: AppSettings): Readonly<Record<string, () => PhpModule>>;
  /** Answers the current request. The result is awaited. */
  handle(): unknown;
}
