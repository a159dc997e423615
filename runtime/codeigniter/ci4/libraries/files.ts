import type { PhpModule } from '../../../php/core.js';

/** The helpers and views of the system folder that the libraries stand in for, by path inside it. */
export const libraryFiles: Readonly<Record<string, () => PhpModule>> = {};
