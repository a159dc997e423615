// PHP files as editors and other systems save them. The expected pages are CodeIgniter 3.1.13's on PHP 8.2.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createApp } from '../../dist/runtime/server/index.js';
import { send, serveHere } from '../support/http.js';
import { ci3App, controller, convert, scratch } from '../support/projects.js';

function served(makeApp, ci?: string) {
  const site = { findings: [], page: async (path) => (await send(server.port, path)).text };
  let server;
  beforeAll(async () => {
    const { out, findings } = await convert(makeApp(), { php: '8.2', ci });
    site.findings = findings;
    server = await serveHere(express().use(await createApp(out, { log: () => {} })));
  });
  afterAll(() => server.close());
  return site;
}

const latin1 = (text) => Buffer.from(text, 'latin1');
const VIEWS = [
  ['a byte-order mark', '\ufeff<?php echo 1 ?>', '\ufeff1'],
  ['CRLF', 'a\r\n<?php // note\r\necho <<<T\r\nb\r\nc\r\nT;\r\n?>\r\nd\r\n', 'a\r\nb\r\ncd\r\n'],
  ['CR', 'a\r<?php\r// note\recho <<<T\rb\rc\rT;\r# note\recho "\r" ?>\rd\r', 'a\rb\rc\rd\r'],
  [
    'Windows-1252',
    latin1("\xe9<?php /* \xe9 */ $caf\xe9 = '\x80'; echo $caf\xe9, strlen($caf\xe9);"),
    '(bytes) \xe9\x801',
  ],
  ['Windows-1251', latin1("<?= iconv('CP1251', 'UTF-8', '\xcc\xe8\xf0') ?>"), 'Мир'],
  ['short tags', '<? if (1): ?>a<?=2?><? endif ?><?echo 3?>', 'a23'],
  ['text after the last tag', '<?php echo 1; ?>\n\n end', '1\n end'],
  ["JavaScript's own marks", "`${a}` \\n */<?php // */ `\necho '`${b}*/\\\\';", '`${a}` \\n */`${b}*/\\'],
];

describe('a file is read as PHP read it', () => {
  const site = served(() => {
    const app = ci3App({
      ...controller('Home', 'function show($name) { $this->load->view($name); }'),
      ...Object.fromEntries(VIEWS.map(([, source], at) => [`application/views/v${at}.php`, source])),
      'application/views/wide.php': Buffer.from('\ufeff<?php echo 1;', 'utf16le'),
      'application/views/deep.php': `<?php $a = ${'['.repeat(2001)}${']'.repeat(2001)};`,
      'application/views/large.php': '<?php ',
    });
    truncateSync(join(app, 'application/views/large.php'), 21 * 2 ** 20);
    return app;
  });

  test.each(VIEWS.map(([name, , page], at) => [name, at, page]))('with %s', async (_, at, page) => {
    expect(await site.page(`/home/show/v${at}`)).toBe(page);
  });

  test.each([
    ['wide', 'utf-16'],
    ['deep', 'nested-too-deep'],
    ['large', 'file-too-large'],
  ])('or refused by name: %s.php is %s', (name, code) => {
    expect(site.findings).toContainEqual(expect.objectContaining({ code, file: `application/views/${name}.php` }));
  });

  test('and letter case counts', async () => {
    expect(await site.page('/home/show/V0')).not.toContain('\ufeff1');
  });
});

const SAVED = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'Windows-1252': latin1,
};

describe.each([
  ['a byte-order mark', '\ufeff\ufeff7 café 5 a\nb'],
  ['CRLF', '7 café 5 a\r\nb'],
  ['CR', '7 café 5 a\rb'],
  ['Windows-1252', '(bytes) 7 café 5 a\nb'],
])('a controller and routes.php saved with %s', (form, page) => {
  const site = served(() =>
    ci3App({
      'application/config/routes.php': SAVED[form](`<?php\n// où\n$route['item/(:num)'] = 'home/show/$1'; # là\n`),
      'application/controllers/Home.php': SAVED[form](
        `<?php\n// été\nclass Home extends CI_Controller {\n  function show($id) {\n    echo "$id café ", __LINE__, " a\nb";\n  }\n}\n`,
      ),
    }),
  );

  test('answer as they did', async () => {
    expect(await site.page('/item/7')).toBe(page);
  });
});

// As in CodeIgniter 4.7.0, a mark becomes part of the first name, and a lone CR ends no line.
describe.each([
  ['a byte-order mark', '|Zürich'],
  ['CRLF', 'Café Noir|Zürich'],
  ['CR', 'Café Noir|'],
  ['Windows-1252', '(bytes) Café Noir|Zürich'],
])('a .env saved with %s', (form, page) => {
  const files = {
    '.env': SAVED[form](`shop.name = 'Café Noir'\nshop.city = Zürich # où\n`),
    'app/Config/Routes.php': `<?php $routes->get('shop', fn () => env('shop.name') . '|' . env('shop.city'));`,
  };
  const site = served(() => scratch(files), '4.7.0');

  test('is read as it was', async () => {
    expect(await site.page('/shop')).toBe(page);
  });
});

test('a .env in UTF-16 is a finding that says so', async () => {
  const app = scratch({ '.env': Buffer.from('\ufeffa = 1', 'utf16le'), 'app/Config/Routes.php': '<?php' });
  const { findings } = await convert(app, { ci: '4.7.0' });
  expect(findings).toContainEqual(expect.objectContaining({ code: 'utf-16', file: '.env' }));
});

describe('an app from a disk that ignores case', () => {
  const site = served(() =>
    ci3App({
      ...controller(
        'Home',
        `function index() {
          $this->load->view('Parts/Top');
          $this->load->model('usermodel');
          include APPPATH . 'VIEWS\\parts\\top.php';
          $this->output->append_output($this->usermodel->name . file_exists(APPPATH . 'Models/USERMODEL.php'));
        }`,
      ),
      'application/views/parts/top.php': 'top ',
      'application/models/UserModel.php': '<?php class UserModel extends CI_Model { public $name = "model "; }',
    }),
  );

  test('finds its files', async () => {
    expect(await site.page('/')).toBe('top top model 1');
  });

  test('and is told why', () => {
    const expected = { code: 'letter-case', file: 'application/controllers/Home.php', line: 4 };
    expect(site.findings).toContainEqual(expect.objectContaining(expected));
  });
});
