import type { PhpModule } from '../../../php/core.js';
import type { Flags } from '../../versions.js';
export function helperFiles(_release: Flags): Record<string, PhpModule> {
  return {};
}
