import type { ClassDescription } from '../../../php/core.js';
import { flags, type Flags } from '../../versions.js';

export type Availability = Readonly<Record<string, (release: Flags) => boolean>>;

/** The test for `name` in a table whose keys are lists of names. */
export function availabilityOf(table: Availability): (name: string, release: Flags) => boolean {
  const tests = new Map(Object.entries(table).flatMap(([names, test]) => names.split(' ').map((name) => [name, test])));
  return (name: string, release: Flags): boolean => tests.get(name)?.(release) ?? true;
}

/** Describes methods that only some releases have, so that `method_exists` answers as it did. */
export function methodsWhen(table: Availability): ClassDescription {
  const exists = availabilityOf(table);
  return { hasMethod: (name: string): boolean => exists(name, flags()) };
}
