// The one table: release → named behaviour flags. Runtime code asks `flags().anyMatchesSlash`, never `version < 3`.
import { perProgram, type Program } from '../php/core.js';
import { ci4LibraryFlags } from './flags/ci4-libraries.js';
import { ci4Flags } from './flags/ci4.js';
import { classicLibraryFlags } from './flags/classic-libraries.js';
import { classicFlags } from './flags/classic.js';
import { databaseFlags } from './flags/database.js';
import type { Flag } from './flags/flag.js';
import type { AppSettings } from './framework.js';

export const FLAGS = { ...classicFlags, ...classicLibraryFlags, ...databaseFlags, ...ci4Flags, ...ci4LibraryFlags };

export type Flags = { readonly [Name in keyof typeof FLAGS]: (typeof FLAGS)[Name] extends Flag<infer T> ? T : never };

/** The last release of each line: what `3` or `1.7` stands for. */
export const RELEASES: readonly string[] = [
  '1.4.1',
  '1.5.4',
  '1.6.3',
  '1.7.3',
  '2.0.3',
  '2.1.4',
  '2.2.6',
  '3.0.6',
  '3.1.13',
  '4.0.5',
  '4.1.9',
  '4.2.12',
  '4.3.8',
  '4.4.8',
  '4.5.8',
  '4.6.3',
  '4.7.0',
];

export function compareVersions(left: string, right: string): number {
  const [a, b] = [left, right].map((version) => version.split('.').map((part) => Number.parseInt(part) || 0));
  return a[0] - b[0] || (a[1] ?? 0) - (b[1] ?? 0) || (a[2] ?? 0) - (b[2] ?? 0);
}

/** The full release that `3`, `1.7` or `4.2.12` names. */
export function resolveRelease(version: string): string {
  const [, line, patch] = /^(\d+(?:\.\d+)?)(\.\d+)?(?:[.-][\w.-]+)?$/.exec(version) ?? [];
  const newest = RELEASES.findLast((release) => release.startsWith(`${line}.`));
  if (newest) return patch ? version : newest;
  const lines = RELEASES.map((release) => release.replace(/\.\d+$/, '')).join(', ');
  throw new RangeError(
    `CodeIgniter ${version} is not a known version. Choose one of ${lines}, or a release such as 3.1.13.`,
  );
}

export function flagsFor(version: string, overrides: Partial<Flags> = {}): Flags {
  const release = resolveRelease(version);
  const unknown = Object.keys(overrides).find((name) => !Object.hasOwn(FLAGS, name));
  if (unknown) throw new RangeError(`"${unknown}" is not a flag. Choose from ${Object.keys(FLAGS).sort().join(', ')}.`);
  const values = Object.entries<Flag<unknown>>(FLAGS).map(([name, { since }]) => {
    const steps = Object.entries(since);
    return [name, (steps.findLast(([from]) => compareVersions(from, release) <= 0) ?? steps[0])[1]];
  });
  return withFixedShape({ ...Object.fromEntries(values), ...overrides }) as Flags;
}

/** V8 keeps an object this large as a hash table unless it has served as a prototype, and flags are read all the time. */
function withFixedShape(object: object): object {
  const heir = Object.create(object);
  for (let reads = 0; reads < 20; reads++) void heir.absent;
  return object;
}

const settingsByProgram = new WeakMap<Program, AppSettings>();

export function attachSettings(program: Program, settings: AppSettings): void {
  settingsByProgram.set(program, settings);
}

/** The release and folders of the app that this request belongs to. */
export const appSettings: () => AppSettings = perProgram((program) => {
  const settings = settingsByProgram.get(program);
  if (!settings) throw new Error('This needs a request of a CodeIgniter app.');
  return settings;
});

export function flags(): Flags {
  return appSettings().flags;
}
