// Compiles runtime/ and migrator/ into dist/, file by file, and writes the runtime's signatures for the migrator.
// `--types` also emits the declarations that converted projects are checked against.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

const below = (folder) =>
  existsSync(folder) ? readdirSync(folder, { recursive: true }).map((name) => join(folder, name)) : [];
const output = (source) => join('dist', source.replace(/\.ts$/, '.js'));
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const sources = ['runtime', 'migrator']
  .flatMap(below)
  .filter((path) => path.endsWith('.ts') && !path.endsWith('.d.ts'));
const outputs = new Set(sources.map(output));
for (const path of below('dist')) if (path.endsWith('.js') && !outputs.has(path)) rmSync(path);

const stale = sources.filter((source) => modified(source) > modified(output(source)));
await build({
  entryPoints: stale,
  outdir: 'dist',
  outbase: '.',
  format: 'esm',
  target: 'node20',
});
if (existsSync('dist/migrator/cli/main.js')) chmodSync('dist/migrator/cli/main.js', 0o755);

if (existsSync('dist/migrator/signatures/extract.js')) {
  const { writeSignatures } = await import('../../dist/migrator/signatures/extract.js');
  writeSignatures(process.cwd());
}

if (process.argv.includes('--types')) {
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });
}
