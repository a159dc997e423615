// The boundary between finding and writing an app's files, and turning their PHP into TypeScript.
import type { Layout } from '../runtime/codeigniter/framework.js';
import type { OptionalExtension } from '../runtime/php/request/optional-extensions.js';
import type { Finding } from './report/finding.js';
import type { Page } from './routes/pages.js';

export interface SourceFile {
  /** Relative to the app's root, with forward slashes. */
  path: string;
  bytes: Buffer;
  /** Converted only if other converted code can reach it: a Composer package's file, or the framework's. */
  onDemand?: boolean;
}

export interface TranslateInput {
  files: readonly SourceFile[];
  /** Such as `7.4`. */
  php: string;
  /** Absent for a lone script. */
  framework?: { release: string; layout: Layout };
  /** The optional extensions that the app's PHP is known to have. */
  extensions?: readonly OptionalExtension[];
  /** The one file runs inside an app that analysis does not see, and reaches all of that by name. */
  generated?: boolean;
  /** False skips the formatter, for code that is only run. */
  format?: boolean;
  onProgress?: (phase: 'parse' | 'analyze' | 'emit', done: number, total: number) => void;
}

export interface ConvertedModule {
  /** The PHP file's path. */
  source: string;
  /** Where the TypeScript goes: `x.php` → `x.ts`, and `x.inc` → `x.inc.ts`. */
  path: string;
  code: string;
}

export interface Translation {
  /** One for each file that was converted. A file that does not parse gives a module that throws when included. */
  modules: ConvertedModule[];
  findings: Finding[];
  /**
   * The errors that the compiler still finds, and how many declarations in controllers and models have an exact type.
   * Those are counted while the project is written.
   */
  types?: Promise<{ errors: number; total: number; exact: number }>;
  pages: Page[];
  /** For `ProgramOptions.classFiles`, with relative PHP paths. */
  classFiles: Record<string, string>;
  /** Whether the app has a template engine that writes PHP. */
  generatesCode: boolean;
  /** For `ProgramOptions.magicCalls`. */
  magicCalls: string[];
  /** The lower-case names of the built-in and framework functions and classes that the code uses, with call sites. */
  uses: { resolved: Record<string, number>; missing: Record<string, number> };
}
