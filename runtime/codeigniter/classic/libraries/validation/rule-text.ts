// Reads a rule as it is written, and finds what it names.
import { classOf, findMethod, type PhpClass, type PhpFunction } from '../../../../php/core.js';
import { flags, type Flags } from '../../../versions.js';

export interface NamedRule {
  name: string;
  /** What stands in the brackets. */
  parameter: string | false;
  isCallback: boolean;
}

const SINCE_3 = ['differs', 'valid_url', 'alpha_numeric_spaces', 'in_list'];
const SINCE_2_1 = [...SINCE_3, 'greater_than_equal_to', 'less_than_equal_to', 'is_unique'];
const SINCE_2 = [...SINCE_2_1, 'regex_match', 'decimal', 'greater_than', 'less_than'];
const SINCE_1_7 = ['is_natural', 'is_natural_no_zero'];
const SINCE_1_6 = [...SINCE_1_7, 'valid_emails', 'integer', 'valid_base64'];

/** The stock rules that a release does not have. There the name is a PHP function's, or nothing. */
const ABSENT: Readonly<Record<Flags['validationRules'], readonly string[]>> = {
  '1.4': [...SINCE_1_6, 'is_numeric', 'valid_ip'],
  '1.5': SINCE_1_6,
  '1.6': SINCE_1_7,
  '1.7': SINCE_2,
  '2.0': SINCE_2_1,
  '2.1': SINCE_2_1.filter((name) => name !== 'is_unique'),
  '3.0': ['is_numeric', 'xss_clean'],
};

/** `callback_name[parameter]`. Up to 1.7 the parameter ends at the first `]`. */
export function readRule(text: string): NamedRule {
  const isCallback = text.startsWith('callback_');
  const rule = isCallback ? text.slice('callback_'.length) : text;
  const open = rule.indexOf('[');
  const close = flags().validationRules.startsWith('1') ? rule.indexOf(']', open) : rule.lastIndexOf(']');
  if (open < 0 || close < open) return { name: rule, parameter: false, isCallback };
  return { name: rule.slice(0, open), parameter: rule.slice(open + 1, close), isCallback };
}

/** The method of a validation object that a rule names. `stock` is the class that the app may have extended. */
export function ruleMethod(library: object, stock: PhpClass, name: string): PhpFunction | undefined {
  const method = findMethod(classOf(library), name);
  const isStock = method?.implementation === findMethod(stock, name)?.implementation;
  return isStock && ABSENT[flags().validationRules].includes(name.toLowerCase()) ? undefined : method?.implementation;
}
