import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PACKAGE = new URL('../../../', import.meta.url);

/** `reignite/php` and its kin as this package's declaration files, or `undefined` if those have not been built. */
export function runtimePaths(): Record<string, string[]> | undefined {
  if (!import.meta.url.endsWith('.js')) return undefined;
  const { exports } = JSON.parse(readFileSync(new URL('package.json', PACKAGE), 'utf8'));
  const entries = Object.entries<string>(exports).filter(([, target]) => target.endsWith('.js'));
  const paths = entries.map(
    ([name, target]) =>
      [`reignite${name.slice(1)}`, [fileURLToPath(new URL(target.replace(/\.js$/, '.d.ts'), PACKAGE))]] as const,
  );
  return existsSync(paths[0][1][0]) ? Object.fromEntries(paths.map(([name, [path]]) => [name, [path]])) : undefined;
}
