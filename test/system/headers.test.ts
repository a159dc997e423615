import { expect, test } from 'vitest';
import { current, echo } from '../../runtime/php/core.js';
import * as php from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';

async function headAfter(work, version = '8.2') {
  const { result, log } = await inRequest(() => (work(), current().head), { php: version });
  return { status: result.status, lines: result.headers.map((header) => header.join(': ')), log };
}

test('Location redirects unless the status already does', async () => {
  expect((await headAfter(() => php.header('Location: /a'))).status).toBe(302);
  expect((await headAfter(() => (php.header('HTTP/1.1 301 Moved'), php.header('Location: /a')))).status).toBe(301);
});

test('a header replaces those of its name, and text gets a charset', async () => {
  const { lines } = await headAfter(() => {
    php.header('X-A: 1');
    php.header('x-a: 2');
    php.header('X-A: 3', false);
    php.header('Content-Type: text/plain');
  });
  expect(lines).toEqual(['x-a: 2', 'X-A: 3', 'Content-type: text/plain;charset=UTF-8']);
});

test('a header cannot be split, or set after output', async () => {
  const { lines, log } = await headAfter(() => {
    php.header('X-A: 1\r\nX-B: 2');
    echo('body');
    php.header('X-C: 3');
  });
  expect(lines).toEqual([]);
  expect(log).toEqual([expect.stringContaining('new line detected'), expect.stringContaining('already sent')]);
});

test.each([
  ['5.6', 'a=b+c; httponly', 'a=deleted; expires=Thu, 01-Jan-1970 00:00:01 GMT; Max-Age=0'],
  ['7.4', 'a=b%20c; HttpOnly', 'a=deleted; expires=Thu, 01-Jan-1970 00:00:01 GMT; Max-Age=0'],
  ['8.2', 'a=b%20c; HttpOnly', 'a=deleted; expires=Thu, 01 Jan 1970 00:00:01 GMT; Max-Age=0'],
])('PHP %s spells cookies its own way', async (version, ...cookies) => {
  const { lines } = await headAfter(
    () => php.setcookie('a', 'b c', 0, '', '', false, true) && php.setcookie('a'),
    version,
  );
  expect(lines).toEqual(cookies.map((cookie) => `Set-Cookie: ${cookie}`));
});
