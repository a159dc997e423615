import { PhpArray, queryFields, registerVariable, type Value } from '../../php/core.js';
import type { Limits } from '../config.js';
import { Rejection } from './rejection.js';

export type Field = [name: string, value: Value];

/** PHP drops what is over its limits and runs the app on the rest. Refusing is safer than half a form. */
export function addField(fields: Field[], field: Field, limits: Limits): void {
  if (fields.push(field) > limits.fields) throw new Rejection(400, `More than ${limits.fields} fields.`);
  const [name] = field;
  if (name.length > limits.nesting * 2 && !registerVariable(new PhpArray(), name, '', { maxNesting: limits.nesting })) {
    throw new Rejection(400, `A field is nested more than ${limits.nesting} deep.`);
  }
}

export function encodedFields(text: string, limits: Limits): Field[] {
  const fields: Field[] = [];
  if (text) for (const field of queryFields(text)) addField(fields, field, limits);
  return fields;
}

/** Called inside the request, since the rules for names depend on its PHP version. */
export function variablesOf(fields: readonly Field[]): PhpArray {
  const variables = new PhpArray();
  for (const [name, value] of fields) registerVariable(variables, name, value, { maxNesting: Infinity });
  return variables;
}
