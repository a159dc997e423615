import { bindClass } from '../analyze/link.js';
import type { StmtOf } from '../parse/ast.js';
import { assignTo } from './assignments.js';
import { isImportable } from './class-references.js';
import type { Context } from './context.js';
import * as js from './js.js';
import type { Js, Statement } from './js.js';
import { block, declaration } from './statements.js';

type Catch = StmtOf<'try'>['catches'][number];

/** A `catch` never autoloads: a class that cannot be imported is compared by name. */
function caughtTypes(context: Context, { types }: Catch): Js[] {
  return types.map((name) => {
    const binding = bindClass(context.program, name, context.unit);
    return isImportable(binding) ? context.importedClass(binding.candidates[0]) : js.value(name);
  });
}

function handler(context: Context, node: StmtOf<'try'>, { variable, body }: Catch, exception: Js): Statement[] {
  const declared = context.placement.declaredBy
    .get(node)
    ?.find(({ name }) => variable?.kind === 'variable' && variable.name === name);
  const taken = declared
    ? [declaration(context, declared, exception)]
    : js.run(variable ? assignTo(context, variable, exception, true) : exception);
  return [...(variable || exception.is === 'call' ? taken : []), ...block(context, body)];
}

/** `catch (A $e) {…}` → `catch (error) { const e = caught(error, A); … }`, which lets anything else, and `exit`, go on up. */
export function tryStatement(context: Context, node: StmtOf<'try'>): Statement {
  const { catches } = node;
  if (node.finally) context.finallies++;
  const body = block(context, node.body);
  const error = js.name(context.fresh('error'));
  const taken = (): Js => context.helper('caught', error, ...catches.flatMap((one) => caughtTypes(context, one)));
  let handlers: Statement[] | undefined =
    catches.length === 1 ? handler(context, node, catches[0], taken()) : undefined;
  if (catches.length > 1) {
    const exception = js.name(context.fresh('exception'));
    const fits = (one: Catch): Js =>
      caughtTypes(context, one)
        .map((type) =>
          type.is === 'value' ? context.helper('isA', exception, type) : js.binary(exception, 'instanceof', type),
        )
        .reduce((a, b) => js.binary(a, '||', b));
    const chain = catches
      .slice(0, -1)
      .reduceRight(
        (otherwise, one): Statement[] => [
          { is: 'if', test: fits(one), body: handler(context, node, one, exception), otherwise },
        ],
        handler(context, node, catches.at(-1)!, exception),
      );
    handlers = [{ is: 'declare', target: exception, value: js.cast(taken(), context.typeName('Mixed')) }, ...chain];
  }
  if (node.finally) context.finallies--;
  const last: Statement[] | undefined = node.finally && [
    { is: 'if', test: js.not(context.helper('exiting')), body: block(context, node.finally) },
  ];
  return { is: 'try', body, error, handler: handlers, finally: last };
}
