import type { Layout } from '../codeigniter/framework.js';
import type { Flags } from '../codeigniter/versions.js';
import type { GeneratedCodeConverter } from '../php/core.js';
import type { OptionalExtension } from '../php/request/optional-extensions.js';
import type { Logger } from './log.js';

export interface Limits {
  /** The size of a request's body, uploads included. More is answered 413. */
  bodyBytes: number;
  /** The fields of one query string or form. More is answered 400. */
  fields: number;
  /** The depth of a field such as `a[b][c]`. More is answered 400. */
  nesting: number;
  /** The uploads of one request. More is answered 400. */
  files: number;
  /** How long a request may last, waiting included, unless it calls `set_time_limit` for longer. 0 for no limit. */
  requestSeconds: number;
}

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 64 * 1024 * 1024,
  fields: 10_000,
  nesting: 64,
  files: 100,
  requestSeconds: 300,
};

/** `reignite.config.ts`. Paths are relative to the project, with forward slashes. */
export interface Config {
  /** The CodeIgniter release whose behaviour the app gets, such as `3.1.13`. */
  codeigniter: string;
  /** The PHP version whose behaviour the app gets, such as `7.4`. */
  php: string;
  layout: Layout;
  /** Single behaviours that differ from the release's. */
  flags?: Partial<Flags>;
  /** Folders in which a new `.ts` file is a module of the app. By default, the application folder. */
  code?: readonly string[];
  /** The only files and folders that are served as they are. */
  public?: readonly string[];
  /** Modules, by their `.php` names, that a URL may run directly, beside the front controller. */
  scripts?: readonly string[];
  /** php.ini values, such as `date.timezone` and `max_execution_time`. */
  ini?: Readonly<Record<string, string>>;
  /** The extensions that production's PHP had and a stock one lacks, such as `apcu`. The others do not exist. */
  extensions?: readonly OptionalExtension[];
  /** More entries for `$_SERVER`, as Apache's `SetEnv` gives them. */
  server?: Readonly<Record<string, string | undefined>>;
  /** Converts the PHP that a template engine writes, when it first runs: `convertGenerated` of `reignite/generated`. */
  convertGenerated?: GeneratedCodeConverter;
  limits?: Partial<Limits>;
  /** The PHP app's address during a gradual switch. It answers whatever `switched` does not list. */
  fallback?: string;
  /** The routes that TypeScript answers while there is a fallback: `/news/*`, `GET /shop/*`, `!/shop/pay`. */
  switched?: readonly string[];
  /** Takes the log in place of stderr. */
  log?: Logger;
  /** Logs each answer, with its status and duration. */
  accessLog?: boolean;
}

/** Types the default export of `reignite.config.ts`. */
export function defineConfig(config: Config): Config {
  return config;
}
