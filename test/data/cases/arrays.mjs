import { changed, chooser, f, map } from './expressions.mjs';

const SCALARS = [
  0,
  1,
  2,
  -3,
  10,
  1.5,
  '',
  '0',
  '1',
  '01',
  '1e1',
  '10',
  '9',
  'a',
  'A',
  'b',
  'img12',
  'img2',
  'é',
  true,
  false,
  null,
];
const WORDS = ['a', 'A', 'b', 'B', 'ab', 'Ab', 'c', 'd', '7', 7];
const KEYS = [0, 1, 2, 5, 9, 'a', 'b', 'B', 'c', '', '07'];

function tools(seed) {
  const { int, pick, many } = chooser(seed);
  const array = (values = SCALARS, size = int(0, 6)) =>
    int(0, 1) ? many(size, () => pick(values)) : map(many(size, () => [pick(KEYS), pick(values)]));
  const nested = () => array([1, 'x', null, array(), array([array(), 2])]);
  return { int, pick, many, array, nested, flag: () => pick([true, false]) };
}

export function arrays() {
  const { int, pick, many, array, nested, flag } = tools(1);
  const rows = () => many(3, () => array(WORDS));
  return many(12, () => [
    ...[
      'array_values',
      'array_keys',
      'array_flip',
      'array_count_values',
      'array_sum',
      'array_product',
      'array_filter',
      'array_unique',
      'min',
      'max',
      'current',
      'key',
      'count',
      'array_change_key_case',
    ].map((name) => f(name, pick([array(), array(), array(), pick(SCALARS)]))),
    ...['array_merge', 'array_merge_recursive', 'array_replace', 'array_replace_recursive'].map((name) =>
      f(name, nested(), nested(), nested()),
    ),
    ...['diff', 'intersect'].flatMap((op) => [
      ...['', '_key', '_assoc'].map((kind) => f(`array_${op}${kind}`, array(WORDS), array(WORDS, 9))),
      ...[`u${op}`, `u${op}_assoc`, `${op}_ukey`, `${op}_uassoc`].map((name) =>
        f(`array_${name}`, array(WORDS), array(WORDS, 9), 'strcasecmp'),
      ),
    ]),
    ...['in_array', 'array_search'].map((name) => f(name, pick(SCALARS), array(), flag())),
    ...['array_pop', 'array_shift', 'end', 'next', 'prev', 'reset'].map((name) => changed(name, array())),
    ...['array_push', 'array_unshift'].map((name) => changed(name, array(), pick(SCALARS), array())),
    ...['min', 'max'].map((name) => f(name, pick(SCALARS), pick(SCALARS), pick(SCALARS))),
    changed('array_splice', array(), int(-7, 7), pick([null, int(-4, 4)]), pick([array(), 'x', null])),
    f('array_slice', array(), int(-7, 7), pick([null, int(-4, 4)]), flag()),
    f('array_keys', array(), pick(SCALARS), flag()),
    f('array_key_exists', pick([...KEYS, '1', null, 1.5, true]), array()),
    f('array_unique', array(WORDS), pick([0, 1])),
    f('array_reverse', array(), flag()),
    f('array_chunk', array(), int(0, 4), flag()),
    f('array_pad', array(), int(-8, 8), 'x'),
    f('array_column', rows(), pick([0, 'a', 1, null]), pick([null, 1, 'b'])),
    f('array_combine', array(SCALARS, 2), array(SCALARS, 2)),
    f('array_fill', int(-3, 3), int(-1, 4), 'x'),
    f('array_fill_keys', array(), 1),
    f('array_map', pick(['strtoupper', null, 'missing']), array(WORDS)),
    f('array_map', pick(['max', null]), array(), array()),
    f('array_filter', array(), 'is_string', pick([0, 2])),
    f('array_reduce', array([1, 2, 3]), 'max', 2),
    f('count', nested(), 1),
    f('range', pick([0, 5, '3', 'a', 'e', 0.5]), pick([3, -2, '7', 'h', 'A', 2.25]), pick([1, 2, -1, 0.75, 0, 30])),
  ]).flat();
}

export function sorts() {
  const { int, pick, many, array } = tools(2);
  const size = () => pick([int(0, 6), int(0, 6), int(7, 16), int(17, 60)]);
  const list = (values, length = size()) => many(length, () => pick(values));
  return [
    ...many(20, () => [
      ...['sort', 'rsort', 'asort', 'arsort'].map((name) =>
        changed(name, list(pick([SCALARS, WORDS, [1, 2, 3]])), pick([0, 0, 1, 2, 6, 10, 14])),
      ),
      ...['ksort', 'krsort'].map((name) => changed(name, array(SCALARS, 9), pick([0, 0, 2]))),
      ...['natsort', 'natcasesort'].map((name) => changed(name, list(WORDS))),
      ...['usort', 'uasort'].map((name) => changed(name, list(WORDS), 'strcasecmp')),
      changed('uksort', array(SCALARS, 9), 'strcasecmp'),
      changed('array_multisort', list(WORDS), pick([3, 4]), pick([0, 2, 10])),
    ]).flat(),
    changed('asort', list([1, 2, 3, 4, 5], 1100)),
  ];
}
