import { Exception, perRequest, toInt, type Value } from '../../../core.js';

export const U_ZERO_ERROR: number = 0;
export const U_ILLEGAL_ARGUMENT_ERROR: number = 1;
export const U_PARSE_ERROR: number = 9;
export const U_INVALID_CHAR_FOUND: number = 10;
export const U_PATTERN_SYNTAX_ERROR: number = 65799;
export const U_UNMATCHED_BRACES: number = 65801;
export const U_ARGUMENT_TYPE_MISMATCH: number = 65804;

const NAMES = new Map(
  Object.entries({
    U_ARGUMENT_TYPE_MISMATCH,
    U_ZERO_ERROR,
    U_ILLEGAL_ARGUMENT_ERROR,
    U_PARSE_ERROR,
    U_INVALID_CHAR_FOUND,
    U_PATTERN_SYNTAX_ERROR,
    U_UNMATCHED_BRACES,
  }).map(([name, code]) => [code, name]),
);

export class IntlException extends Exception {}

/** The outcome of the last call, on one object or in the whole request. */
export class Status {
  code: number = U_ZERO_ERROR;
  message: string = 'U_ZERO_ERROR';

  /** Notes an outcome here and for the request. Gives `false`, which is what a failed call returns. */
  set(code: number, reason: string = ''): false {
    const outcome = { code, message: (reason && `${reason}: `) + intl_error_name(code) };
    Object.assign(this, outcome);
    Object.assign(requestStatus(), outcome);
    return false;
  }
}

export const requestStatus: () => Status = perRequest(() => new Status());

/** For what ICU has data for and Node does not. */
export function unsupported(what: string): never {
  throw new Error(`${what} is not supported. See docs/differences/text.md.`);
}

export function intl_get_error_code(): number {
  return requestStatus().code;
}

export function intl_get_error_message(): string {
  return requestStatus().message;
}

export function intl_is_failure(errorCode: Value): boolean {
  return toInt(errorCode) > U_ZERO_ERROR;
}

export function intl_error_name(errorCode: Value): string {
  return NAMES.get(toInt(errorCode)) ?? '[BOGUS UErrorCode]';
}
