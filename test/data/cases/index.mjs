import { createHash } from 'node:crypto';
import { arrays, sorts } from './arrays.mjs';
import { dateFunctions, dateObjects, dateTexts } from './dates.mjs';
import { numbers, secrets, values } from './values.mjs';

const ALL = ['5.6', '7.4', '8.2'];
/** The PHP 5.6 that was asked has 32-bit integers and an old time zone database. */
const MODERN = ['7.4', '8.2'];

export const GROUPS = [
  { name: 'arrays', cases: arrays, versions: ALL },
  { name: 'sorts', cases: sorts, versions: ALL },
  { name: 'values', cases: values, versions: ALL },
  { name: 'numbers', cases: numbers, versions: MODERN },
  { name: 'secrets', cases: secrets, versions: MODERN },
  { name: 'date-texts', cases: dateTexts, versions: MODERN },
  { name: 'date-functions', cases: dateFunctions, versions: MODERN },
  { name: 'date-objects', cases: dateObjects, versions: MODERN },
];

export const answersFile = (name, version) =>
  new URL(`../../../fixtures/library/data/${name}.${version}.txt`, import.meta.url);

/** A long answer is kept as its digest. Set WHOLE_ANSWERS, when recording and testing, to see how one differs. */
export function compact(answer) {
  return answer.length <= 100 || process.env.WHOLE_ANSWERS
    ? answer
    : `#${createHash('md5').update(answer).digest('hex')}`;
}
