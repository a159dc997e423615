import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PhpArray, Throwable, arr, fromBytes, same, stdClass } from '../../runtime/php/core.js';
import * as php from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';

const check = (property, numRuns = 500) => inRequest(() => fc.assert(property, { seed: 21, numRuns }));

function values(text) {
  const leaf = fc.oneof(
    fc.integer(),
    fc.double({ noNaN: true, min: -1e15, max: 1e15 }),
    fc.boolean(),
    fc.constant(null),
    text,
  );
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(fc.tuple(fc.oneof(fc.nat(3), text), tie('value')), { maxLength: 4 }).map(PhpArray.fromEntries),
    ),
  })).value;
}

const soup = (pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: 'max' }).map((parts) => parts.join(''));
const anyBytes = fc.uint8Array({ maxLength: 8 }).map(fromBytes);

test('unserialize gives back what serialize was given, whatever its bytes', () =>
  check(fc.property(values(anyBytes), (value) => same(php.unserialize(php.serialize(value)), value))));

test('json_decode gives back what json_encode was given', () =>
  check(
    fc.property(values(fc.string({ unit: 'binary', maxLength: 6 })), fc.constantFrom(0, 15, 448), (value, flags) =>
      same(php.json_decode(php.json_encode(value, flags), true), value),
    ),
  ));

test('unserialize answers damaged text with a value or a PHP exception', () => {
  const pieces = [
    'a:1:{',
    'a:2:{',
    '}',
    'i:0;',
    'i:1;',
    'N;',
    'R:1;',
    'R:2;',
    'r:1;',
    's:1:"a";',
    's:9:"__proto__";',
    's:4:"then";',
    'O:8:"stdClass":1:{',
    'O:8:"DateTime":1:{',
    'O:12:"DateInterval":1:{',
    'O:9:"Countable":0:{',
    'C:8:"stdClass":1:{',
    'E:3:"a:b";',
    's:-1:"',
    ':',
  ];
  const damaged = fc.tuple(values(anyBytes), fc.nat(60), fc.nat(3), soup(pieces));
  return check(
    fc.property(damaged, ([value, at, cut, noise]) => {
      const whole = php.serialize(value);
      for (const text of [noise, whole.slice(0, at) + noise.slice(0, 6) + whole.slice(at + cut)]) {
        try {
          expect(php.unserialize(text)).not.toBe(undefined);
        } catch (error) {
          expect(error).toBeInstanceOf(Throwable);
        }
      }
    }),
    2000,
  );
});

test('strtotime answers any text with an integer or false', () => {
  const pieces = [
    ...'0123456789 :./-+@T(é\0',
    '2021',
    '9999999999999',
    'jan',
    'next ',
    'last day of ',
    'monday',
    ' weekdays',
    ' year',
    ' ago',
    'pm',
    'UTC',
    'Europe/',
    'Paris',
    'constructor',
    'W',
  ];
  return check(
    fc.property(soup(pieces), (text) => {
      const result = php.strtotime(text, 1600000000);
      return result === false || Number.isInteger(result);
    }),
    3000,
  );
});

test('very long or very deep text is refused, and the stack holds', () =>
  inRequest(() => {
    expect(php.unserialize('a:1:{i:0;'.repeat(100_000))).toBe(false);
    expect(php.unserialize('O:8:"stdClass":1:{s:1:"a";'.repeat(100_000))).toBe(false);
    expect(php.unserialize('a:1:{i:0;a:0:{}}', { max_depth: 1 })).toBe(false);
    expect(php.json_decode('[{"a":'.repeat(100_000), true, 1e9)).toBe(null);
    expect(php.json_last_error()).toBe(php.JSON_ERROR_DEPTH);
    let deep = arr();
    for (let level = 0; level < 20_000; level++) deep = arr([deep]);
    expect(php.json_encode(deep, 0, 1e9)).toBe(false);
    expect(() => php.serialize(deep)).toThrow('Maximum depth');
    for (const piece of ['-', '1', 'a', '1 ']) expect(php.strtotime(piece.repeat(200_000))).toBe(false);
  }));

test("names in decoded text never reach JavaScript's own members", () =>
  inRequest(() => {
    const decoded = php.json_decode('{"__proto__":{"x":1},"constructor":1,"then":2}');
    for (const object of [decoded, php.unserialize(php.serialize(decoded))]) {
      expect(Object.getPrototypeOf(object)).toBe(stdClass.prototype);
      expect([object.constructor, object.then]).toEqual([stdClass, undefined]);
      expect(php.json_encode(object)).toBe('{"__proto__":{"x":1},"constructor":1,"then":2}');
    }
    expect(php.date_default_timezone_set('__proto__')).toBe(false);
  }));
