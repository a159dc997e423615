// Repairs to php-parser's grouping. Each takes a raw node and gives the tree that PHP would have built.
import type { Raw } from './reader.js';

const WORD_OPERATORS = new Set(['and', 'or', 'xor']);
const LAST_OPERAND: Readonly<Record<string, string>> = {
  retif: 'falseExpr',
  print: 'expression',
  assign: 'right',
  assignref: 'right',
};

function isOpen(node: Raw, ...operators: string[]): boolean {
  return node?.kind === 'bin' && !node.parenthesizedExpression && operators.includes(node.type);
}

/** `wrapper(a OP b)` → `wrapper(a) OP b` */
function liftOut(wrapper: Raw, field: string, inner: Raw): Raw {
  const { parenthesizedExpression } = wrapper;
  return {
    ...inner,
    parenthesizedExpression,
    left: { ...wrapper, parenthesizedExpression: false, [field]: inner.left },
  };
}

/** `$a ? $b : ($c or die())` → `($a ? $b : $c) or die()` */
function liftWordOperator(node: Raw): Raw {
  const field = LAST_OPERAND[node.kind];
  const last = field && node[field];
  if (!last || last.parenthesizedExpression) return node;
  const inner = liftWordOperator(last);
  return isOpen(inner, ...WORD_OPERATORS) ? liftOut(node, field, inner) : node;
}

/** `((int) $a) ** $b` → `(int) ($a ** $b)` */
function sinkPower(node: Raw): Raw {
  const { left } = node;
  if (node.type !== '**' || left.parenthesizedExpression || (left.kind !== 'cast' && left.kind !== 'silent'))
    return node;
  return { ...left, expr: { ...node, left: left.expr } };
}

/** From PHP 8: `('a' . 1) + 2` → `'a' . (1 + 2)` */
function loosenConcat(node: Raw): Raw {
  if (!['+', '-', '<<', '>>'].includes(node.type)) return node;
  const [left, right] = [node.left, node.right].map((side) =>
    isOpen(side, '+', '-', '<<', '>>') ? loosenConcat(side) : side,
  );
  const { parenthesizedExpression } = node;
  const open = { ...node, parenthesizedExpression: false, left, right };
  if (isOpen(left, '.'))
    return { ...left, parenthesizedExpression, right: loosenConcat({ ...open, left: left.right }) };
  if (isOpen(right, '.'))
    return { ...right, parenthesizedExpression, left: loosenConcat({ ...open, right: right.left }) };
  return { ...open, parenthesizedExpression };
}

/** In PHP 5: `($o->$m)['k']` → `$o->{$m['k']}`, and `($$m)['k']` → `${$m['k']}` */
function bindIndexToName(node: Raw, source: string, called: boolean): Raw {
  const base = node.what.kind === 'offsetlookup' ? bindIndexToName(node.what, source, called) : node.what;
  const member = base.kind === 'propertylookup' || (called && base.kind === 'staticlookup');
  const field = member ? 'offset' : base.kind === 'variable' ? 'name' : undefined;
  const name = field && base[field];
  const indirect = name?.kind === 'variable' || name?.rebound;
  const braced =
    indirect &&
    !name.rebound &&
    /\{\s*$/.test(source.slice(Math.max(0, name.loc.start.offset - 8), name.loc.start.offset));
  if (!indirect || braced || !node.offset) return { ...node, what: base };
  return { ...base, [field!]: { ...node, what: name, rebound: true } };
}

export function regroup(node: Raw, php: number, source: string, called: boolean = false): Raw {
  if (node.kind === 'offsetlookup') return php < 70000 && !node.rebound ? bindIndexToName(node, source, called) : node;
  if (node.kind !== 'bin') return liftWordOperator(node);
  return php >= 80000 && node.type !== '**' ? loosenConcat(node) : sinkPower(node);
}
