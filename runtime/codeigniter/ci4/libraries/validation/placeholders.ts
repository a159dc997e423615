import {
  PhpArray,
  after,
  isArray,
  peek,
  raise,
  str,
  type MaybePromise,
  type Mixed,
  type Steps,
} from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { FrameworkLogicException } from '../../exceptions/framework.js';
import { listOf, pairsOf } from '../../wiring/reading.js';
import { service } from '../../wiring/services.js';
import { placeholdersIn } from './notation.js';

/** Whether a field's value may stand in a rule: it must pass rules of its own. */
function isTrusted(field: string, rules: PhpArray, data: PhpArray): MaybePromise<boolean> {
  const own = peek(rules, field, 'rules');
  if (own === null) {
    const manual = 'https://codeigniter4.github.io/userguide/libraries/validation.html#validation-placeholders';
    const explained = `"${field}". You must set the validation rules for the field. See <${manual}>.`;
    raise(
      FrameworkLogicException,
      `No validation rules for the placeholder: ${flags().placeholderErrorExplains ? explained : field}`,
    );
  }
  if (listOf(own).some((rule) => placeholdersIn(rule, data).length))
    raise(FrameworkLogicException, `The placeholder field cannot use placeholder: ${field}`);
  return after(service('validation', null, false), (validator: Mixed) =>
    validator.check(data.get(field), own, [], data.get('DBGroup')),
  );
}

/** The rules with each `{field}` replaced by that field's value. */
export function* filledRules(rules: PhpArray, data: PhpArray): Steps<PhpArray> {
  function* fill(written: Mixed): Steps<Mixed> {
    if (isArray(written)) {
      const filled = new PhpArray();
      for (const [key, part] of pairsOf(written))
        filled.set(key, key === 'label' ? (flags().placeholdersInLabels ? str(part) : part) : yield* fill(part));
      return filled;
    }
    let rule = written;
    for (const [spelled, field] of placeholdersIn(written, data)) {
      if (!flags().rulesStoredAsLists || (yield isTrusted(field, rules, data)))
        rule = rule.split(spelled).join(str(data.get(field)));
    }
    return rule;
  }
  const result = new PhpArray();
  for (const [field, entry] of rules) result.set(field, yield* fill(entry));
  return result;
}
