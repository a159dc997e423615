import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { current, fromBytes, waitingFor } from '../../../core.js';
import { environment } from '../core/variables.js';

/** Where a command runs. The request's own folder may exist only as converted modules. */
export function commandFolder(): string {
  const { cwd, program } = current();
  return existsSync(cwd) ? cwd : program.root;
}

/** Runs a shell command to its end. Its errors go to the server's. */
export function runCommand(command: string, input?: Buffer): Promise<{ output: string; status: number }> {
  const child = spawn('/bin/sh', ['-c', command], {
    cwd: commandFolder(),
    env: environment(),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const chunks: Buffer[] = [];
  child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
  // A command need not read its input.
  child.stdin.on('error', () => {}).end(input);
  return waitingFor(
    new Promise((resolve) => {
      child.on('error', () => resolve({ output: '', status: 127 }));
      child.on('close', (status) => resolve({ output: fromBytes(Buffer.concat(chunks)), status: status ?? -1 }));
    }),
  );
}
