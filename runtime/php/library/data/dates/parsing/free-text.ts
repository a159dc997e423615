import { setFields } from './actions.js';
import { dateForms, type Form } from './grammar.js';
import { Reading } from './reading.js';

/** How databases write dates. Most calls are these, and they need not try every form. */
const DATABASE_FORM =
  /^(?<year>\d{4})-(?<month>0\d|1[0-2])-(?<day>[0-2]\d|3[01])(?: (?<hour>[01]\d|2[0-3]):(?<minute>[0-5]\d):(?<second>[0-5]\d))?$/;

/** Text with this many errors is no date, and reading on would only cost time. */
const MOST_ERRORS = 100;

function readForms(reading: Reading): void {
  // Some forms must be followed by a space or the end, which is marked as in C.
  const text = `${reading.source}\0`;
  while (reading.position < reading.source.length && reading.errors.length < MOST_ERRORS) {
    if (' \t\n,.\0'.includes(text[reading.position])) {
      reading.position++;
      continue;
    }
    let best: { form: Form; match: RegExpExecArray } | undefined;
    for (const form of dateForms()) {
      form.pattern.lastIndex = reading.position;
      const match = form.pattern.exec(text);
      if (match && match[0].length > (best?.match[0].length ?? 0)) best = { form, match };
    }
    if (best) best.form.action(reading, best.match.groups ?? {});
    else reading.remark('errors', 'Unexpected character');
    reading.position += best?.match[0].length ?? 1;
  }
}

/** Reads a date in any of `strtotime`'s forms. */
export function parseDate(text: string): Reading {
  const reading = new Reading(text.trim());
  const usual = DATABASE_FORM.exec(reading.source);
  if (usual) setFields(reading, usual.groups!);
  else if (text === '') reading.remark('errors', 'Empty string');
  else if (text !== 'now') readForms(reading);
  reading.position = reading.source.length + 1;
  reading.checkRanges();
  return reading;
}
