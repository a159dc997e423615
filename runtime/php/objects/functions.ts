// What PHP knows of a function or method and JavaScript does not.
import type { PhpFunction } from '../values/types.js';

export interface ParameterInfo {
  name: string;
  optional?: boolean;
  variadic?: boolean;
  /** It takes a `Ref`. */
  byRef?: boolean;
  /** It is an array that a built-in changes where it is. */
  inPlace?: boolean;
  /** The TypeScript annotation. */
  type?: string;
}

export interface FunctionInfo {
  /** The full PHP name, where it is not the exported one. */
  name?: string;
  parameters?: readonly ParameterInfo[];
  /** Its parameters' declared types, if the app asks for them by reflection. */
  types?: readonly (string | null)[];
  /** It is async, and its result is a `Ref`. */
  returnsRef?: boolean;
}

/** Kept on the function: a weak map would keep each request's closures alive until a full collection. */
const INFO: unique symbol = Symbol('info');

export function describeFunction<T extends object>(described: T, info: FunctionInfo): T {
  const known = functionInfo(described);
  (described as { [INFO]?: FunctionInfo })[INFO] = known ? { ...known, ...info } : info;
  return described;
}

export function functionInfo(described: object): FunctionInfo | undefined {
  return (described as { [INFO]?: FunctionInfo })[INFO];
}

export function functionName(described: object, fallback: string = (described as PhpFunction).name): string {
  return functionInfo(described)?.name ?? fallback;
}

export function takesAnyRef(described: object): boolean {
  return functionInfo(described)?.parameters?.some(({ byRef }) => byRef) ?? false;
}

export function takesRef(described: object, position: number): boolean {
  const parameters = functionInfo(described)?.parameters;
  const last = parameters?.at(-1);
  return (parameters?.[position] ?? (last?.variadic ? last : undefined))?.byRef ?? false;
}

/** Marks the parameters that a closure takes by reference: `function (&$row)` → `byRef([0], (row: Ref) => …)`. */
export function byRef<T extends PhpFunction>(positions: readonly number[], closure: T): T {
  const length = Math.max(closure.length, ...positions.map((position) => position + 1));
  const parameters = Array.from({ length }, (_, index) => ({ name: `arg${index}`, byRef: positions.includes(index) }));
  return describeFunction(closure, { parameters });
}
