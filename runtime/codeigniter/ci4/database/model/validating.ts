import { PhpArray, bool, internalBase, isArray, toArray, type Mixed, type Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { ModelSettings } from './settings.js';

function picked(array: PhpArray, keeps: (key: Value) => boolean): PhpArray {
  return PhpArray.fromEntries(array.entries().filter(([key]) => keeps(key)));
}

/** A model's validation rules. */
export class ValidatingModel extends ModelSettings {
  static override readonly [internalBase]: boolean = true;

  /** Checks a row against the rules. `errors` then says what is wrong. */
  async validate(row: Value): Promise<boolean> {
    if (this.$skipValidation) return true;
    const [all, data] = [this.getValidationRules(), toArray(row)];
    const rules = this.$cleanValidationRules ? this.cleanValidationRules(all, data) : all;
    if (!rules.size || !data.size) return true;
    this.ensureValidation();
    if (flags().modelResetsValidation) this.validation.reset();
    return bool(await this.validation.setRules(rules, this.validationMessages).run(data, null, this.DBGroup));
  }

  skipValidation(skip: Value = true): this {
    this.$skipValidation = bool(skip);
    return this;
  }

  /** Whether the rules of absent fields are skipped. */
  cleanRules(choice: Value = false): this {
    this.$cleanValidationRules = bool(choice);
    return this;
  }

  cleanValidationRules(rules: Value, row: Value = null): PhpArray {
    const data = toArray(row);
    return picked(toArray(rules), (field) => data.has(field));
  }

  /** The rules, or with `only` or `except` some of them. */
  getValidationRules(options: Value = null): PhpArray {
    const [rules, chosen] = [this.#rules(), toArray(options)];
    const listed = chosen.get('except') ?? chosen.get('only');
    return listed === null
      ? rules
      : picked(rules, (field) => toArray(listed).values().includes(field) === (chosen.get('except') === null));
  }

  setValidationRules(validationRules: Value): this {
    this.validationRules = toArray(validationRules);
    return this;
  }

  setValidationRule(field: Value, fieldRules: Value): this {
    this.validationRules = this.#rules().set(field, fieldRules);
    return this;
  }

  getValidationMessages(): PhpArray {
    return this.validationMessages.copy();
  }

  setValidationMessages(validationMessages: Value): this {
    this.validationMessages = toArray(validationMessages);
    return this;
  }

  setValidationMessage(field: Value, fieldMessages: Value): this {
    this.validationMessages.set(field, fieldMessages);
    return this;
  }

  #rules(): PhpArray {
    if (typeof this.validationRules !== 'string') return toArray(this.validationRules);
    this.ensureValidation();
    const group = toArray(this.validation.loadRuleGroup(this.validationRules));
    // Later releases give the group's messages too.
    if (!isArray(group.get(0)) || !isArray(group.get(1))) return group;
    for (const [field, messages] of group.get(1) as Mixed)
      if (!this.validationMessages.has(field)) this.validationMessages.set(field, messages);
    return toArray(group.get(0));
  }
}
