import {
  applyFunction,
  asArray,
  findCallable,
  isArray,
  phpAtLeast,
  raise,
  PhpTypeError,
  str,
  wrongType,
  type Callable,
  type Eventual,
  type Mixed,
  type Ref,
  type Value,
} from '../../../core.js';
import { failure, refuse } from '../arguments.js';
import { splitPattern } from './pattern.js';
import { rewrite, textsOf, type Rule } from './rewrite.js';

const REFERENCE = /\\([\\$])|[\\$](\d\d?)|\$\{(\d\d?)\}/g;

/** A replacement as its literal texts and group numbers. */
function templateParts(template: string): (string | number)[] {
  const parts: (string | number)[] = [];
  let copied = 0;
  for (const match of template.matchAll(REFERENCE)) {
    parts.push(template.slice(copied, match.index), match[1] ?? Number(match[2] ?? match[3]));
    copied = match.index + match[0].length;
  }
  return [...parts, template.slice(copied)];
}

export function templateRule(pattern: string, template: string): Rule {
  if (!template.includes('$') && !template.includes('\\')) return { pattern, replace: () => template };
  let parts: (string | number)[] | undefined;
  return {
    pattern,
    replace({ texts }, search) {
      let result = '';
      for (const part of (parts ??= templateParts(template)))
        result += typeof part === 'string' ? part : search.decode(texts[part] ?? '');
      return result;
    },
  };
}

/** Whether the pattern has PHP 5's `e` modifier, which makes its replacement code. */
export function evaluates(pattern: string): boolean {
  const parts = !phpAtLeast(7) && /e[a-zA-Z\s]*$/.test(pattern) && splitPattern(pattern);
  return Array.isArray(parts) && parts[1].includes('e');
}

/** Each pattern with its replacement. */
export function paired(pattern: Value, replacement: Value): [pattern: string, template: string][] {
  const templates = textsOf(replacement);
  return textsOf(pattern).map((each, index) => [each, templates[isArray(replacement) ? index : 0] ?? '']);
}

export function unconvertedCode(pattern: string): never {
  throw new Error(`The replacement for ${pattern} is PHP code that was not converted. Use preg_replace_callback().`);
}

function replaceByTemplate(
  name: string,
  pattern: Value,
  replacement: Value,
  subject: Value,
  limit: Value,
  count?: Ref,
): Mixed {
  if (isArray(replacement) && !isArray(pattern)) {
    if (phpAtLeast(8)) wrongType(name, 1, 'pattern', 'array when argument #2 ($replacement) is an array', str(pattern));
    return failure(name, 'Parameter mismatch, pattern is a string while replacement is an array');
  }
  const rules = paired(pattern, replacement).map(([each, template]): Rule =>
    evaluates(each) ? { pattern: each, replace: () => unconvertedCode(each) } : templateRule(each, template),
  );
  return rewrite(rules, subject, { name, limit, count, onlyChanged: name === 'preg_filter' });
}

export function preg_replace(
  pattern: Value,
  replacement: Value,
  subject: Value,
  limit: Value = -1,
  count?: Ref,
): Mixed {
  return replaceByTemplate('preg_replace', pattern, replacement, subject, limit, count);
}

export function preg_filter(pattern: Value, replacement: Value, subject: Value, limit: Value = -1, count?: Ref): Mixed {
  return replaceByTemplate('preg_filter', pattern, replacement, subject, limit, count);
}

function callbackRule(pattern: string, callback: Callable): Rule | undefined {
  const target = findCallable(callback);
  return target && { pattern, replace: (match, search) => applyFunction(target, undefined, [search.groups(match)]) };
}

export function preg_replace_callback(
  pattern: Value,
  callback: Callable,
  subject: Value,
  limit: Value = -1,
  count?: Ref,
  flags: Value = 0,
): Eventual<Mixed> {
  const name = 'preg_replace_callback';
  const rules = textsOf(pattern).map((each) => callbackRule(each, callback));
  if (rules.every((rule) => rule !== undefined)) return rewrite(rules, subject, { name, limit, count, flags });
  const shown = typeof callback === 'string' ? callback : 'Array';
  if (phpAtLeast(8)) {
    raise(
      PhpTypeError,
      `${name}(): Argument #2 ($callback) must be a valid callback, function "${shown}" not found or invalid function name`,
    );
  }
  failure(name, `Requires argument 2, '${shown}', to be a valid callback`);
  return subject;
}

/** @since 7.0 */
export function preg_replace_callback_array(
  pattern: Callable,
  subject: Value,
  limit: Value = -1,
  count?: Ref,
  flags: Value = 0,
): Eventual<Mixed> {
  const name = 'preg_replace_callback_array';
  if (!isArray(pattern)) return refuse(name, 'a', { pattern });
  const rules = asArray(pattern)
    .entries()
    .map(([each, callback]) => callbackRule(str(each), callback));
  if (rules.every((rule) => rule !== undefined)) return rewrite(rules, subject, { name, limit, count, flags });
  if (phpAtLeast(8)) raise(PhpTypeError, `${name}(): Argument #1 ($pattern) must contain only valid callbacks`);
  failure(name, 'A callback is not valid');
  return subject;
}
