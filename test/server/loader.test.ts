import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { classInfo, findMethod, functionInfo } from '../../dist/runtime/php/core.js';
import { loadModules } from '../../dist/runtime/server/loader/modules.js';
import { findModules, phpPathOf } from '../../dist/runtime/server/loader/scan.js';
import { scratch, writeFiles } from '../support/projects.js';

async function load(files: Record<string, string>, root = scratch()) {
  writeFiles(root, files);
  const { table, problems } = await loadModules(
    root,
    new Map(Object.keys(files).map((path) => [path, phpPathOf(path)])),
  );
  return { root, problems, module: (name: string) => table.get(join(root, `${name}.php`))() };
}

test('modules whose paths differ only in letter case stay apart', async () => {
  const { module } = await load({
    'Login.ts': "export default () => 'new';",
    'login.ts': "export default () => 'old';",
  });
  expect(['Login', 'login'].map((name) => module(name).default())).toEqual(['new', 'old']);
});

test('a class is described from its TypeScript', async () => {
  const { module } = await load({
    'a.ts': `import { describe, type Ref } from 'reignite/php';
      export const namespace = 'App\\\\Models';
      export abstract class Cart {
        public items = []; private secret = 1; declare protected table: string; declare db: object; protected static $count = 0
        abstract total(): number;
        private fill(this: Cart, into: Ref<string>, default_ = 1, ...rest: Ref[]) {} }
      export class PhpArrayish { static { describe(this, { name: 'Arrayish', private: ['own'] }); } private more = 1 }
      export function swap(a: Ref, b?: Ref | undefined, c?: Reference) {}`,
  });
  const { Cart, PhpArrayish, swap } = module('a');
  expect(classInfo(Cart)).toMatchObject({
    name: 'App\\Models\\Cart',
    abstract: true,
    public: ['items'],
    protected: ['table', '$count'],
    private: ['secret', 'fill()'],
    abstractMethods: ['total()'],
  });
  expect(classInfo(PhpArrayish)).toMatchObject({ name: 'Arrayish', private: ['own', 'more'] });
  expect(functionInfo(findMethod(Cart, 'fill').implementation).parameters).toMatchObject([
    { name: 'into', byRef: true },
    { name: 'default', optional: true },
    { name: 'rest', variadic: true, byRef: true },
  ]);
  expect(functionInfo(swap).parameters.map(({ byRef }) => byRef)).toEqual([true, true, undefined]);
});

test('two files may declare one name', async () => {
  const code = 'export class Ajax {} export function help() {}';
  const { module } = await load({ 'a.ts': code, 'b.ts': code });
  expect(['a', 'b'].flatMap((name) => [classInfo(module(name).Ajax).name, module(name).help.name])).toEqual([
    'Ajax',
    'help',
    'Ajax',
    'help',
  ]);
});

test.each(['base', 'left'])('a parent class may name its children, when %s loads first', async (first) => {
  const child = (name: string) => `import { Base } from './base.js'; export class ${name} extends Base {}`;
  const { module } = await load({
    'base.ts': `import { Left } from './left.js';\nimport { Right as Other } from './right.js';
      export class Base { static kinds() { return [Left.name, Other.name]; } }`,
    'left.ts': child('Left'),
    'right.ts': child('Right'),
  });
  module(first);
  expect(module('base').Base.kinds()).toEqual(['Left', 'Right']);
});

test.each([
  ['does not parse', 'export function f( {', /^bad\.ts:1: /],
  ['imports a missing file', `export { f } from './gone.js';`, /^bad\.ts:1: .*gone/],
  ['imports a missing package', `export { f } from 'not-installed';`, /^bad\.ts:1: .*not installed/],
  ['imports a missing name', `import { g } from 'reignite/php'; export const f = () => g();`, /^bad\.ts:1: .*"g"/],
])('a module that %s fails only where it is used', async (_, code, message) => {
  const user = `import { f } from './bad.js'; export const good = () => 1, risky = () => f();`;
  const { module, problems } = await load({ 'bad.ts': code, 'user.ts': user });
  expect(problems).toEqual([expect.stringMatching(message)]);
  expect(module('user').good()).toBe(1);
  expect(module('user').risky).toThrow(message);
  expect(() => module('bad')).toThrow(message);
});

test('a module sees its own path, and an edit replaces the cached bundle', async () => {
  const { root, module } = await load({ 'lib/a.ts': 'export const value = import.meta.dirname;' });
  expect(module('lib/a').value).toBe(join(root, 'lib'));
  expect((await load({ 'lib/a.ts': 'export const value = 2;' }, root)).module('lib/a').value).toBe(2);
  expect(readdirSync(join(root, '.reignite')).filter((name) => name.endsWith('.mjs'))).toHaveLength(1);
});

test('a project whose cache cannot be written still loads', async () => {
  const { module } = await load({ 'a.ts': 'export const value = 1;' }, scratch({ '.reignite': 'not a folder' }));
  expect(module('a').value).toBe(1);
});

test('new files are modules only in code folders', () => {
  const names = `app/models/New.ts app/a.inc.ts app/views/files/list.ts app/cache/x.ts app/uploads/x.ts app/front.ts
    app/a.test.ts app/a.d.ts uploads/x.ts lib/Old.ts`;
  const root = scratch(Object.fromEntries(names.split(/\s+/).map((name) => [name, ''])));
  const manifest = {
    modules: { 'lib/Old.ts': 'lib/Old.PHP', 'lib/Deleted.ts': 'lib/Deleted.php' },
    assets: ['app/front.ts'],
  };
  expect([...findModules(root, manifest, ['app']).values()]).toEqual([
    'lib/Old.PHP',
    'app/a.inc',
    'app/models/New.php',
    'app/views/files/list.php',
  ]);
});
