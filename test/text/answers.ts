import { readFileSync } from 'node:fs';
import { PhpArray, Ref, Throwable, className, errorState, fromBinary, str, toBinary } from '../../runtime/php/core.js';
import * as library from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';

export const VERSIONS = ['8.2', '7.4', '5.6'];

function argumentOf(given) {
  if (typeof given === 'string') return fromBinary(given);
  if (given === null || typeof given !== 'object') return given;
  if (given['&']) return new Ref(null);
  return PhpArray.fromEntries(Object.entries(given).map(([key, item]) => [fromBinary(key), argumentOf(item)]));
}

function shown(value) {
  if (typeof value === 'string') return `'${toBinary(value)}'`;
  if (typeof value === 'number' || typeof value === 'bigint') return str(value);
  if (!(value instanceof PhpArray)) return JSON.stringify(value ?? null);
  return `[${value.entries().map(([key, item], index) => (key === index ? '' : `${shown(key)}:`) + shown(item))}]`;
}

/** Our answer to a call, written as generate/answer.php writes PHP's. */
function answer(name, given) {
  let warned = false;
  errorState().handlers = [{ callable: null, levels: ~8192, handler: () => (warned = true) }];
  const values = given.map(argumentOf);
  try {
    const results = [
      library[name](...values),
      ...values.filter((value) => value instanceof Ref).map(({ value }) => value),
    ];
    return results.map(shown).join(' & ') + (warned ? ' warns' : '');
  } catch (error) {
    if (!(error instanceof Throwable)) throw new Error(`${name}(${JSON.stringify(given)}) crashed`, { cause: error });
    return `${className(error)}: ${toBinary(error.message)}`;
  }
}

/** How many calls a file has for this version, and those whose answer here is not PHP's. */
export async function compareWithPhp(file, php) {
  const rows = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const asked = rows
    .map(([name, given, ...answers]) => ({
      name,
      given,
      expected: answers.slice(0, VERSIONS.indexOf(php) + 1).findLast((each) => each !== 0),
    }))
    .filter(({ expected }) => expected !== null);
  const { result } = await inRequest(() => asked.map((call) => ({ ...call, actual: answer(call.name, call.given) })), {
    php,
  });
  return { count: asked.length, wrong: result.filter(({ expected, actual }) => expected !== actual) };
}
