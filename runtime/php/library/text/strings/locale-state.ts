import { perRequest } from '../../../core.js';

/** By category, the first locale that `setlocale` was last asked for, whether or not it exists. gettext goes by this. */
export const requestedLocales: () => string[] = perRequest(() => []);
