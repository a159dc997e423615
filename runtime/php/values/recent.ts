// A loop over a long string asks the same of it again and again, and each answer costs a pass over all of it.

const LONG = 256;

/** Remembers the answer for the last long string. `work` depends on nothing else. */
export function rememberingLast<T>(work: (text: string) => T): (text: string) => T {
  let [last, answer] = ['', undefined as T];
  return (text: string): T => {
    if (text.length < LONG) return work(text);
    if (text !== last) answer = work(text);
    // An equal string takes the place of the old one, so that the next comparison is of two pointers.
    last = text;
    return answer;
  };
}
