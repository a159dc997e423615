// How rules and the names of fields are written.
import { asArray, bool, isArray, isObject, str, type Mixed, type PhpArray, type Value } from '../../../../php/core.js';
import { json_encode } from '../../../../php/library/index.js';
import { quotePattern } from '../../../../php/values/patterns.js';
import { flags } from '../../../versions.js';
import { memoized } from '../../../../memo.js';
import { listOf } from '../../wiring/reading.js';
import { flattened, valueAt } from '../arrays/dots.js';

/** `required|regex_match[/a|b/]`: a bar inside brackets does not end a rule. */
export const splitAtBars: (rules: string) => readonly string[] = memoized((rules) => {
  const found = new Set<string>();
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of rules.matchAll(/(?<!\\)[[\]]|\|/g)) {
    if (mark !== '|') depth += mark === '[' ? 1 : -1;
    else if (depth === 0) {
      found.add(rules.slice(start, index));
      start = index + 1;
    }
  }
  if (start < rules.length || !found.size) found.add(rules.slice(start));
  return [...found];
});

/** `name[parameter]` */
export function nameAndParameter(rule: string): [name: string, parameter: string | null] {
  const [open, close] = [rule.indexOf('['), rule.lastIndexOf(']')];
  return open < 0 || close < open ? [rule, null] : [rule.slice(0, open), rule.slice(open + 1, close)];
}

/** Matches the dotted names that a field's name, which may have `*` in it, stands for. */
export function fieldPattern(field: string, wildcardFields: string = flags().wildcardFields): RegExp {
  const any = wildcardFields === 'segment' ? '[^.]+' : wildcardFields === 'deep' ? '.+' : '\\*';
  const quoted = quotePattern(field);
  return new RegExp(`^${quoted.replaceAll('\\.\\*', `\\.${any}`).replaceAll('\\*\\.', `${any}\\.`)}$`);
}

/** The values that a field's rules apply to, each with the name that its error gets. */
export function valuesOf(field: string, data: PhpArray): [name: string, value: Mixed][] {
  if (!field.includes('*')) return [[field, valueAt(field, data)]];
  const { wildcardFields } = flags();
  if (wildcardFields === 'last' || wildcardFields === 'values') {
    const value = valueAt(field, data);
    const each = isArray(value) && (wildcardFields === 'last' ? field.endsWith('*') : bool(value));
    return (each ? listOf(value) : [value]).map((item) => [field, item]);
  }
  const pattern = fieldPattern(field);
  const found = flattened(data)
    .entries()
    .filter(([name]) => pattern.test(str(name)));
  return found.length ? found.map(([name, value]) => [str(name), value]) : [[field, null]];
}

/** Whether `if_exist` finds a field. */
export function isPresent(field: string, data: PhpArray): boolean {
  if (flags().wildcardFields === 'last' || (flags().ifExistSeesArrays && !field.includes('.'))) return data.has(field);
  if (!field.includes('.*')) return flattened(data).has(field);
  const pattern = new RegExp(
    field
      .split('.*')
      .map((part) => part.replace(/\W/g, '\\$&'))
      .join('\\.[^.]+'),
  );
  return flattened(data)
    .keys()
    .some((name) => pattern.test(str(name)));
}

/** The fields of the data that a rule names in braces, each with its spelling there. */
export function placeholdersIn(rule: Value, data: PhpArray): [spelled: string, field: string][] {
  if (typeof rule !== 'string' || !rule.includes('{')) return [];
  const doubled = flags().doubleBracesInPatterns && rule.startsWith('regex_match[');
  return [...rule.matchAll(doubled ? /\{\{([^{}]+)\}\}/g : /\{(.+?)\}/g)]
    .filter(([, field]) => data.has(field))
    .map(([spelled, field]) => [spelled, field]);
}

/** A value as `{value}` shows it in a message. */
export function shownValue(value: Value): string {
  if (!isArray(value) && !isObject(value)) return str(value);
  const isTextList =
    isArray(value) && asArray(value).isList() && listOf(value).every((item) => typeof item === 'string');
  return isTextList ? `[${listOf(value).join(', ')}]` : str(json_encode(value));
}
