// Makes a fresh clone ready for `npm test` or `npm run demo`: installs if nothing is installed, and builds what is stale.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/vitest')) {
  console.log('Installing. This takes a few minutes if the SQLite binding has to be compiled.');
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit', env: { JOBS: 'max', ...process.env } });
}
// Converted projects are checked against the runtime's declarations.
process.argv.push('--types');
await import('./build.mjs');
