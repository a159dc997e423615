import { Refusal } from './refusal.js';

/** A late release of each PHP line, for apps that compare `PHP_VERSION`. */
const RELEASES =
  '5.2.17 5.3.29 5.4.45 5.5.38 5.6.40 7.0.33 7.1.33 7.2.34 7.3.33 7.4.33 8.0.30 8.1.33 8.2.29 8.3.25 8.4.12';

export const PHP_LINES: readonly string[] = RELEASES.split(' ').map((release) => release.slice(0, 3));

/** `7.4` → `7.4.33`. A full version stays as it is. */
export function resolvePhp(version: string): string {
  const [, line, patch] = /^(\d(?:\.\d)?)(\.\d+)?$/.exec(version) ?? [];
  const release = RELEASES.split(' ').findLast((known) => known.startsWith(`${line}.`));
  if (release && (!patch || line.length > 1)) return patch ? version : release;
  throw new Refusal(`PHP ${version} is not a known version. Choose one of ${PHP_LINES.join(', ')}.`);
}
