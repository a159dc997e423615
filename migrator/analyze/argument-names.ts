// Named arguments are put in their places at conversion where that is plainly right, and otherwise by the runtime.
import { someExpr } from '../parse/walk.js';
import type { CallNode, Callee } from './model.js';

/** The position of a named argument in every one of the targets: -1 if none has it, and `undefined` if they differ. */
export function slotOf(targets: readonly Callee[], name: string): number | undefined {
  const slots = new Set(
    targets.map(({ parameters }) => parameters.findIndex((one) => one.name === name && !one.variadic)),
  );
  return slots.size === 1 ? [...slots][0] : undefined;
}

export function needsNamesAtRunTime({ args, call }: CallNode): boolean {
  const named = args.filter(({ name }) => name);
  if (!named.length) return false;
  const { targets } = call!;
  const slots = named.map(({ name }) => slotOf(targets, name!));
  if (slots.includes(undefined) || args.some(({ spread }) => spread)) return true;
  const [{ parameters, unit }] = targets;
  // The runtime's own methods do not know their parameters' names when they run.
  if (!unit) return false;
  const positional = args.length - named.length;
  const misplaced = slots.some((slot) => (slot! < 0 ? !parameters.at(-1)?.variadic : slot! < positional));
  const skipped = parameters.some(({ optional }, at) => !optional && at >= positional && !slots.includes(at));
  const acting = slots.filter((_, at) => someExpr(named[at].value, (one) => 'args' in one || 'target' in one));
  return (
    misplaced ||
    skipped ||
    acting.some((slot, at) => at > 0 && slot! >= 0 && (slot! < acting[at - 1]! || acting[at - 1]! < 0))
  );
}
