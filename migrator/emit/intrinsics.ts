// Built-in functions that look at their caller.
import { calledName, type ExprOf } from '../parse/ast.js';
import type { Context } from './context.js';
import { expression } from './expressions.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { variablePlace } from './places.js';
import { inPlace } from './references.js';

function passedArguments(context: Context): Js {
  const { unit, program } = context;
  const declared = unit.fn.parameters.filter(({ variadic }) => !variadic).map(({ name }) => unit.variables.get(name)!);
  const changed = program.php >= 70000 && declared.some(({ writtenUntil }) => writtenUntil);
  return context.helper(
    'passedArguments',
    context.passed,
    ...(changed ? declared.map((one) => variablePlace(context, one).read()) : []),
  );
}

export function intrinsic(context: Context, node: ExprOf<'call'>): Js | undefined {
  const name = calledName(node)!;
  const args = (): Js[] => node.args.map((one) => (one.inPlace ? inPlace : expression)(context, one.value));
  switch (name) {
    case 'func_get_args':
      return passedArguments(context);
    case 'func_get_arg':
      return js.method(passedArguments(context), 'get', ...args());
    case 'func_num_args':
      return js.member(context.passed, 'length');
    case 'extract':
    case 'compact':
    case 'get_defined_vars':
      return context.helper(name, context.scope, ...args());
    case 'parse_str':
      return node.args.length === 1
        ? context.helper('extract', context.scope, context.helper('parseQuery', context.helper('str', ...args())))
        : undefined;
    case 'file_get_contents':
      return node.remote ? context.wait(context.helper('fetch_contents', ...args()), true) : undefined;
    default:
      return node.remote
        ? context.wait(context.helper('fetching', context.imported('library', name), ...args()), true)
        : undefined;
  }
}
