import type { PhpModule } from '../../../php/core.js';
import type { AppSettings } from '../../framework.js';

/** The files of `system/database` that the runtime stands in for. */
export function databaseFiles(_settings: AppSettings): Record<string, () => PhpModule> {
  return {};
}
