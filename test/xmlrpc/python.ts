import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { afterAll, beforeAll } from 'vitest';
import { available } from '../support/servers.js';

export const hasPython = available(
  'Python',
  spawnSync('python3', ['-c', 'import xmlrpc.client']).status === 0,
  'python3',
);

/** Runs Python with `rpc` as a client of this URL, and gives what it prints. */
export async function pythonClient(url: string, code: string) {
  const start = `from xmlrpc.client import *\nrpc = ServerProxy(${JSON.stringify(url)}, allow_none=True)\n`;
  const env = { ...process.env, PYTHONIOENCODING: 'utf8' };
  return (await promisify(execFile)('python3', ['-c', start + code], { env })).stdout.trim();
}

const SERVER = `
from xmlrpc.server import SimpleXMLRPCServer
from xmlrpc.client import Fault
def refuse(): raise Fault(42, 'No <way> & no')
server = SimpleXMLRPCServer(('127.0.0.1', 0), logRequests=False, allow_none=True)
server.register_function(lambda *values: values, 'echo')
server.register_function(lambda *values: [type(value).__name__ for value in values], 'types')
server.register_function(refuse)
server.register_multicall_functions()
print(server.server_address[1], flush=True)
server.serve_forever()`;

/** Python's own server, with `echo`, `types` and `refuse`, for the enclosing `describe`. */
export function usePythonServer() {
  const server = { port: 0, stop: () => false };
  beforeAll(async () => {
    const child = spawn('python3', ['-c', SERVER]);
    server.stop = () => child.kill();
    server.port = Number(String((await once(child.stdout, 'data'))[0]));
  });
  afterAll(() => void server.stop());
  return server;
}
