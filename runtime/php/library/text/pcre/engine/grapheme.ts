// `\X`: what a reader takes for one character.
import { EVERYTHING, single, unicodeSet } from './char-set.js';
import { atomic, either, oneOf, repeat, sequence, type Node } from './syntax.js';

/** A Hangul syllable: leading consonants, then vowels, then trailing consonants, each of which may be precomposed. */
function syllable(): Node {
  const [leading, vowel, trailing] = [
    [0x1100, 0x115f, 0xa960, 0xa97c],
    [0x1160, 0x11a7, 0xd7b0, 0xd7c6],
    [0x11a8, 0x11ff, 0xd7cb, 0xd7fb],
  ].map(oneOf);
  const open = oneOf(Array.from({ length: 399 }, (_, at) => [0xac00 + at * 28, 0xac00 + at * 28]).flat());
  const any = (node: Node): Node => repeat(node, 0, Infinity);
  const core = either(sequence(either(vowel, open), any(vowel)), oneOf([0xac00, 0xd7a3]));
  return either(
    sequence(any(leading), core, any(trailing)),
    repeat(leading, 1, Infinity),
    repeat(trailing, 1, Infinity),
  );
}

export function grapheme(lineEnd: Node): Node {
  const flagHalf = oneOf([0x1f1e6, 0x1f1ff]);
  const joined = sequence(oneOf(single(0x200d)), oneOf(unicodeSet('\\p{Extended_Pictographic}')));
  const extension = either(joined, oneOf(unicodeSet('[\\p{M}\\p{Emoji_Modifier}\\u200c\\u200d]')));
  const base = either(sequence(flagHalf, flagHalf), syllable(), oneOf(EVERYTHING));
  return atomic(either(lineEnd, oneOf([0, 31]), sequence(base, repeat(extension, 0, Infinity))));
}
