import type { PhpModule } from '../../../php/core.js';
import type { AppSettings } from '../../framework.js';

/** The stock libraries of this release that the runtime stands in for, by path inside the system folder. */
export function libraryFiles(_settings: AppSettings): Record<string, () => PhpModule> {
  return {};
}

/** The libraries' English messages, for an app whose system folder lacks them. */
export function libraryLanguageFiles(_settings: AppSettings): Record<string, () => PhpModule> {
  return {};
}
