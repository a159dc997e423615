// Code in strings is converted ahead of time. For `eval` and `create_function` that is each text that the argument
// can be seen to have; at run time the real text picks its conversion, and any other text is a located error.
import {
  calledName,
  helperCall,
  literal,
  textOf,
  type Expr,
  type ExprOf,
  type FunctionDecl,
  type Stmt,
} from '../parse/ast.js';
import { parseEmbedded } from '../parse/parse-file.js';
import { eachExpr, eachExprIn, eachStmt, replaceNode } from '../parse/walk.js';
import type { Body } from './bodies.js';
import type { Program } from './program.js';

const MOST_TEXTS = 32;
const GROUP = /__GROUP_(\d+)__/;

interface Site {
  php: number;
  file: Body[];
  body: Stmt[];
  nodes: Expr[];
  fn?: FunctionDecl;
}

function possibleTexts(node: Expr, site: Site, depth: number = 0): string[] {
  if (node.kind === 'literal')
    return typeof node.value === 'string' || typeof node.value === 'number' ? [String(node.value)] : [];
  if (depth > 3) return [];
  if (node.kind === 'ternary')
    return [node.ifTrue ?? node.test, node.ifFalse].flatMap((one) => possibleTexts(one, site, depth));
  if (node.kind === 'concat') {
    const join = (heads: string[], part: Expr): string[] =>
      possibleTexts(part, site, depth)
        .flatMap((tail) => heads.map((head) => head + tail))
        .slice(0, MOST_TEXTS);
    return node.parts.reduce(join, ['']);
  }
  if (node.kind === 'constant') {
    const defines = site.file
      .flatMap(({ nodes }) => nodes)
      .filter((one) => one.kind === 'call' && calledName(one) === 'define') as ExprOf<'call'>[];
    return defines.flatMap(({ args: [name, value] }) =>
      value && textOf(name.value) === node.name ? possibleTexts(value.value, site, depth + 1) : [],
    );
  }
  if (node.kind !== 'variable') return [];
  const texts: string[] = [];
  const isIt = (other: Expr): boolean => other.kind === 'variable' && other.name === node.name;
  site.nodes.forEach((one) => {
    if (one.kind === 'assign' && isIt(one.target)) texts.push(...possibleTexts(one.value, site, depth + 1));
    else if (one.kind === 'compound' && one.operator === '.' && isIt(one.target) && texts.length < MOST_TEXTS)
      texts.push(...possibleTexts(one.value, site, depth + 1).flatMap((tail) => texts.map((head) => head + tail)));
  });
  eachStmt(site.body, (loop) => {
    if (loop.kind !== 'foreach' || loop.subject.kind !== 'array' || !isIt(loop.value)) return;
    texts.push(...loop.subject.items.flatMap(({ value }) => possibleTexts(value, site, depth + 1)));
  });
  const position = site.fn?.parameters.findIndex(({ name }) => name === node.name) ?? -1;
  for (const caller of position < 0 ? [] : site.file) {
    caller.nodes.forEach((one) => {
      const calls =
        (one.kind === 'call' || one.kind === 'methodCall' || one.kind === 'staticCall') && one.name === site.fn!.name;
      if (calls && one.args[position])
        texts.push(...possibleTexts(one.args[position].value, { ...site, ...caller }, depth + 1));
    });
  }
  return [...new Set(texts)];
}

function closure(body: Stmt[], line: number, extra: Partial<FunctionDecl>): Expr {
  return { kind: 'closure', fn: { name: '', parameters: [], returnsRef: false, body, uses: [], line, ...extra }, line };
}

/** `precompiled(text, where, text1, code1, text2, code2…)` */
function choice(text: Expr, variants: [string, Expr | undefined][], line: number): Expr {
  const known = variants.flatMap(([source, code]) => (code ? [literal(source, line), code] : []));
  return helperCall('precompiled', [text, { kind: 'magic', name: '__WHERE__', line }, ...known], line);
}

function convertEval(node: ExprOf<'eval'>, site: Site): Expr {
  const { line, code } = node;
  let viewPath: Expr | undefined;
  eachExpr(code, (one) => {
    if (one.kind === 'call' && calledName(one) === 'file_get_contents') viewPath = one.args[0]?.value;
  });
  // A loader that rewrites short tags: eval('?>' . preg_replace(…, file_get_contents($path))) runs the converted view.
  if (viewPath && code.kind === 'concat' && textOf(code.parts[0])?.startsWith('?>')) {
    return { kind: 'cast', to: 'unset', value: { kind: 'include', construct: 'include', path: viewPath, line }, line };
  }
  const variants = possibleTexts(code, site).map((text): [string, Expr | undefined] => {
    const body = parseEmbedded(text, site.php, line);
    return [text, body && closure(body, line, { sharesScope: true })];
  });
  if (!variants.some(([, converted]) => converted)) {
    return {
      kind: 'include',
      construct: 'evaluate',
      path: helperCall('computedCode', [code, { kind: 'magic', name: '__WHERE__', line }], line),
      line,
    };
  }
  return { kind: 'invoke', callee: choice(code, variants, line), args: [], line };
}

