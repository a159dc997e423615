import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromBinary, ref, toBinary } from '../../runtime/php/core.js';
import * as php from '../../runtime/php/library/index.js';
import { preg_replace_eval } from '../../runtime/php/library/text/pcre/eval.js';
import { compilePattern } from '../../runtime/php/library/text/pcre/pattern.js';
import { inRequest } from '../support/request.js';
import { pattern, subject } from './generate/patterns.mjs';
import { run, seed, words } from './generate/random.mjs';

test('a translated pattern matches as the backtracking matcher does', () => {
  seed('two engines');
  const found = (regex, text) => {
    const match = regex.find(regex.unicode ? text : toBinary(text), 0, true);
    return match && [match.starts, [...match.texts]];
  };
  const translated = Array.from({ length: Number(process.env.FUZZ_RUNS ?? 600) }, () => fromBinary(pattern()))
    .map((source) => [source, compilePattern(source)])
    .filter(([, regex]) => regex.native);
  expect(translated.length).toBeGreaterThan(200);
  for (const [source, regex] of translated) {
    const matcher = compilePattern(source, false);
    for (const text of [subject(), subject(), subject()].map(fromBinary)) {
      expect(found(regex, text), `${source} on ${JSON.stringify(text)}`).toEqual(found(matcher, text));
    }
  }
});

test('any run of pattern syntax either matches or is refused with a warning', async () => {
  seed('noise');
  const noise = run(
    words('( ) ) (? (?< (?( (* [ ] [: :] \\ \\g \\k \\p \\x \\Q { } {2} 1 , | * + ? ^ $ - = ! > : R a é #'),
    9,
  );
  await inRequest(() => {
    for (let round = 0; round < Number(process.env.FUZZ_RUNS ?? 3000); round++) {
      const source = fromBinary(`/${noise()}/${words('s u x i')()}`);
      expect([0, 1, false], source).toContain(php.preg_match(source, 'a1é-a'));
    }
  });
});

test.each(['/^(a+)+$/', '/^(a|aa)+$/', '/(?:a*)*[bc]$/', '/^.*.*.*.*.*.*.*.*\\d/'])(
  '%s runs away and stops at the backtrack limit',
  async (source) => {
    const { result } = await inRequest(() => [php.preg_match(source, `${'a'.repeat(60)}!`), php.preg_last_error()], {
      ini: { 'pcre.backtrack_limit': '10000' },
    });
    expect(result).toEqual([false, php.PREG_BACKTRACK_LIMIT_ERROR]);
  },
);

test('a long subject does not exhaust the stack', async () => {
  const text = `(${'a(b)'.repeat(50_000)})`;
  const { result } = await inRequest(() => php.preg_replace('/\\((?:[^()]|(?R))*\\)/', 'x', text));
  expect(result).toBe('x');
});

test('a callback that waits is awaited, match by match', async () => {
  const count = ref();
  const { result } = await inRequest(() =>
    php.preg_replace_callback(['/\\d/', '/é/'], async (groups) => `<${groups.get(0)}>`, ['1é2', 'x'], -1, count),
  );
  expect([result.values(), count.value]).toEqual([['<1><é><2>', 'x'], 3]);
});

test('the e modifier hands its code the groups with their quotes escaped', async () => {
  const shout = (groups) => groups[1].toUpperCase();
  const { result } = await inRequest(
    () => preg_replace_eval(['/<(.*?)>/e', '/b/'], ['', 'c'], "<it's> b", [shout, null]),
    { php: '5.6' },
  );
  expect(result).toBe("IT\\'S c");
});

test.each([
  String.raw`%(?>[^\S ]\s*|\s{2,})(?=[^<]*+(?:<(?!/?(?:pre|script)\b)[^<]*+)*+(?:<(?>pre|script)\b|\z))%i`,
  String.raw`%(?>[^\S ]\s*|\s{2,})(?=(?:(?:[^<]++|<(?!/?pre\b))*+)(?:<pre\b|\z))%`,
  String.raw`%\s*+(?![^<]*+(?:<(?!/pre)[^<]*+)*+</pre)%`,
])('the page minifier %s leaves what a search that remembers nothing does', async (minifier) => {
  const pieces = ['<pre>', '</pre>', '<SCRIPT>', '</script>', '<p>', '<', '<present', ' ', '  ', '\n', '\t ', 'é', 'a'];
  // A group makes the pattern one that is searched afresh at each place.
  const afresh = `%()${minifier.slice(1)}`;
  const pages = fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' }).map((parts) => parts.join(''));
  const agrees = fc.property(
    pages,
    (page) => php.preg_replace(minifier, '_', page) === php.preg_replace(afresh, '_', page),
  );
  await inRequest(() => fc.assert(agrees, { seed: 7, numRuns: 500 }));
});
