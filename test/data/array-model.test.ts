import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PhpArray, arr, fromBytes, get, put, same, toBytes, values } from '../../runtime/php/core.js';
import * as php from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';

const RUNS = { seed: 20, numRuns: 300 };
const key = fc.oneof(fc.integer({ min: 0, max: 14 }), fc.constantFrom('a', 'b', 'c', '3', '03', '', '__proto__'));

/** An array as the manual describes it: ordered pairs, copied whole on assignment. */
class Model {
  pairs = new Map();
  next = 0;

  set(given, value) {
    const name = given === '3' ? 3 : given;
    this.pairs.set(name, value);
    if (typeof name === 'number') this.next = Math.max(this.next, name + 1);
  }
  copy() {
    const twin = Object.assign(new Model(), { next: this.next });
    for (const [name, value] of this.pairs) twin.pairs.set(name, value instanceof Model ? value.copy() : value);
    return twin;
  }
  get(name) {
    return this.pairs.get(name === '3' ? 3 : name);
  }
  *[Symbol.iterator]() {
    yield* this.pairs;
  }
}

const plain = (value) => (typeof value === 'object' ? [...value].map(([name, item]) => [name, plain(item)]) : value);

/** Each does one thing to the variable `to`, in the real arrays and in the models. */
const OPERATIONS = {
  set({ to, name, value }, real, model) {
    real[to].set(name, value);
    model[to].set(name, value);
  },
  // Arrays from one literal share their keys, and long ones an index of them.
  literal({ to, value }, real, model) {
    const names = ['a', 'b', '03', ...(value % 2 ? 'cdefghij' : ''), ...(value % 3 ? [] : ['3'])];
    const source = Object.fromEntries(names.map((name) => [name, value]));
    [real[to], model[to]] = [arr(source), new Model()];
    for (const name in source) model[to].set(name, value);
  },
  push({ to, value }, real, model) {
    real[to].push(value);
    model[to].set(model[to].next, value);
  },
  unset({ to, name }, real, model) {
    real[to].delete(name);
    model[to].pairs.delete(name === '3' ? 3 : name);
  },
  assign({ to, from }, real, model) {
    real[to] = real[from].copy();
    model[to] = model[from].copy();
  },
  nest({ to, from, name }, real, model) {
    real[to].set(name, real[from].copy());
    model[to].set(name, model[from].copy());
  },
  writeNested({ to, name, value }, real, model) {
    real[to].at(name).set(value % 3, value);
    if (!(model[to].get(name) instanceof Model)) model[to].set(name, new Model());
    model[to].get(name).set(value % 3, value);
  },
  takeNested({ to, from, name }, real, model) {
    if (!(model[from].get(name) instanceof Model)) return;
    real[to] = real[from].get(name).copy();
    model[to] = model[from].get(name).copy();
  },
  pop({ to }, real, model) {
    const last = [...model[to].pairs.keys()].at(-1);
    php.array_pop(real[to]);
    model[to].pairs.delete(last);
    if (last === model[to].next - 1) model[to].next--;
  },
  shift({ to }, real, model) {
    php.array_shift(real[to]);
    if (!model[to].pairs.size) return;
    const rest = new Model();
    for (const [name, value] of [...model[to]].slice(1)) rest.set(typeof name === 'number' ? rest.next : name, value);
    model[to] = rest;
  },
};

// A long array keeps its changes beside the storage that it shares, and a short one copies it.
test.each([0, 260])('arrays of %i items behave as ordered pairs, and no write shows through a copy', (size) => {
  const variable = fc.integer({ min: 0, max: 2 });
  const kind = fc.constantFrom(...Object.keys(OPERATIONS), 'set', 'push');
  const step = fc.record({ kind, to: variable, from: variable, name: key, value: fc.nat(99) });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
      const [real, model] = [
        [arr(), arr(), arr()],
        [new Model(), new Model(), new Model()],
      ];
      for (let value = 0; value < size; value++) OPERATIONS.push({ to: 0, value }, real, model);
      for (const to of [1, 2]) OPERATIONS.assign({ to, from: 0 }, real, model);
      for (const one of steps) OPERATIONS[one.kind](one, real, model);
      expect(JSON.stringify(real.map(plain))).toBe(JSON.stringify(model.map(plain)));
      expect(JSON.stringify([...values(real[0])])).toBe(JSON.stringify(real[0].values()));
    }),
    RUNS,
  );
});

