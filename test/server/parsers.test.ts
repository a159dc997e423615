import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCookies, parseQuery } from '../../runtime/php/core.js';
import { MultipartParser } from '../../runtime/server/http/multipart.js';

const RUN = { seed: 1, numRuns: 500 };
const madeOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 40 }).map((parts) => parts.join(''));

function partsOf(body: string, chunkSize: number) {
  const parts: { name?: string; text: string; complete?: boolean }[] = [];
  const parser = new MultipartParser('XX', ({ name }) => {
    const part = parts[parts.push({ name, text: '' }) - 1];
    return { write: (bytes) => void (part.text += bytes), end: (complete) => void (part.complete = complete) };
  });
  for (let at = 0; at < body.length; at += chunkSize) parser.write(Buffer.from(body.slice(at, at + chunkSize)));
  parser.end();
  return parts;
}

test('no query or cookie throws, or reaches a prototype', () => {
  const text = madeOf(
    'a',
    '[',
    ']',
    '[]',
    '=',
    '&',
    ';',
    '%',
    '%00',
    '%ff',
    '+',
    '.',
    '0',
    '__proto__',
    'constructor',
    'prototype',
  );
  const before = Object.getOwnPropertyNames(Object.prototype);
  fc.assert(
    fc.property(text, (input) => {
      expect(parseQuery(input).size).toBeLessThanOrEqual(input.split('&').length);
      expect(parseCookies(input).size).toBeLessThanOrEqual(input.split(';').length);
    }),
    RUN,
  );
  expect(Object.getOwnPropertyNames(Object.prototype)).toEqual(before);
});

test('multipart contents come back as they were sent, however the body is cut into chunks', () => {
  const contents = fc.array(
    madeOf('a', '\r', '\n', '\r\n', '-', '--X', 'Y').filter((text) => !text.includes('--XX')),
    { maxLength: 4 },
  );
  fc.assert(
    fc.property(contents, fc.integer({ min: 1, max: 60 }), (texts, chunkSize) => {
      const parts = texts.map(
        (text, name) => `--XX\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${text}\r\n`,
      );
      const expected = texts.map((text, name) => ({ name: String(name), text, complete: true }));
      expect(partsOf(`${parts.join('')}--XX--\r\n`, chunkSize)).toEqual(expected);
    }),
    RUN,
  );
});

test('a malformed multipart body reads the same in any chunks', () => {
  const body = madeOf('--XX', '--', '\r\n', '\n', 'Content-Disposition: form-data', '; name=', '"', '\\', 'a');
  fc.assert(
    fc.property(body, fc.integer({ min: 1, max: 9 }), (text, chunkSize) => {
      expect(partsOf(text, chunkSize)).toEqual(partsOf(text, 10_000));
    }),
    RUN,
  );
});
