// A built-in function's parameters, from the build's record of its declaration. Only calls by a computed name that
// pass a reference or a named argument need them.
import { existsSync, readFileSync } from 'node:fs';
import type { ParameterInfo } from './functions.js';

interface Recorded {
  parameters: { name: string; type: string[]; rest?: boolean }[];
}

let recorded: Record<string, Recorded> | undefined;

export function builtinParameters(name: string): ParameterInfo[] | undefined {
  const places = ['../../../signatures.json', '../../../dist/signatures.json'].map(
    (path) => new URL(path, import.meta.url),
  );
  recorded ??= JSON.parse(readFileSync(places.find(existsSync) ?? places[0], 'utf8')).modules.library
    .functions as Record<string, Recorded>;
  if (!Object.hasOwn(recorded, name)) return undefined;
  return recorded[name].parameters.map((one) => ({
    name: one.name,
    variadic: one.rest,
    byRef: one.type.includes('Ref'),
    inPlace: one.type.includes('InPlace'),
  }));
}
