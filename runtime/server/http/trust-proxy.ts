/** Express's `trust proxy` setting from an environment variable, where `true` and a count of hops come as text. */
export function trustProxy(setting: string | undefined): boolean | number | string {
  if (!setting || setting === 'true' || setting === 'false') return setting === 'true';
  return /^\d+$/.test(setting) ? Number(setting) : setting;
}
