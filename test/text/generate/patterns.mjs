import { below, bytes, joined, pick, run, words } from './random.mjs';

const atom = pick(
  words(
    'a a b b c A é . . \\w \\d \\s \\W [ab] [^a] [a-c1] [[:alpha:]] [^\\W_] \\h \\R \\n \\x41 \\Qa.\\E \\pL \\p{Lu} [é-ü] - \\N',
  ),
);
const anchor = words('^ $ \\b \\B \\A \\z \\Z \\G \\K (?i) (?-i) (?s) (?<=a) (?<!b|cc) \\1 \\2 (b?)\\g{-1}');
const quantifier = pick('', '', '', '', words('* + ? *? +? ?? *+ ++ ?+ {2} {1,2} {0,2}? {2,}'));
const opener = words('( ( ( (?: (?: (?> (?= (?! (?| (?i: (?<n>');

function branch(depth) {
  const item = () => {
    const kind = below(12);
    if (kind === 0) return anchor();
    if (kind === 1 && depth && !below(3)) return `(?(${pick('1', '?=a')()})${branch(depth - 1)}|${branch(depth - 1)})`;
    if (kind < 5 && depth) return `${opener()}${alternatives(depth - 1)})${quantifier()}`;
    return atom() + quantifier();
  };
  return item() + run(item, 2)();
}

const alternatives = (depth) => (below(3) ? branch(depth) : `${branch(depth)}|${below(6) ? branch(depth) : ''}`);

export const pattern = joined(
  '/',
  () => alternatives(2),
  pick('', '', '', '', '', '(?1)', '|cb(*SKIP)(*F)|c', '|c(?R)?b'),
  '/',
  pick('', '', '', words('i m s u u iu U x A D J su')),
);
export const subject = run(
  pick('a', 'a', 'b', 'b', 'c', 'A', 'ab', ' ', '\n', '1', '-', bytes('é'), bytes('É'), bytes('😀')),
  9,
);
