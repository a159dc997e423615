import { expect, test } from 'vitest';
import { Program, constant, define, defined } from '../../runtime/php/core.js';
import * as library from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';

const userNames = () => library.get_defined_constants(true).get('user')?.keys() ?? [];

test.each(['7.4', '8.2'])('on PHP %s each request has its own constants, in the order it defined them', async (php) => {
  const program = new Program({ php, root: process.cwd(), builtins: [library] });
  const many = Array.from({ length: 600 }, (_, at) => `LABEL_${at}`);
  for (const [value, names] of [many, many.toReversed(), many.slice(250, 260)].entries()) {
    await inRequest(() => {
      expect(many.filter((name) => defined(name))).toEqual([]);
      expect(names.every((name) => define(name, value))).toBe(true);
      expect([define(names[0], 'again'), define('PHP_EOL', 'again')]).toEqual([false, false]);
      expect(names.map((name) => constant(name))).toEqual(names.map(() => value));
      expect(userNames()).toEqual(names);
    }, program);
  }
});
