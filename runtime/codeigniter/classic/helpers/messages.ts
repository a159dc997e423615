import type { PhpModule } from '../../../php/core.js';
export function helperLanguageFiles(): Record<string, () => PhpModule> {
  return {};
}
