import { expect, it } from 'vitest';
import { mendTypes } from '../../dist/migrator/typecheck/mend.js';

it('loosens the types exactly where PHP contradicted them', () => {
  const code = `export class A { size(n: number): number { return n; } }
export class B extends A { override size(n: string, unit: string): string { return n + unit; } }
export function f(a: A, name: string | null): number {
  if (name === 5) a.absent();
  a.size('3', 'extra');
  return name.length;
}`;
  const module = { source: 'a.php', path: 'a.ts', code };
  expect(mendTypes([module])).toEqual([]);
  expect(module.code).toContain("import type { Mixed } from 'reignite/php';");
  expect(module.code).toContain('override size(...args: Mixed[]): Mixed;');
  expect(module.code).toContain('if ((name as Mixed) === 5) (a as Mixed).absent();');
  expect(module.code).toContain('return name!.length;');
}, 60_000);
