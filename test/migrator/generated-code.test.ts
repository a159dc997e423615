// PHP that an app writes while it runs, in the ways that template engines do.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createApp } from '../../dist/runtime/server/index.js';
import { send, serveHere } from '../support/http.js';
import { HOME, ci3App, controller, convert } from '../support/projects.js';

const fixture = (name) => readFileSync(join(HOME, 'fixtures/generated', name), 'utf8');
const servers = [];
let project;

async function pageWith(overrides, log = []) {
  const app = await createApp(project.out, { log: ({ message }) => log.push(message), ...overrides });
  servers.push(await serveHere(express().use(app)));
  return async (path = '/') => (await send(servers.at(-1).port, path)).text;
}

beforeAll(async () => {
  const app = ci3App({
    ...controller(
      'Home',
      `function index() { require APPPATH . 'libraries/engine.php'; }
      function written() { file_put_contents($file = APPPATH . uniqid(), '<?php echo "ran";'); include $file; }
      function evaluated() { eval(strrev(';"nar" ohce')); }`,
    ),
    'application/libraries/engine.php': fixture('engine.php'),
  });
  project = await convert(app, { php: '8.2' });
});

afterAll(() => servers.forEach((server) => server.close()));

test('an app with a template engine is told that it runs generated code', () => {
  expect(project.findings.map(({ code }) => code)).toContain('generated-code');
  expect(readFileSync(join(project.out, 'package.json'), 'utf8')).toContain('php-parser');
});

test('compiled files and evaluated text print what they did in PHP, on every request', async () => {
  const log = [];
  const page = await pageWith({}, log);
  expect([await page(), await page()], log.join('\n')).toEqual([fixture('engine.out'), fixture('engine.out')]);
});

test("the app's own include and eval still run nothing that was not converted", async () => {
  const log = [];
  const page = await pageWith({}, log);
  expect((await page('/home/written')) + (await page('/home/evaluated'))).not.toMatch(/\bran\b/);
  expect(log.join()).toMatch(/holds PHP that was not converted[^]*computed-code/);
});

test('without the converter, none of it runs', async () => {
  const log = [];
  const page = await pageWith({ convertGenerated: undefined }, log);
  expect(await page()).not.toContain('Zoë');
  expect(log.join()).toContain('holds PHP that was not converted');
});
