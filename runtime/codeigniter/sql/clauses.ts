// How the builders of CodeIgniter 3 and 4 find the names in a condition or an order that was given as text.
import { PhpArray, float, str, type Mixed } from '../../php/core.js';
import { pattern, trimmed } from './text.js';

type Protect = (name: string) => string;

const LINE = '[^\\n]*';
const OPERATORS = [
  '\\s*[<>!]?=\\s*',
  '\\s*<>?\\s*',
  '\\s*>\\s*',
  '\\s+IS (?:NOT )?NULL',
  `\\s+(?:NOT )?(?:EXISTS|IN)\\s*\\(${LINE}\\)`,
  `\\s+(?:NOT )?LIKE\\s+\\S${LINE}`,
];
const OPERATOR = pattern([...OPERATORS, '\\s+BETWEEN\\s+'].join('|'));
const OPERATOR_WITH_NOT_BETWEEN = pattern([...OPERATORS, '\\s+(?:NOT )?BETWEEN\\s+'].join('|'));
const ANY_OPERATOR = pattern('[<>!=]|\\s');
const CONNECTIVE = pattern('((?:^|\\s+)(?:AND|OR)\\s+)');
const JOIN_CONNECTIVE = pattern('(\\sAND\\s|\\sOR\\s)');
const LEADING_SPACE = pattern('^\\s+');
const DIRECTION = pattern('\\s+(ASC|DESC)$');
const NAME_CHARACTER = /[[\]\w.'-]/;

export const JOIN_TYPES: readonly string[] = ['LEFT', 'RIGHT', 'OUTER', 'INNER', 'LEFT OUTER', 'RIGHT OUTER'];

export function hasOperator(text: string): boolean {
  return ANY_OPERATOR.test(trimmed(text));
}

/** The first operator, with the space around it and, for some, its operand. */
export function findOperator(text: string, knowsNotBetween: boolean = false): string | undefined {
  return (knowsNotBetween ? OPERATOR_WITH_NOT_BETWEEN : OPERATOR).exec(text)?.[0];
}

export function allOperators(text: string): string[] {
  return text.match(new RegExp(OPERATOR, 'gi')) ?? [];
}

/** Whether this is a number, a truth value or quoted text. */
export function isLiteral(text: string, quote: string): boolean {
  const bare = trimmed(text);
  if (bare[0] === "'" || (bare[0] === '"' && quote !== '"')) return true;
  return /^(?:\d*|true|false)$/i.test(bare) || (/^[-\d]/.test(bare) && str(float(bare)) === bare);
}

function protectComparison(text: string, operator: string, protect: Protect, protectRight: Protect): string {
  const open = text[0] === '(' ? '(' : '';
  const firstBreak = text.indexOf('\n');
  // The sides are split at the last such operator that leaves each of them on one line.
  const at = text.lastIndexOf(operator, firstBreak < 0 ? Infinity : firstBreak);
  const rest = text
    .slice(at + operator.length)
    .replace(LEADING_SPACE, '')
    .replace(/\n$/, '');
  if (at < 0 || rest.includes('\n') || rest.endsWith('))')) return text;
  const close = rest.endsWith(')') ? ')' : '';
  const right = rest.slice(0, rest.length - close.length);
  return `${open}${protect(trimmed(text.slice(open.length, at)))} ${trimmed(operator)}${right && protectRight(right)}${close}`;
}

/** Protects the two sides of each comparison in a WHERE or HAVING condition. `protectRight` supplies its own space. */
export function protectCondition(
  condition: string,
  protect: Protect,
  protectRight: Protect,
  knowsNotBetween: boolean = false,
): string {
  let sql = '';
  for (const part of condition.split(CONNECTIVE)) {
    const operator = findOperator(part, knowsNotBetween);
    sql += operator ? protectComparison(part, operator, protect, protectRight) : part;
  }
  return sql;
}

function protectJoinPart(part: string, protect: Protect, knowsNotBetween: boolean, splitsBare: boolean): string {
  const operator = findOperator(part, knowsNotBetween);
  if (!operator) {
    const bare = splitsBare ? /(\(*)([[\]\w.'-]+)([^\n]*)/.exec(part) : null;
    return bare ? bare[1] + protect(bare[2]) + protect(bare[3]) : part;
  }
  for (let at = part.indexOf(operator); at >= 0; at = part.indexOf(operator, at + 1)) {
    let start = at;
    while (start > 0 && NAME_CHARACTER.test(part[start - 1])) start--;
    if (start === at) continue;
    let opening = start;
    while (part[opening - 1] === '(') opening--;
    // What stands before the name, such as NOT, is dropped: CodeIgniter drops it too.
    return (
      part.slice(opening, start) +
      protect(part.slice(start, at)) +
      operator +
      protect(part.slice(at + operator.length).split('\n', 1)[0])
    );
  }
  return part;
}

export interface JoinRules {
  knowsNotBetween: boolean;
  /** A part with no operator is still taken for a name and the rest. */
  splitsBare: boolean;
}

export function protectJoinCondition(
  condition: string,
  protect: Protect,
  { knowsNotBetween, splitsBare }: JoinRules,
): string {
  const parts = condition.split(JOIN_CONNECTIVE);
  return parts
    .map((part, at) => (at % 2 ? part : protectJoinPart(part, protect, knowsNotBetween, splitsBare)))
    .join('');
}

/** `LEFT `, or nothing for a type that is not known. */
export function joinType(type: Mixed, known: readonly string[] = JOIN_TYPES): string {
  const upper = trimmed(type).toUpperCase();
  return known.includes(upper) ? `${upper} ` : '';
}

const orderTerm = PhpArray.shape(['field', 'direction', 'escape']);

/** The entries of an ORDER BY, as the builders keep them. */
export function orderTerms(fields: string, direction: string, escape: boolean): PhpArray[] {
  const given = direction === 'ASC' || direction === 'DESC' ? ` ${direction}` : '';
  if (!escape) return [orderTerm([fields, given, false])];
  return fields.split(',').map((field) => {
    const own = given ? null : DIRECTION.exec(trimmed(field));
    return orderTerm(own ? [trimmed(field).slice(0, own.index), ` ${own[1]}`, true] : [trimmed(field), given, true]);
  });
}

/** Turns each entry of a clause into its SQL, once, and gives the clause. */
export function compileClause(
  entries: PhpArray,
  keyword: string,
  glue: string,
  compile: (entry: PhpArray) => string,
): string {
  if (!entries.size) return '';
  const compiled = entries.values().map((entry) => (entry instanceof PhpArray ? compile(entry) : str(entry)));
  entries.assign(PhpArray.list(compiled));
  return `\n${keyword} ${compiled.join(glue)}`;
}

/** The SQL of a GROUP BY or ORDER BY entry. */
export function compileTerm(term: PhpArray, quote: string, protect: Protect): string {
  const field = str(term.get('field'));
  return (
    (term.get('escape') === false || isLiteral(field, quote) ? field : protect(field)) + str(term.get('direction'))
  );
}
