// What a recorded walk cannot show: the command line, compression, flags and requests that interleave.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import express from 'express';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { versionsPage } from '../../dist/migrator/build/versions-page.js';
import { FLAGS, flagsFor } from '../../dist/runtime/codeigniter/versions.js';
import { createApp } from '../../dist/runtime/server/index.js';
import { send, serveHere } from '../support/http.js';
import { HOME, ci3App, controller, convert, reignite } from '../support/projects.js';

let project: string;

beforeAll(async () => {
  const app = ci3App({
    'application/config/config.php': `<?php
      $config = array('base_url' => 'http://localhost/', 'charset' => 'UTF-8', 'enable_query_strings' => FALSE);
      $config['compress_output'] = TRUE;
      $config['cache_path'] = '';`,
    'application/config/routes.php': `<?php
      $route['default_controller'] = 'home';
      $route['say/(:any)'] = 'home/say/$1';
      if (isset($_GET['extra'])) $route['extra'] = 'home/say/extra';`,
    'application/cache/index.html': '',
    'application/views/Notice.php': 'a notice',
    'application/views/errors/cli/error_404.php': '<?php echo "$heading:$message";',
    ...controller(
      'Home',
      `function say(...$words) { echo is_cli() ? 'cli ' : 'web ', implode('+', $words); }
       function notice() { $this->load->view('notice'); }
       function kept($word) { $this->output->cache(1)->set_output($word . mt_rand()); }
       function refuse() { show_error('No.', 3); }
       function slow($name) {
         $this->config->set_item('visitor', $name);
         $this->load->vars('visitor', $name);
         usleep(5000);
         echo config_item('visitor'), get_instance()->uri->segment(3), $this->load->get_var('visitor');
       }`,
    ),
  });
  project = (await convert(app, { ci: '3.1.13', php: '7.4' })).out;
});

async function serve(flags = {}) {
  const server = await serveHere(express().use(await createApp(project, { flags, log: () => {} })));
  onTestFinished(server.close);
  return (path: string, headers = {}) => send(server.port, path, { headers });
}

test('docs/versions.md is made from the flag table (npm run docs)', () => {
  expect(readFileSync(join(HOME, 'docs/versions.md'), 'utf8')).toBe(versionsPage());
});

test('the words of a command line are routed as segments', () => {
  expect(reignite('cli', project, 'home', 'say', 'a', 'b')).toMatchObject({ stdout: 'cli a+b', status: 0 });
});

test('on the command line a 404 is plain text with status 4, and a small error code is added to 9', () => {
  const stdout = 'Not Found:\tThe controller/method pair you requested was not found.';
  expect(reignite('cli', project, 'absent')).toMatchObject({ stdout, status: 4 });
  expect(reignite('cli', project, 'home', 'refuse').status).toBe(12);
});

test('a compressed page is cached once and served with or without gzip', async () => {
  const get = await serve();
  const gzip = { 'accept-encoding': 'gzip' };
  const answers = [await get('/home/kept/a', gzip), await get('/home/kept/a', gzip)];
  const plain = await get('/home/kept/a');
  expect(plain.text).toMatch(/^a\d+$/);
  for (const { text, headers } of answers) {
    expect(headers['content-encoding']).toBe('gzip');
    expect(gunzipSync(Buffer.from(text.replace('(bytes) ', ''), 'latin1')).toString()).toBe(plain.text);
  }
  expect((await get('/home/kept/a', { 'if-modified-since': plain.headers['last-modified'] })).status).toBe(304);
});

test('one flag changes one behaviour', async () => {
  const [stock, changed] = [await serve(), await serve({ anyMatchesSlash: true, caseInsensitiveFiles: true })];
  expect([(await stock('/say/a/b')).status, (await stock('/home/notice')).status]).toEqual([404, 500]);
  expect([(await changed('/say/a/b')).text, (await changed('/home/notice')).text]).toEqual(['web a+b', 'a notice']);
});

test('an unknown flag is refused with the valid choices', () => {
  expect(() => flagsFor('3', { anyMatchesDash: true })).toThrow(
    /^"anyMatchesDash" is not a flag\. .* anyMatchesSlash,/,
  );
});

test('a route table that differs between requests is followed each time', async () => {
  const get = await serve();
  const statuses = [];
  for (const path of ['/extra', '/extra?extra', '/extra']) statuses.push((await get(path)).status);
  expect(statuses).toEqual([404, 200, 404]);
});

test("requests that interleave keep their own config, controller and views' variables", async () => {
  const get = await serve();
  const names = Array.from({ length: 20 }, (_, index) => `v${index}`);
  const answers = await Promise.all(names.map((name) => get(`/home/slow/${name}`)));
  expect(answers.map(({ text }) => text)).toEqual(names.map((name) => name.repeat(3)));
});

test('no flag is declared twice, which would silently give one line the values of another', async () => {
  const folder = join(HOME, 'dist/runtime/codeigniter/flags');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.js'));
  const tables = (await Promise.all(files.map((file) => import(join(folder, file))))).flatMap(Object.values);
  const declared = tables.filter((table) => typeof table === 'object').flatMap((table) => Object.entries(table));
  expect(declared.filter(([name, flag]) => FLAGS[name] !== flag).map(([name]) => name)).toEqual([]);
});

test('a class in application/core replaces the stock one, whose helpers then call it', async () => {
  const app = ci3App({
    'application/config/config.php': `<?php $config = array('subclass_prefix' => 'MY_');`,
    'application/core/URI.php': `<?php class CI_URI {
      public $uri_string = 'home/where', $segments = array(1 => 'home', 2 => 'where'), $rsegments = array();
      function uri_string() { return strtoupper($this->uri_string); }
    }`,
    ...controller('Home', `function where() { $this->load->helper('url'); echo uri_string(); }`),
  });
  const server = await serveHere(express().use(await createApp((await convert(app, { ci: '3.1.13' })).out)));
  onTestFinished(server.close);
  expect((await send(server.port, '/anything')).text).toBe('HOME/WHERE');
});
