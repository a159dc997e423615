import { expect, test } from 'vitest';
import { leavesNoState } from '../../runtime/database/plain.js';

test.each([
  "SELECT * FROM `users` WHERE `email` = 'a@b.c' LIMIT 1",
  "(SELECT COUNT(*), DATE_FORMAT(NOW(), '%Y') FROM t WHERE a IN (1, 2))",
  'SHOW COLUMNS FROM "t"',
])('a connection needs no reset after %s', (sql) => {
  expect(leavesNoState(sql)).toBe(true);
});

test.each([
  'INSERT INTO t VALUES (1)',
  'SELECT @row := 1',
  "SELECT GET_LOCK('a', 1)",
  'SELECT `stored_function` (1)',
  'SELECT shop.count(1)',
  'SELECT a INTO TEMP spare FROM t',
  'SELECT NEXT VALUE FOR numbers',
  "SELECT 'a\\', @b := 1, 'c'",
  'SELECT 1; SET a = 1',
  'SELECT /*! @a := */ 1',
])('a connection is reset after %s', (sql) => {
  expect(leavesNoState(sql)).toBe(false);
});
