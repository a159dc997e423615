// Filters are chosen by the path, so a pattern needs one that it takes.
import { slashed } from './route.js';

/** A set of characters or a single one, and how often it comes. */
const ATOM = /(\[(?:\\.|[^\]])+\]|\\.|[^()])(?:\{(\d+)[\d,]*\}|[+*?])?/g;
const CHARACTERS = [...'1a_-A0923456789bcdefghijklmnopqrstuvwxyz.'];

function instanceOf(pattern: string): string {
  const firstChoices = pattern.replace(/\(\?(?::|P?<\w+>)/g, '(').replace(/\|[^()]*/g, '');
  const text = firstChoices.replace(ATOM, (_, atom: string, count = '1') => {
    const isSet = atom.length > 1 || atom === '.';
    const character = isSet ? (CHARACTERS.find((one) => new RegExp(atom).test(one)) ?? atom.at(-1)!) : atom;
    return character.repeat(Number(count));
  });
  return text.replace(/[()^$?]/g, '');
}

/** Nothing, if the pattern is too intricate. An automatic route's names its parameters: `/news/{id}[/{page}]`. */
export function samplePath(pattern: string, automatic: boolean): string | undefined {
  if (automatic) return slashed(pattern.replace(/\[\/\{.*/, '').replace(/\{\w+\}/g, '1'));
  const source = pattern.replaceAll('{locale}', 'en');
  try {
    const path = instanceOf(source);
    return new RegExp(`^(?:${source.replaceAll('(?P<', '(?<')})$`).test(path) ? slashed(path) : undefined;
  } catch {
    return undefined;
  }
}
