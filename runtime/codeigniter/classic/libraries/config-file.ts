import { constants, findConstant, isIncludable, newScope, now, runFile, absolutePath } from '../../../php/core.js';
import type { Scope } from '../../../php/core.js';

/**
 * The variables that one of the app's config files sets, or `undefined` if there is no such file.
 * The environment's own file is read after the general one, or instead of it.
 */
export function configVariables(name: string, environment: 'after' | 'instead'): Scope | undefined {
  const folder = `${constants.APPPATH}config`;
  const stage = findConstant('ENVIRONMENT');
  const paths = [`${folder}/${name}.php`, ...(stage ? [`${folder}/${stage}/${name}.php`] : [])].filter(isIncludable);
  if (!paths.length) return undefined;
  const scope = newScope();
  for (const path of environment === 'after' ? paths : paths.slice(-1)) now(runFile(absolutePath(path), scope));
  return scope;
}
