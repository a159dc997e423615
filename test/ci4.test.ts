// What the recorded cases cannot show: requests that overlap, the command line, and input that no template should hold.
import express from 'express';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createApp } from '../dist/runtime/server/index.js';
import { send, serveHere } from './support/http.js';
import { convert, reignite, scratch } from './support/projects.js';

const APP = {
  'app/Config/Routes.php': String.raw`<?php
    $name = $_GET['name'] ?? '';
    $routes->get('slow', static function () use ($name) {
        config('App')->baseURL = "http://$name.example.com/";
        service('response')->setHeader('X-Name', $name);
        usleep(1000 * (strlen($name) % 3));
        return $name . ' ' . config('App')->baseURL . ' ' . route_to('own');
    });
    $routes->get("only-$name", 'Desk::index', ['as' => 'own']);
    $routes->get('template', static fn () => service('parser')->setData(['n' => 2, 'row' => ['a' => 'x']])->renderString($_GET['text']));
    $routes->get('code', static fn () => service('renderer')->renderString('<?= 1 ?>'));
    $routes->get('header', static fn () => service('response')->setHeader('X-Note', $_GET['note']));
    $routes->add('any/(:segment)', 'Desk::$1');`,
  'app/Controllers/Desk.php': String.raw`<?php
    namespace App\Controllers;
    class Desk extends \CodeIgniter\RESTful\ResourceController {
        public function index() { return 'desk'; }
    }`,
  'app/Commands/Count.php': String.raw`<?php
    namespace App\Commands;
    use CodeIgniter\CLI\CLI;
    class Count extends \CodeIgniter\CLI\BaseCommand {
        protected $group = 'Stock';
        protected $name = 'stock:count';
        protected $description = 'Counts the stock.';
        protected $options = ['--shelf' => 'Which shelf'];
        public function run(array $params) {
            CLI::table([[$params[0], CLI::getOption('shelf')]], ['Item', 'Shelf']);
            return 3;
        }
    }`,
  'app/Views/errors/html/production.php': '<?= $message ?>',
  'app/Views/errors/html/error_404.php': 'not found',
};

let out: string;
let server: Awaited<ReturnType<typeof serveHere>>;
const page = (path: string) => send(server.port, path, { headers: { accept: 'text/html' } });
const parsed = async (text: string) => (await page(`/template?text=${encodeURIComponent(text)}`)).text;

beforeAll(async () => {
  ({ out } = await convert(scratch(APP), { ci: '4.7.0', php: '8.2' }));
  server = await serveHere(express().use(await createApp(out, { log: () => {} })));
});
afterAll(() => server.close());

test('overlapping requests each keep their own routes, closures, settings and response', async () => {
  const names = Array.from({ length: 60 }, (_, at) => 'abc'[at % 3].repeat(1 + (at % 11)));
  const answers = await Promise.all(names.map((name) => page(`/slow?name=${name}`)));
  expect(answers.map(({ headers, text }) => [headers['x-name'], text])).toEqual(
    names.map((name) => [name, `${name} http://${name}.example.com/ /only-${name}`]),
  );
});

test('a route that an earlier request defined does not exist for a later one', async () => {
  expect((await page('/only-ann?name=ann')).text).toBe('desk');
  expect((await page('/only-ann?name=bob')).status).toBe(404);
});

test.each(['constructor', '__proto__', 'toString', 'then', 'validate', 'respond', 'cachePage'])(
  'a URL does not reach the controller member %s',
  async (member) => expect((await page(`/any/${member}`)).status).toBe(404),
);

test('a line break in a header value is refused', async () => {
  const { status, headers } = await page('/header?note=a%0D%0ASet-Cookie:%20b=c');
  expect([status, headers['set-cookie']]).toEqual([500, undefined]);
});

describe('templates', () => {
  test.each([
    ['{if $n + 1 * 2 == 4}yes{else}no{endif}', 'yes'],
    ['{if ($n > 2) or in_array($row["a"], ["x"])}yes{endif}', 'yes'],
    ['{if isset($row["b"])}one{elseif ($absent ?? 2) === $n}two{else}three{endif}', 'two'],
    ['{if false}{if $absent}inner{else}other{endif}{endif}after', 'after'],
  ])('%s gives %s', async (template, expected) => expect(await parsed(template)).toBe(expected));

  test.each(['{if $n >}x{endif}', '{if $n}x', '{endif}', '{if $n = 1}x{endif}'])(
    '%s is a syntax error',
    async (template) => {
      expect(await parsed(template)).toContain('You have a syntax error in your Parser tags');
    },
  );

  test('PHP in a string is refused, not printed', async () => {
    expect(await page('/code')).toMatchObject({ status: 500, text: expect.stringContaining('was not converted') });
  });
});

describe('spark', () => {
  test("runs the app's command and exits with its result", () => {
    const { status, stdout } = reignite('cli', out, 'stock:count', 'nails', '--shelf', 'top', '--no-header');
    expect(stdout).toBe(
      '\n+-------+-------+\n| Item  | Shelf |\n+-------+-------+\n| nails | top   |\n+-------+-------+\n\n',
    );
    expect(status).toBe(3);
  });

  test('suggests a command for one that is misspelled', () => {
    const { status, stderr } = reignite('cli', out, 'stock:cont');
    expect([status, stderr]).toEqual([1, 'Command "stock:cont" not found.\n\nDid you mean this?\n    stock:count\n']);
  });
});
