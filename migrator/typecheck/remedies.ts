// For each kind of type error, the smallest change to the types that admits what the PHP did. None changes what runs.
import type { Mixed } from '../../runtime/php/values/types.js';
import type { Diagnostic } from './diagnostics.js';

/** An ESTree node. */
export type Node = Mixed;

export interface Edit {
  start: number;
  end: number;
  /** Replaces the range, or with `after` goes around it. */
  text: string;
  after?: string;
}

/** `path` holds the nodes around the error's position, innermost first. */
type Remedy = (path: Node[], diagnostic: Diagnostic, at: number) => Edit[] | undefined;

function loosen(node: Node): Edit[] | undefined {
  if (!node || node.type === 'Super') return undefined;
  if (node.type === 'TSAsExpression')
    return [{ start: node.typeAnnotation.start, end: node.typeAnnotation.end, text: 'Mixed' }];
  if (node.type === 'SpreadElement') return loosen(node.argument);
  const loose = /^(?:Arrow|Assignment|Conditional|Sequence|Yield|Logical|Binary)/.test(node.type);
  return [{ start: node.start, end: node.end, text: loose ? '((' : '(', after: loose ? ') as Mixed)' : ' as Mixed)' }];
}

function retype(annotation: Node, text: string = 'Mixed'): Edit[] | undefined {
  const type = annotation?.typeAnnotation;
  return type && [{ start: type.start, end: type.end, text }];
}

function nearest(path: Node[], type: RegExp): Node {
  return path.find((node) => type.test(node.type));
}

/** The widest expression that starts at the position. */
function startingAt(path: Node[], at: number): Node {
  return path.findLast(
    (node) =>
      node.start === at &&
      /Expression$|Identifier|Literal|Spread/.test(node.type) &&
      !/^(?:Sequence|Assignment)/.test(node.type),
  );
}

const loosenOwner: Remedy = (path) => {
  const member = nearest(path, /^MemberExpression$/);
  return member?.object.type === 'Super' ? loosen(member) : loosen(member?.object);
};

const assertPresent: Remedy = (path, { message }, at) => {
  const written = /^'(.*?)' is possibly/.exec(message)?.[1];
  const starting = path.filter((node) => node.start === at);
  const member = starting.find(
    (node) => node.type === 'MemberExpression' && !node.optional && written && node.object.end - at >= written.length,
  );
  if (member && /^(?:Identifier|MemberExpression)$/.test(member.object.type))
    return [{ start: at, end: member.object.end, text: '', after: '!' }];
  const user = starting.findLast((node) => /^(?:Member|Binary)Expression$/.test(node.type));
  return written
    ? loosen(starting.find((node) => node.end - at >= written.length))
    : loosen(user?.object ?? user?.left ?? startingAt(path, at));
};

const loosenValue: Remedy = (path, _diagnostic, at) => {
  for (const node of path) {
    if (node.type === 'ConditionalExpression' && node.test.end <= at)
      return loosen(node.alternate.start <= at ? node.alternate : node.consequent);
    if (node.type === 'ReturnStatement')
      return node.argument
        ? loosen(node.argument)
        : [{ start: node.start, end: node.start + 6, text: 'return undefined as Mixed' }];
    if (node.type === 'AssignmentExpression' && node.left.end > at)
      return node.operator === '=' || node.operator === '??=' ? loosen(node.right) : loosen(node.left);
    if (node.type === 'AssignmentPattern') return loosen(node.right);
    if (node.type === 'VariableDeclarator' || node.type === 'PropertyDefinition')
      return loosen(node.init ?? node.value);
    if (node.type === 'CallExpression' && node.callee.end <= at)
      return loosen(node.arguments.find((one: Node) => one.start <= at && at < one.end));
    if (node.type === 'ArrowFunctionExpression' && node.expression) return loosen(node.body);
  }
  return undefined;
};

const loosenCallee: Remedy = (path, { code }, at) => {
  const calls = path.filter((node) => /^(?:Call|New|TaggedTemplate)Expression$/.test(node.type));
  const isArgument = (call: Node): boolean => call.arguments?.some((one: Node) => one.start === at);
  const call = (code === 2554 || code === 2556 ? calls.findLast(isArgument) : undefined) ?? calls[0];
  return loosen(call?.callee ?? call?.tag);
};

