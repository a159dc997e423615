// Arrays are values. A place that is written into owns its array, and takes a copy on the way in and on the way out.
import { calledName, type Expr } from '../parse/ast.js';
import { SUPERGLOBALS, type CallNode, type Unit } from './model.js';
import type { Program } from './program.js';
import { ARRAYS, Kind, MIXED, is, may } from './types.js';

/** The runtime's functions that put an argument, as it is, into something that outlives the call. */
const KEEPS_ARGUMENTS =
  /^(?:array_(?:push|unshift|fill|fill_keys|pad|reduce|splice|walk\w*)|max|min|call_user_func|forward_static_call|register_shutdown_function|session|\w*service|model|load_class|get_config|element|elements|dot_array_search|call_user_func_array)$/;
/** Framework methods that are done with their array when they return. */
const BORROWS_ARGUMENTS = /^(?:view|parse|insert|update|insert_batch|where)$/;

export function isOwned(program: Program, unit: Unit, node: Expr): boolean {
  if (node.kind === 'property') return node.access?.owned ?? true;
  if (node.kind !== 'variable') return node.kind === 'staticProperty' || node.kind === 'variableVariable';
  const variable = unit.variables.get(node.name);
  if (!variable) return SUPERGLOBALS.has(node.name);
  const isData = /(?:^|\/)(?:config|language|views)\//i.test(unit.module.path);
  const global =
    unit.kind === 'file' && (program.globalNames.has(node.name) || (program.globalNames.has('*') && !isData));
  return variable.mutated || variable.boxed || global;
}

/** Whether an array read from this place could change after it has been handed on. */
export function changesLater(program: Program, unit: Unit, node: Expr): boolean {
  if (!may(node.type ?? MIXED, Kind.array) || !isOwned(program, unit, node)) return false;
  if (node.kind === 'property') return node.access?.key !== undefined;
  const variable = node.kind === 'variable' ? unit.variables.get(node.name) : undefined;
  return !variable || variable.boxed || unit.dynamicScope || variable.mutatedUntil > (node.order ?? 0);
}

/** Whether a value holds no array, or one that nothing else has. */
export function isFresh(node: Expr): boolean {
  const type = node.type ?? MIXED;
  if (!may(type, ARRAYS)) return true;
  if (node.kind === 'cast' || (node.kind === 'array' && is(type, Kind.array))) return true;
  const [target] = node.kind === 'call' ? (node.call?.targets ?? []) : [];
  return target?.runtimeModule === 'library' && !may(type, Kind.literal | Kind.object);
}

export function keepsArguments(node: CallNode): boolean {
  const targets = node.call?.targets ?? [];
  if (!targets.length || targets.some(({ unit }) => unit) || node.call!.magic.length) return true;
  if (node.kind === 'call') return KEEPS_ARGUMENTS.test(calledName(node)!);
  return !BORROWS_ARGUMENTS.test(targets[0].name);
}
