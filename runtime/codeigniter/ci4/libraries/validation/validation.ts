import {
  PhpArray,
  after,
  applyFunction,
  arr,
  bool,
  coerce,
  copyOf,
  declaredMethod,
  describe,
  drive,
  empty,
  exactly,
  findCallable,
  isArray,
  peek,
  ref,
  str,
  superglobals,
  toArray,
  toFunction,
  type Key,
  type MaybePromise,
  type Mixed,
  type Ref,
  type Steps,
  type Value,
} from '../../../../php/core.js';
import { trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { BaseConfig } from '../../config/base-config.js';
import { HTTPException } from '../../exceptions/http.js';
import { newNamed } from '../../wiring/classes.js';
import { helper } from '../../wiring/helpers.js';
import { listOf, pairsOf } from '../../wiring/reading.js';
import { onlyPaths } from '../arrays/dots.js';
import { isPresent, nameAndParameter, shownValue, valuesOf } from './notation.js';
import { filledRules } from './placeholders.js';
import { RuleBook, ValidationException } from './rule-book.js';

/** PHP's functions that apps carry over from 3.x as rules, and that take only text. */
const TEXT_FUNCTION =
  /^(?:[lr]?trim|strip_tags|html(?:specialchars|entities)|strto(?:lower|upper)|uc(?:first|words)|md5|sha1)$/;

export interface ValidationInterface extends Validation {}
export abstract class ValidationInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Validation\\ValidationInterface', kind: 'interface' });
  }
}

export class ValidationConfig extends BaseConfig {
  ruleSets: Mixed = PhpArray.list(
    ['Rules', 'FormatRules', 'FileRules', 'CreditCardRules'].map(
      (name) => `CodeIgniter\\Validation\\${flags().strictRuleSets ? 'StrictRules\\' : ''}${name}`,
    ),
  );
  templates: Mixed = arr({
    list: 'CodeIgniter\\Validation\\Views\\list',
    single: 'CodeIgniter\\Validation\\Views\\single',
  });

  static {
    describe(this, { name: 'Config\\Validation' });
  }
}

/** One value on its way through its rules. */
interface Subject {
  field: string;
  /** The field's name as the rules have it, with any `*`. */
  written: string;
  label: Value;
  value: Ref;
  data: PhpArray;
}

/** Checks data against rules. */
export class Validation extends RuleBook {
  protected ruleSetFiles: Mixed = null;
  protected ruleSetInstances: PhpArray = new PhpArray();
  protected data: Mixed = new PhpArray();
  protected validated: PhpArray = new PhpArray();

  __construct(config: Mixed, view: Mixed): void {
    [this.config, this.view, this.ruleSetFiles] = [config, view, copyOf(config.ruleSets)];
  }

  /** The sets are made on the first run, since an app's own may wait for I/O in its constructor. */
  protected loadRuleSets(): MaybePromise<void> {
    if (empty(this.ruleSetFiles)) throw ValidationException.forNoRuleSets();
    let waiting: MaybePromise<void> = undefined;
    for (const name of listOf(this.ruleSetFiles))
      waiting = after(waiting, () => after(newNamed(str(name)), (set: Mixed) => void this.ruleSetInstances.push(set)));
    return waiting;
  }

  /** Takes the data from a request: its JSON, its raw body or its variables. */
  withRequest(request: Mixed): this {
    const type = str(request.getHeaderLine('Content-Type'));
    if (flags().validatesJson && type.includes('application/json')) {
      this.data = request.getJSON(true);
      if (!isArray(this.data) && flags().keepsValidatedData) throw HTTPException.forUnsupportedJSONFormat();
    } else if (/^(?:put|patch|delete)$/i.test(request.getMethod()) && !type.includes('multipart/form-data')) {
      this.data = request.getRawInput();
    } else this.data = request.getVar() ?? new PhpArray();
    return this;
  }

