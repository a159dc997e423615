import { describe, expect, test } from 'vitest';
import { VERSIONS, compareWithPhp } from './answers.js';

// generate/record.mjs writes these files from real PHP.
describe.each(['strings', 'pcre', 'web', 'multibyte'])('generated %s calls', (group) => {
  test.each(VERSIONS)('give the results, warnings and errors of PHP %s', async (php) => {
    const { count, wrong } = await compareWithPhp(`fixtures/text/${group}.jsonl`, php);
    expect(count).toBeGreaterThan(400);
    expect(wrong).toEqual([]);
  });
});
