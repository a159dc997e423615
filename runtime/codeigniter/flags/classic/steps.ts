import { flag, type Flag } from '../flag.js';

type Release = `${number}.${string}`;

/** A behaviour that begins with `first` and, if `gone` is given, ends with it. */
export function since(first: Release, about: string, gone?: Release): Flag<boolean> {
  return flag(about, { '1.0': false, [first]: true, ...(gone && { [gone]: false }) });
}

/** A behaviour of the releases before `gone`. */
export function before(gone: Release, about: string): Flag<boolean> {
  return flag(about, { '1.0': true, [gone]: false });
}
