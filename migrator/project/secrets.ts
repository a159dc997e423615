// Lets the environment override the secrets in 1.x to 3.x config files, which have no way of their own.
// `password: 'x'` → `password: process.env.DB_DEFAULT_PASSWORD ?? 'x'`
import { posix } from 'node:path';
import { Visitor, parseSync, type Argument, type CallExpression } from 'oxc-parser';
import type { ConvertedModule } from '../translate-types.js';

const DATABASE_SECRET = /^db\.(\w+)\.(hostname|username|password|database)$/;

function variableFor(path: readonly string[]): string | undefined {
  const [, group, field] = DATABASE_SECRET.exec(path.join('.')) ?? [];
  if (group) return `DB_${group}_${field}`.toUpperCase();
  return path.join('.') === 'config.encryption_key' ? 'CI_ENCRYPTION_KEY' : undefined;
}

/** Each string literal in a value, with the keys that lead to it. */
function* literalsIn(node: Argument, path: string[]): Generator<[start: number, path: string[]]> {
  if (node.type === 'Literal' && typeof node.value === 'string') yield [node.start, path];
  for (const property of node.type === 'ObjectExpression' ? node.properties : []) {
    if (property.type !== 'Property' || property.computed) continue;
    const { key, value } = property;
    yield* literalsIn(value, [
      ...path,
      key.type === 'Identifier' ? key.name : key.type === 'Literal' ? `${key.value}` : '',
    ]);
  }
}

/** The literals that `put($.db, 'default', …)` or `fill($.config, { … })` stores. */
function storedBy({ callee, arguments: [target, ...rest] }: CallExpression): Iterable<[number, string[]]> {
  const stores = callee.type === 'Identifier' && ['put', 'fill'].includes(callee.name) && rest.length > 0;
  if (!stores || target.type !== 'MemberExpression' || target.property.type !== 'Identifier') return [];
  const keys = rest.slice(0, -1).map((key) => (key.type === 'Literal' ? `${key.value}` : ''));
  return literalsIn(rest.at(-1)!, [target.property.name, ...keys]);
}

export function withSecretsFromEnvironment(module: ConvertedModule, application: string): ConvertedModule {
  const isSettings = /^config\/(?:\w+\/)?(?:config|database)\.php$/.test(posix.relative(application, module.source));
  if (!isSettings || /\bprocess\(/.test(module.code)) return module;
  const literals: [number, string[]][] = [];
  const visitor = new Visitor({ CallExpression: (call) => void literals.push(...storedBy(call)) });
  visitor.visit(parseSync(module.path, module.code).program);
  let { code } = module;
  for (const [start, path] of literals.sort(([a], [b]) => b - a)) {
    const variable = variableFor(path);
    if (variable) code = `${code.slice(0, start)}process.env.${variable} ?? ${code.slice(start)}`;
  }
  return { ...module, code };
}