function convertCreateFunction({ args, line }: ExprOf<'call'>, site: Site): Expr {
  const text: Expr = {
    kind: 'concat',
    parts: [literal('function (', line), args[0].value, literal(') {', line), args[1].value, literal('}', line)],
    line,
  };
  const variants = possibleTexts(text, site).map((source): [string, Expr | undefined] => {
    const [statement] = parseEmbedded(`return ${source};`, site.php, line) ?? [];
    return [source, statement?.kind === 'return' ? statement.value : undefined];
  });
  return args.every(({ value }) => value.kind === 'literal') && variants[0]?.[1]
    ? variants[0][1]
    : choice(text, variants, line);
}

/** The replacement of a `/e` pattern as a function of the groups, which PHP pastes into it with quotes escaped. */
function evaluator(replacement: string, php: number, line: number): Expr | undefined {
  const code = replacement.replace(/\\\\|[\\$](\d\d?)|\$\{(\d\d?)\}/g, (whole: string, a?: string, b?: string) =>
    (a ?? b) ? `__GROUP_${Number(a ?? b)}__` : whole[0],
  );
  const body = parseEmbedded(`return ${code};`, php, line);
  if (!body) return undefined;
  const group = (helper: string, index: string, ...rest: Expr[]): Expr =>
    helperCall(helper, [{ kind: 'variable', name: 'groups', line }, literal(Number(index), line), ...rest], line);
  eachExprIn(body, (node) => {
    if (node.kind === 'constant' && GROUP.test(node.name))
      replaceNode<Expr>(node, group('pastedAsCode', GROUP.exec(node.name)![1]));
    else if (node.kind === 'literal' && GROUP.test(textOf(node) ?? '')) {
      const quote = node.doubleQuoted ? '"' : "'";
      const parts = textOf(node)!
        .split(GROUP)
        .map((part, index) => (index % 2 ? group('pastedInQuotes', part, literal(quote, line)) : literal(part, line)));
      replaceNode<Expr>(node, { kind: 'concat', parts, line });
    }
  });
  return closure(body, line, { arrow: true, parameters: [{ name: 'groups', byRef: false, variadic: false }] });
}

function hasEvalModifier(pattern: Expr): boolean {
  return /[^\w\s\\][a-zA-Z]*e[a-zA-Z]*$/.test(textOf(pattern.kind === 'concat' ? pattern.parts.at(-1) : pattern) ?? '');
}

function convertEvalReplace(node: ExprOf<'call'>, site: Site): Expr | undefined {
  const [patterns, replacements] = node.args
    .slice(0, 2)
    .map(({ value }) => (value.kind === 'array' ? value.items.map((item) => item.value) : [value]));
  if (node.args.length < 3 || !patterns.some(hasEvalModifier)) return undefined;
  const { line } = node;
  const evaluators = patterns.map((pattern, position) => {
    if (!hasEvalModifier(pattern)) return literal(null, line);
    const replacement = replacements[node.args[1].value.kind === 'array' ? position : 0] ?? literal('', line);
    const variants = possibleTexts(replacement, site).map((text): [string, Expr | undefined] => [
      text,
      evaluator(text, site.php, line),
    ]);
    return replacement.kind === 'literal' && variants[0]?.[1]
      ? variants[0][1]
      : choice(structuredClone(replacement), variants, line);
  });
  const values = node.args.map(({ value }) => value);
  return helperCall(
    'preg_replace_eval',
    [
      ...values.slice(0, 3),
      { kind: 'array', items: evaluators.map((value) => ({ value })), line },
      ...values.slice(3, 4),
    ],
    line,
  );
}

/** Says whether it converted any. */
export function convertEmbeddedCode({ php }: Program, file: Body[]): boolean {
  let found = false;
  for (const { body, nodes, fn } of file) {
    const site = { php, file, body, nodes, fn };
    nodes.forEach((node) => {
      let converted: Expr | undefined;
      if (node.kind === 'eval') converted = convertEval(node, site);
      else if (node.kind !== 'call') return;
      else if (calledName(node) === 'create_function' && php < 80000 && node.args.length === 2)
        converted = convertCreateFunction(node, site);
      else if (calledName(node) === 'preg_replace' && php < 70000) converted = convertEvalReplace(node, site);
      if (converted) replaceNode(node, converted);
      found ||= converted !== undefined;
    });
  }
  return found;
}
