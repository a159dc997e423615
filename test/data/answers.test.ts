import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as core from '../../runtime/php/core.js';
import * as library from '../../runtime/php/library/index.js';
import { inRequest } from '../support/request.js';
import { evaluator } from './cases/evaluate.mjs';
import { toPhp } from './cases/expressions.mjs';
import { GROUPS, answersFile, compact } from './cases/index.mjs';

const answer = evaluator(core, library);

describe.each(GROUPS)('$name on generated arguments', ({ name, cases, versions }) => {
  test.each(versions)('answer as PHP %s did', async (php) => {
    const recorded = readFileSync(answersFile(name, php), 'latin1').trimEnd().split('\n');
    const questions = cases();
    expect(recorded).toHaveLength(questions.length);
    const differences = [];
    await inRequest(
      async () => {
        for (const [index, question] of questions.entries()) {
          const ours = compact(await answer(question));
          if (ours !== recorded[index]) differences.push({ question: toPhp(question), php: recorded[index], ours });
        }
      },
      { php },
    );
    expect(differences).toEqual([]);
  });
});
