import { expect, it } from 'vitest';
import { ABSENT_MEMBERS } from '../../dist/migrator/analyze/absent-members.js';
import { Builtins } from '../../dist/migrator/analyze/builtins.js';
import { findMethod, findProperty } from '../../dist/migrator/analyze/model.js';
import { translate } from '../../dist/migrator/translate.js';

async function translated(php: string) {
  return translate({
    files: [{ path: 'app/Libraries/Sample.php', bytes: Buffer.from(`<?php\n${php}`) }],
    php: '8.2',
    framework: {
      release: '4.7.0',
      layout: { index: 'public/index.php', application: 'app', system: 'system' },
    },
    format: false,
  });
}

it.each([
  ['Router\\RouteCollection', 'function all() { return $this->routes; }', 'RouteCollection::$routes'],
  ['Router\\RouteCollection', 'protected $placeholders = [];', 'RouteCollection::$placeholders'],
  ['HTTP\\Response', 'function all() { return $this->headers; }', 'Message::$headers'],
  ['Config\\BaseService', 'static function f() { return isset(static::$instances["a"]); }', 'BaseService::$instances'],
  ['CodeIgniter', 'protected function gatherOutput() {}', 'CodeIgniter::gatherOutput()'],
])('a subclass of %s with `%s` is a finding', async (parent, member, subject) => {
  const { findings } = await translated(`class A extends CodeIgniter\\${parent} {\n${member}\n}`);
  expect(findings).toMatchObject([{ code: 'framework-internals', line: 3, message: expect.stringContaining(subject) }]);
});

it('a member that the runtime has, or that the app adds, is no finding', async () => {
  const php = 'class A extends CodeIgniter\\View\\View { function f() { return [$this->data, $this->mine]; } }';
  expect((await translated(php)).findings).toEqual([]);
});

it('lists as absent only what the runtime lacks', () => {
  const { classes } = new Builtins(80200, 'ci4');
  const present = Object.entries(ABSENT_MEMBERS).flatMap(([name, members]) => {
    const cls = classes.get(`codeigniter\\${name.toLowerCase()}`)!;
    return members!
      .split(/\s+/)
      .filter((one) => (one[0] === '$' ? findProperty(cls, one.slice(1)) : findMethod(cls, one.slice(0, -2))))
      .map((one) => `${name}::${one}`);
  });
  expect(present).toEqual([]);
});