const loosenComparison: Remedy = (path, _diagnostic, at) => {
  const comparison = path.find((node) => /^(?:Binary|Assignment)Expression$/.test(node.type) && node.start === at);
  return loosen(comparison ? comparison.left : startingAt(path, at));
};

const loosenResult: Remedy = (path) => {
  const fn = nearest(path, /Function(?:Expression|Declaration)$/) ?? nearest(path, /^MethodDefinition$/)?.value;
  return retype(fn?.returnType, fn?.async ? 'Promise<Mixed>' : 'Mixed');
};

/** PHP lets a method or a property differ from the one it overrides. An open overload, or `Mixed`, says so. */
const loosenMember: Remedy = (path) => {
  const member = nearest(path, /(?:Method|Property)Definition$/);
  if (!member?.type.includes('Method'))
    return (
      member && (retype(member.typeAnnotation) ?? [{ start: member.key.end, end: member.key.end, text: ': Mixed' }])
    );
  const { accessibility, override, key, kind, type, value } = member;
  if (kind !== 'method' || type.startsWith('TSAbstract')) return retype(value.returnType);
  const head = [accessibility, member.static && 'static', override && 'override', key.name ?? key.raw]
    .filter(Boolean)
    .join(' ');
  return [{ start: member.start, end: member.start, text: `${head}(...args: Mixed[]): Mixed;\n` }];
};

/** The last resort for a class: TypeScript is told nothing of its parent. */
const loosenParent: Remedy = (path) => loosen(nearest(path, /^ClassDeclaration$/)?.superClass);

const annotateVariable: Remedy = (path) => {
  const id = nearest(path, /^VariableDeclarator$/)?.id ?? path[0];
  return retype(id.typeAnnotation) ?? [{ start: id.end, end: id.end, text: ': Mixed' }];
};

const dropOverride: Remedy = (path) => {
  const { start, key, accessibility, static: isStatic, value } = nearest(path, /^MethodDefinition$/) ?? {};
  return (
    key && [
      {
        start,
        end: key.start,
        text: [accessibility, isStatic && 'static', value.async && 'async', '']
          .filter((word) => word || word === '')
          .join(' '),
      },
    ]
  );
};

const loosenHere: Remedy = (path, _diagnostic, at) => loosen(startingAt(path, at));

const BY_CODES: readonly (readonly [codes: number[], Remedy])[] = [
  [[2339, 2341, 2445, 2446, 2540, 2542, 2551, 2576, 2704, 2715, 2729, 2790, 7053, 7015, 2538], loosenOwner],
  [[2531, 2532, 2533, 2721, 2722, 2723, 18047, 18048, 18049, 18046], assertPresent],
  [[2322, 2739, 2740, 2741, 2353, 2559, 2345, 2769], loosenValue],
  [[2349, 2351, 2511, 2554, 2555, 2556, 2684, 2674], loosenCallee],
  [[2362, 2365, 2367, 2839, 2845, 2358], loosenComparison],
  [[2355, 2366, 7030, 2534], loosenResult],
  [[2416, 2394], loosenMember],
  [[2415, 2417, 2515, 2654, 2655, 2653], loosenParent],
  [[4112, 4113, 4117], dropOverride],
  [[7034, 7022], annotateVariable],
  [[2352], (path, _diagnostic, at) => loosen(path.find((node) => node.type === 'TSAsExpression' && node.start === at))],
  [[2454], (path) => [{ start: path[0].start, end: path[0].end, text: '', after: '!' }]],
  [[1345, 2356, 2363, 2461, 2488, 2678, 2695, 2774, 2801, 2869, 2871, 2872, 2873, 2881, 18050], loosenHere],
];

export const REMEDIES: ReadonlyMap<number, Remedy> = new Map(
  BY_CODES.flatMap(([codes, remedy]) => codes.map((code) => [code, remedy] as const)),
);
