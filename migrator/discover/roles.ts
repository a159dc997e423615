/**
 * What becomes of a file. `convert`: it becomes a module. `onDemand`: it does if converted code can reach it.
 * `copy`: it is copied as it is. `skip`: it is left out.
 */
export type Role = 'convert' | 'onDemand' | 'copy' | 'skip';

export function isPhpName(path: string): boolean {
  return /\.(?:php[3-7]?|phtml)$/i.test(path);
}
