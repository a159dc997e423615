import { PhpArray, ValueError, add, float, fromByte, isInteger, mul, phpAtLeast, raise } from '../../../core.js';
import { sub, toBinary, toNumber, wholeNumber, wrongValue, type Numeric, type Value } from '../../../core.js';
import { MOST_ITEMS } from './building.js';

function isLetter(bound: Value): bound is string {
  if (typeof bound !== 'string' || bound === '') return false;
  // From PHP 8.3 a single digit counts as a character.
  return wholeNumber(bound) === undefined || (bound.length === 1 && phpAtLeast(8, 3));
}

function steps(start: Numeric, end: Numeric, step: number): Numeric[] | false {
  const distance = Math.abs(Number(sub(end, start)));
  if (distance === 0 && (step !== 0 || !phpAtLeast(7))) return [start];
  if (step === 0 || (step > distance && !phpAtLeast(8, 3))) {
    return wrongValue('range', 3, 'step', 'must not exceed the specified range');
  }
  const exact = isInteger(start) && isInteger(end) && isInteger(step);
  const last = exact ? Math.floor(distance / step) : Math.round(distance / step);
  if (!(last < MOST_ITEMS)) {
    raise(ValueError, `The supplied range exceeds the maximum array size: start=${start} end=${end}`);
  }
  const rising = end > start;
  const numbers: Numeric[] = [];
  for (let index = 0; index <= last; index++) {
    const number = add(start, mul(index, rising ? step : -step));
    if (rising ? number <= end : number >= end) numbers.push(number);
  }
  return numbers;
}

export function range(start: Value, end: Value, step: Value = 1): PhpArray | false {
  const stride = Math.abs(float(step));
  if (isLetter(start) && isLetter(end) && isInteger(stride)) {
    const [from, to] = [toBinary(start).charCodeAt(0), toBinary(end).charCodeAt(0)];
    const bytes = from === to || (stride > Math.abs(to - from) && !phpAtLeast(8)) ? [from] : steps(from, to, stride);
    return bytes && PhpArray.list(bytes.map(fromByte));
  }
  const numbers = steps(toNumber(start), toNumber(end), stride);
  return numbers && PhpArray.list(numbers);
}