const flat = fc.array(fc.tuple(key, fc.integer({ min: 0, max: 9 })), { maxLength: 30 }).map(PhpArray.fromEntries);

test('array functions leave their arguments as they were, and share nothing with their results', async () => {
  const names =
    'values keys reverse unique filter flip merge replace merge_recursive replace_recursive diff intersect_key';
  await inRequest(() =>
    fc.assert(
      fc.property(flat, fc.constantFrom(...names.split(' ')), (array, name) => {
        const before = plain(array);
        php[`array_${name}`](array).set(0, 'changed').set('a', 'changed').push('added');
        expect(plain(array)).toEqual(before);
      }),
      RUNS,
    ),
  );
});

test('slices, chunks, and a difference with its intersection each add up to the whole', async () => {
  await inRequest(() =>
    fc.assert(
      fc.property(flat, flat, fc.integer({ min: 1, max: 9 }), (array, other, size) => {
        const halves = [php.array_slice(array, 0, -size, true), php.array_slice(array, -size, null, true)];
        expect(same(php.array_replace(...halves), array)).toBe(true);
        expect(same(php.array_replace([], ...php.array_chunk(array, size, true).values()), array)).toBe(true);
        expect(php.array_diff(array, other).size + php.array_intersect(array, other).size).toBe(array.size);
        expect(
          same(
            php.array_udiff(array, other, (a, b) => a - b),
            php.array_diff(array, other),
          ),
        ).toBe(true);
        expect(
          same(
            php.array_uintersect(array, other, (a, b) => a - b),
            php.array_intersect(array, other),
          ),
        ).toBe(true);
      }),
      RUNS,
    ),
  );
});

test.each(['5.6', '7.4', '8.2'])(
  'uasort on PHP %s gives one order whether or not its callback waits',
  async (version) => {
    const property = fc.asyncProperty(fc.array(fc.nat(9), { maxLength: 60, size: 'max' }), async (numbers) => {
      const [direct, awaited] = [arr(numbers), arr(numbers)];
      expect(php.uasort(direct, (a, b) => a - b)).toBe(true);
      await php.uasort(awaited, async (a, b) => a - b);
      expect(direct.values()).toEqual(numbers.toSorted());
      expect(awaited.keys()).toEqual(direct.keys());
    });
    await inRequest(() => fc.assert(property, { ...RUNS, numRuns: 40 }), { php: version });
  },
);

test('callbacks run one after another, and make a promise only when one of them waits', async () => {
  await inRequest(async () => {
    expect(php.array_map((n) => n * 2, [1, 2]).values()).toEqual([2, 4]);
    const events = [];
    const slowly = async (n) => {
      events.push(`start ${n}`);
      await new Promise(setImmediate);
      events.push(`end ${n}`);
      return n - 1;
    };
    expect((await php.array_filter([1, 2], slowly)).entries()).toEqual([[1, 2]]);
    expect(events).toEqual(['start 1', 'end 1', 'start 2', 'end 2']);
    expect(await php.array_reduce([1, 2, 3], async (sum, n) => sum + n, 0)).toBe(6);
  });
});

test('a string that is changed byte by byte has the bytes it was given, in its one spelling', () => {
  const byte = fc.constantFrom(0x61, 0x80, 0xa9, 0x9f, 0xbf, 0xc3, 0xe2, 0xf0, 0xff);
  const change = fc.tuple(fc.constantFrom(1, 1, 1, 1, 0, 2, 7, -1, -5), byte);
  const many = { maxLength: 60, size: 'max' };
  fc.assert(
    fc.property(fc.array(byte, { minLength: 1, ...many }), fc.array(change, many), (start, changes) => {
      const bytes = Buffer.from(start);
      let [text, at] = [fromBytes(bytes), 0];
      for (const [step, value] of changes) {
        at = Math.abs(at + step) % bytes.length;
        bytes[at] = value;
        text = put(text, at, fromBytes(Buffer.of(value)));
        expect([text, toBytes(get(text, at))[0]]).toEqual([fromBytes(bytes), value]);
      }
    }),
    RUNS,
  );
});
