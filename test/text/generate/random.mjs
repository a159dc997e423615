// Seeded generators of arguments. Strings are written one character per byte.
let state = 1;

export function seed(text) {
  state = [...text].reduce((hash, character) => Math.imul(hash, 31) + character.charCodeAt(0), 7);
}

export function below(count) {
  state = (Math.imul(state, 1664525) + 1013904223) | 0;
  return Math.floor(((state >>> 0) / 2 ** 32) * count);
}

export const bytes = (text) => Buffer.from(text).toString('latin1');
export const draw = (source) => (typeof source === 'function' ? source() : source);
export const pick =
  (...choices) =>
  () =>
    draw(choices[below(choices.length)]);
export const words = (text) => pick(...bytes(text).split(' '));
export const int = (least, most) => () => least + below(most - least + 1);
export const list =
  (item, most = 3) =>
  () =>
    Array.from({ length: below(most + 1) }, () => draw(item));
export const run =
  (item, most = 8) =>
  () =>
    list(item, most)().join('');
export const joined =
  (...parts) =>
  () =>
    parts.map(draw).join('');
export const map =
  (key, value, most = 3) =>
  () =>
    Object.fromEntries(list(() => [draw(key), draw(value)], most)());
export const bool = pick(true, false);

/** An argument passed by reference. */
export const REF = { '&': 1 };
/** The arguments after this mark are given only some of the time. */
export const OPTIONAL = Symbol('optional');
