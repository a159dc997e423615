/** One way in which releases differ. */
export interface Flag<T> {
  about: string;
  /** The value from each release on, oldest first. Releases before the first take the first value. */
  since: Readonly<Record<`${number}.${string}`, T>>;
}

/** `flag('`:any` also matches slashes', { '1.4': true, '3.0': false })` */
export function flag<T>(about: string, since: Flag<T>['since']): Flag<T> {
  return { about, since };
}
