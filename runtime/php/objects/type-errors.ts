// What PHP says of a value that does not fit a declared type.
import { phpAtLeast } from '../request/context.js';

const SIMPLE = /^(?:int|float|string|bool|array|iterable|callable|object)$/;

/** PHP 7 on an argument or a result, if `subject` is one. */
function olderMessage(subject: string, type: string, given: string): string | undefined {
  const [, callee, position] = /^(.+\(\)): (?:Argument #(\d+)|Return value)/.exec(subject) ?? [];
  if (!callee) return undefined;
  const bare = type.replace('?', '');
  const wanted = `${SIMPLE.test(bare) ? 'of the type' : 'an instance of'} ${bare}${bare === type ? '' : ' or null'}`;
  const found = SIMPLE.test(given) || given === 'null' ? given : SIMPLE.test(bare) ? 'object' : `instance of ${given}`;
  return position
    ? `Argument ${position} passed to ${callee} must be ${wanted}, ${found} given`
    : `Return value of ${callee} must be ${wanted}, ${found} returned`;
}

/** `subject` is a `Class::$property`, or as PHP 8 names it: `f(): Argument #1 ($a)`, `f(): Return value`. */
export function mismatchMessage(subject: string, type: string, given: string): string {
  if (/::\$\w+$/.test(subject)) {
    if (phpAtLeast(8)) return `Cannot assign ${given} to property ${subject} of type ${type}`;
    const bare = type.replace('?', '');
    return `Typed property ${subject} must be ${SIMPLE.test(bare) ? '' : 'an instance of '}${bare}${bare === type ? '' : ' or null'}, ${given} used`;
  }
  const newer = `${subject} must be of type ${type}, ${given} ${subject.endsWith('Return value') ? 'returned' : 'given'}`;
  return phpAtLeast(8) ? newer : (olderMessage(subject, type, given) ?? newer);
}
