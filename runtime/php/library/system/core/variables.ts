import { perRequest } from '../../../core.js';

/** This request's `putenv` calls; `undefined` removes a variable. The process's environment is never changed. */
export const changedVariables: () => Map<string, string | undefined> = perRequest(() => new Map());

/** The environment as this request, and a command that it runs, sees it. */
export function environment(): Record<string, string> {
  const entries = new Map([...Object.entries(process.env), ...changedVariables()]);
  return Object.fromEntries([...entries].filter((entry): entry is [string, string] => entry[1] !== undefined));
}
