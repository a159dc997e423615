// Calls of the runtime that can answer differently: always, by the tag on their declaration, or with certain arguments.
import { calledName, textOf, type Expr } from '../../parse/ast.js';
import { someExpr } from '../../parse/walk.js';
import type { CallNode, Unit } from '../model.js';
import type { Program } from '../program.js';
import { callbackTargets } from '../resolve-calls.js';
import { INSTANCES, MIXED, is } from '../types.js';
import type { Caveat } from './caveats.js';
import { writtenText } from './unsupported-arguments.js';

interface Call {
  values: Expr[];
  program: Program;
  unit: Unit;
}

type Rule = readonly [functions: RegExp, applies: (call: Call) => unknown, code: Caveat[0], how: string];

function text(position: number, pattern: RegExp): Rule[1] {
  return ({ values }) => values[position] && someExpr(values[position], (node) => pattern.test(textOf(node) ?? ''));
}

function flag(position: number, name: string): Rule[1] {
  return ({ values }) =>
    values[position] &&
    someExpr(values[position], (node) => node.kind === 'constant' && (node.fallback ?? node.name) === name);
}

function waits({ values, program, unit }: Call): boolean {
  return Boolean(values[0] && callbackTargets(program, values[0], unit)?.some((target) => target.unit?.level === 3));
}

function choosesSessionStore({ values: [name, value] }: Call): boolean {
  return textOf(name) === 'session.save_handler' && !/^(?:files|user)$/.test(textOf(value) ?? 'user');
}

const RULES: readonly Rule[] = [
  [
    /^(?:eregi?(?:_replace)?|spliti?)$/,
    text(0, /\|/),
    'library-difference',
    'Of two alternatives the first that matches wins, not the longest.',
  ],
  [
    /^iconv$/,
    text(1, /ASCII\/\/.*TRANSLIT/i),
    'library-limit',
    'Latin letters are spelled as in a UTF-8 locale, and other scripts become "?".',
  ],
  [/^file_put_contents$/, flag(2, 'LOCK_EX'), 'library-limit', 'It waits 200 ms at most for the lock, then writes.'],
  [
    /^(?:fopen|file|copy|readfile|getimagesize|simplexml_load_file)$/,
    ({ values }) => /^https?:/.test(writtenText(values[0]) ?? ''),
    'library-limit',
    "Reading a URL can hold up the worker's other requests.",
  ],
  [
    /^stream_filter_(?:ap|pre)pend$/,
    ({ values }) => values[3] && /^(?:convert|zlib)\./.test(writtenText(values[1]) ?? ''),
    'library-difference',
    "PHP's own filters take no settings.",
  ],
  [/^stream_wrapper_(?:un)?register$/, text(0, /^file$/), 'library-difference', 'file:// cannot be replaced.'],
  [
    /^ini_set$/,
    choosesSessionStore,
    'library-difference',
    'Native sessions are kept in files, or by a handler from session_set_save_handler().',
  ],
  [
    /^ini_set$/,
    (call) =>
      text(0, /^session\.use_trans_sid$/)(call) &&
      /^(?:1|true|on)$/i.test(String((call.values[1] as { value?: unknown })?.value)),
    'library-difference',
    'Session ids are never put in URLs.',
  ],
  [
    /^error_log$/,
    ({ values }) => values[1]?.kind === 'literal' && values[1].value === 1,
    'library-difference',
    'It sends no mail.',
  ],
  [/^headers_sent$/, ({ values }) => values.length, 'library-limit', 'It gives no file or line.'],
  [
    /^assert$/,
    ({ values, program }) => program.php < 80000 && writtenText(values[0]),
    'library-difference',
    'A string is never run as code.',
  ],
  [
    /^srand$/,
    ({ values, program }) => program.php < 70100 && values[0]?.kind === 'literal',
    'library-difference',
    "The numbers that follow are mt_rand()'s, not the C library's.",
  ],
  [
    /^var_dump$/,
    ({ values }) => values.some(({ type }) => is(type ?? MIXED, INSTANCES)),
    'library-limit',
    'Objects are numbered as they are first dumped.',
  ],
  [
    /^arrayobject$/,
    ({ values }) => is(values[0]?.type ?? MIXED, INSTANCES),
    'library-difference',
    "It copies the object's public properties.",
  ],
  [/^(?:weakmap|weakreference)$/, () => true, 'library-limit', 'Its objects live until the request ends.'],
  [
    /^ob_start$/,
    waits,
    'language-difference',
    'The handler reaches I/O, so it throws if the buffer is flushed before the request ends.',
  ],
  [
    /^set_error_handler$/,
    waits,
    'language-difference',
    "The handler's I/O finishes before the request ends, not before the script goes on.",
  ],
];

export function callCaveat(program: Program, unit: Unit, node: CallNode): Caveat | undefined {
  const { targets = [], precision } = node.call ?? {};
  const [target] = targets;
  const cls = node.kind === 'new' || node.kind === 'staticCall' ? node.binding?.candidates[0] : undefined;
  if (cls ? cls.decl : !target || targets.some((one) => one.unit) || (precision !== 'exact' && targets.length > 1))
    return undefined;
  const shown = node.kind === 'new' ? cls?.name : `${target?.owner ? `${target.owner.name}::` : ''}${target?.name}()`;
  const { differs, limit } = target?.signature ?? {};
  if (differs ?? limit) return [differs ? 'library-difference' : 'library-limit', `${shown}: ${differs ?? limit}`];
  const name = calledName(node) ?? cls?.name.toLowerCase() ?? '';
  const call = { values: node.args.map(({ value }) => value), program, unit };
  const [, , code, how] = RULES.find(([functions, applies]) => functions.test(name) && applies(call)) ?? [];
  return code && [code, `${shown}: ${how}`];
}