  /** Whether the data passes. Errors add up from run to run until `reset()`. */
  run(data: Value = null, group: Value = null, dbGroup: Value = null): MaybePromise<boolean> {
    coerce(data, '?array', 'CodeIgniter\\Validation\\Validation::run(): Argument #1 ($data)');
    if (flags().runForgetsSessionErrors) superglobals._SESSION?.delete('_ci_validation_errors');
    if (data !== null && flags().keepsValidatedData) this.data = copyOf(data);
    return drive(this.#run(toArray(data ?? this.data).set('DBGroup', dbGroup), group));
  }

  *#run(data: PhpArray, group: Value): Steps<boolean> {
    if (!this.ruleSetInstances.size) yield this.loadRuleSets();
    this.loadRuleGroup(group);
    if (!this.rules.size) return false;
    this.rules = toArray(yield this.fillPlaceholders(this.rules, data));
    yield helper('array');
    for (const [key, entry] of this.rules.entries()) {
      const [field, { rules, label }] = [
        str(key),
        isArray(entry) ? { rules: peek(entry, 'rules'), label: peek(entry, 'label') } : { rules: entry },
      ];
      const list = typeof rules === 'string' ? this.splitRules(rules) : rules;
      for (const [name, value] of valuesOf(field, data))
        yield this.processRules(name, label ?? field, value, list, data, field);
    }
    if (this.getErrors().size) return false;
    if (flags().keepsValidatedData) this.validated = onlyPaths(this.rules.keys(), this.data);
    return true;
  }

  /** Whether one value passes some rules. It resets the validator first. */
  check(value: Value, rules: Value, errors: Value = [], dbGroup: Value = null): MaybePromise<boolean> {
    return this.reset().setRule('check', null, rules, errors).run({ check: value }, null, dbGroup);
  }

  /** The fields that had rules, after a run that passed. */
  getValidated(): PhpArray {
    return this.validated.copy();
  }

  reset(): this {
    [this.data, this.validated, this.rules, this.errors, this.customErrors] = Array.from(
      { length: 5 },
      () => new PhpArray(),
    );
    return this;
  }

  protected fillPlaceholders(rules: Value, data: Value): MaybePromise<PhpArray> {
    return drive(filledRules(toArray(rules), toArray(data)));
  }

  protected processRules(
    field: Value,
    label: Value,
    value: Value,
    rules: Value = null,
    data: Value = null,
    originalField: Value = null,
  ): MaybePromise<boolean> {
    const subject = {
      field: str(field),
      written: str(originalField ?? field),
      label,
      value: ref(value),
      data: toArray(data),
    };
    return drive(this.#process(subject, pairsOf(rules)));
  }

  *#process(subject: Subject, rules: [Key, Mixed][]): Steps<boolean> {
    const listed = rules.map(([, rule]) => rule);
    if (listed.includes('if_exist') && !isPresent(subject.field, subject.data)) return true;
    if (listed.includes('permit_empty') && (yield* this.#mayStayEmpty(subject, listed))) return true;
    for (const [key, rule] of rules) {
      if (rule === 'if_exist' || rule === 'permit_empty') continue;
      const [name, param] = typeof rule === 'string' ? nameAndParameter(rule) : [str(key), null];
      const error = ref(null);
      if ((yield this.#apply(subject, rule, error)) !== false) continue;
      const { field, written, label, value } = subject;
      const message = error.value ?? this.getErrorMessage(name, field, label, param, shownValue(value.value), written);
      this.errors.set(name === 'field_exists' ? written : field, message);
      return false;
    }
    return true;
  }

  *#mayStayEmpty(subject: Subject, rules: readonly Mixed[]): Steps<boolean> {
    const { value } = subject.value;
    if (rules.includes('required') || (isArray(value) ? bool(value) : trim(str(value)) !== '')) return false;
    for (const rule of rules) {
      if (
        typeof rule === 'string' &&
        /^required_with(?:out)?\[/.test(rule) &&
        !bool(yield this.#apply(subject, rule, ref(null)))
      )
        return false;
    }
    return true;
  }

  /** A function of the rule's name comes before a method of a rule set. */
  #apply({ value, data, field, written }: Subject, rule: Mixed, error: Ref): MaybePromise<Mixed> {
    if (typeof rule !== 'string') return applyFunction(toFunction(rule), undefined, [value, data, error, field]);
    const [name, param] = nameAndParameter(rule);
    const callable = param === null && findCallable(name);
    if (callable && flags().textFunctionRulesStrict && TEXT_FUNCTION.test(name))
      exactly(value.value, 'string', 'Argument');
    if (callable) return applyFunction(callable, undefined, [value]);
    const args =
      name === 'field_exists'
        ? [value, param, data, error, written]
        : param === null
          ? [value, error]
          : [value, param, data, error, field];
    for (const set of this.ruleSetInstances.values()) {
      const method = declaredMethod(set, name);
      if (method) return applyFunction(method, set, args);
    }
    throw ValidationException.forRuleNotFound(name);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Validation\\Validation', implements: [ValidationInterface] });
  }
}
