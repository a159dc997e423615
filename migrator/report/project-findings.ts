import type { FindingKind } from './finding.js';

/** What reading an app's folders can find. */
export const PROJECT_FINDINGS = {} as const satisfies Record<string, FindingKind>;
