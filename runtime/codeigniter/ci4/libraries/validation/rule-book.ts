import {
  PhpArray,
  arr,
  bool,
  coerce,
  copyOf,
  describe,
  empty,
  internalBase,
  isArray,
  peek,
  peekProp,
  plus,
  raise,
  str,
  superglobals,
  toArray,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { array_replace, unserialize } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { FrameworkException, FrameworkInvalidArgumentException } from '../../exceptions/framework.js';
import { failure, lang } from '../../wiring/messages.js';
import { pairsOf } from '../../wiring/reading.js';
import { fieldPattern, splitAtBars } from './notation.js';

export class ValidationException extends FrameworkException {
  static forRuleNotFound(rule: Value = null): ValidationException {
    return failure(this, 'Validation.ruleNotFound', [rule]);
  }

  static forGroupNotFound(group: Value = null): ValidationException {
    return failure(this, 'Validation.groupNotFound', [group]);
  }

  static forGroupNotArray(group: Value = null): ValidationException {
    return failure(this, 'Validation.groupNotArray', [group]);
  }

  static forInvalidTemplate(template: Value = null): ValidationException {
    return failure(this, 'Validation.invalidTemplate', [template]);
  }

  static forNoRuleSets(): ValidationException {
    return failure(this, 'Validation.noRuleSets');
  }

  static {
    describe(this, { name: 'CodeIgniter\\Validation\\Exceptions\\ValidationException' });
  }
}

/** A validator's rules, and the errors that they gave. */
export class RuleBook {
  static readonly [internalBase]: boolean = true;

  protected rules: PhpArray = new PhpArray();
  protected errors: PhpArray = new PhpArray();
  protected customErrors: PhpArray = new PhpArray();
  protected config: Mixed = null;
  protected view: Mixed = null;

  /** Adds the rules of one field. */
  setRule(field: Value, label: Value, rules: Value, errors: Value = []): this {
    if (!isArray(rules) && typeof rules !== 'string')
      raise(FrameworkInvalidArgumentException, '$rules must be of type string|array');
    const own = new PhpArray().set(
      field,
      arr({ label, rules: copyOf(rules), ...(bool(errors) && { errors: copyOf(errors) }) }),
    );
    const all = flags().newRuleGoesFirst ? plus(own, this.getRules()) : array_replace(this.getRules(), own);
    return this.setRules(all, this.customErrors);
  }

  /** Replaces the rules. Each field has `a|b`, a list, or an array with `rules`, `label` and `errors`. */
  setRules(rules: Value, errors: Value = []): this {
    const given = pairsOf(
      coerce(rules, 'array', 'CodeIgniter\\Validation\\Validation::setRules(): Argument #1 ($rules)'),
    );
    [this.rules, this.customErrors] = [new PhpArray(), toArray(errors)];
    for (const [field, written] of given) {
      let entry: Mixed = copyOf(written);
      if (entry instanceof PhpArray) {
        if (entry.has('errors')) this.customErrors.set(field, entry.get('errors'));
        entry.delete('errors');
        if (!entry.has('rules')) entry = arr({ rules: entry });
      } else if (flags().rulesStoredAsLists) entry = arr({ rules: entry });
      if (flags().rulesStoredAsLists && typeof entry.get('rules') === 'string')
        entry.set('rules', this.splitRules(entry.get('rules')));
      this.rules.set(field, entry);
    }
    return this;
  }

  getRules(): PhpArray {
    return this.rules.copy();
  }

  hasRule(field: Value): boolean {
    return this.rules.has(field);
  }

  protected splitRules(rules: Value): PhpArray {
    return PhpArray.list(splitAtBars(str(rules)));
  }

  /** The rules in a property of `Config\Validation`. */
  getRuleGroup(group: Value): PhpArray {
    const rules = peekProp(this.config, group);
    if (rules === null) throw ValidationException.forGroupNotFound(group);
    if (!isArray(rules)) throw ValidationException.forGroupNotArray(group);
    return toArray(rules);
  }

  setRuleGroup(group: Value): void {
    this.setRules(this.getRuleGroup(group));
    this.customErrors = toArray(peekProp(this.config, `${str(group)}_errors`) ?? this.customErrors);
  }

  loadRuleGroup(group: Value = null): Mixed {
    const paired = flags().ruleMessagesAreIcu;
    if (empty(group)) return paired ? new PhpArray() : null;
    this.setRuleGroup(group);
    return paired ? PhpArray.list([this.rules.copy(), this.customErrors.copy()]) : this.rules.copy();
  }

  /** Each failed field's message. */
  getErrors(): PhpArray {
    const kept =
      !this.errors.size && flags().errorsFromSession ? peek(superglobals._SESSION, '_ci_validation_errors') : null;
    if (kept !== null) this.errors = toArray(unserialize(kept));
    return this.errors.copy();
  }

  #errorsOf(field: Value): Mixed[] {
    const [errors, pattern] = [this.getErrors(), fieldPattern(str(field))];
    return errors.entries().flatMap(([name, message]) => (pattern.test(str(name)) ? [message] : []));
  }

  hasError(field: Value): boolean {
    return this.#errorsOf(field).length > 0;
  }

  /** A field's message, or an empty string. */
  getError(field: Value = null): string {
    return this.#errorsOf(field ?? (this.rules.size === 1 ? this.rules.firstKey() : ''))
      .map(str)
      .join('\n');
  }

  setError(field: Value, error: Value): this {
    this.errors.set(field, str(error));
    return this;
  }

  /** Every message, in one of the configured templates. */
  listErrors(template: Value = 'list'): MaybePromise<string> {
    return this.#render(template, 'errors', this.getErrors());
  }

  /** One field's message, in one of the configured templates. */
  showError(field: Value, template: Value = 'single'): MaybePromise<string> {
    return this.getErrors().has(field) ? this.#render(template, 'error', this.getError(field)) : '';
  }

  #render(template: Value, name: string, value: Value): MaybePromise<string> {
    const file = errorTemplate(this.config, template);
    return this.view.setVar(name, value).render(file);
  }

  protected getErrorMessage(
    rule: Value,
    field: Value,
    label: Value = null,
    param: Value = null,
    value: Value = null,
    originalField: Value = null,
  ): string {
    const line =
      peek(this.customErrors, field, rule) ??
      peek(this.customErrors, originalField ?? field, rule) ??
      `Validation.${str(rule)}`;
    const otherLabel = isArray(this.rules.borrow(str(param))) ? peek(this.rules, str(param), 'label') : null;
    const parts = {
      field: str(label) ? lang(label) : field,
      param: otherLabel ? lang(otherLabel) : str(param),
      value: str(value),
    };
    if (flags().ruleMessagesAreIcu) return str(lang(line, parts));
    return Object.entries(parts).reduce(
      (message, [name, part]) => message.split(`{${name}}`).join(str(part)),
      str(lang(line)),
    );
  }
}

/** The view that `Config\Validation` gives a template's name. */
export function errorTemplate(settings: Mixed, name: Value): string {
  const file = peek(settings.templates, name);
  if (file === null) throw ValidationException.forInvalidTemplate(name);
  return file;
}
