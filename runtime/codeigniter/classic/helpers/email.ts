import { bool, str, type MaybePromise, type Value } from '../../../php/core.js';
import { FILTER_VALIDATE_EMAIL, filter_var, mail } from '../../../php/library/index.js';
import { flags } from '../../versions.js';

/** Whether this has the form of an email address. */
export function valid_email(email: Value): boolean {
  if (flags().helperStrictEmpty) return bool(filter_var(email, FILTER_VALIDATE_EMAIL));
  return /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-z0-9-]+\.)+[a-z]{2,6}\n?$/i.test(str(email));
}

/** PHP's `mail`. */
export function send_email(
  recipient: Value,
  subject: Value = 'Test email',
  message: Value = 'Hello World',
): MaybePromise<boolean> {
  return mail(recipient, subject, message);
}
