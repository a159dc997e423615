import type { Eventual, Mixed, Value } from '../../../core.js';
import { evaluates, paired, templateRule, unconvertedCode } from './replace.js';
import { rewrite, type Rule } from './rewrite.js';

/** A converted replacement. It gets each group with its quotes, backslashes and NULs escaped, and `''` for an unset one. */
export type Evaluator = (groups: string[]) => Mixed;

const escaped = (text: string): string => text.replace(/['"\\]/g, '\\$&').replaceAll('\0', '\\0');

/** `preg_replace` with PHP 5's `e` modifier. `evaluators` has the code of each replacement, or `null` for plain text. */
export function preg_replace_eval(
  pattern: Value,
  replacement: Value,
  subject: Value,
  evaluators: readonly (Evaluator | null)[],
  limit: Value = -1,
): Eventual<Mixed> {
  const rules = paired(pattern, replacement).map(([each, template], index): Rule => {
    if (!evaluates(each)) return templateRule(each, template);
    const evaluator = evaluators[evaluators.length === 1 ? 0 : index];
    return {
      pattern: each,
      replace: ({ texts }, search) =>
        evaluator
          ? evaluator(Array.from(texts, (text) => escaped(search.decode(text ?? ''))))
          : template && unconvertedCode(each),
    };
  });
  return rewrite(rules, subject, { name: 'preg_replace', limit });
}
