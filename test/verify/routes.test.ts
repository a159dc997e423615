// The conformance cases record what real CodeIgniter did with these same apps.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readConversion } from '../../dist/migrator/report/html/page.js';
import { RouteInspector } from '../../dist/migrator/routes/inspector.js';
import { HOME, ci3App, controller, convert, reignite, scratch } from '../support/projects.js';

async function opened(app: string, ci: string) {
  const { out } = await convert(app, { ci });
  const inspector = await RouteInspector.open(out);
  const routes = await inspector.list();
  const rows = routes.map(
    ({ verb, pattern, handler, automatic }) => `${verb} ${pattern} ${handler}${automatic ? ' !' : ''}`,
  );
  return { out, inspector, routes, rows };
}

function fixture(name: string, ...folders: string[]) {
  const app = scratch();
  for (const folder of folders) cpSync(join(HOME, 'fixtures/conformance', name, folder), app, { recursive: true });
  return app;
}

test('3.x: defined routes by verb, exposed methods, hooks, and where a URL goes', async () => {
  const app = ci3App({
    'application/config/config.php': `<?php $config['enable_hooks'] = TRUE; $config['charset'] = 'UTF-8'; $config['permitted_uri_chars'] = 'a-z0-9_'; $config['subclass_prefix'] = 'MY_';`,
    'application/config/hooks.php': `<?php $hook['pre_controller'] = array('class' => 'Gate', 'function' => 'check', 'filename' => 'Gate.php', 'filepath' => 'hooks');`,
    'application/config/routes.php': `<?php $route['default_controller'] = 'news'; $route['news/hidden'] = 'news/index';
      $route['n/(:num)']['post'] = 'news/view/$1'; foreach (array('a', 'b') as $key) $route[$key] = 'news';`,
    'application/core/MY_Controller.php': `<?php class MY_Controller extends CI_Controller { function render() {} protected function guard() {} }`,
    'application/controllers/admin/Users.php': `<?php class Users extends MY_Controller { function index() {} }`,
    ...controller(
      'News',
      `function __construct() { file_put_contents(FCPATH.'ran', ''); } function index() {} function view($id, $page = 1) {} function hidden() {} function _own() {} private function secret() {}`,
    ),
    'style.css': 'a {}',
  });
  const { out, rows, routes, inspector } = await opened(app, '3');
  expect(rows).toEqual([
    '* / news',
    '* /news/hidden news/index',
    'POST /n/(:num) news/view/$1',
    '* /a news',
    '* /b news',
    '* /news News::index !',
    '* /news/view/{id}[/{page}] News::view !',
    // A defined route shadows only the spelling that it has.
    '* /News/hidden News::hidden !',
    '* /admin/users admin/Users::index !',
    '* /admin/users/render admin/Users::render !',
  ]);
  expect(routes.at(-1)).toMatchObject({
    filters: ['pre_controller:Gate::check'],
    note: 'inherited from MY_Controller',
  });
  expect(await inspector.match('POST', '/index.php/n/7')).toMatchObject({
    handler: 'News::view',
    arguments: ['7'],
    pattern: '/n/(:num)',
  });
  const outcomes = {
    '/n/7': 'not found',
    '/news/secret': 'not found',
    '/news/_own': 'not found',
    '/news/(x)': 'refused',
    '/style.css': 'file',
  };
  for (const [path, outcome] of Object.entries(outcomes))
    expect([path, (await inspector.match('GET', path)).outcome]).toEqual([path, outcome]);
  expect(() => readFileSync(join(out, 'ran'))).toThrow('ENOENT');

  expect(JSON.parse(reignite('routes', out, '--json').stdout)).toEqual(routes);
  expect(reignite('routes', out, '--match', 'POST http://shop.example/n/7').stdout).toMatch(
    /News::view\("7"\)\n.*'n\/\(:num\)'/,
  );
});

test('1.x lists automatic routes, and a controller with _remap as one', async () => {
  const { rows, inspector } = await opened(fixture('ci1-core', 'files'), '1.4.1');
  expect(rows).toContain('* /finder/segments Finder::segments !');
  expect(rows).toContain('* /joining[/{anything}] Joining::_remap !');
  expect(await inspector.match('GET', '/bed/12')).toMatchObject({ handler: 'Plants::all', arguments: ['first', '12'] });
});

test('2.x reads the methods of every controller', async () => {
  const { routes } = await opened(fixture('ci2-session', 'files'), '2.2.6');
  expect(new Set(routes.flatMap(({ automatic, handler }) => (automatic ? handler.split('::')[0] : [])))).toEqual(
    new Set(['Enrol', 'Visit']),
  );
});

test('4.x: filters in their order, and routes that can never be reached', async () => {
  const { out, routes, inspector } = await opened(fixture('ci4-routes', 'files', 'files-4.2', 'files-4.7'), '4.7.0');
  const route = (wanted: string) => routes.find(({ pattern }) => pattern === wanted);
  expect(route('/admin/staff/([0-9]+)')?.filters).toEqual([
    'before:visit',
    'before:role:manager,owner',
    'after:role:manager,owner',
    'after:visit',
  ]);
  expect(route('/news/contact')?.note).toBe('/news/contact goes to /news/(.*) first');
  expect(await inspector.match('GET', '/books/3/pages/9')).toMatchObject({
    handler: '\\App\\Controllers\\Books::page',
    arguments: ['9', '3'],
  });
  expect(await inspector.match('GET', '/title/3')).toMatchObject({ outcome: 'redirect', handler: 'books/3' });
  expect((await inspector.match('GET', '/nowhere')).why[0]).toContain('auto routing is off');
  expect(readConversion(out)!.routes).toContainEqual(
    expect.objectContaining({ verb: 'GET', pattern: '/about', file: 'app/Controllers/Home.php' }),
  );
});

test.each([
  ['ci4-legacy', '4.1.9', 'files-4.1', /^\* \/plants\S* \\App\\Controllers\\Plants::\w+ !$/],
  ['ci4-improved', '4.7.0', 'files-4.7', /^GET \/exhibits\S* \\App\\Controllers\\Exhibits::get\w+ !$/],
])('%s marks automatic routes', async (name, release, files, row) => {
  expect((await opened(fixture(name, 'files', files), release)).rows).toContainEqual(expect.stringMatching(row));
});
