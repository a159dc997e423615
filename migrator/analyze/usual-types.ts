// Annotations say what values usually are: from call sites, defaults, PHPDoc, use and the framework's habits.
// That is a second run of inference which takes such evidence on trust. The code itself rests on the first run alone,
// so an annotation that is too narrow misleads the reader and never changes an answer.
import type { Expr } from '../parse/ast.js';
import { eachStmt } from '../parse/walk.js';
import { documentedParameter } from './doc-types.js';
import type { Flow } from './flow.js';
import { inherits, type CallNode, type Unit } from './model.js';
import {
  ANY_ARRAY,
  BOOLEAN,
  Cell,
  Kind,
  NEVER,
  NULLISH,
  NUMERIC,
  STRING,
  including,
  instanceOf,
  may,
  typeOf,
  union,
  unionOf,
  without,
  type Type,
} from './types.js';

const TEXT_OR_NUMBER = typeOf(Kind.string | NUMERIC);

/** The app's own code, as opposed to the packages and libraries that it bundles. */
export function isOwnCode({ module }: Unit): boolean {
  if (/\b(?:controllers|models)\//i.test(module.path)) return !module.library;
  return !module.library && !/third_party\/|\b(?:libraries|helpers|plugins)\/[^/]+\/./i.test(module.path);
}

export function isPage({ kind, owner, callee }: Unit): boolean {
  const controller = inherits(owner, 'CI_Controller', 'Controller', 'MX_Controller', 'CodeIgniter\\Controller');
  return kind === 'method' && controller && callee.visibility === 'public' && !callee.name.startsWith('_');
}

function argumentCell(unit: Unit, position: number): Cell<Unit> {
  return ((unit.argumentTypes ??= [])[position] ??= new Cell());
}

/** Tells the callees what a call passes them. */
export function noteArguments({ inference }: Flow, { call, args }: CallNode): void {
  const targets = call!.precision === 'exact' || call!.targets.length === 1 ? call!.targets : [];
  for (const { unit } of targets) {
    for (const [position, { value, spread, name }] of unit ? args.entries() : []) {
      if (spread || name || !value.type || may(value.type, Kind.object)) continue;
      // Request input stays possibly absent: TypeScript does not follow PHP's tests of it.
      const isInput = may(value.type, Kind.string) && may(value.type, Kind.array);
      inference.widen(
        argumentCell(unit!, position),
        including(
          without(value.type, Kind.undefined),
          isInput ? Kind.null | (inference.program.major < 3 ? Kind.false : 0) : 0,
        ),
      );
    }
  }
}

/** What the way a variable is used says of it. */
function typeByUse({ program, unit }: Flow, name: string): Type {
  const found = new Set<Type>();
  const note = (node: Expr | undefined, type: Type): unknown =>
    node?.kind === 'variable' && node.name === name && found.add(type);
  eachStmt(unit.body, (statement) => statement.kind === 'foreach' && note(statement.subject, ANY_ARRAY));
  for (const node of unit.nodes) {
    if (node.kind === 'concat') for (const part of node.parts) note(part, TEXT_OR_NUMBER);
    else if (node.kind === 'property') note(node.object, instanceOf(program.builtins.classes.get('stdclass')!));
    else if (node.kind === 'binary' && /^[-*/%<>]=?$/.test(node.operator))
      for (const side of [node.left, node.right]) note(side, TEXT_OR_NUMBER);
    else if (node.kind === 'index') {
      note(node.base, ANY_ARRAY);
      note(node.key, TEXT_OR_NUMBER);
    } else if (node.kind === 'methodCall' && /^(?:where|or_?where|like|or_?like)$/i.test(String(node.name)))
      note(node.args[1]?.value, TEXT_OR_NUMBER);
    else if (node.kind === 'methodCall' && node.name === 'limit')
      for (const { value } of node.args) note(value, TEXT_OR_NUMBER);
    else if (node.kind === 'methodCall' && /^(?:from|table|order_?by)$/i.test(String(node.name)))
      note(node.args[0]?.value, STRING);
  }
  return unionOf([...found]);
}

export function usualParameter(flow: Flow, position: number, initial: Type | undefined): Type {
  const { program, inference, unit } = flow;
  const passed = inference.read(argumentCell(unit, position), unit);
  const routed = isPage(unit) ? STRING : NEVER;
  const known = unionOf([passed, routed, initial ?? NEVER, documentedParameter(program, unit, position) ?? NEVER]);
  if (without(known, NULLISH | BOOLEAN) !== NEVER) return known;
  const used = typeByUse(flow, unit.fn.parameters[position].name);
  return union(
    known,
    used !== NEVER || may(known, Kind.true) || (may(known, Kind.false) && !may(known, Kind.null))
      ? used
      : inference.undecidedType(unit),
  );
}
