// Runs the TypeScript compiler on converted modules, in a scratch folder.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ConvertedModule } from '../translate-types.js';

export interface Diagnostic {
  path: string;
  /** From 1. */
  line: number;
  column: number;
  code: number;
  message: string;
}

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

export class Checker {
  readonly #folder: string = mkdtempSync(join(tmpdir(), 'reignite-check-'));

  constructor(readonly paths: Record<string, string[]>) {
    writeFileSync(join(this.#folder, 'package.json'), '{"type":"module"}');
  }

  write({ path, code }: ConvertedModule): void {
    mkdirSync(dirname(join(this.#folder, path)), { recursive: true });
    writeFileSync(join(this.#folder, path), code);
  }

  /** The errors in these modules and in those that they import. */
  check(files: string[]): Promise<Diagnostic[]> {
    const compilerOptions = {
      target: 'es2023',
      lib: ['es2023', 'es2024.string'],
      module: 'nodenext',
      types: [],
      strict: true,
      isolatedModules: true,
      skipLibCheck: true,
      noEmit: true,
      paths: this.paths,
    };
    writeFileSync(join(this.#folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
    const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
    return new Promise((resolve) => {
      execFile(
        process.execPath,
        [compiler, '--pretty', 'false', '--checkers', '2'],
        { cwd: this.#folder, maxBuffer: 2 ** 30, env: { GOGC: '200', ...process.env } },
        (_failure, output) => {
          const lines = output.matchAll(/^(\S.*?\.ts)\((\d+),(\d+)\): error TS(\d+): (.*(?:\n {2}.*)*)/gm);
          resolve(
            [...lines].map(([, path, line, column, code, message]) => ({
              path,
              line: +line,
              column: +column,
              code: +code,
              message,
            })),
          );
        },
      );
    });
  }

  close(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
