// npm run bench -- --scaling [--items 5000] [PATTERN]
// What ten times the routes, rows, items or text costs a converted app
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import express from 'express';
import { send, serveHere } from '../support/http.js';
import { startServer } from '../support/servers.js';
import { COMMAND } from './contenders.js';

const TURNS = 3;
const LEAST_MILLISECONDS = 100;
const FEW_ROUTES = 200;

const LINES = {
  3: {
    release: '3.1.13',
    routes: 'application/config/routes.php',
    first: '',
    route: (n: number) => `$route['section${n}/(:num)'] = 'growth/routed/$1';`,
  },
  4: {
    release: '4.7.0',
    routes: 'app/Config/Routes.php',
    first: "$routes->get('growth', 'Growth::index');",
    route: (n: number) => `$routes->get('section${n}/(:num)', 'Growth::routed/$1');`,
  },
};

/** Serves the line's app, with that many routes, from this process. */
async function serve(line: 3 | 4, count: number, scratch: string): Promise<number> {
  const { release, routes, first, route } = LINES[line];
  const app = join(scratch, `growth-${line}-${count}`);
  cpSync(`fixtures/growth/ci${line}`, app, { recursive: true });
  cpSync('fixtures/growth/Idioms.php', join(app, 'Idioms.php'));
  mkdirSync(dirname(join(app, routes)), { recursive: true });
  writeFileSync(
    join(app, routes),
    ['<?php', first, ...Array.from({ length: count }, (_, n) => route(n + 1))].join('\n'),
  );
  execFileSync(process.execPath, [COMMAND, 'convert', app, '--out', `${app}-out`, '--ci', release, '--php', '8.2'], {
    stdio: 'ignore',
  });
  const { createApp } = await import(pathToFileURL('dist/runtime/server/index.js').href);
  return (await serveHere(express().use(await createApp(`${app}-out`)))).port;
}

/** The processor's milliseconds for so many requests, the client's share included. */
async function cost(port: number, path: string, requests: number): Promise<number> {
  const before = process.cpuUsage();
  for (let sent = 0; sent < requests; sent++) {
    const { status } = await send(port, path);
    if (status !== 200) throw new Error(`${path} was answered ${status}.`);
  }
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** The two take turns, and each is held to its best. */
async function ratio(small: () => Promise<number>, large: () => Promise<number>): Promise<number> {
  let [least, most] = [Infinity, Infinity];
  for (let turn = 0; turn < TURNS; turn++)
    [least, most] = [Math.min(least, await small()), Math.min(most, await large())];
  return Number((most / least).toFixed(1));
}

async function measureLine(line: 3 | 4, items: number, wanted: RegExp, scratch: string): Promise<Map<string, number>> {
  const [port, routed] = [await serve(line, FEW_ROUTES, scratch), await serve(line, FEW_ROUTES * 10, scratch)];
  const lastOfFew = (): Promise<number> => cost(port, `/section${FEW_ROUTES}/1`, 100);
  const lastOfMany = (): Promise<number> => cost(routed, `/section${FEW_ROUTES * 10}/1`, 100);
  const ratios = new Map([['routes: a whole request', await ratio(lastOfFew, lastOfMany)]]);
  for (const work of JSON.parse((await send(port, '/growth')).text)) {
    if (!wanted.test(work)) continue;
    const once = async (n: number, times: number): Promise<number> =>
      (await cost(port, `/growth?work=${encodeURIComponent(work)}&n=${n}&times=${times}`, 1)) / times;
    // The work is repeated until the request around it does not count.
    await once(items, 10);
    const times = Math.ceil(LEAST_MILLISECONDS / (await once(items * 10, 1)));
    ratios.set(
      work,
      await ratio(
        () => once(items, times * 10),
        () => once(items * 10, times),
      ),
    );
  }
  return ratios;
}

export async function benchScaling(items: number, wanted: RegExp, scratch: string): Promise<void> {
  const database = await startServer('mariadb');
  database.run(
    `CREATE TABLE things AS SELECT seq AS id, CONCAT('Row ', seq) AS name FROM seq_1_to_${items * 10};
    CREATE TABLE inserted (id INT, name TEXT) ENGINE = MyISAM; CREATE TABLE nothing (id INT)`,
    'test',
  );
  process.env.DB_PORT = process.env['database.default.port'] = String(database.port);
  const [classic, ci4] = [await measureLine(3, items, wanted, scratch), await measureLine(4, items, wanted, scratch)];
  await database.stop();
  console.log(`The cost of ${items * 10} against ${items}, and of ${FEW_ROUTES * 10} routes against ${FEW_ROUTES}`);
  const rows = [...classic].map(([work, ratio]) => [work, { 'CodeIgniter 3': ratio, 'CodeIgniter 4': ci4.get(work) }]);
  console.table(Object.fromEntries(rows));
}
