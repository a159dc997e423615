import type { Flags } from '../../../versions.js';

type Wording = Flags['libraryMessages'];

/** What follows "The … field", by rule. `{param}` is the rule's parameter. */
const DEMANDS: Readonly<Record<string, string>> = {
  required: 'is required',
  isset: 'must have a value',
  valid_email: 'must contain a valid email address',
  valid_emails: 'must contain all valid email addresses',
  valid_url: 'must contain a valid URL',
  valid_ip: 'must contain a valid IP',
  min_length: 'must be at least {param} characters in length',
  max_length: 'can not exceed {param} characters in length',
  exact_length: 'must be exactly {param} characters in length',
  alpha: 'may only contain alphabetical characters',
  alpha_numeric: 'may only contain alpha-numeric characters',
  alpha_dash: 'may only contain alpha-numeric characters, underscores, and dashes',
  numeric: 'must contain only numbers',
  is_numeric: 'must contain only numeric characters',
  integer: 'must contain an integer',
  regex_match: 'is not in the correct format',
  matches: 'does not match the {param} field',
  is_unique: 'must contain a unique value',
  is_natural: 'must contain only positive numbers',
  is_natural_no_zero: 'must contain a number greater than zero',
  decimal: 'must contain a decimal number',
  less_than: 'must contain a number less than {param}',
  greater_than: 'must contain a number greater than {param}',
};

const DEMANDS_OF_3: Readonly<Record<string, string>> = {
  valid_base64: 'must contain a valid Base64 string',
  max_length: 'cannot exceed {param} characters in length',
  alpha_numeric_spaces: 'may only contain alpha-numeric characters and spaces',
  differs: 'must differ from the {param} field',
  is_natural: 'must only contain digits',
  is_natural_no_zero: 'must only contain digits and must be greater than zero',
  less_than_equal_to: 'must contain a number less than or equal to {param}',
  greater_than_equal_to: 'must contain a number greater than or equal to {param}',
  in_list: 'must be one of: {param}',
};

function forSprintf(demands: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(demands).map(([rule, text]) => [rule, `The %s field ${text.replace('{param}', '%s')}.`]),
  );
}

export function formValidationMessages(wording: Wording): Record<string, string> {
  if (wording !== '3.0') return forSprintf(DEMANDS);
  const lines = Object.entries({ ...DEMANDS, ...DEMANDS_OF_3 }).map(([rule, text]) => [
    `form_validation_${rule}`,
    `The {field} field ${text}.`,
  ]);
  return {
    ...Object.fromEntries(lines),
    form_validation_error_message_not_set:
      'Unable to access an error message corresponding to your field name {field}.',
  };
}

export function validationMessages(): Record<string, string> {
  const number = 'must contain a number';
  return forSprintf({ ...DEMANDS, numeric: number, is_numeric: number, is_natural: number });
}
