import { realpathSync } from 'node:fs';
import { readManifest } from '../../runtime/server/manifest.js';
import { Supervisor } from '../../runtime/server/process/supervisor.js';
import { watchCode } from '../../runtime/server/process/watch.js';
import { Refusal } from '../../runtime/server/refusal.js';

export interface ServeOptions {
  port?: number;
  host?: string;
  workers?: number;
  watch?: boolean;
  fallback?: string;
}

export async function serve(folder: string, { port, host, workers, watch, fallback }: ServeOptions): Promise<void> {
  readManifest(folder);
  const root = realpathSync(folder);
  const size = workers ?? Number(process.env.WORKERS || 1);
  if (!Number.isInteger(size) || size < 0) throw new Refusal(`WORKERS=${process.env.WORKERS} is not a whole number.`);
  if (port !== undefined) process.env.PORT = String(port);
  if (host !== undefined) process.env.HOST = host;
  if (fallback !== undefined) process.env.FALLBACK = fallback;
  if (size === 0 && !watch) return (await import('../../runtime/server/process/start.js')).startServer(root);

  const supervisor = new Supervisor(root, size || 1, watch);
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => supervisor.stop());
  process.on('SIGUSR2', () => supervisor.reload());
  if (watch) {
    watchCode(root, () => {
      console.log('Reloading');
      supervisor.reload();
    });
  }
  process.exit(await supervisor.finished);
}
