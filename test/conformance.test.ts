// Each case in fixtures/conformance is converted and served, and answers as real CodeIgniter did.
// One case or target: npm test -- conformance -t ci3-core
import { cpSync, existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import express from 'express';
import { afterAll, expect, test, vi } from 'vitest';
import { createApp } from '../dist/runtime/server/index.js';
import { serveHere } from './support/http.js';
import { HOME, convert, scratch } from './support/projects.js';
import { installed, startServer, type TestServer } from './support/servers.js';
import { play } from './support/walk.js';

const FOLDER = join(HOME, 'fixtures/conformance');
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(FOLDER, ...path), 'utf8'));
const hasMariadb = installed('mariadb');
let mariadb: TestServer | undefined;

afterAll(() => mariadb?.stop());

/** The cases are set up for port 3306. Their connections go to the throwaway server instead. */
function redirectMariadb(port: number) {
  const { connect } = Socket.prototype;
  Socket.prototype.connect = function (this: Socket, ...args: [never]) {
    const [options] = args.flat() as { port?: number }[];
    if (Number(options?.port) === 3306) options.port = port;
    return connect.apply(this, args);
  } as typeof connect;
}

async function resetDatabase({ name, load }: { name: string; load: string[] }, app: string) {
  if (!mariadb) redirectMariadb((mariadb = await startServer('mariadb')).port);
  mariadb.run(`DROP DATABASE IF EXISTS ${name}; CREATE DATABASE ${name} CHARACTER SET utf8mb4`);
  for (const file of load) mariadb.run(`SET sql_mode='';\n${readFileSync(join(app, file))}`, name);
}

for (const name of readdirSync(FOLDER).filter((folder) => existsSync(join(FOLDER, folder, 'case.json')))) {
  const { targets, ...common } = readJson(name, 'case.json');
  for (const own of targets) {
    const { base, ci, php, files = ['files'], database, sockets } = { ...common, ...own };
    test.runIf(!database || hasMariadb)(`${name}@${base}`, async () => {
      const app = scratch();
      for (const folder of files) cpSync(join(FOLDER, name, folder), app, { recursive: true });
      if (database) await resetDatabase(database, app);
      const { out } = await convert(app, { ci, php });
      rmSync(app, { recursive: true });

      vi.stubEnv('REIGNITE_SEALED', sockets ? '' : '1');
      const log: string[] = [];
      const handler = await createApp(out, { log: ({ request, message }) => log.push(`${request?.path}: ${message}`) });
      const server = await serveHere(express().use(handler));
      const answers = await play(readJson(name, 'walk.json'), server.port, out).finally(server.close);
      expect(answers, log.slice(0, 20).join('\n')).toEqual(readJson(name, 'expected', `${base}.json`));
    });
  }
}
