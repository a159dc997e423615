// Property hooks as methods: `public $name { get => …; }` → `$get_name()`, in which `$this->name` is the stored value.
import {
  helperCall,
  isThis,
  literal,
  type Expr,
  type FunctionDecl,
  type MemberDecl,
  type PropertyDecl,
  type Stmt,
} from './ast.js';
import { parameter } from './declarations.js';
import { expression } from './expressions.js';
import { lineOf, type Raw, type Reader } from './reader.js';
import { block } from './statements.js';
import { eachExprIn, replaceNode } from './walk.js';

function variable(name: string, line: number): Expr {
  return { kind: 'variable', name, line };
}

function hookFunction(reader: Reader, hook: Raw, { name, type }: PropertyDecl): FunctionDecl {
  const line = lineOf(reader, hook);
  const sets = hook.name === 'set';
  const given = hook.parameter
    ? parameter(reader, hook.parameter)
    : { name: 'value', type, byRef: false, variadic: false };
  const short = (value: Expr): Stmt => {
    const target: Expr = { kind: 'property', object: variable('this', line), name, line };
    return sets
      ? { kind: 'expression', value: { kind: 'assign', target, value, line }, line }
      : { kind: 'return', value, line };
  };
  return {
    name: `$${hook.name}_${name}`,
    parameters: sets ? [given] : [],
    returnType: sets ? undefined : type,
    returnsRef: false,
    body: hook.body.kind === 'block' ? block(reader, hook.body) : [short(expression(reader, hook.body))],
    uses: [],
    line,
  };
}

/** Says whether the hook uses the stored value. */
function reachStoredValue(body: Stmt[], name: string): boolean {
  const uses: Expr[] = [];
  eachExprIn(body, (node) => {
    const own = node.kind === 'property' && isThis(node.object) && node.name === name;
    const inherited =
      node.kind === 'staticCall' &&
      typeof node.cls === 'object' &&
      node.cls.kind === 'staticProperty' &&
      node.cls.cls === 'parent';
    if (own || inherited) uses.push(node);
  });
  for (const node of uses) {
    const { line } = node;
    if (node.kind === 'property') node.object = helperCall('storedValues', [node.object], line);
    else if (node.kind === 'staticCall') {
      const parent: Expr = { kind: 'classConstant', cls: 'parent', name: 'class', line };
      const values = node.args.map(({ value }) => value);
      replaceNode<Expr>(
        node,
        helperCall('inheritedHook', [variable('this', line), parent, literal(name, line), ...values], line),
      );
    }
  }
  return uses.length > 0;
}

/** A property and the methods of its hooks. One that only asks for hooks, as in an interface, is nothing. */
export function withHooks(reader: Reader, property: PropertyDecl, hooks: Raw[] = []): MemberDecl[] {
  if (!hooks.length) return [property];
  const functions = hooks.filter(({ body }) => body).map((hook) => hookFunction(reader, hook, property));
  if (!functions.length) return [];
  const backed = functions.filter(({ body }) => reachStoredValue(body!, property.name)).length > 0;
  return [
    { ...property, type: 'mixed', hooked: backed || property.initial ? 'backed' : 'virtual' },
    ...functions.map((fn): MemberDecl => ({
      kind: 'method',
      name: fn.name,
      visibility: 'public',
      isStatic: false,
      fn,
      line: fn.line,
    })),
  ];
}
