import { isAscii } from '../../runtime/php/values/bytes.js';
import { isNativeArithmetic } from '../analyze/expression-types.js';
import { ARRAYS, BOOLEAN, INSTANCES, Kind, MIXED, NULLISH, NUMERIC, is, may, type Type } from '../analyze/types.js';
import { inherits } from '../analyze/model.js';
import { textOf, type BinaryOperator, type Expr, type ExprOf } from '../parse/ast.js';
import { narrowed } from './annotations.js';
import type { Context } from './context.js';
import { expression, handedOn, quietly } from './expressions.js';
import * as js from './js.js';
import type { Js } from './js.js';
import { emptyOperand } from './properties.js';

const HELPERS: Readonly<Record<string, string>> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'mod',
  '**': 'power',
  '&': 'bitAnd',
  '|': 'bitOr',
  '^': 'bitXor',
  '<<': 'shiftLeft',
  '>>': 'shiftRight',
  '<': 'lt',
  '<=': 'lte',
  '>': 'gt',
  '>=': 'gte',
  '<=>': 'compare',
};

export function typeOf(node: Expr): Type {
  return node.type ?? MIXED;
}

/** Whether JavaScript and PHP agree on which of its values are true. */
function hasPlainTruth(type: Type): boolean {
  return (
    is(type, NULLISH | BOOLEAN | NUMERIC | Kind.closure | INSTANCES) &&
    !type.classes.some((cls) => inherits(cls, 'SimpleXMLElement'))
  );
}

/** `value`, which has the type of `node`, as a condition. */
export function truth(context: Context, node: Expr, value: Js): Js {
  return hasPlainTruth(typeOf(node)) ? value : context.helper('bool', value);
}

/** An expression where only its truth matters. */
export function condition(context: Context, node: Expr): Js {
  if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||')) {
    return js.binary(condition(context, node.left), node.operator, condition(context, node.right));
  }
  return node.kind === 'cast' && node.to === 'bool'
    ? condition(context, node.value)
    : truth(context, node, expression(context, node));
}

/** An expression as `true` or `false`. */
export function boolean(context: Context, node: Expr): Js {
  return is(typeOf(node), BOOLEAN) ? expression(context, node) : context.helper('bool', expression(context, node));
}

export function negation(context: Context, node: Expr): Js {
  if (node.kind === 'empty') return context.helper('bool', emptyOperand(context, node.value));
  return js.not(condition(context, node));
}

/** Text that no other text equals loosely, and that has one spelling. */
export function isWord(node: Expr): boolean {
  const text = textOf(node);
  return text !== undefined && isAscii(text) && !/^\s*[-+]?\.?\d/.test(text);
}

function equality(context: Context, left: Expr, right: Expr): Js {
  const [a, b] = [typeOf(left), typeOf(right)];
  const [subject, other] = left.kind === 'literal' ? [right, left] : [left, right];
  if (other.kind === 'literal' && typeof other.value === 'boolean')
    return other.value ? boolean(context, subject) : js.not(condition(context, subject));
  if (other.kind === 'literal' && other.value === null && !may(typeOf(subject), Kind.string))
    return js.not(condition(context, subject));
  const plain =
    [NUMERIC, BOOLEAN].some((kinds) => is(a, kinds) && is(b, kinds)) ||
    (is(typeOf(subject), Kind.string | (textOf(other) ? NULLISH : 0)) && isWord(other));
  const sides = [expression(context, left), expression(context, right)] as const;
  return plain ? js.binary(sides[0], '===', sides[1]) : context.helper('eq', ...sides);
}

/** `a === b` on values that have the types of these nodes. */
export function identity(context: Context, left: Expr, right: Expr, a: Js, b: Js): Js {
  if (right.kind === 'literal' && right.value === null) return js.binary(a, '==', b);
  if (left.kind === 'literal' && left.value === null) return js.binary(b, '==', a);
  const plain = [left, right].some(
    (side) => is(typeOf(side), NUMERIC | BOOLEAN | INSTANCES | Kind.closure) || isAscii(textOf(side) ?? '\x80'),
  );
  return plain ? js.binary(a, '===', b) : context.helper('same', a, b);
}

/** An arithmetic, bit or ordering operator on values that have the types of these nodes. */
export function calculation(context: Context, operator: BinaryOperator, left: Expr, right: Expr, a: Js, b: Js): Js {
  const orders =
    /^[<>]=?$/.test(operator) &&
    is(typeOf(left), NUMERIC) &&
    is(typeOf(right), NUMERIC) &&
    ![left, right].some((side) => side.kind === 'constant' && may(typeOf(side), Kind.wide));
  if (orders || isNativeArithmetic(operator, left, right))
    return js.binary(narrowed(context, left, a, NUMERIC), operator, narrowed(context, right, b, NUMERIC));
  return context.helper(
    operator === '+' && may(typeOf(left), ARRAYS) && may(typeOf(right), ARRAYS) ? 'plus' : HELPERS[operator],
    a,
    b,
  );
}

export function binary(context: Context, { operator, left, right }: ExprOf<'binary'>): Js {
  switch (operator) {
    case '&&':
    case '||':
      return js.binary(boolean(context, left), operator, boolean(context, right));
    case 'xor':
      return js.binary(boolean(context, left), '!==', boolean(context, right));
    case '??':
      return js.binary(handedOn(context, left, quietly), '??', handedOn(context, right));
    case '==':
      return equality(context, left, right);
    case '!=':
      return js.not(equality(context, left, right));
    case '===':
    case '!==': {
      const same = identity(context, left, right, expression(context, left), expression(context, right));
      return operator === '===' ? same : js.not(same);
    }
    default:
      return calculation(context, operator, left, right, expression(context, left), expression(context, right));
  }
}

export function unary(context: Context, { operator, value }: ExprOf<'unary'>): Js {
  if (operator === '!') return negation(context, value);
  const operand = expression(context, value);
  if (operator === '~') return context.helper('bitNot', operand);
  if (operator === '+' && is(typeOf(value), Kind.number)) return operand;
  return operator === '-' ? context.helper('neg', operand) : context.helper('mul', operand, js.value(1));
}

/** `$a ? $b : $c`, and `$a ?: $c` */
export function ternary(context: Context, { test, ifTrue, ifFalse }: ExprOf<'ternary'>): Js {
  if (ifTrue) return js.conditional(condition(context, test), handedOn(context, ifTrue), handedOn(context, ifFalse));
  const first = handedOn(context, test);
  return js.binary(
    hasPlainTruth(typeOf(test)) ? first : context.helper('truthy', first),
    hasPlainTruth(typeOf(test)) ? '||' : '??',
    handedOn(context, ifFalse),
  );
}

export function match(context: Context, { subject, arms }: ExprOf<'match'>): Js {
  const prelude: Js[] = [];
  const value = context.stable(expression(context, subject), prelude, 'subject');
  const isTrue = subject.kind === 'literal' && subject.value === true;
  const fits = (test: Expr): Js =>
    isTrue && is(typeOf(test), BOOLEAN)
      ? expression(context, test)
      : identity(context, subject, test, value, expression(context, test));
  const otherwise = arms.find(({ tests }) => !tests);
  const chain = arms.reduceRight(
    (rest, arm) =>
      arm.tests
        ? js.conditional(
            arm.tests.map(fits).reduce((a, b) => js.binary(a, '||', b)),
            handedOn(context, arm.value),
            rest,
          )
        : rest,
    otherwise ? handedOn(context, otherwise.value) : context.helper('unmatched', value),
  );
  return js.sequence(...prelude, chain);
}
