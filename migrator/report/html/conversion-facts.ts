// What the report says of a conversion. It depends on nothing but the app, so converting again gives the same bytes.
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { App } from '../../discover/app.js';
import type { Role } from '../../discover/roles.js';
import { writtenRoutes } from '../../routes/written.js';
import type { ConvertedModule, Translation } from '../../translate-types.js';
import type { Finding, Severity } from '../finding.js';
import { withFrames } from '../frames.js';
import { findingKey } from '../ranking.js';
import { holdsSettings, redactCode } from './redact.js';

export interface ReportedFinding {
  code: string;
  severity: Severity;
  message: string;
  remedy: string;
  file: string;
  line: number;
  frame?: string;
  reachable: boolean;
}

export interface ReportedRoute {
  verb: string;
  pattern: string;
  handler: string;
  automatic: boolean;
  /** Its controller's. */
  file?: string;
  line?: number;
  /** Positions in the list of findings. */
  findings: number[];
}

export interface ConversionFacts {
  name: string;
  detected: [what: string, value: string][];
  converted: number;
  lines: number;
  findings: ReportedFinding[];
  routes: ReportedRoute[];
  /** The files that are shown side by side, and how many are not. */
  files: string[];
  omitted: { settings: number; libraries: number };
  /** Gzipped JSON in base64: the PHP and the TypeScript of each of `files`. */
  sources: string;
}

/** Of PHP and TypeScript together. It packs to about a fifth. */
const SOURCE_BUDGET = 12_000_000;
const LARGEST_SOURCE = 400_000;

/** Files with findings come first, then the app's own pages, then what it bundles. */
function shownModules(
  app: App,
  modules: readonly ConvertedModule[],
  roles: ReadonlyMap<string, Role>,
  flagged: ReadonlySet<string>,
): ConvertedModule[] {
  const rank = ({ source }: ConvertedModule): number => {
    if (flagged.has(source)) return 0;
    if (/(?:^|\/)(?:vendor|third_?party)\//i.test(source)) return 3;
    return /(?:^|\/)(?:controllers|models|views|core|config|filters)\//i.test(source) ? 1 : 2;
  };
  let left = SOURCE_BUDGET;
  return modules
    .filter(({ source }) => !holdsSettings(source) && (roles.get(source) === 'convert' || flagged.has(source)))
    .sort((a, b) => rank(a) - rank(b) || a.code.length - b.code.length || (a.source < b.source ? -1 : 1))
    .filter(({ source, code }) => {
      const size = code.length + app.tree.text(source).length;
      return size <= LARGEST_SOURCE * (flagged.has(source) ? 5 : 1) && (left -= size) >= 0;
    })
    .sort((a, b) => (a.source < b.source ? -1 : 1));
}

function lineCount(text: string): number {
  let count = 0;
  for (let at = 0; at >= 0 && at < text.length; at = text.indexOf('\n', at) + 1 || -1) count++;
  return count;
}

export function conversionFacts(
  app: App,
  roles: ReadonlyMap<string, Role>,
  { modules, pages }: Translation,
  findings: readonly Finding[],
): ConversionFacts {
  const { tree, layout, release, php } = app;
  const redacted = new Map<string, string>();
  const sourceOf = (path: string): string => {
    if (!redacted.has(path)) redacted.set(path, redactCode(tree.text(path)));
    return redacted.get(path)!;
  };
  const flagged = new Set(findings.flatMap(({ file, line, reachable }) => (line && reachable ? file : [])));
  const shown = shownModules(app, modules, roles, flagged);
  const positions = new Map(findings.map((one, position) => [findingKey(one), position]));
  const settings = modules.filter(({ source }) => holdsSettings(source)).length;
  const pairs = shown.map(({ source, code }) => [sourceOf(source), redactCode(code)]);
  return {
    name: basename(tree.root),
    detected: [
      ['CodeIgniter', `${release.version} (${release.from})`],
      ['PHP', `${php.version} (${php.from})`],
      ['Front controller', layout.index],
      ['Application folder', layout.application],
      ['System folder', layout.system],
      ...(layout.vendor ? [['Composer packages', layout.vendor] as [string, string]] : []),
    ],
    converted: modules.length,
    lines: modules.reduce((sum, { source }) => sum + lineCount(tree.text(source)), 0),
    findings: withFrames(findings, sourceOf).map(
      ({ code, severity, message, remedy, file, line, frame, reachable }) => ({
        code,
        severity,
        remedy,
        file,
        line,
        reachable,
        message: redactCode(message),
        frame: holdsSettings(file) ? undefined : frame,
      }),
    ),
    routes: writtenRoutes(app, pages).map(({ page, ...route }) => ({
      ...route,
      pattern: route.pattern.split('/').map(redactCode).join('/'),
      file: page?.file,
      line: page?.line,
      findings: [...new Set(page?.findings.flatMap((key) => positions.get(key) ?? []))].sort((a, b) => a - b),
    })),
    files: shown.map(({ source }) => source),
    omitted: { settings, libraries: modules.length - settings - shown.length },
    sources: gzipSync(JSON.stringify(pairs), { level: 4 }).toString('base64'),
  };
}
