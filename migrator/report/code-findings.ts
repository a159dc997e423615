import type { FindingKind } from './finding.js';

/** What translating PHP can find. */
export const CODE_FINDINGS = {
  'syntax-error': {
    severity: 'blocking',
    message: 'This file does not parse: {}',
    remedy: 'Correct the PHP and convert again.',
  },
} as const satisfies Record<string, FindingKind>;
